package windsift.cli;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import windsift.feed.Replay;
import windsift.feed.TameHistory;
import windsift.history.History;
import windsift.step.StepLength;

/** The pace of a replay. */
final class ReplayFlags {
    /** No zone that a file was wrongly read in puts a row further ahead. */
    private static final Duration MOST_AHEAD = Duration.ofDays(1);

    @Option(
            names = "--speed",
            paramLabel = "FACTOR",
            description = "How many times faster than it happened, or max (the default).")
    String speed = "max";

    @Option(
            names = "--end-now",
            description = "Shift all times by whole steps, so that the history ends with the last step that is over.")
    boolean endNow;

    double factor() {
        if (speed.equals("max")) {
            return Double.POSITIVE_INFINITY;
        }
        String number = speed.replaceFirst("x$", "");
        if (!number.matches("\\d*\\.?\\d+") || Double.parseDouble(number) <= 0) {
            throw new UsageException("--speed: '" + speed + "' is neither max nor a factor above 0, such as 60.");
        }
        return Double.parseDouble(number);
    }

    /**
     * Plans a replay. Wild rows are left out where they would set its times; otherwise the forecaster judges them.
     *
     * @param forecastersStep empty if it is not known
     */
    PlannedReplay plan(
            History history, Configuration configuration, Optional<StepLength> forecastersStep, Terminal terminal) {
        if (!endNow && Double.isInfinite(factor())) {
            return PlannedReplay.ofAll(history, new Replay(factor(), Duration.ZERO));
        }
        Instant now = Instant.now();
        var tame = new TameHistory(history, now.plus(MOST_AHEAD), terminal::note);
        Duration shift = endNow
                ? shiftToEndAt(now, history, tame, longestStep(history, configuration, forecastersStep))
                : Duration.ZERO;
        return PlannedReplay.of(tame, new Replay(factor(), shift));
    }

    private static StepLength longestStep(
            History history, Configuration configuration, Optional<StepLength> forecastersStep) {
        StepLength step = Stream.concat(
                        history.tracks().stream()
                                .map(track -> configuration.settingsFor(track).step()),
                        forecastersStep.stream())
                .max(Comparator.comparing(StepLength::nominal))
                .orElseThrow();
        if (step.isMonth()) {
            throw new UsageException(
                    "--end-now cannot shift monthly readings, since months differ in length. Leave it out.");
        }
        return step;
    }

    /** Makes the history's last step the last one that has ended. */
    private static Duration shiftToEndAt(Instant now, History history, TameHistory tame, StepLength step) {
        long lastStep = history.tracks().stream()
                .flatMap(track -> tame.lastOf(track.sensorId()).map(last -> track.stepOf(last, step)).stream())
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return step.nominal().multipliedBy(step.indexOf(now) - 1 - lastStep);
    }
}
