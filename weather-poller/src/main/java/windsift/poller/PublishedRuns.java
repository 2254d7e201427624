package windsift.poller;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import windsift.weather.Run;
import windsift.weather.Source;

/** The latest runs that were published for each sensor and source. A reply does not name its run, so it is told by its values. */
final class PublishedRuns {
    /** More than the last, since a server that lags behind the others may answer with the run before. */
    private static final int REMEMBERED = 3;

    /** The newest comes first. */
    private final Map<Map.Entry<String, Source>, Deque<Run>> bySensor = new HashMap<>();

    void add(String sensorId, Run run) {
        Deque<Run> runs = bySensor.computeIfAbsent(Map.entry(sensorId, run.source()), key -> new ArrayDeque<>());
        runs.addFirst(run);
        if (runs.size() > REMEMBERED) {
            runs.removeLast();
        }
    }

    /**
     * Whether a run should be published: if its values are new, or if it continues the last one and that ends before
     * the time that must be covered.
     */
    boolean lacks(String sensorId, Run run, Instant mustCover) {
        Deque<Run> runs = bySensor.get(Map.entry(sensorId, run.source()));
        if (runs == null || runs.stream().noneMatch(published -> agree(published, run))) {
            return true;
        }
        Run last = runs.getFirst();
        return endOf(last).isBefore(mustCover) && endOf(run).isAfter(endOf(last)) && agree(last, run);
    }

    /** Whether two runs share some times, and are equal at all of those. */
    private static boolean agree(Run one, Run other) {
        Map<Instant, Run.Value> byTime =
                one.values().stream().collect(Collectors.toMap(Run.Value::valid, value -> value));
        List<Run.Value> shared = other.values().stream()
                .filter(value -> byTime.containsKey(value.valid()))
                .toList();
        return !shared.isEmpty() && shared.stream().allMatch(value -> value.equals(byTime.get(value.valid())));
    }

    private static Instant endOf(Run run) {
        return run.values().get(run.values().size() - 1).valid();
    }
}
