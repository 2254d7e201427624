package windsift.stream.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownMemberIdException;
import org.apache.kafka.common.serialization.StringSerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;

/**
 * A copy of the consumer group's offsets that does not expire. Kafka deletes those of a group that has been empty for a week, while the
 * state stays. The forecaster would then read all its input again, orders to forget included, and publish steps twice.
 *
 * <p>Each commit writes its offsets to a compacted topic, in the same transaction. A record's key is {@code TOPIC PARTITION}, and its
 * value {@code TOPIC_ID OFFSET}. The id tells a topic from a later one of the same name.
 */
public final class Bookmarks {
    private static final Logger LOG = LoggerFactory.getLogger(Bookmarks.class);
    private static final Duration MOST_READING_TIME = Duration.ofMinutes(1);

    private final Cluster cluster;
    private final String group;
    private final List<String> inputs;
    /** The forecaster stops if one of its topics is deleted, so an id holds while it runs. */
    private final Map<String, String> topicIds = new ConcurrentHashMap<>();

    /** Keeps the offsets of the topics that a group reads, which need not exist yet. */
    public Bookmarks(Cluster cluster, String group, List<String> inputs) {
        this.cluster = cluster;
        this.group = group;
        this.inputs = inputs;
    }

    public static String topicOf(String applicationId) {
        return applicationId + "-offsets";
    }

    /** Before a start: gives the group back the offsets that it has lost, and copies those that have no copy yet. */
    public void reconcile() {
        try (Admin admin = cluster.admin()) {
            learnTopicIds(admin);
            Map<TopicPartition, OffsetAndMetadata> kept = read();
            Map<TopicPartition, OffsetAndMetadata> committed = committed(admin);
            restore(admin, without(kept, committed));
            var state = new StateTopics(cluster, admin, group);
            if (kept.isEmpty() && !committed.isEmpty()) {
                copy(committed);
            } else if (kept.isEmpty() && state.holdRecords(state.describe().values())) {
                LOG.warn(
                        "The group {} has state, but no offsets and no copy of them. It reads its topics from the start, and rejects as late what it has already used.",
                        group);
            }
        }
    }

    /** Whether the group lacks an offset that it had. */
    public boolean areAheadOfGroup(Admin admin) {
        return !without(read(), committed(admin)).isEmpty();
    }

    /** The record that keeps one offset. */
    public ProducerRecord<byte[], byte[]> recordOf(TopicPartition partition, OffsetAndMetadata offset) {
        return new ProducerRecord<>(
                topicOf(group),
                0,
                keyOf(partition).getBytes(UTF_8),
                valueOf(partition, offset).getBytes(UTF_8));
    }

    private void restore(Admin admin, Map<TopicPartition, OffsetAndMetadata> lost) {
        if (lost.isEmpty()) {
            return;
        }
        try {
            cluster.answer(admin.alterConsumerGroupOffsets(group, lost).all());
            LOG.warn(
                    "The group {} had lost its offsets in {} partitions, as after a long stop. It goes on where it had stopped.",
                    group,
                    lost.size());
        } catch (ClusterException e) {
            // Kafka refuses while the group has members. One that started a moment earlier has restored the offsets.
            if (!(e.getCause() instanceof UnknownMemberIdException)) {
                throw e;
            }
            if (!without(lost, committed(admin)).isEmpty()) {
                throw new ClusterException(
                        "The group " + group + " has lost its offsets in " + lost.keySet()
                                + ". To restore them, stop every instance, and start them again.",
                        e);
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The next commit makes good a copy that fails.
    private void copy(Map<TopicPartition, OffsetAndMetadata> offsets) {
        try (var producer = cluster.producer(new StringSerializer())) {
            offsets.forEach((partition, offset) -> producer.send(
                    new ProducerRecord<>(topicOf(group), 0, keyOf(partition), valueOf(partition, offset))));
        }
    }

    private Map<TopicPartition, OffsetAndMetadata> committed(Admin admin) {
        var offsets = new HashMap<>(
                cluster.answer(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata()));
        offsets.entrySet()
                .removeIf(entry -> entry.getValue() == null
                        || !topicIds.containsKey(entry.getKey().topic()));
        return offsets;
    }

    /** The latest copy of each offset in the inputs as they now are. */
    private Map<TopicPartition, OffsetAndMetadata> read() {
        Map<TopicPartition, OffsetAndMetadata> kept = new HashMap<>();
        var partition = new TopicPartition(topicOf(group), 0);
        try (var consumer = cluster.consumer()) {
            consumer.assign(List.of(partition));
            long end = consumer.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
            for (long start = System.nanoTime(); end > 0 && consumer.position(partition) < end; ) {
                if (System.nanoTime() - start > MOST_READING_TIME.toNanos()) {
                    throw new TimeoutException("The topic " + partition.topic() + " could not be read to its end");
                }
                for (var record : consumer.poll(Duration.ofMillis(200))) {
                    String[] key = new String(record.key(), UTF_8).split(" ", -1);
                    String[] value = new String(record.value(), UTF_8).split(" ", -1);
                    if (value[0].equals(topicIds.get(key[0]))) {
                        kept.put(
                                new TopicPartition(key[0], Integer.parseInt(key[1])),
                                new OffsetAndMetadata(Long.parseLong(value[1])));
                    }
                }
            }
        }
        return kept;
    }

    private static String keyOf(TopicPartition partition) {
        return partition.topic() + " " + partition.partition();
    }

    private String valueOf(TopicPartition partition, OffsetAndMetadata offset) {
        if (!topicIds.containsKey(partition.topic())) {
            // At the start, the broker may not yet have known a new topic.
            try (Admin admin = cluster.admin()) {
                learnTopicIds(admin);
            }
        }
        return requireNonNull(topicIds.get(partition.topic()), "The broker does not know a topic that is being read")
                + " " + offset.offset();
    }

    private void learnTopicIds(Admin admin) {
        StateTopics.idsOf(new StateTopics(cluster, admin, group).describe(inputs))
                .forEach(topicIds::putIfAbsent);
    }

    private static <T> Map<TopicPartition, T> without(Map<TopicPartition, T> all, Map<TopicPartition, ?> some) {
        Map<TopicPartition, T> rest = new HashMap<>(all);
        rest.keySet().removeAll(some.keySet());
        return rest;
    }
}
