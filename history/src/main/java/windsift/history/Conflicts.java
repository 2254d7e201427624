package windsift.history;

import java.time.Instant;
import java.util.Locale;
import java.util.function.Consumer;
import windsift.history.RowFile.Row;

/**
 * Counts the rows that give another value for a time that has one. A few are usual, and files that overlap may have many. Many within one table show that
 * it was misread.
 */
final class Conflicts {
    private static final int FEWEST_OF_A_COLLAPSE = 3;
    private static final int ROWS_PER_CONFLICT_OF_A_COLLAPSE = 5;

    private final ReadOptions options;
    private long all;
    private String first = "";
    private String quantity = "";
    private long withinTables;
    private long latestMillis = Long.MIN_VALUE;
    private long atLatest;

    Conflicts(ReadOptions options) {
        this.options = options;
    }

    /** A sensor's conflicts must come in time order. */
    void add(String id, Row kept, Row other, SensorSources sources) {
        if (all++ == 0) {
            first = id + " at " + Instant.ofEpochMilli(other.millis());
            quantity = Double.isNaN(other.speed() + kept.speed()) ? "power" : "speed";
        }
        atLatest = other.millis() == latestMillis ? atLatest + 1 : 1;
        latestMillis = other.millis();
        withinTables += atLatest >= sources.tablesAt(other.millis()) ? 1 : 0;
    }

    /** Throws a {@link HistoryException} if many of the sensor's rows fell on the times of others. */
    void endSensor(String id, long rows) {
        if (withinTables >= FEWEST_OF_A_COLLAPSE
                && ROWS_PER_CONFLICT_OF_A_COLLAPSE * withinTables >= rows
                && !options.hints().keepsFirst()) {
            throw new HistoryException(String.format(
                    Locale.ROOT,
                    "%,d of the %,d rows of %s fall on the time of another, so the file is probably misread. Name all columns of the time with --time-column, as in Date,Hour, or the column of sensors with --sensor-column. If the rows are right, add --keep-first.",
                    withinTables,
                    rows,
                    id));
        }
        withinTables = 0;
        latestMillis = Long.MIN_VALUE;
    }

    void report(Consumer<String> notes) {
        if (all == 0) {
            return;
        }
        String note = String.format(
                Locale.ROOT, "%,d rows give another %s for a time that has one, first for %s.", all, quantity, first);
        if (options.strict()) {
            throw new HistoryException(note + " Without --strict, the first of each is kept.");
        }
        notes.accept(
                note
                        + " The first of each was kept. If they are different sensors add --sensor-column, and if the clocks changed add --zone.");
    }
}
