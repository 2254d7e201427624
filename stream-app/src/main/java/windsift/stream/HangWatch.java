package windsift.stream;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.cluster.ClusterException;

/** Notices a stream thread that no longer asks for records. Kafka Streams calls it running all the same, and its consumer keeps its partitions for minutes. */
final class HangWatch {
    private static final Logger LOG = LoggerFactory.getLogger(HangWatch.class);
    /** Longer than any one call to Kafka may block. */
    private static final Duration SUSPECT = Duration.ofSeconds(70);
    /** Checks are seconds apart. A longer break was an outage or a pause of the whole process, which is no thread's fault. */
    private static final Duration MOST_A_CHECK = Duration.ofSeconds(3);

    private final Duration fatal;
    private final Consumer<RuntimeException> stop;
    /** For how long each thread has not polled. */
    private final Map<Thread, Duration> idle = new ConcurrentHashMap<>();

    private long checkedNanos = System.nanoTime();

    /** The forecaster is stopped once a thread has not polled for the fatal time. */
    HangWatch(Duration fatal, Consumer<RuntimeException> stop) {
        this.fatal = fatal;
        this.stop = stop;
    }

    /** Each stream thread calls this whenever it polls. */
    void polled() {
        idle.put(Thread.currentThread(), Duration.ZERO);
    }

    boolean isSuspect() {
        return idle.values().stream().anyMatch(time -> time.compareTo(suspect()) >= 0);
    }

    /** One thread calls this every few seconds while Kafka answers. */
    void check(boolean waitsForRegistry) {
        long now = System.nanoTime();
        Duration passed = Duration.ofNanos(Math.min(now - checkedNanos, MOST_A_CHECK.toNanos()));
        checkedNanos = now;
        boolean wasSuspect = isSuspect();
        idle.keySet().removeIf(thread -> !thread.isAlive());
        idle.replaceAll((thread, time) -> waitsForRegistry ? Duration.ZERO : time.plus(passed));
        idle.forEach((thread, time) -> {
            if (time.compareTo(fatal) >= 0) {
                stop.accept(new ClusterException(
                        "The forecaster has stopped, since its thread " + thread.getName()
                                + " hangs; nothing is lost. Start it again.",
                        null));
            } else if (!wasSuspect && time.compareTo(suspect()) >= 0) {
                var place = new Throwable("It is here");
                place.setStackTrace(thread.getStackTrace());
                LOG.warn("The thread {} has asked for no records for {} s.", thread.getName(), time.toSeconds(), place);
            }
        });
    }

    private Duration suspect() {
        return Collections.min(List.of(SUSPECT, fatal.dividedBy(2)));
    }
}
