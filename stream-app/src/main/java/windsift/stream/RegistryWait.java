package windsift.stream;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.wire.RegistryException;

/** Waits out a registry outage: to skip the record would lose it, and to put it aside would make it late. Any thread may call. */
final class RegistryWait {
    private static final Logger LOG = LoggerFactory.getLogger(RegistryWait.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final int RETRIES_BETWEEN_WARNINGS = 30;
    private static final int RETRIES_OF_A_HICCUP = 3;

    private final BooleanSupplier isStopping;
    private final Set<Thread> stalled = ConcurrentHashMap.newKeySet();

    RegistryWait(BooleanSupplier isStopping) {
        this.isStopping = isStopping;
    }

    /** Whether some thread has been waiting for more than a moment. */
    boolean isStalled() {
        return !stalled.isEmpty();
    }

    <T> T retrying(Supplier<T> decoding) {
        try {
            for (int failures = 0; ; failures++) {
                try {
                    return decoding.get();
                } catch (RegistryException outage) {
                    pauseAfter(outage, failures);
                }
            }
        } finally {
            stalled.remove(Thread.currentThread());
        }
    }

    private void pauseAfter(RegistryException outage, int earlierFailures) {
        if (isStopping.getAsBoolean()) {
            throw outage;
        }
        if (earlierFailures % RETRIES_BETWEEN_WARNINGS == 0) {
            LOG.warn("{} Readings wait until it answers.", outage.getMessage());
        }
        if (earlierFailures == RETRIES_OF_A_HICCUP) {
            stalled.add(Thread.currentThread());
        }
        try {
            Thread.sleep(PAUSE.toMillis());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}
