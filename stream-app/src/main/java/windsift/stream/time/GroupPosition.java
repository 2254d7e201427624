package windsift.stream.time;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.common.TopicPartition;
import windsift.cluster.Cluster;

/** How far all instances together have got in the topics that they read. Any thread may call. */
public final class GroupPosition {
    private final Cluster cluster;
    private final String group;
    private final List<String> topics;
    private final Map<TopicPartition, Long> onlyMarkersUntil = new ConcurrentHashMap<>();
    private volatile long lag;

    public GroupPosition(Cluster cluster, String group, List<String> topics) {
        this.cluster = cluster;
        this.group = group;
        this.topics = topics;
    }

    /** How many records were yet to be processed when that was last measured. A transaction's marker counts as one. */
    public long lag() {
        return lag;
    }

    /** Measures against the topics' present ends. Records that the broker has deleted do not count. */
    public void measureLag(Admin admin) {
        var broker = new TopicEnds(cluster, admin);
        List<TopicPartition> partitions = broker.partitionsOf(topics);
        Map<TopicPartition, Long> starts = broker.startsOf(partitions);
        Map<TopicPartition, Long> ends = broker.committedOf(partitions);
        lag = behind(admin, ends).entrySet().stream()
                .mapToLong(reached -> ends.getOrDefault(reached.getKey(), 0L)
                        - Math.max(reached.getValue(), starts.getOrDefault(reached.getKey(), 0L)))
                .sum();
    }

    String group() {
        return group;
    }

    /** The partitions that are not yet committed up to their ends, each with the offset that it has reached. */
    Map<TopicPartition, Long> behind(Admin admin, Map<TopicPartition, Long> ends) {
        var committed = cluster.answer(admin.listConsumerGroupOffsets(
                        group, new ListConsumerGroupOffsetsOptions().timeoutMs(TopicEnds.CALL_MILLIS))
                .partitionsToOffsetAndMetadata());
        Map<TopicPartition, Long> behind = new HashMap<>();
        for (var end : ends.entrySet()) {
            var offset = committed.get(end.getKey());
            long reached =
                    Math.max(offset == null ? 0 : offset.offset(), onlyMarkersUntil.getOrDefault(end.getKey(), 0L));
            if (reached < end.getValue()) {
                behind.put(end.getKey(), reached);
            }
        }
        return behind;
    }

    /**
     * Looks whether any record is left before the end. If only transaction markers are, or the records have expired, the group may
     * never commit that far, and the partition counts as processed.
     */
    void probe(TopicPartition partition, long from, long end) {
        try (var consumer = cluster.consumer()) {
            consumer.assign(List.of(partition));
            consumer.seek(partition, from);
            for (int polls = 0; polls < 5 && consumer.position(partition) < end; polls++) {
                if (consumer.poll(Duration.ofMillis(200)).records(partition).stream()
                        .anyMatch(record -> record.offset() < end)) {
                    return;
                }
            }
            onlyMarkersUntil.put(partition, Math.min(end, consumer.position(partition)));
        }
    }
}
