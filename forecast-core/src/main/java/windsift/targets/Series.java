package windsift.targets;

import static java.util.Objects.requireNonNull;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;
import windsift.state.Table;

/**
 * One target's values as its models see them: one row for each step, with short gaps filled. A stretch is a sequence of
 * consecutive steps. A long gap gets no rows, and starts a new stretch.
 */
public final class Series {
    /** How many rows can be looked back on. */
    public static final int CAPACITY = 3200;

    private static final int VALUE = 0;
    private static final int SIGNED_STRETCH = 1; // the stretch's length so far, negated if the row is not trusted
    private static final int COLUMNS = 2;
    private static final int LONGEST_STRETCH = 1 << 20; // exact in a float

    private final Table rows;
    /** The table's row that is this series' row 0. */
    private final long first;

    private final Series whole;
    private @Nullable Observation newest;

    public Series(Memory memory) {
        this(memory, CAPACITY);
    }

    /** One that looks back on so many rows. */
    public Series(Memory memory, int capacity) {
        rows = memory.table("series", COLUMNS, capacity);
        first = 0;
        whole = this;
    }

    private Series(Series whole, long first) {
        this.whole = whole;
        this.first = first;
        rows = whole.rows;
    }

    /** A view of it that starts at a row, for a model that does. */
    public Series since(long row) {
        return new Series(this, row);
    }

    public void append(Observation next) {
        int stretch = next.startsStretch() || now() < 0 ? 1 : Math.min(LONGEST_STRETCH, stretch() + 1);
        rows.append(next.value(), next.isTrusted() ? stretch : -stretch);
        newest = next;
    }

    /** Lets it look back on so many rows, if that is more than it does. */
    public void keepAtLeast(int capacity) {
        rows.keepAtLeast(capacity);
    }

    /** What was just appended. It is not stored. */
    public Observation newest() {
        return requireNonNull(whole.newest);
    }

    /** The number of the newest row. */
    public long now() {
        return rows.newest() - first;
    }

    /** How many consecutive steps end at the newest row. */
    public int stretch() {
        return stretchAt(now());
    }

    public int stretchAt(long row) {
        return (int) Math.min(row + 1, (long) Math.abs(rows.get(first + row, SIGNED_STRETCH)));
    }

    public long oldest() {
        return Math.max(0, rows.oldest() - first);
    }

    public double value(long row) {
        return rows.get(first + row, VALUE);
    }

    public boolean isTrusted(long row) {
        return rows.get(first + row, SIGNED_STRETCH) > 0;
    }

    /**
     * Whether an origin and the row {@code horizon} after it make an example to learn from: both are in the table, both
     * are trusted, and they are in the same stretch.
     */
    public boolean hasOutcome(long origin, int horizon) {
        return origin >= oldest()
                && origin + horizon <= now()
                && rows.get(first + origin + horizon, SIGNED_STRETCH) > horizon
                && isTrusted(origin);
    }

    /** Whether an origin {@link #hasOutcome has an outcome} at any horizon up to one. */
    public boolean hasAnyOutcome(long origin, int lastHorizon) {
        return IntStream.rangeClosed(1, lastHorizon).anyMatch(horizon -> hasOutcome(origin, horizon));
    }
}
