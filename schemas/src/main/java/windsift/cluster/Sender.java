package windsift.cluster;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;

/** A producer that counts what the broker has acknowledged, and throws once it has refused anything. */
public final class Sender<V> implements AutoCloseable {
    private final KafkaProducer<String, V> producer;
    private final String what;
    private final AtomicLong acknowledged = new AtomicLong();
    private final AtomicReference<Exception> failure = new AtomicReference<>();
    private long sent;

    /** Takes over a producer. An error calls its records {@code what}. */
    public Sender(KafkaProducer<String, V> producer, String what) {
        this.producer = producer;
        this.what = what;
    }

    public void send(ProducerRecord<String, V> record, Consumer<RecordMetadata> onAcknowledged) {
        requireNoFailure();
        sent++;
        var unused = producer.send(record, (place, error) -> {
            if (error == null) {
                onAcknowledged.accept(place);
                acknowledged.incrementAndGet();
            } else {
                failure.compareAndSet(null, error);
            }
        });
    }

    public void flush() {
        producer.flush();
        requireNoFailure();
    }

    public long acknowledged() {
        return acknowledged.get();
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(failure.get() == null ? 5 : 0));
    }

    private void requireNoFailure() {
        Exception error = failure.get();
        if (error != null) {
            throw new ClusterException(
                    "The broker acknowledged only " + acknowledged + " of " + sent + " " + what + ": "
                            + error.getMessage(),
                    error);
        }
    }
}
