package windsift.cluster;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks Kafka something every other second, and so knows whether it answers. Kafka's own clients retry for ever, and do not tell. */
public final class Heartbeat {
    private static final Logger LOG = LoggerFactory.getLogger(Heartbeat.class);
    private static final long PAUSE_MILLIS = 2000;
    /** Longer than a cluster takes to replace a leader that has died. */
    private static final Duration PATIENCE = Duration.ofSeconds(25);

    private final Cluster cluster;
    private volatile long answeredNanos = System.nanoTime();

    public Heartbeat(Cluster cluster) {
        this.cluster = cluster;
    }

    /** False once Kafka has not answered for some time, until it does again. */
    public boolean isConnected() {
        return silence().compareTo(PATIENCE) < 0;
    }

    /** The time since Kafka last answered. */
    public Duration silence() {
        return Duration.ofNanos(System.nanoTime() - answeredNanos);
    }

    /** Asks until the thread is interrupted. The question throws if it gets no answer within a few seconds. */
    public void run(Consumer<Supplier<Admin>> question) throws InterruptedException {
        try (var admin = new RenewableAdmin(cluster)) {
            while (true) {
                try {
                    question.accept(admin);
                    answeredNanos = System.nanoTime();
                } catch (InterruptException stopped) {
                    throw stopped;
                } catch (ClusterException | KafkaException outage) {
                    LOG.debug("Kafka does not answer", outage);
                    admin.discard();
                }
                Thread.sleep(PAUSE_MILLIS);
            }
        }
    }
}
