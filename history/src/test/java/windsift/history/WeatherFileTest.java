package windsift.history;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.weather.Run;

class WeatherFileTest {
    private static final String HEADER = "sensor_id,issued,valid,wind_speed,wind_direction\n";
    private static final String RUN = """
            a,2024-03-13T07:00Z,2024-03-13T08:00Z,3.5,90
            a,2024-03-13T07:00Z,2024-03-13T09:00Z,4.5,
            """;
    private static final List<String> VALUES =
            List.of("a 2024-03-13T07:00 2024-03-13T08:00 3.50 90", "a 2024-03-13T07:00 2024-03-13T09:00 4.50 NaN");
    private static final String WITHOUT_IDS = "issued,valid,wind_speed,wind_direction\n" + RUN.replace("a,", "");

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private WeatherResult read(String text, String... flags) throws IOException {
        return read(file("w.csv", text), flags);
    }

    private static WeatherResult read(Path file, String... flags) throws IOException {
        return WeatherResult.of(List.of(file), Set.of("a"), flags);
    }

    private Path zip(String... namesAndTexts) throws IOException {
        Path zip = folder.resolve("w.zip");
        try (var out = new ZipOutputStream(Files.newOutputStream(zip))) {
            for (int i = 0; i < namesAndTexts.length; i += 2) {
                out.putNextEntry(new ZipEntry(namesAndTexts[i]));
                out.write(namesAndTexts[i + 1].getBytes(UTF_8));
            }
        }
        return zip;
    }

    @Test
    void theNotesSayWhereEachPartCameFrom() throws IOException {
        WeatherResult result = read(HEADER + RUN);

        assertThat(result.rows()).isEqualTo(VALUES);
        assertThat(result.notes())
                .endsWith("w.csv: issued from 'issued', zone as the stamps give it; valid from 'valid', zone as the"
                        + " stamps give it; speed from 'wind_speed' in m/s (assumed; --weather-unit sets another),"
                        + " direction from 'wind_direction'; sensor from 'sensor_id'. 2 rows used (0 without a speed,"
                        + " 1 without a direction), 0 skipped.");
    }

    @Test
    void shuffledRowsThatOutgrowMemoryGiveTheSameRunsToEveryThread() throws IOException {
        List<Run> expected = new ArrayList<>();
        List<String> lines = new ArrayList<>();
        for (int run = 0; run < 50; run++) {
            Instant issued = Instant.parse("2024-03-01T07:10:00Z").plus(Duration.ofHours(12L * run));
            List<Run.Value> values = new ArrayList<>();
            for (int lead = 0; lead < 24; lead++) {
                var value = new Run.Value(issued.plus(Duration.ofHours(lead)), run + lead / 4.0, lead);
                values.add(value);
                lines.add("a," + issued + "," + value.valid() + "," + value.speed() + "," + lead);
                lines.add("b," + issued + "," + value.valid() + ",1,1");
            }
            expected.add(new Run(issued, values));
        }
        Collections.shuffle(lines, new Random(1));
        List<Path> files = List.of(file("w.csv", HEADER + String.join("\n", lines)));

        try (var weather = new WeatherFile(
                List.of(new WeatherFile.Input("", files.get(0))),
                Set.of("b", "a"),
                FarmPlan.NONE,
                WeatherOptions.NONE,
                note -> {},
                line -> {},
                97)) {
            Iterable<Run> runs = weather.runsOf("a");
            IntStream.range(0, 16).parallel().forEach(i -> assertThat(runs).containsExactlyElementsOf(expected));
            assertThat(weather.ids()).containsExactly("a", "b");
            assertThat(weather.size()).isEqualTo(100);
            assertThat(weather.runsOf("c")).isEmpty();
        }
    }

    @Test
    void encodingsDelimitersAndDecimalCommasReadAsInAHistory() throws IOException {
        String text = """
                Prognose für März

                Standort;Modelllauf;Gültig;Windgeschwindigkeit [km/h];Windrichtung
                a;13.03.2024 07:00;13.03.2024 08:00;12,6;90
                a;13.03.2024 07:00;13.03.2024 09:00;16,2;-999
                """;
        for (Charset charset : List.of(UTF_8, UTF_16, Charset.forName("windows-1252"))) {
            Path file = Files.writeString(folder.resolve("w.csv"), text.replace("\n", "\r\n"), charset);
            assertThat(read(file, "strict", "").rows()).isEqualTo(VALUES);
        }
    }

    @Test
    void gzipAndZipAreReadInPlace() throws IOException {
        Path gzip = folder.resolve("w.csv.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(gzip))) {
            out.write((HEADER + RUN).getBytes(UTF_8));
        }

        assertThat(read(gzip).rows()).isEqualTo(VALUES);
        assertThat(read(zip("about.txt", "Some runs.", "w.csv", HEADER + RUN)).rows())
                .isEqualTo(VALUES);
    }

