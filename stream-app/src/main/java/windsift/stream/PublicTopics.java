package windsift.stream;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.TopicConfig;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.forecast.Settings;
import windsift.stream.store.TopicRights;
import windsift.wire.RegistryException;

/** The topics that a forecaster shares with others. It starts only if it may use them all. */
final class PublicTopics {
    private final Cluster cluster;
    private final List<String> names = new ArrayList<>();
    private final int readingsPartitions;

    /** Creates those that are missing. */
    PublicTopics(Cluster cluster, Settings settings) {
        this.cluster = cluster;
        readingsPartitions = require(cluster.readingsTopic(), AclOperation.READ, "");
        require(cluster.forecastsTopic(), AclOperation.WRITE, "");
        require(cluster.rejectedTopic(), AclOperation.WRITE, "");
        cluster.weatherTopic().ifPresent(topic -> require(topic, AclOperation.READ, ", or set weather.topic=none"));
        cluster.limitsTopic().ifPresent(topic -> require(topic, AclOperation.READ, ", or set limits.topic=none"));
        if (!settings.market().gates().isEmpty()) {
            // It is the record of what was bid, so it lasts as long as the history.
            String topic = cluster.schedulesTopic();
            Map<String, String> config = Map.of(
                    TopicConfig.RETENTION_MS_CONFIG,
                    Long.toString(settings.retention().toMillis()));
            names.add(topic);
            TopicRights.ensure(
                    cluster,
                    topic,
                    Set.of(AclOperation.READ, AclOperation.WRITE),
                    "",
                    () -> cluster.ensureTopic(topic, cluster.partitions(), config));
            cluster.records().prepareToSendSchedules(topic);
        }
        cluster.powerTopic().ifPresent(topic -> {
            require(topic, AclOperation.WRITE, ", or set power.topic=none");
            try {
                cluster.records().prepareToSendPower(topic);
            } catch (RegistryException e) {
                throw new ClusterException(e.getMessage() + " To do without " + topic + ", set power.topic=none.", e);
            }
        });
    }

    /** Those of the alerts are made only once there are rules, which may be while it runs. */
    static void prepareForAlerts(Cluster cluster) {
        TopicRights.ensure(
                cluster,
                cluster.alertsTopic(),
                Set.of(AclOperation.WRITE),
                "",
                () -> cluster.ensureTopic(cluster.alertsTopic()));
        cluster.records().prepareToSendAlerts(cluster.alertsTopic());
    }

    List<String> names() {
        return names;
    }

    /** It differs from that of any earlier topic of the same name. */
    String idOf(String topic) {
        try (Admin admin = cluster.admin()) {
            return requireNonNull(
                            cluster.answer(admin.describeTopics(List.of(topic)).allTopicNames())
                                    .get(topic))
                    .topicId()
                    .toString();
        }
    }

    int readingsPartitions() {
        return readingsPartitions;
    }

    private int require(String topic, AclOperation operation, String otherWay) {
        names.add(topic);
        return TopicRights.ensure(cluster, topic, Set.of(operation), otherWay, () -> cluster.ensureTopic(topic));
    }
}
