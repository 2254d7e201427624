package windsift.stream.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.StringSerializer;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.state.Format;
import windsift.state.StateException;

/**
 * What an application's stored state was made with. It is kept as JSON in a topic of its own, so that a start which does
 * not fit can be refused before it touches anything.
 *
 * @param topicIds Kafka's id of each {@link StateTopics state topic} by name, which tells the original from one that was
 *     deleted and made again; empty in format 1
 * @param repairs how often the loss of such a topic has been accepted
 */
record StateLayout(int format, String step, int partitions, Map<String, String> topicIds, int repairs) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String KEY = "layout";

    /** The layout that was last written; empty for a new application. */
    static Optional<StateLayout> read(Cluster cluster, String applicationId) {
        var partition = new TopicPartition(topicOf(applicationId), 0);
        byte[] last = null;
        try (var consumer = cluster.consumer()) {
            if (consumer.partitionsFor(partition.topic()).isEmpty()) {
                return Optional.empty();
            }
            consumer.assign(List.of(partition));
            long end = consumer.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
            while (end > 0 && consumer.position(partition) < end) {
                for (var record : consumer.poll(Duration.ofMillis(200))) {
                    last = record.value();
                }
            }
        }
        try {
            return last == null ? Optional.empty() : Optional.of(parse(JSON.readTree(last)));
        } catch (IOException e) {
            throw new StateException(
                    "The topic " + partition.topic() + " was not written by windsift. Choose another application.id.");
        }
    }

    void write(Cluster cluster, String applicationId) {
        String topic = topicOf(applicationId);
        cluster.ensureTopic(topic, 1, TopicKind.COMPACTED.needed());
        try (var producer = cluster.producer(new StringSerializer())) {
            producer.send(new ProducerRecord<>(
                            topic, 0, KEY, JSON.valueToTree(this).toString()))
                    .get();
        } catch (ExecutionException e) {
            throw new ClusterException("Cannot write to the topic " + topic + ": " + e.getMessage(), e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    StateLayout withTopicIds(Map<String, String> ids) {
        return new StateLayout(format, step, partitions, ids, repairs);
    }

    private static StateLayout parse(JsonNode node) {
        Format.requireReadable(node.path("format").asInt());
        Map<String, String> ids = new TreeMap<>();
        node.path("topicIds").forEachEntry((name, id) -> ids.put(name, id.asText()));
        return new StateLayout(
                node.path("format").asInt(),
                node.path("step").asText(),
                node.path("partitions").asInt(),
                ids,
                node.path("repairs").asInt());
    }

    static String topicOf(String applicationId) {
        return applicationId + "-layout";
    }
}