    @Test
    void aWorkbooksDateCellsAreTimes() throws IOException {
        Path xlsx = folder.resolve("w.xlsx");
        try (OutputStream out = Files.newOutputStream(xlsx);
                var workbook = new Workbook(out, "test", "1.0")) {
            Worksheet sheet = workbook.newWorksheet("Runs");
            sheet.value(0, 0, "issued");
            sheet.value(0, 1, "valid");
            sheet.value(0, 2, "wind_speed");
            for (int row = 1; row <= 2; row++) {
                sheet.value(row, 0, LocalDateTime.of(2024, 3, 13, 0, 0));
                sheet.value(row, 1, LocalDateTime.of(2024, 3, 13, row, 0));
                sheet.value(row, 2, row + 0.5);
                sheet.range(row, 0, row, 1).style().format("yyyy-mm-dd hh:mm").set();
            }
        }

        assertThat(read(xlsx).rows())
                .containsExactly(
                        "a 2024-03-13T00:00 2024-03-13T01:00 1.50 NaN", "a 2024-03-13T00:00 2024-03-13T02:00 2.50 NaN");
    }

    @Test
    void aJsonLineMayHoldAValueOrAWholeRun() throws IOException {
        assertThat(read("""
                        {"sensor_id":"a","issued":1710313200000,"valid":1710316800000,"wind_speed":3.5,"wind_direction":90}
                        {"sensor_id":"a","issued":1710313200000,"valid":1710320400000,"wind_speed":4.5}
                        """).rows()).isEqualTo(VALUES);
        assertThat(read("""
                        {"sensor_id":"a","issued":"2024-03-13T07:00:00Z","values":[\
                        {"valid":"2024-03-13T08:00:00Z","wind_speed":3.5,"wind_direction":90},\
                        {"valid":"2024-03-13T09:00:00Z","wind_speed":4.5,"wind_direction":null}]}
                        """).rows()).isEqualTo(VALUES);
    }

    @Test
    void aTableWithoutAHeaderHasTheUsualColumns() throws IOException {
        WeatherResult result = read(RUN);

        assertThat(result.rows()).isEqualTo(VALUES);
        assertThat(result.notes()).contains("It has no header");
    }

    @Test
    void idsWithoutReadingsAreSkippedAndCounted() throws IOException {
        Path file = file("w.csv", HEADER + RUN.replace("a,", "x,") + RUN);
        WeatherResult result = WeatherResult.of(List.of(file), Set.of("a", "b"), "strict", "");

        assertThat(result.rows()).isEqualTo(VALUES);
        assertThat(result.notes())
                .contains("2 of ids without readings", "ids without readings: x.", "No weather runs for b.");
    }

    @Test
    void theRunsOfOneSiteCanBeGivenToASensorWithAnotherId() throws IOException {
        String other = HEADER + RUN.replace("a,", "x,");

        assertThatThrownBy(() -> read(other))
                .hasMessageContaining("The runs are for x, and the readings for a")
                .hasMessageContaining("--weather-sensor");
        assertThat(read(other, "sensor", "a").rows()).isEqualTo(VALUES);
        assertThatThrownBy(() -> read(other + RUN.replace("a,", "y,"), "sensor", "a"))
                .hasMessageContaining("has runs for both x and y");
    }

    @Test
    void aTableWithoutIdsIsForTheOnlySensorOrTheOneItIsNamedAfter() throws IOException {
        Set<String> two = Set.of("a", "b");

        assertThat(read(WITHOUT_IDS).rows()).isEqualTo(VALUES);
        assertThat(WeatherResult.of(List.of(zip("a-weather.csv", WITHOUT_IDS, "x.csv", WITHOUT_IDS)), two)
                        .rows())
                .isEqualTo(VALUES);
        assertThatThrownBy(() -> WeatherResult.of(List.of(file("w.csv", WITHOUT_IDS)), two))
                .hasMessageContaining("w.csv: has no column of ids, and is not named after one of a, b");
    }

    @Test
    void anotherSitesTableIsNotGivenToTheOnlySensor() throws IOException {
        Path zip = zip("a.csv", WITHOUT_IDS, "x.csv", WITHOUT_IDS.replace("-13", "-14"));

        assertThatThrownBy(() -> read(zip)).hasMessageContaining("may be for different sites");
        assertThat(read(zip, "sensor", "a").rows()).hasSize(4);
    }

