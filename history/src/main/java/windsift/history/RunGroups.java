package windsift.history;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import windsift.weather.Run;
import windsift.weather.Source;

/** Gathers one source's sorted rows into the values of each run, without repeats. */
final class RunGroups implements Iterator<RunGroups.Group> {
    /**
     * The rows with one time of issue.
     *
     * @param values cut off just past the most that a run may have, so that no file can fill the heap
     */
    record Group(Instant issued, List<Run.Value> values, long repeats) {
        /** Throws an {@link IllegalArgumentException} if the values do not make a run, as {@link Run} does. */
        Run toRun(Source source, Duration delay) {
            if (values.size() > Run.MOST_VALUES) {
                throw new IllegalArgumentException("it is over the limit of " + Run.MOST_VALUES + " values");
            }
            return new Run(source, issued.plus(delay), values);
        }
    }

    private final Iterator<RunRow> rows;
    private @Nullable RunRow ahead;

    RunGroups(Iterator<RunRow> rows) {
        this.rows = rows;
        ahead = rows.hasNext() ? rows.next() : null;
    }

    @Override
    public boolean hasNext() {
        return ahead != null;
    }

    @Override
    public Group next() {
        RunRow row = ahead;
        if (row == null) {
            throw new NoSuchElementException();
        }
        long issuedMillis = row.issuedMillis();
        List<Run.Value> values = new ArrayList<>();
        long repeats = 0;
        RunRow kept = null;
        for (; row != null && row.issuedMillis() == issuedMillis; row = rows.hasNext() ? rows.next() : null) {
            if (Double.isNaN(row.speed())) {
                continue;
            }
            if (kept != null && kept.validMillis() == row.validMillis() && kept.speed() == row.speed()) {
                repeats++;
            } else if (values.size() <= Run.MOST_VALUES) {
                values.add(row.value());
                kept = row;
            }
        }
        ahead = row;
        return new Group(Instant.ofEpochMilli(issuedMillis), values, repeats);
    }
}
