package windsift.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.acl.AclOperation;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.stream.store.TopicRights;
import windsift.wire.RegistryException;

/** The topics that a forecaster shares with others. It starts only if it may use them all. */
final class PublicTopics {
    private final Cluster cluster;
    private final List<String> names = new ArrayList<>();
    private final int readingsPartitions;

    /** Creates those that are missing. */
    PublicTopics(Cluster cluster) {
        this.cluster = cluster;
        readingsPartitions = require(cluster.readingsTopic(), AclOperation.READ, "");
        require(cluster.forecastsTopic(), AclOperation.WRITE, "");
        require(cluster.rejectedTopic(), AclOperation.WRITE, "");
        cluster.weatherTopic().ifPresent(topic -> require(topic, AclOperation.READ, ", or set weather.topic=none"));
        cluster.limitsTopic().ifPresent(topic -> require(topic, AclOperation.READ, ", or set limits.topic=none"));
        cluster.powerTopic().ifPresent(topic -> {
            require(topic, AclOperation.WRITE, ", or set power.topic=none");
            try {
                cluster.records().prepareToSendPower(topic);
            } catch (RegistryException e) {
                throw new ClusterException(e.getMessage() + " To do without " + topic + ", set power.topic=none.", e);
            }
        });
    }

    List<String> names() {
        return names;
    }

    int readingsPartitions() {
        return readingsPartitions;
    }

    private int require(String topic, AclOperation operation, String otherWay) {
        names.add(topic);
        return TopicRights.ensure(cluster, topic, Set.of(operation), otherWay, () -> cluster.ensureTopic(topic));
    }
}
