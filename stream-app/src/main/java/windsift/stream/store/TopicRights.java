package windsift.stream.store;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;

/** Finds out at the start whether a topic may be used. Kafka would only say so at the first record, which may be days later. */
public final class TopicRights {
    private TopicRights() {}

    /**
     * Creates a topic unless it exists, and returns how many partitions it has.
     *
     * @param otherWay ends the sentence that says which rights to grant
     * @throws ClusterException if a right is missing
     */
    public static int ensure(
            Cluster cluster, String topic, Set<AclOperation> needed, String otherWay, IntSupplier creation) {
        String remedy =
                " Grant " + new TreeSet<>(needed).stream().map(Enum::name).collect(Collectors.joining(" and "))
                        + " on the topic " + topic;
        int partitions;
        try {
            partitions = creation.getAsInt();
        } catch (ClusterException e) {
            if (e.getCause() instanceof AuthorizationException || e.getCause() instanceof PolicyViolationException) {
                throw new ClusterException(
                        e.getMessage() + remedy + ", and create it or grant CREATE" + otherWay + ".", e.getCause());
            }
            throw e;
        }
        if (!allowed(cluster, topic).orElse(needed).containsAll(needed)) {
            throw new ClusterException(
                    "The Kafka broker at " + cluster.bootstrap() + " withholds a right." + remedy + otherWay + ".",
                    null);
        }
        return partitions;
    }

    /** Empty if the broker does not tell. It may not yet know a topic that has just been created. */
    private static Optional<Set<AclOperation>> allowed(Cluster cluster, String topic) {
        try (Admin admin = cluster.admin()) {
            return Optional.ofNullable(
                            StateTopics.describe(cluster, admin, List.of(topic)).get(topic))
                    .map(TopicDescription::authorizedOperations)
                    .filter(operations -> !operations.isEmpty());
        }
    }
}
