package windsift.history;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import windsift.weather.Run;
import windsift.weather.Source;

/** Makes runs of sorted rows, and tells the user of those that cannot be used or that look wrong. */
final class RunChecker {
    private static final int REFUSALS_SHOWN = 5;
    private static final Duration LONGEST_FIRST_STEP = Duration.ofHours(6);
    /** An archive may have a few odd runs, which must not hide what the rest look like. */
    private static final double TELLING_SHARE = 0.9;

    private final WeatherOptions options;
    private final String place;
    private final List<String> refusals = new ArrayList<>();
    private final Set<String> lookingAhead = new TreeSet<>();
    private long usedRuns;
    private long runsOfOneValue;
    private long refusedRuns;
    private long repeatedRows;

    /** @param place how messages name the files */
    RunChecker(WeatherOptions options, String place) {
        this.options = options;
        this.place = place;
    }

    /**
     * Appends the runs that can be used, with the delay added to their times of issue.
     *
     * @param isNamedAsModelStart whether a heading called that time the model's start
     */
    void copyUsable(
            String id, Source source, boolean isNamedAsModelStart, Iterator<RunRow> sorted, SpillFile<RunRow> into)
            throws IOException {
        Optional<Duration> delay = options.delayOf(source);
        long usedBefore = usedRuns;
        long atModelStart = 0;
        for (var groups = new RunGroups(sorted); groups.hasNext(); ) {
            RunGroups.Group group = groups.next();
            repeatedRows += group.repeats();
            Run run;
            try {
                run = group.toRun(source, delay.orElse(Duration.ZERO));
            } catch (IllegalArgumentException e) {
                refuse("the run" + (source.equals(Source.UNNAMED) ? "" : " of " + source) + " for " + id + " issued at "
                        + group.issued() + ": " + e.getMessage());
                continue;
            }
            usedRuns++;
            runsOfOneValue += run.values().size() == 1 ? 1 : 0;
            atModelStart += looksIssuedAtModelStart(run) ? 1 : 0;
            for (Run.Value value : run.values()) {
                into.append(new RunRow(
                        run.issued().toEpochMilli(),
                        value.valid().toEpochMilli(),
                        value.speed(),
                        value.direction(),
                        0));
            }
        }
        if (delay.isEmpty()
                && usedRuns > usedBefore
                && (isNamedAsModelStart || atModelStart > TELLING_SHARE * (usedRuns - usedBefore))) {
            lookingAhead.add(source.name());
        }
    }

    long usedRuns() {
        return usedRuns;
    }

    /** Gives the notes on all runs, or throws if most could not be used, or they would let forecasts look ahead. */
    void report(Consumer<String> notes) {
        if (usedRuns == 0 || refusedRuns > usedRuns) {
            throw new HistoryException(String.format(
                    Locale.ROOT,
                    "%s: %,d of its %,d runs cannot be used; see %s. Check the columns of times and ids, and --weather-delay."
                            + " If it has several models, name their column with --weather-source-column.",
                    place,
                    refusedRuns,
                    refusedRuns + usedRuns,
                    refusals.get(0)));
        }
        if (!lookingAhead.isEmpty()) {
            throw new HistoryException(place + ": the times of issue"
                    + (lookingAhead.contains("") ? "" : " of " + RunIds.listed(lookingAhead))
                    + " look like the model's start. A run can only be had some hours later, so forecasts would look ahead and score too well."
                    + " Add --weather-delay, such as 7h, or 0h if the times are right.");
        }
        refusals.forEach(refusal -> notes.accept(place + ": skipped " + refusal + "."));
        if (refusedRuns > refusals.size()) {
            notes.accept(String.format(Locale.ROOT, "%s: %,d runs were skipped in all.", place, refusedRuns));
        }
        if (repeatedRows > 0) {
            notes.accept(String.format(Locale.ROOT, "%s: %,d repeated rows were dropped.", place, repeatedRows));
        }
        if (2 * runsOfOneValue > usedRuns) {
            notes.accept(place + ": most runs have only one value. Rows make a run by sharing a time of issue.");
        }
    }

    private void refuse(String refusal) {
        if (options.strict()) {
            throw new HistoryException(place + ": " + refusal + ". Mend it, or leave out --strict to skip it.");
        }
        if (refusedRuns++ < REFUSALS_SHOWN) {
            refusals.add(refusal);
        }
    }

    /**
     * Global models start at 00, 06, 12 and 18 UTC, and regional ones every three hours or every hour. An hour of the
     * second kind counts only if the values begin right after it. No model gives values from before its start.
     */
    private static boolean looksIssuedAtModelStart(Run run) {
        Duration firstLead = Duration.between(run.issued(), run.values().get(0).valid());
        if (firstLead.isNegative()) {
            return false;
        }
        return isIssuedOnCycle(run, 6)
                || (isIssuedOnCycle(run, 3) && firstLead.compareTo(LONGEST_FIRST_STEP) <= 0)
                || (isIssuedOnCycle(run, 1) && firstLead.isZero());
    }

    private static boolean isIssuedOnCycle(Run run, int hours) {
        return run.issued().toEpochMilli() % Duration.ofHours(hours).toMillis() == 0;
    }
}
