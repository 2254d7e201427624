package windsift.stream.time;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import windsift.cluster.Cluster;

/** Asks the broker where a topic ends. */
final class TopicEnds {
    // A call that retried for longer could outlast an outage, which would then go unnoticed.
    static final int CALL_MILLIS = 3000;

    private final Cluster cluster;
    private final Admin admin;

    TopicEnds(Cluster cluster, Admin admin) {
        this.cluster = cluster;
        this.admin = admin;
    }

    Map<TopicPartition, Long> of(String topic) {
        return of(partitionsOf(List.of(topic)), OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    }

    /** The same up to the first open transaction, so that a sender who hangs in one holds up nobody. */
    Map<TopicPartition, Long> committedOf(Collection<TopicPartition> partitions) {
        return of(partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
    }

    Map<TopicPartition, Long> startsOf(Collection<TopicPartition> partitions) {
        return of(partitions, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
    }

    List<TopicPartition> partitionsOf(List<String> topics) {
        var described = admin.describeTopics(topics, new DescribeTopicsOptions().timeoutMs(CALL_MILLIS));
        return cluster.answer(described.allTopicNames()).values().stream()
                .flatMap(topic ->
                        topic.partitions().stream().map(it -> new TopicPartition(topic.name(), it.partition())))
                .toList();
    }

    private Map<TopicPartition, Long> of(
            Collection<TopicPartition> partitions, OffsetSpec which, IsolationLevel isolation) {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        partitions.forEach(partition -> request.put(partition, which));
        Map<TopicPartition, Long> ends = new HashMap<>();
        cluster.answer(admin.listOffsets(request, new ListOffsetsOptions(isolation).timeoutMs(CALL_MILLIS))
                        .all())
                .forEach((partition, found) -> ends.put(partition, found.offset()));
        return ends;
    }
}
