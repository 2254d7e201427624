package windsift.cluster;

import java.time.Duration;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/**
 * An admin client for work that goes on for months. One whose own thread has died fails every call, just as in an outage, so its user
 * {@link #discard discards} it after any failure.
 */
public final class RenewableAdmin implements Supplier<Admin>, AutoCloseable {
    private final Cluster cluster;
    private @Nullable Admin admin;

    public RenewableAdmin(Cluster cluster) {
        this.cluster = cluster;
    }

    @Override
    public synchronized Admin get() {
        if (admin == null) {
            admin = cluster.admin();
        }
        return admin;
    }

    @Override
    public void close() {
        discard();
    }

    /** The next call gets a new client. This does not wait for the old one's calls, and works on an interrupted thread too. */
    public synchronized void discard() {
        boolean isInterrupted = Thread.interrupted();
        if (admin != null) {
            admin.close(Duration.ZERO);
            admin = null;
        }
        if (isInterrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
