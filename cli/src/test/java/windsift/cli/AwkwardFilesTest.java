package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.feed.TameHistory;
import windsift.history.History;
import windsift.history.PowerCurveTable;
import windsift.history.ReadOptions;
import windsift.stage.link.PowerCurve;

/** Made-up files in the shapes that loggers and archives write. expected.tsv gives the right reading of each. */
class AwkwardFilesTest {
    private static final Path FILES = Path.of("src/test/resources/awkward");

    /** The files that do not say enough, and the answer to the question that they raise. */
    private static final Map<String, List<String>> ANSWERS = Map.of(
            "no-year-am-pm.csv",
            List.of("--year", "2022"),
            "sdwpf-day-number.csv",
            List.of("--year", "2022"),
            "lst-in-preamble.csv",
            List.of("--zone", "+06:00"));

    @TempDir
    Path folder;

    static Stream<List<String>> histories() throws IOException {
        return Files.readAllLines(FILES.resolve("expected.tsv")).stream()
                .skip(1)
                .map(line -> List.of(line.split("\t", -1)).subList(0, 6))
                .filter(row -> !row.get(0).startsWith("curve-") && !row.get(0).equals("one-future-row.csv"));
    }

    @ParameterizedTest
    @MethodSource("histories")
    void aHistoryIsReadRight(List<String> expected) {
        Path file = FILES.resolve(expected.get(0));
        List<String> flags = Pattern.compile("[^ ']+")
                .matcher(expected.get(1))
                .results()
                .map(word -> word.group())
                .toList();
        List<String> answer = ANSWERS.getOrDefault(expected.get(0), List.of());
        if (!answer.isEmpty()) {
            Run.of("convert", file, flags).refused(2, answer.get(0));
        }

        Run run = Run.of("convert", file, flags, answer).ok();

        List<String[]> rows =
                run.out().lines().skip(1).map(line -> line.split(",", -1)).toList();
        assertThat(rows).as(run.err()).hasSize(Integer.parseInt(expected.get(2)));
        assertThat(rows.stream()
                        .mapToDouble(row -> Double.parseDouble(row[2]))
                        .average()
                        .orElseThrow())
                .as(run.err())
                .isCloseTo(Double.parseDouble(expected.get(3)), within(0.001));
        assertThat(rows.get(0)[1]).as(run.err()).startsWith(expected.get(4));
        assertThat(rows)
                .as(run.err())
                .allMatch(row -> row[3].isEmpty() == expected.get(5).equals("no"));
        assertThat(run.err()).doesNotContain("skipped line");
    }

    @ParameterizedTest
    @CsvSource({
        "signed-direction.csv, 170 190 270 315",
        "compass-german-o-is-east.csv, 45 90 135 225",
        "spanish-kmh.csv, 180 225 270 315"
    })
    void directionsAreThoseOfTheCompass(String name, String first) {
        assertThat(Run.of("convert", FILES.resolve(name))
                        .ok()
                        .out()
                        .lines()
                        .skip(1)
                        .limit(4)
                        .map(line -> Math.round(Double.parseDouble(line.split(",", -1)[3])) + ""))
                .containsExactly(first.split(" ", -1));
    }

    @Test
    void anIdInWindows1251IsKept() {
        assertThat(Run.of("convert", FILES.resolve("cp1251-station.csv")).ok().out())
                .contains("\nПримерск,");
    }

    @Test
    void sparseRowsHaveTheStepOfTheirGrid() {
        assertThat(Run.of("convert", FILES.resolve("sparse-step.csv")).ok().err())
                .contains("at a step of 10m");
    }

    @Test
    void decomposeSaysWhereItJoinsAcrossALongGap() {
        assertThat(Run.of("decompose", FILES.resolve("gap-joined-in-decompose.csv"), "--method", "emd")
                        .ok()
                        .err())
                .contains("joined across 1 gap");
    }

    @Test
    void stampsThatWobbleMakeAStepEach() throws IOException {
        assertThat(cutoffs(FILES.resolve("clock-jitter.csv"))).hasSize(12);
    }

    @Test
    void daysBeginAtLocalMidnight() throws IOException {
        assertThat(cutoffs(FILES.resolve("daily-local.csv"), "--zone", "Europe/London"))
                .hasSize(8)
                .contains("2023-03-26T00:00:00Z", "2023-03-26T23:00:00Z");
    }

