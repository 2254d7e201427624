package windsift.stream;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.stream.store.Bookmarks;
import windsift.wire.RegistryException;

/**
 * The topics that a forecaster can do without. An installation that has no weather runs, farms or meters may have no
 * right to them.
 */
record OptionalTopics(
        Optional<String> weather, Optional<String> power, Optional<String> removals, Optional<String> bookmarks) {
    private static final Logger LOG = LoggerFactory.getLogger(OptionalTopics.class);
    /** Their readers start at the beginning, and the newest segment is never compacted. Hosted clusters refuse one much smaller. */
    private static final Map<String, String> COMPACTED = Map.of(
            TopicConfig.CLEANUP_POLICY_CONFIG,
            TopicConfig.CLEANUP_POLICY_COMPACT,
            TopicConfig.SEGMENT_BYTES_CONFIG,
            String.valueOf(64 << 20));

    /** Creates those that are missing. One that may not be used stops the start only if the settings ask for it. */
    static OptionalTopics prepare(Cluster cluster, String applicationId, boolean hasFarms) {
        return new OptionalTopics(
                cluster.weatherTopic()
                        .filter(topic -> isUsable(
                                () -> requireAllowed(cluster, topic, AclOperation.READ, "read"),
                                cluster.namesWeatherTopic(),
                                "Forecasting without weather runs. {} Allow the topic " + topic
                                        + " to be read, or set weather.topic=none.")),
                cluster.powerTopic()
                        .filter(topic -> isUsable(
                                () -> {
                                    requireAllowed(cluster, topic, AclOperation.WRITE, "written");
                                    cluster.records().prepareToSendPower(topic);
                                },
                                hasFarms || cluster.namesPowerTopic(),
                                "Meters' forecasts are not published. {} Allow the topic " + topic
                                        + " and its schema, or set power.topic=none.")),
                own(cluster, cluster.removalsTopic(), "OPC UA servers are not told of forgotten sensors."),
                own(cluster, Bookmarks.topicOf(applicationId), "No copy of the group's offsets is kept."));
    }

    private static Optional<String> own(Cluster cluster, String topic, String loss) {
        Runnable preparation = () -> {
            cluster.ensureTopic(topic, 1, COMPACTED);
            requireAllowed(cluster, topic, AclOperation.WRITE, "written");
        };
        return Optional.of(topic)
                .filter(name -> isUsable(
                        preparation, false, loss + " {} Allow all topics that start with the application.id."));
    }

    List<String> all() {
        return Stream.of(weather, power, removals, bookmarks)
                .flatMap(Optional::stream)
                .toList();
    }

    private static boolean isUsable(Runnable preparation, boolean isRequired, String warning) {
        try {
            preparation.run();
            return true;
        } catch (ClusterException | RegistryException e) {
            boolean isRefusal = e instanceof RegistryException
                    || e.getCause() instanceof AuthorizationException
                    || e.getCause() instanceof PolicyViolationException;
            if (!isRefusal || isRequired) {
                throw e;
            }
            LOG.warn(warning, e.getMessage());
            return false;
        }
    }

    private static void requireAllowed(Cluster cluster, String topic, AclOperation operation, String participle) {
        cluster.ensureTopic(topic);
        try (Admin admin = cluster.admin()) {
            var described =
                    admin.describeTopics(List.of(topic), new DescribeTopicsOptions().includeAuthorizedOperations(true));
            Set<AclOperation> allowed = requireNonNull(
                            cluster.answer(described.allTopicNames()).get(topic))
                    .authorizedOperations();
            if (allowed != null && !allowed.contains(operation)) {
                String refusal = "The Kafka broker at " + cluster.bootstrap() + " does not allow " + topic + " to be "
                        + participle + ".";
                throw new ClusterException(refusal, new AuthorizationException(refusal));
            }
        } catch (ClusterException e) {
            // A broker may not yet know a topic that has just been created.
            if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                throw e;
            }
        }
    }
}
