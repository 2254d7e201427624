package windsift.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.cluster.Cluster;
import windsift.cluster.Hosts;
import windsift.embedded.EmbeddedKafka;
import windsift.stream.store.Bookmarks;

class StreamClientsIT {
    @TempDir
    Path folder;

    @Test
    void bookmarksAreAtTheBrokerBeforeTheCommitBegins() throws Exception {
        try (var kafka = new EmbeddedKafka(folder, Hosts.freePort("127.0.0.1", 0, ""), Map.of())) {
            var cluster = new Cluster(Map.of(Cluster.BOOTSTRAP, kafka.address()));
            var kept = new TopicPartition(Bookmarks.topicOf("app"), 0);
            cluster.ensureTopic("input");
            cluster.ensureTopic(kept.topic());
            var clients = new StreamClients(
                    new Bookmarks(cluster, "app", List.of("input")),
                    new HangWatch(Duration.ofMinutes(5), failure -> {}));
            // The long linger holds back a record that nothing flushes.
            try (var producer = clients.getProducer(Map.of(
                            Cluster.BOOTSTRAP, kafka.address(), "transactional.id", "app", "linger.ms", 60_000));
                    var consumer = clients.getConsumer(Map.of(Cluster.BOOTSTRAP, kafka.address(), "group.id", "app"))) {
                producer.initTransactions();
                producer.beginTransaction();
                producer.sendOffsetsToTransaction(
                        Map.of(new TopicPartition("input", 0), new OffsetAndMetadata(7)), consumer.groupMetadata());

                assertThat(consumer.endOffsets(List.of(kept))).containsEntry(kept, 1L);
                producer.commitTransaction();
            }
        }
    }
}
