package windsift.cluster;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** How far a running forecaster has got, as another process sees it in the offsets of its consumer group. */
public final class GroupProgress {
    /** What follows the application's id in the name of the topic that carries each reading to its sensor's task. */
    public static final String REPARTITION_SUFFIX = "-by-sensor-repartition";

    /** The same for the topic that carries each member's reports to its farm's task. */
    public static final String FARMS_SUFFIX = "-by-farm-repartition";

    private final Cluster cluster;
    private final Admin admin;
    private final String group;

    private GroupProgress(Cluster cluster, Admin admin, String group) {
        this.cluster = cluster;
        this.admin = admin;
        this.group = group;
    }

    /** The forecaster with this id if it runs, or else any other that reads the cluster's readings topic. */
    public static Optional<GroupProgress> find(Cluster cluster, Admin admin, String applicationId) {
        var named = new GroupProgress(cluster, admin, applicationId);
        if (named.isRunning()) {
            return Optional.of(named);
        }
        return cluster.answer(admin.listTopics().names()).stream()
                .filter(topic -> topic.endsWith(REPARTITION_SUFFIX))
                .sorted()
                .map(topic -> new GroupProgress(
                        cluster, admin, topic.substring(0, topic.length() - REPARTITION_SUFFIX.length())))
                .filter(other -> other.isRunning() && other.readsTheReadings())
                .findFirst();
    }

    /** The id of the forecaster that {@link #find} finds, or else the given one. */
    public static String idOf(Cluster cluster, String applicationId) {
        try (Admin admin = cluster.admin()) {
            return find(cluster, admin, applicationId)
                    .map(GroupProgress::applicationId)
                    .orElse(applicationId);
        }
    }

    public String applicationId() {
        return group;
    }

    /** A number that rises as it reads. */
    public long position() {
        return cluster.answer(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata()).values().stream()
                .filter(Objects::nonNull)
                .mapToLong(OffsetAndMetadata::offset)
                .sum();
    }

    /** Whether it has committed an input topic up to these offsets, by partition. */
    public boolean hasRead(String topic, Map<Integer, Long> ends) {
        return hasCommitted(topic, ends, 0);
    }

    /** Notes how much waits for the sensors' tasks now. The result tells whether they have since processed that. */
    public BooleanSupplier presentWork() {
        // The last offset is a transaction's marker, which need never be committed.
        return presentEnd(group + REPARTITION_SUFFIX, 1);
    }

    /** The same for the farms' tasks. */
    public BooleanSupplier presentWorkOfFarms() {
        return presentEnd(group + FARMS_SUFFIX, 1);
    }

    /** Notes the end of an input topic. The result tells whether it has since read that far. */
    public BooleanSupplier presentEndOf(String topic) {
        return presentEnd(topic, 0);
    }

    private BooleanSupplier presentEnd(String topic, int slack) {
        Map<Integer, Long> ends = new HashMap<>();
        try (var consumer = cluster.consumer()) {
            consumer.endOffsets(consumer.partitionsFor(topic).stream()
                            .map(info -> new TopicPartition(topic, info.partition()))
                            .toList())
                    .forEach((partition, end) -> ends.put(partition.partition(), end));
        }
        return () -> hasCommitted(topic, ends, slack);
    }

    private boolean hasCommitted(String topic, Map<Integer, Long> ends, int slack) {
        var committed = cluster.answer(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
        return ends.entrySet().stream().allMatch(end -> {
            var offset = committed.get(new TopicPartition(topic, end.getKey()));
            return (offset == null ? 0 : offset.offset()) + slack >= end.getValue();
        });
    }

    public boolean isRunning() {
        return describe().filter(found -> !found.members().isEmpty()).isPresent();
    }

    private boolean readsTheReadings() {
        return describe().stream()
                .flatMap(found -> found.members().stream())
                .flatMap(member -> member.assignment().topicPartitions().stream())
                .anyMatch(partition -> partition.topic().equals(cluster.readingsTopic()));
    }

    private Optional<ConsumerGroupDescription> describe() {
        try {
            return Optional.ofNullable(
                    cluster.answer(admin.describeConsumerGroups(List.of(group)).all())
                            .get(group));
        } catch (ClusterException e) {
            if (e.getCause() instanceof GroupIdNotFoundException) {
                return Optional.empty();
            }
            throw e;
        }
    }
}
