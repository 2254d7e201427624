package windsift.stream;

import java.time.Duration;
import java.util.function.IntConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Cluster;

/** Sends a record without a value to a task, which {@link TaskTicks} waits for. It is in no transaction, and means nothing else. */
final class WakeCalls implements AutoCloseable {
    private final Cluster cluster;
    private @Nullable Producer<String, String> producer;

    WakeCalls(Cluster cluster) {
        this.cluster = cluster;
    }

    /** The result takes a partition of the topic. */
    @SuppressWarnings("FutureReturnValueIgnored") // A task that hears nothing asks again.
    IntConsumer through(String topic) {
        return partition -> producer().send(new ProducerRecord<>(topic, partition, "", null));
    }

    @Override
    public synchronized void close() {
        if (producer != null) {
            producer.close(Duration.ZERO);
        }
    }

    private synchronized Producer<String, String> producer() {
        if (producer == null) {
            producer = cluster.producer(new StringSerializer());
        }
        return producer;
    }
}
