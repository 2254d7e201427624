package windsift.history;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** What is known of the tables that one sensor's rows came from. */
final class SensorSources {
    private record Span(long first, long last) {}

    private final ZoneId zone;
    private final List<Span> spans = new ArrayList<>();
    private long first = Long.MAX_VALUE;
    private long last = Long.MIN_VALUE;

    SensorSources(ZoneId zone) {
        this.zone = zone;
    }

    /** Takes note of a row of the present table, and says whether it is the sensor's first there. */
    boolean add(long millis) {
        boolean isFirst = first > last;
        first = Math.min(first, millis);
        last = Math.max(last, millis);
        return isFirst;
    }

    void endTable() {
        spans.add(new Span(first, last));
        first = Long.MAX_VALUE;
        last = Long.MIN_VALUE;
    }

    /** The zone in which the days of its first table begin. */
    ZoneId zone() {
        return zone;
    }

    /** How many tables reach over a time, and so may each have a row for it. */
    long tablesAt(long millis) {
        return spans.stream()
                .filter(span -> span.first() <= millis && millis <= span.last())
                .count();
    }
}