    @Test
    void theDelayMovesTheTimeOfIssueAndNoValidTime() throws IOException {
        assertThat(read("issued,lead,wind_speed\n2024-03-13T00:00Z,1,3\n2024-03-13T00:00Z,9,4\n", "delay", "7h")
                        .rows())
                .containsExactly(
                        "a 2024-03-13T07:00 2024-03-13T01:00 3.00 NaN", "a 2024-03-13T07:00 2024-03-13T09:00 4.00 NaN");
    }

    @ParameterizedTest
    @CsvSource({
        "issued, 00:00, 1, true",
        "issued, 12:00, 24, true",
        "issued, 03:00, 1, true",
        "issued, 05:00, 0, true",
        "init_time, 05:00, 1, true",
        "issued, 07:00, 1, false",
        "issued, 06:00, -6, false",
        "issued, 21:00, 19, false",
        "issued, 06:12, 0, false"
    })
    void aModelsStartStopsTheReaderUntilADelayIsGiven(String heading, String hour, int firstLead, boolean stops)
            throws IOException {
        String issued = "2024-03-13T" + hour + "Z,";
        String text = heading + ",lead_hours,wind_speed\n" + issued + firstLead + ",3\n" + issued + "30,3\n";

        assertThat(String.valueOf(catchThrowable(() -> read(text, "delay", "none")))
                        .contains("Add --weather-delay"))
                .isEqualTo(stops);
        assertThat(read(text, "delay", "0h").rows()).hasSize(2);
    }

    @Test
    void missingSpeedsAndBrokenRowsAreCountedApart() throws IOException {
        String text = HEADER + RUN + """
                a,2024-03-13T07:00Z,2024-03-13T10:00Z,-999,90
                a,2024-03-13T07:00Z,2024-03-13T11:00Z,250,90
                a,2024-03-13T07:00Z,soon,3,90
                a,2024-03-13T07:00Z,2024-03-13T12:00Z
                """;
        WeatherResult result = read(text);

        assertThat(result.rows()).isEqualTo(VALUES);
        assertThat(result.notes())
                .contains(
                        "3 rows used (1 without a speed, 1 without a direction), 3 skipped",
                        "line 5: the speed 250 m/s is impossible",
                        "line 6: the time 'soon' cannot be read",
                        "line 7: it has 3 cells");
        assertThatThrownBy(() -> read(text, "strict", "")).hasMessageContaining("w.csv: line 5");
    }

    @Test
    void filesThatOverlapGiveEachValueOnce() throws IOException {
        List<Path> files = List.of(file("1.csv", HEADER + RUN), file("2.csv", HEADER + RUN));
        WeatherResult result = WeatherResult.of(files, Set.of("a"));

        assertThat(result.rows()).isEqualTo(VALUES);
        assertThat(result.notes()).contains("2 repeated rows were dropped");
    }

    @Test
    void aRunThatCannotBeUsedIsSkippedAndNamed() throws IOException {
        String bad = """
                a,2024-03-14T07:00Z,2024-03-14T08:00Z,3,90
                a,2024-03-14T07:00Z,2024-03-14T08:00Z,4,90
                a,2024-03-15T07:00Z,2024-03-14T08:00Z,4,90
                """;
        WeatherResult result = read(HEADER + RUN + RUN.replace("-13", "-12") + bad);
        assertThat(result.rows()).hasSize(4).containsAll(VALUES);
        assertThat(result.notes())
                .contains("issued at 2024-03-14T07:00:00Z: it has two speeds for", "before it was issued");
        assertThatThrownBy(() -> read(HEADER + RUN + bad, "strict", "")).hasMessageContaining("leave out --strict");
        assertThatThrownBy(() -> read(HEADER + RUN + bad)).hasMessageContaining("2 of its 3 runs cannot be used");
    }

    @Test
    void aFarmsRunsServeAlsoTheMembersThatHaveRunsOfTheirOwn() throws IOException {
        List<Path> files = List.of(file("w.csv", HEADER + RUN + """
        park,2024-03-13T01:00Z,2024-03-13T08:00Z,1,
        park,2024-03-13T07:00Z,2024-03-13T08:00Z,2,
        park,2024-03-13T08:00Z,2024-03-13T09:00Z,5,
        """));
        var farms = new Farms(Map.of("a", "park", "b", "park"), Map.of());

        try (var weather = new WeatherFile(
                files.stream().map(file -> new WeatherFile.Input("", file)).toList(),
                Set.of("a", "b"),
                FarmPlan.of(farms),
                WeatherOptions.NONE,
                note -> {},
                line -> {})) {
            assertThat(weather.runsOf("a"))
                    .extracting(run -> run.values().get(0).speed())
                    .containsExactly(1.0, 2.0, 3.5, 5.0);
            assertThat(weather.runsOf("b")).hasSize(3);
        }
    }
}
