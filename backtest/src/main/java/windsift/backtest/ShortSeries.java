package windsift.backtest;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import windsift.prior.PriorWeights;

/** How little data a series has, if that is too little to judge a model by. */
record ShortSeries(String id, long steps, Duration step) {
    /** Weather comes in spells of days, so many fast steps do not make up for few days. */
    private static final Duration ENOUGH_TIME = Duration.ofDays(14);

    private static final int ENOUGH_STEPS = PriorWeights.OUTGROWN_AGE;

    private static final int FEW_SCORES = 100;

    /** What to tell the user of the short series; empty if there is none. */
    static Optional<String> warningFor(Results results) {
        List<ShortSeries> all = Stream.concat(results.of(Kind.SPEED).stream(), results.of(Kind.METER).stream())
                .map(one -> new ShortSeries(
                        one.id(), one.steps(), one.settings().step().nominal()))
                .filter(one ->
                        one.steps > 0 && (one.steps < ENOUGH_STEPS || one.time().compareTo(ENOUGH_TIME) < 0))
                .toList();
        return all.stream().min(Comparator.comparing(ShortSeries::time)).map(shortest -> shortest.warning(all.size()));
    }

    /** A long history may leave few forecasts to score too: after a long warm-up, or in a farm whose members are seldom all measured. */
    static Optional<String> warningOfFewScores(Results results) {
        List<SeriesResult> few = results.all().stream()
                .filter(one -> one.scoredSteps() < FEW_SCORES && one.steps() >= FEW_SCORES)
                .toList();
        return few.stream()
                .min(Comparator.comparingLong(SeriesResult::scoredSteps))
                .map(fewest -> "The " + fewest.kind().title.toLowerCase(Locale.ROOT) + " of " + fewest.id()
                        + " is scored on only " + counted(fewest.scoredSteps(), "forecast")
                        + (few.size() > 1 ? ", the fewest of " + few.size() + " such series" : "")
                        + ". Such scores are largely luck.");
    }

    private String warning(int shortSeries) {
        return String.format(
                Locale.ROOT,
                "That is little data: %s has only %s (%,d steps)%s. Scores over so short a time are largely luck, and a model"
                        + " is still learning the site. To judge one, give it at least %,d steps and %d days.",
                id,
                inWords(time()),
                steps,
                shortSeries > 1 ? ", and is the shortest of " + shortSeries + " such series" : "",
                ENOUGH_STEPS,
                ENOUGH_TIME.toDays());
    }

    private Duration time() {
        return step.multipliedBy(steps);
    }

    private static String inWords(Duration time) {
        if (time.toHours() < 2) {
            return counted(Math.max(1, time.toMinutes()), "minute");
        }
        return time.toHours() < 42
                ? counted(time.toHours(), "hour")
                : counted(time.plusHours(12).toDays(), "day");
    }

    private static String counted(long count, String unit) {
        return String.format(Locale.ROOT, "%,d %s%s", count, unit, count == 1 ? "" : "s");
    }
}