    @Test
    void localDaysThatWereConvertedToUtcStayApart() throws IOException {
        String converted = Run.of("convert", FILES.resolve("daily-local.csv"), "--zone", "Europe/London")
                .ok()
                .out();
        assertThat(cutoffs(Files.writeString(folder.resolve("utc.csv"), converted)))
                .hasSize(8);
    }

    @Test
    void stampsWithAnOffsetBeginTheirDaysThere() throws IOException {
        Path file = Files.writeString(folder.resolve("offsets.csv"), """
        time,wind_speed
        2023-03-24T00:00+01:00,4
        2023-03-25T00:00+01:00,5
        """);
        assertThat(cutoffs(file)).containsExactly("2023-03-23T23:00:00Z", "2023-03-24T23:00:00Z");

        Files.writeString(file, "2023-03-26T00:00+01:00,6\n2023-03-27T00:00+02:00,7\n", StandardOpenOption.APPEND);
        assertThat(cutoffs(file)).hasSize(4).endsWith("2023-03-26T22:00:00Z");
    }

    @Test
    void weeksBeginOnTheRowsWeekdayUnlessTheStepNamesAnother() throws IOException {
        assertThat(cutoffs(FILES.resolve("weekly-monday.csv"))).hasSize(6).startsWith("2024-01-01T00:00:00Z");
        assertThat(cutoffs(FILES.resolve("weekly-monday.csv"), "--step", "7d@sunday"))
                .startsWith("2023-12-31T00:00:00Z");
    }

    @Test
    void aRowFarInTheFutureIsLeftOutOfAReplayThatEndsNow() throws IOException {
        List<String> notes = new ArrayList<>();
        try (var history =
                new History(List.of(FILES.resolve("one-future-row.csv")), ReadOptions.NONE, note -> {}, line -> {})) {
            var tame = new TameHistory(history, Instant.parse("2030-01-01T00:00:00Z"), notes::add);
            assertThat(tame.lastOf("one-future-row").orElseThrow().getTimestamp())
                    .isEqualTo("2024-03-01T01:50:00Z");
        }
        assertThat(notes).singleElement().asString().contains("2106");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"curve-bracketed-kw.csv", "curve-watts.csv", "curve-megawatts.csv", "curve-german-semicolons.csv"
            })
    void aPowerCurveIsInKilowatts(String name) {
        Map<Double, Double> points = PowerCurveTable.read(FILES.resolve(name));
        assertThat(points).hasSize(7);
        assertThat(new PowerCurve(points).kilowattsAt(7)).isCloseTo(700, within(0.5));
        Run.of(
                        "backtest",
                        FILES.resolve("clock-jitter.csv"),
                        "--models",
                        "persistence",
                        "--power-curve",
                        FILES.resolve(name))
                .ok();
    }

    @Test
    void aPowerCurveMayDropStraightDownAtCutOut() {
        var curve = new PowerCurve(PowerCurveTable.read(FILES.resolve("curve-cut-out.csv")));
        assertThat(List.of(curve.kilowattsAt(24), curve.kilowattsAt(25), curve.kilowattsAt(25.001)))
                .containsExactly(2000.0, 2000.0, 0.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"snappy", "zstd-pages-v2", "gzip-int96", "lz4-decimal"})
    void parquetIsReadWithItsNullsAndRowGroups(String name) {
        assertThat(Run.of("convert", Path.of("src/test/resources/parquet", name + ".parquet"))
                        .ok()
                        .out()
                        .lines()
                        .skip(1)
                        .map(line ->
                                String.join(" ", List.of(line.split(",", -1)).subList(0, 3))))
                .containsExactly(
                        "T1 2024-03-01T00:00:00Z 6.1",
                        "T1 2024-03-01T00:10:00Z ",
                        "T1 2024-03-01T00:20:00Z 7.25",
                        "T1 2024-03-01T00:30:00Z 8.5",
                        "T1 2024-03-01T00:40:00Z 6.1");
    }

    @Test
    void parquetThatIsCutShortIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(Path.of("src/test/resources/parquet/snappy.parquet"));
        Run.of("convert", Files.write(folder.resolve("cut.parquet"), Arrays.copyOf(whole, whole.length - 20)))
                .refused(2, "cut short");
    }

    private List<String> cutoffs(Path file, String... flags) throws IOException {
        Path out = folder.resolve("forecasts.csv");
        Run.of("backtest", file, List.of(flags), "--models", "persistence", "--out", out)
                .ok();
        return Files.readAllLines(out).stream()
                .skip(1)
                .map(line -> line.split(",", -1)[1])
                .distinct()
                .toList();
    }
}
