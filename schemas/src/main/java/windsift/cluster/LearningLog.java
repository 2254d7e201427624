package windsift.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/** Follows who is {@link Learning} in all instances of an application. It is for one thread at a time. */
public final class LearningLog implements AutoCloseable {
    private final Follower follower;
    private final Map<String, Learning> learners = new TreeMap<>();
    private long changes;

    public LearningLog(Cluster cluster, String applicationId) {
        follower = new Follower(cluster, Learning.topicOf(applicationId), true);
    }

    /** Reads what has been committed so far, and returns those who are still at it, in the order of their ids. The tick may throw to stop. */
    public List<Learning> read(Runnable tick) {
        for (BooleanSupplier isRead = follower.presentEnd(); !isRead.getAsBoolean(); tick.run()) {
            for (var record : follower.records()) {
                String id = new String(record.key(), UTF_8);
                Learning before = learners.get(id);
                Learning now = learners.compute(
                        id, (same, old) -> record.value() == null ? null : Learning.read(record.value()));
                changes += Objects.equals(before, now) ? 0 : 1;
            }
        }
        return List.copyOf(learners.values());
    }

    /** A number that rises while anyone makes progress. */
    public long position() {
        return changes;
    }

    @Override
    public void close() {
        follower.close();
    }
}
