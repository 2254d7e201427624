package windsift.stream.http;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** What this instance has rejected since it started, by sensor and reason. Any thread may call. */
public final class RejectionTally {
    /** A sender that invents ids must not fill the heap, so the rows that have been quiet for longest make room. */
    static final int MOST_ROWS = 5000;

    /**
     * One sensor's rejections for one reason.
     *
     * @param sensorId empty for records that name no sensor
     * @param detail that of the last one
     */
    record Row(@JsonProperty("sensor_id") String sensorId, String reason, long count, String last, String detail) {
        private static final Comparator<Row> NEWEST_FIRST =
                Comparator.comparing((Row row) -> Instant.parse(row.last())).reversed();

        private List<String> key() {
            return List.of(sensorId, reason);
        }

        private Row plus(Row other) {
            Row newer = NEWEST_FIRST.compare(this, other) < 0 ? this : other;
            return new Row(sensorId, reason, count + other.count, newer.last, newer.detail);
        }
    }

    private final Map<List<String>, Row> rows = new LinkedHashMap<>();

    public synchronized void add(String sensorId, String reason, String detail, Instant time) {
        Row before = rows.remove(List.of(sensorId, reason));
        var row = new Row(sensorId, reason, before == null ? 1 : before.count() + 1, time.toString(), detail);
        rows.put(row.key(), row);
        if (rows.size() > MOST_ROWS) {
            rows.remove(rows.keySet().iterator().next());
        }
    }

    synchronized List<Row> rowsOf(Predicate<String> sensors) {
        return rows.values().stream()
                .filter(row -> sensors.test(row.sensorId()))
                .toList();
    }

    /** Adds up the rows of several instances, and keeps the newest. */
    static List<Row> merged(Collection<Row> all, int most) {
        Map<List<String>, Row> sums = new HashMap<>();
        all.forEach(row -> sums.merge(row.key(), row, Row::plus));
        return sums.values().stream()
                .sorted(Row.NEWEST_FIRST.thenComparing(Row::sensorId).thenComparing(Row::reason))
                .limit(most)
                .toList();
    }
}
