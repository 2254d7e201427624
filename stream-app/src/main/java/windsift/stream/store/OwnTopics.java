package windsift.stream.store;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.RetriableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.cluster.FarmsLog;
import windsift.cluster.Learning;
import windsift.state.StateException;

/**
 * Checks and creates the topics whose names start with the application's id. Kafka Streams would take an existing one whatever
 * its settings, and would create a missing one with a segment size that some hosted clusters forbid.
 */
public final class OwnTopics {
    private static final Logger LOG = LoggerFactory.getLogger(OwnTopics.class);

    private final Cluster cluster;
    private final String applicationId;
    private final List<String> ofState;
    private final List<String> ofOnePartition;

    /**
     * Looks at the topics, and changes nothing.
     *
     * @throws StateException if one has settings that would lose state
     */
    public OwnTopics(Cluster cluster, String applicationId) {
        this.cluster = cluster;
        this.applicationId = applicationId;
        ofOnePartition = List.of(
                StateLayout.topicOf(applicationId),
                Bookmarks.topicOf(applicationId),
                cluster.removalsTopic(),
                cluster.outlooksTopic(),
                cluster.risksTopic(),
                Learning.topicOf(applicationId),
                FarmsLog.topicOf(applicationId),
                Cluster.ordersTopic(applicationId));
        try (Admin admin = cluster.admin()) {
            var topics = new StateTopics(cluster, admin, applicationId);
            Map<String, TopicDescription> present = topics.describe();

            ofState = topics.names();
            present.putAll(topics.describe(ofOnePartition));
            List<String> flaws = new ArrayList<>();
            topics.configsOf(present.keySet())
                    .forEach((name, config) ->
                            flawOf(requireNonNull(present.get(name)), config).ifPresent(flaws::add));
            if (!flaws.isEmpty()) {
                throw new StateException(
                        "Kafka would lose stored state, so nothing was started. " + String.join(" ", flaws));
            }
        }
    }

    /**
     * Creates those that are missing.
     *
     * @param settings further ones for the new topics
     */
    public void create(Map<String, String> settings) {
        ofState.forEach(name -> ensure(name, cluster.partitions(), settings));
        ofOnePartition.forEach(name -> ensure(name, 1, settings));
    }

    /** For how long Kafka at least keeps the record of a deletion from a store. */
    public Duration tombstoneLife() {
        try (Admin admin = cluster.admin()) {
            var topics = new StateTopics(cluster, admin, applicationId);
            return Duration.ofMillis(topics.configsOf(topics.describe().keySet()).entrySet().stream()
                    .filter(topic -> TopicKind.of(topic.getKey()) == TopicKind.COMPACTED)
                    .mapToLong(topic -> TopicKind.limit(topic.getValue(), TopicConfig.DELETE_RETENTION_MS_CONFIG))
                    .min()
                    .orElse(Duration.ofDays(1).toMillis()));
        }
    }

    private Optional<String> flawOf(TopicDescription topic, Config config) {
        TopicKind kind = TopicKind.of(topic.name());
        if (ofState.contains(topic.name()) && topic.partitions().size() != cluster.partitions()) {
            return Optional.of("The topic " + topic.name() + " needs " + cluster.partitions()
                    + " partitions, by the setting partitions, and has "
                    + topic.partitions().size() + ".");
        }
        return kind.isMetBy(config)
                ? Optional.empty()
                : Optional.of("Give the topic " + topic.name() + " "
                        + kind.needed().entrySet().stream().map(String::valueOf).collect(Collectors.joining(","))
                        + ".");
    }

    private void ensure(String name, int partitions, Map<String, String> settings) {
        Map<String, String> config = new HashMap<>(settings);
        config.putIfAbsent(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "CreateTime");
        config.putAll(TopicKind.of(name).needed());
        TopicRights.ensure(cluster, name, Set.of(AclOperation.READ, AclOperation.WRITE), "", () -> {
            try {
                return cluster.ensureTopic(name, partitions, config);
            } catch (ClusterException e) {
                // The size of a segment only makes a restore quicker.
                if (e.getCause() instanceof RetriableException
                        || config.remove(TopicConfig.SEGMENT_BYTES_CONFIG) == null) {
                    throw e;
                }
                LOG.info("Creating {} without segment.bytes. {}", name, e.getMessage());
                return cluster.ensureTopic(name, partitions, config);
            }
        });
    }
}
