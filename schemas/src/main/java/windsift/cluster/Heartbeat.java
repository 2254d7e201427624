package windsift.cluster;

import java.time.Duration;
import java.util.function.Consumer;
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

    private static final int QUESTIONS_A_CLIENT_MAY_FAIL = 3;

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
    public void run(Consumer<Admin> question) throws InterruptedException {
        while (true) {
            try {
                askWithNewClient(question);
            } catch (InterruptException stopped) {
                throw stopped;
            } catch (KafkaException noClient) {
                // As when the brokers' names do not resolve for a while.
                LOG.debug("Cannot make a client", noClient);
                Thread.sleep(PAUSE_MILLIS);
            }
        }
    }

    /** A client whose own thread has died would look like an outage for good, so one that keeps failing is given up. */
    private void askWithNewClient(Consumer<Admin> question) throws InterruptedException {
        Admin admin = cluster.admin();
        try {
            for (int failures = 0; failures < QUESTIONS_A_CLIENT_MAY_FAIL; Thread.sleep(PAUSE_MILLIS)) {
                failures = isAnswered(admin, question) ? 0 : failures + 1;
            }
        } finally {
            Cluster.closeAtOnce(admin);
        }
    }

    private boolean isAnswered(Admin admin, Consumer<Admin> question) {
        try {
            question.accept(admin);
            answeredNanos = System.nanoTime();
            return true;
        } catch (InterruptException stopped) {
            throw stopped;
        } catch (ClusterException | KafkaException outage) {
            LOG.debug("Kafka does not answer", outage);
            return false;
        }
    }
}
