package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.avro.WindReading;
import windsift.feed.SimulatedMast;

/** What a command did, run in this process. */
record Run(int exit, String out, String err) {
    /** Settings that keep tests quick. */
    static final List<String> SMALL =
            List.of("--window", "48", "--modes", "3", "--trials", "4", "--sifts", "4", "--horizon", "4");

    static Run of(Object... arguments) {
        return with(Map.of(), arguments);
    }

    static Run with(Map<String, String> environment, Object... arguments) {
        var out = new StringWriter();
        var err = new StringWriter();
        int exit = Main.run(
                new Terminal(out, err, environment, false), words(arguments).toArray(String[]::new));
        return new Run(exit, out.toString(), err.toString());
    }

    /** Lists among the arguments are spliced in. */
    static List<String> words(Object... arguments) {
        return Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof List<?> list
                        ? words(list.toArray()).stream()
                        : Stream.of(argument.toString()))
                .toList();
    }

    Run ok() {
        assertThat(exit).as(err).isZero();
        return this;
    }

    /** Asserts a refusal: the exit code, and a last line with these parts and no stack trace. */
    void refused(int code, String... parts) {
        assertThat(err).doesNotContain("\tat ", "Exception");
        assertThat(err.lines().reduce("", (first, last) -> last)).contains(parts);
        assertThat(exit).isEqualTo(code);
    }

    /** The time of a step of a {@link #history}. */
    static Instant timeOf(int step) {
        return Instant.parse("2024-03-01T00:00:00Z").plusSeconds(600L * step);
    }

    /** Copies the steps from one up to another out of each history, into a new folder beside it. */
    static List<Path> steps(List<Path> histories, int from, int until) throws IOException {
        Path folder = Files.createTempDirectory(histories.get(0).getParent(), "steps");
        List<Path> copies = new ArrayList<>();
        for (Path history : histories) {
            List<String> lines = Files.readAllLines(history);
            lines.subList(1, lines.size())
                    .removeIf(line -> !isWithin(line.substring(0, line.indexOf(',')), from, until));
            copies.add(Files.write(folder.resolve(history.getFileName()), lines));
        }
        return copies;
    }

    /** The rows of a backtest of some histories whose cutoff is this step or a later one, without their outcomes. */
    static List<String> backtestFrom(int step, List<Path> histories, Object... flags) throws IOException {
        Path out = Files.createTempFile(histories.get(0).getParent(), "backtest", ".csv");
        Run.of("backtest", histories, words(flags), "--out", out).ok();
        return withoutOutcomes(Files.readString(out)).stream()
                .filter(row -> isWithin(row.split(",", -1)[1], step, Integer.MAX_VALUE))
                .toList();
    }

    static boolean isWithin(String time, int fromStep, int untilStep) {
        return !Instant.parse(time).isBefore(timeOf(fromStep))
                && Instant.parse(time).isBefore(timeOf(untilStep));
    }

    /** Writes simulated ten-minute readings of one sensor, with a gap and a missing value. */
    static Path history(Path folder, String id, int steps) throws IOException {
        var mast = new SimulatedMast(id, Duration.ofMinutes(10), 1);
        var csv = new StringBuilder("timestamp,wind_speed,wind_direction\n");
        for (int step = 0; step < steps; step++) {
            WindReading reading = mast.next(timeOf(step));
            if (step < 150 || step > 170) {
                csv.append(reading.getTimestamp() + "," + (step == 90 ? "" : reading.getWindSpeed()) + ","
                        + reading.getWindDirection() + "\n");
            }
        }
        return Files.writeString(folder.resolve(id + ".csv"), csv);
    }

    /** Writes weather runs for such histories: one every six hours, with 12 hourly values that are weak and noisy. */
    static Path weather(Path folder, List<String> ids, int steps) throws IOException {
        var random = new Random(1);
        var csv = new StringBuilder("sensor_id,issued,valid,wind_speed,wind_direction\n");
        for (String id : ids) {
            var mast = new SimulatedMast(id, Duration.ofMinutes(10), 1);
            List<WindReading> readings = IntStream.range(0, steps + 72)
                    .mapToObj(step -> mast.next(timeOf(step)))
                    .toList();
            for (int issued = 0; issued < steps; issued += 36) {
                // A value from before its issue shows that this is no model's start.
                for (int step = issued - 6; step < issued + 72; step += 6) {
                    double speed = Math.max(
                            0, 0.8 * readings.get(Math.max(0, step)).getWindSpeed() + 0.3 * random.nextGaussian());
                    csv.append(String.format(
                            Locale.ROOT,
                            "%s,%s,%s,%.2f,%s\n",
                            id,
                            timeOf(issued),
                            timeOf(step),
                            speed,
                            readings.get(Math.max(0, step)).getWindDirection()));
                }
            }
        }
        return Files.writeString(Files.createTempFile(folder, "runs", ".csv"), csv);
    }

    /** The rows of a forecast CSV without their outcomes, which a live consumer cannot know, in sorted order. */
    static List<String> withoutOutcomes(String csv) {
        return csv.lines()
                .filter(line -> !line.startsWith("unique_id"))
                .map(line -> line.replaceFirst("^((?:[^,]*,){3})[^,]*", "$1"))
                .sorted()
                .toList();
    }
}
