package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class BrokerCrashIT {
    private static final TopicPartition PARTITION = new TopicPartition("notes", 0);

    @Test
    void aTransactionThatTimesOutWhileTheBrokerIsDownIsAborted(@TempDir Path folder) throws Exception {
        try (var broker = new LocalBroker(folder);
                var admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrap()))) {
            admin.createTopics(List.of(new NewTopic(PARTITION.topic(), 1, (short) 1)))
                    .all()
                    .get();
            var producer = new KafkaProducer<>(
                    Map.of(
                            "bootstrap.servers",
                            broker.bootstrap(),
                            "transactional.id",
                            "open",
                            "transaction.timeout.ms",
                            3000),
                    new StringSerializer(),
                    new StringSerializer());
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(PARTITION.topic(), "never committed"))
                    .get();
            broker.kill();
            producer.close(Duration.ZERO);

            broker.start();

            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(producers(admin))
                            .singleElement()
                            .satisfies(state -> assertThat(state.currentTransactionStartOffset())
                                    .isEmpty()));
        }
    }

    private static List<ProducerState> producers(Admin admin) throws Exception {
        return admin.describeProducers(List.of(PARTITION))
                .partitionResult(PARTITION)
                .get()
                .activeProducers();
    }
}
