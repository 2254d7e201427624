package windsift.stream.store;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.state.Storage.Section;

/**
 * The topics that hold an application's state: the stores' changelogs, and the repartition topic. Kafka would silently
 * make a deleted one again, empty, or wait for it for ever, so this tells whether they are still the originals.
 */
final class StateTopics {

    private final Cluster cluster;
    private final Admin admin;
    private final Map<String, String> lossByName = new LinkedHashMap<>();

    /** Those that format 1 had. */
    private final List<String> ofSensors;

    StateTopics(Cluster cluster, Admin admin, String applicationId) {
        this.cluster = cluster;
        this.admin = admin;
        UnaryOperator<String> changelog = store -> SensorStores.changelogTopic(applicationId, store);
        lossByName.put(
                changelog.apply(SensorStores.nameOf(Section.CURRENT)),
                "Models are rebuilt from their stored steps. Open steps, and the steps since each model's last checkpoint, are lost. A sensor whose state was still in format 1 warms up again.");
        lossByName.put(
                changelog.apply(SensorStores.nameOf(Section.HISTORY)),
                "The stored steps are lost, so every sensor warms up again.");
        lossByName.put(
                changelog.apply(SensorStores.nameOf(Section.FITTED)), "Models are rebuilt from their stored steps.");
        lossByName.put(
                changelog.apply(SensorStores.ACTIVITY),
                "A sensor is not listed, and its silence not noticed, until it next reports.");
        lossByName.put(
                changelog.apply(SensorStores.REORDER),
                "Readings that waited to be put in order, and weather runs and limits that no step had used yet, are lost.");
        lossByName.put(
                SensorStores.repartitionTopic(applicationId),
                "Readings and weather runs that were on their way to their sensors are lost.");
        ofSensors = List.copyOf(lossByName.keySet());
        lossByName.put(
                changelog.apply(FarmStore.NAME),
                "Farms learn their neighbours and their totals' spread again, and the steps that waited for other members get no forecast.");
        lossByName.put(
                FarmStore.repartitionTopic(applicationId),
                "The steps that were on their way to their farms get no forecast.");
    }

    /** What it costs to go on without one of these topics. */
    String costOfLosing(String name) {
        return requireNonNull(lossByName.get(name));
    }

    /** Those that exist, by name. */
    Map<String, TopicDescription> describe() {
        return describe(lossByName.keySet());
    }

    List<String> names() {
        return List.copyOf(lossByName.keySet());
    }

    /** Those of any topics that exist, by name. */
    Map<String, TopicDescription> describe(Collection<String> names) {
        return describe(cluster, admin, names);
    }

    static Map<String, TopicDescription> describe(Cluster cluster, Admin admin, Collection<String> names) {
        Map<String, TopicDescription> found = new TreeMap<>();
        admin.describeTopics(names, new DescribeTopicsOptions().includeAuthorizedOperations(true))
                .topicNameValues()
                .forEach((name, call) -> {
                    try {
                        found.put(name, cluster.answer(call));
                    } catch (ClusterException e) {
                        if (e.getCause() instanceof AuthorizationException) {
                            throw withheld("DESCRIBE", name, e);
                        }
                        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                            throw e;
                        }
                    }
                });
        return found;
    }

    /** The settings of some topics that exist, by name. */
    Map<String, Config> configsOf(Collection<String> names) {
        Map<String, Config> configs = new TreeMap<>();
        admin.describeConfigs(names.stream()
                        .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                        .toList())
                .values()
                .forEach((topic, call) -> {
                    try {
                        configs.put(topic.name(), cluster.answer(call));
                    } catch (ClusterException e) {
                        if (e.getCause() instanceof AuthorizationException) {
                            throw withheld("DESCRIBE_CONFIGS", topic.name(), e);
                        }
                        // A broker may not yet know a topic that has just been created.
                        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                            throw e;
                        }
                    }
                });
        return configs;
    }

    static ClusterException withheld(String right, String topic, RuntimeException refusal) {
        return new ClusterException(
                "Kafka withholds the right " + right + " on the topic " + topic
                        + ". Grant all rights on the topics whose names start with the application.id.",
                refusal);
    }

    static Map<String, String> idsOf(Map<String, TopicDescription> topics) {
        Map<String, String> ids = new TreeMap<>();
        topics.forEach((name, topic) -> ids.put(name, topic.topicId().toString()));
        return ids;
    }

    /** The topics that the layout knows by id, and that are gone or have another. */
    List<String> replaced(StateLayout layout, Map<String, TopicDescription> present) {
        Map<String, String> ids = idsOf(present);
        return lossByName.keySet().stream()
                .filter(name -> layout.topicIds().containsKey(name)
                        && !layout.topicIds().get(name).equals(ids.get(name)))
                .toList();
    }

    /** The same before a start. Format 1 recorded no ids, so there a topic is lost if it is not as Streams had made it. */
    List<String> lost(StateLayout layout, Map<String, TopicDescription> present) {
        if (layout.format() > 1 || !holdRecords(present.values())) {
            return replaced(layout, present);
        }
        Predicate<String> isUsable = name -> isUsable(requireNonNull(present.get(name)), layout.partitions());
        // If no topic is as Streams makes it, an administrator has made them all, and they still hold their state.
        boolean isByStreams = present.keySet().stream().anyMatch(isUsable);
        return ofSensors.stream()
                .filter(name -> !present.containsKey(name) || (isByStreams && !isUsable.test(name)))
                .toList();
    }

    boolean holdRecords(Collection<TopicDescription> topics) {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        for (TopicDescription topic : topics) {
            topic.partitions()
                    .forEach(it -> request.put(new TopicPartition(topic.name(), it.partition()), OffsetSpec.latest()));
        }
        return cluster.answer(admin.listOffsets(request).all()).values().stream()
                .anyMatch(end -> end.offset() > 0);
    }

    /** Whether a topic can hold state. One that a broker made by itself, for a write, has the broker's defaults. */
    boolean isUsable(TopicDescription topic, int partitions) {
        return topic.partitions().size() == partitions
                && configsOf(List.of(topic.name())).values().stream().allMatch(TopicKind.of(topic.name())::isMetBy);
    }
}
