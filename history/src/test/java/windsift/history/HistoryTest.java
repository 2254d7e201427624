package windsift.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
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
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.WindReading;

class HistoryTest {
    private static final String CLEAN = "time,wind_speed\n2024-03-01 00:00,5\n2024-03-01 00:10,6\n";
    private static final List<String> CLEAN_ROWS =
            List.of("m 2024-03-01T00:00:00Z 5.0 null", "m 2024-03-01T00:10:00Z 6.0 null");

    @TempDir
    Path folder;

    private ReadResult read(String text, String... flags) throws IOException {
        return ReadResult.of(List.of(Files.writeString(folder.resolve("m.csv"), text.replace('|', '\n'))), flags);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {
                "time,ws|09/01/2016 10:00,5|10/01/2016 10:00,5 ~ 09/01/2016 10:00 fit both day-first and month-first. Add --date-order",
                "time,ws|13/01/2016 10:00,5|01/13/2016 10:00,5 ~ not all in one order",
                "time,ws_40m,ws_80m,ws_80m_max|2024-03-01 00:00,5,6,9 ~ 'ws_40m', 'ws_80m'. Choose with --speed-column",
                "time,gust,wind_speed_max,wind_speed_std|2024-03-01 00:00,5,6,1 ~ no column is named as a mean wind speed",
                "time,temperature|2024-03-01 00:00,5 ~ --speed-column",
                "local time,ws|2024-03-01 00:00,5 ~ Add --zone",
                "time,ws|1.70925E+12,5 ~ A spreadsheet may have",
                "time,ws| ~ no rows below its header",
                "| | ~ is empty"
            })
    void whatCanBeReadInTwoWaysOrInNoneIsRefusedWithTheRemedy(String text, String message) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(HistoryException.class)
                .hasMessageContainingAll("m.csv: ", message);
    }

    @Test
    void binaryAndOverlongFilesAreRefused() throws IOException {
        var noise = new byte[5000];
        new Random(1).nextBytes(noise);
        Path binary = Files.write(folder.resolve("m.rld"), noise);
        assertThatThrownBy(() -> ReadResult.of(List.of(binary))).hasMessageContaining("is binary");
        assertThatThrownBy(() -> read("x".repeat(2_000_000))).hasMessageContaining("line 1 is over the limit");
        assertThatThrownBy(() -> ReadResult.of(List.of(folder))).hasMessageContaining("is a folder");
    }

    @Test
    void theOrderOfDayAndMonthIsSettledByARowFarDown() throws IOException {
        String rows = IntStream.range(0, 13 * 288)
                .mapToObj(i -> DateTimeFormatter.ofPattern("MM/dd/yyyy HH:mm")
                                .format(LocalDateTime.of(2024, 3, 1, 0, 0).plusMinutes(5L * i))
                        + ",5|")
                .collect(Collectors.joining());
        assertThat(read("time,ws|" + rows).rows()).first().isEqualTo(CLEAN_ROWS.get(0));
    }

    @Test
    void whatIsAssumedIsSaid() throws IOException {
        assertThat(read(CLEAN).notes()).contains("'time', UTC (assumed", "'wind_speed' in m/s (assumed", "2 rows used");
        assertThat(read(CLEAN, "unit", "tenths", "zone", "+02:00").rows())
                .first()
                .isEqualTo("m 2024-02-29T22:00:00Z 0.5 null");
    }

    @Test
    void aBrokenRowIsSkippedWithItsLineNumberOrIsAnErrorIfStrict() throws IOException {
        String text =
                "time,ws,wd|2024-03-01 00:00,5,1|2024-03-01 00:05,\"fast,1|2024-02-30 00:00,5,1|2024-03-01 00:06,5,5,1|time,ws,wd|2024-03-01 00:10,6,1|2024-03-01 00:15,-3,1|2024-03-01 00:20,7";
        ReadResult result = read(text);
        assertThat(result.rows()).hasSize(2);
        assertThat(result.notes())
                .contains(
                        "5 skipped",
                        "line 3: the speed",
                        "line 4: the time",
                        "line 5: it has 4 cells",
                        "line 8: the speed -3",
                        "line 9: it has 2 cells");
        assertThatThrownBy(() -> read(text, "strict", "")).hasMessageContaining("m.csv: line 3");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void bothPassesOfTheDoubledHourAreKeptInEitherRowOrder(boolean newestFirst) throws IOException {
        Instant start = Instant.parse("2023-10-28T23:00:00Z");
        List<Integer> steps = new ArrayList<>(
                IntStream.range(0, 24).filter(i -> i != 8 && i != 15).boxed().toList());
        List<String> expected = steps.stream()
                .map(i -> "m " + start.plusSeconds(600L * i) + " " + (double) i + " null")
                .toList();
        if (newestFirst) {
            Collections.reverse(steps);
        }
        String rows = steps.stream()
                .map(i -> LocalDateTime.ofInstant(start.plusSeconds(600L * i), ZoneId.of("Europe/Berlin")) + "," + i
                        + "|")
                .collect(Collectors.joining());
        assertThat(read("time,ws|" + rows, "zone", "Europe/Berlin").rows()).isEqualTo(expected);
    }

    @Test
    void aTimeInTheMissingHourIsABrokenRow() throws IOException {
        ReadResult result =
                read("time,ws|2023-03-26 01:50,1|2023-03-26 02:30,2|2023-03-26 03:00,3", "zone", "Europe/Berlin");
        assertThat(result.rows()).containsExactly("m 2023-03-26T00:50:00Z 1.0 null", "m 2023-03-26T01:00:00Z 3.0 null");
        assertThat(result.notes()).contains("line 3: 2023-03-26T02:30 did not exist");
    }

    @Test
    void severalSpeedColumnsMakeASensorEachWithTheNearestVane() throws IOException {
        assertThat(read("time,Spd40m,Spd80m,Dir38m,Dir78m|2024-03-01 00:00,5,6,100,110", "speed-column", "all")
                        .rows())
                .containsExactly("m:Spd40m 2024-03-01T00:00:00Z 5.0 100.0", "m:Spd80m 2024-03-01T00:00:00Z 6.0 110.0");
    }

    @Test
    void overlappingFilesOfOneSensorAreMergedAndTheirDisagreementIsTold() throws IOException {
        Path first = Files.writeString(folder.resolve("a.csv"), CLEAN);
        Path second = Files.writeString(folder.resolve("b.csv"), CLEAN.replace(",6", ",9") + "2024-03-01 00:20,7\n");
        ReadResult result = ReadResult.of(List.of(first, second), "sensor", "m");
        assertThat(result.rows()).hasSize(3).startsWith(CLEAN_ROWS.toArray(String[]::new));
        assertThat(result.notes()).contains("1 rows give another speed", "1 repeated");
    }

    @Test
    void gzipAndZipAreReadByContentAndWhatIsNoTableIsPassedOver() throws IOException {
        Path gzip = folder.resolve("m.csv.gz");
        try (var out = new GZIPOutputStream(Files.newOutputStream(gzip))) {
            out.write(CLEAN.getBytes(UTF_8));
        }
        Path zip = folder.resolve("download");
        try (var out = new ZipOutputStream(Files.newOutputStream(zip))) {
            for (var member : Map.of(
                            "README.txt", "Some words".getBytes(UTF_8), "../data/m.csv.gz", Files.readAllBytes(gzip))
                    .entrySet()) {
                out.putNextEntry(new ZipEntry(member.getKey()));
                out.write(member.getValue());
            }
        }
        assertThat(ReadResult.of(List.of(gzip)).rows()).isEqualTo(CLEAN_ROWS);
        assertThat(ReadResult.of(List.of(zip)).rows()).isEqualTo(CLEAN_ROWS);
        assertThat(ReadResult.of(List.of(zip)).notes()).contains("Passed over", "README.txt");
        Files.write(gzip, Arrays.copyOf(Files.readAllBytes(gzip), 30));
        assertThatThrownBy(() -> ReadResult.of(List.of(gzip))).hasMessageContaining("cut short");
    }

    @Test
    void aWorkbooksDatesAndNumbersAreRead() throws IOException {
        Path file = folder.resolve("m.xlsx");
        try (var out = Files.newOutputStream(file);
                var workbook = new Workbook(out, "test", "1.0")) {
            workbook.newWorksheet("About").value(0, 0, "Nothing here");
            Worksheet sheet = workbook.newWorksheet("Data");
            sheet.value(0, 0, "A title");
            sheet.value(2, 0, "When");
            sheet.value(2, 1, "Wind speed");
            for (int row = 0; row < 2; row++) {
                sheet.value(3 + row, 0, LocalDateTime.of(2024, 3, 1, 0, 10 * row));
                sheet.style(3 + row, 0).format("dd/mm/yyyy hh:mm").set();
                sheet.value(3 + row, 1, 5 + row);
            }
        }
        assertThat(ReadResult.of(List.of(file)).rows()).isEqualTo(CLEAN_ROWS);
    }

    @Test
    void rowsInAnyOrderAreSortedAcrossManyBatches() throws Exception {
        List<Integer> order = new ArrayList<>(IntStream.range(0, 3000).boxed().toList());
        Collections.shuffle(order, new Random(1));
        try (var sorter = new RowSorter(70);
                var file = new RowFile()) {
            for (int i : order) {
                sorter.add(
                        "s" + i % 3,
                        new RowFile.Row(1000L * (i / 3), i, Double.NaN, Double.NaN, Double.NaN, Double.NaN));
            }
            sorter.endTable();
            List<Track> tracks = sorter.finish(file, note -> {}, ReadOptions.NONE);
            assertThat(tracks.get(1))
                    .extracting(WindReading::getWindSpeed)
                    .isEqualTo(
                            IntStream.range(0, 1000).mapToObj(i -> 3.0 * i + 1).toList());
            assertThat(tracks.get(1).spacing()).contains(Duration.ofSeconds(1));
        }
    }
}
