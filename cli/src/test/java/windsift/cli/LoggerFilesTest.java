package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.WindReading;
import windsift.history.History;
import windsift.history.ReadOptions;
import windsift.step.StepLength;

/** Files with the faults of real loggers, through the commands that read them. */
class LoggerFilesTest {
    private static final Path AWKWARD = Path.of("src/test/resources/awkward");

    @TempDir
    Path folder;

    private String backtest(Path file, Object... flags) throws IOException {
        Path out = folder.resolve("out.csv");
        Run.of("backtest", file, "--sensor", "m", "--models", "light", "--horizon", 1, "--out", out, Run.words(flags))
                .ok();
        return Files.readString(out);
    }

    private Path rows(List<String> timesAndSpeeds) throws IOException {
        return Files.writeString(folder.resolve("m.csv"), "timestamp,wind_speed\n" + String.join("\n", timesAndSpeeds));
    }

    private static List<WindReading> endingNow(Path file, Optional<StepLength> forecastersStep, StringWriter notes)
            throws IOException {
        var flags = new ReplayFlags();
        flags.endNow = true;
        try (var history = new History(List.of(file), ReadOptions.NONE, note -> {}, line -> {})) {
            PlannedReplay plan = flags.plan(
                    history,
                    new Configuration(null, Map.of(), Map.of(), format -> {}),
                    forecastersStep,
                    new Terminal(notes, notes, Map.of(), false));
            return StreamSupport.stream(plan.rows().spliterator(), false)
                    .map(row -> WindReading.newBuilder(row)
                            .setTimestamp(row.getTimestamp().plus(plan.replay().shift()))
                            .build())
                    .toList();
        }
    }

    @Test
    void stampsThatWobbleGiveTheForecastsAndModesOfCleanOnes() throws IOException {
        Path wobbling = AWKWARD.resolve("clock-jitter.csv");
        List<String> lines = Files.readAllLines(wobbling);
        for (int row = 1; row < lines.size(); row++) {
            lines.set(
                    row,
                    lines.get(row)
                            .replaceFirst(
                                    "^[^,]*",
                                    Instant.parse("2022-03-14T00:00:00Z")
                                            .plusSeconds(600L * (row - 1))
                                            .toString()));
        }
        Path clean = Files.write(folder.resolve("clean.csv"), lines);
        assertThat(backtest(wobbling)).hasLineCount(1 + 12).isEqualTo(backtest(clean));
        assertThat(Run.of("decompose", wobbling, "--method", "emd").ok().out())
                .isEqualTo(Run.of("decompose", clean, "--method", "emd").ok().out());
    }

    @Test
    void aSpikeIsNoOutcome() throws IOException {
        Path file = rows(IntStream.range(0, 4)
                .mapToObj(step -> Run.timeOf(step) + "," + (step == 2 ? 65.535 : 7 + step))
                .toList());
        assertThat(backtest(file).lines().skip(1).map(line -> line.split(",", -1)[3]))
                .containsExactly("8.0000", "", "10.0000", "");
    }

    @Test
    void theSettingsOfStampsApplyToAFileAsToTheStream() throws IOException {
        String clean = backtest(rows(IntStream.range(0, 9)
                .mapToObj(step -> Run.timeOf(step) + "," + step)
                .toList()));
        Path late = rows(IntStream.range(0, 9)
                .mapToObj(step -> Run.timeOf(step + 7) + "," + step)
                .toList());
        assertThat(backtest(late, "--set", "reading.clock.offset.m=1h", "--set", "reading.stamp=end"))
                .isEqualTo(clean);
        Run.with(Map.of("WINDSIFT_READING_STAMP_M", "end"), "backtest", late).refused(2, "cannot spell a sensor's id");
    }

    @Test
    void aReplayThatEndsNowLeavesOutARowInTheFutureAndStopsShortOfTheRunningStep() throws IOException {
        var notes = new StringWriter();
        Instant start = Instant.now();
        List<WindReading> sent = endingNow(AWKWARD.resolve("one-future-row.csv"), Optional.empty(), notes);
        assertThat(sent).hasSize(11);
        assertThat(sent.get(10).getTimestamp())
                .isBetween(start.minusSeconds(1200), Instant.now().minusSeconds(600));
        assertThat(notes.toString()).contains("left out 1 row", "2106-02-06T06:28:16Z");
    }

    @Test
    void norDoesItAnchorOnAWildRowInThePastOrEndInsideTheForecastersLongerStep() throws IOException {
        Path file = rows(IntStream.concat(IntStream.of(-500_000, 30_000), IntStream.range(0, 20))
                .mapToObj(step -> Run.timeOf(step) + ",5")
                .toList());
        StepLength hour = StepLength.parse("1h");
        long before = hour.indexOf(Instant.now());
        List<WindReading> sent = endingNow(file, Optional.of(hour), new StringWriter());
        assertThat(sent).hasSize(20);
        assertThat(hour.indexOf(sent.get(19).getTimestamp())).isBetween(before - 1, hour.indexOf(Instant.now()) - 1);
    }
}
