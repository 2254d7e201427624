package windsift.stream;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import windsift.cluster.ClusterException;

/**
 * Holds the work after a long outage until the group is known to still have its offsets. To Kafka, a forecaster that is cut off looks
 * like one that has stopped, so they may have expired, and they can only be restored at a start.
 */
final class LongOutageGuard {
    static final Duration LONG = Duration.ofMinutes(10);

    private final Runnable pause;
    private final Runnable resume;
    private final Consumer<RuntimeException> stop;
    private final Predicate<Duration> outdatesState;
    private boolean isHolding;

    /** The predicate says whether other instances may have left the local state too far behind in so long an outage. */
    LongOutageGuard(
            Runnable pause, Runnable resume, Consumer<RuntimeException> stop, Predicate<Duration> outdatesState) {
        this.outdatesState = outdatesState;
        this.pause = pause;
        this.resume = resume;
        this.stop = stop;
    }

    /** Is told at short intervals for how long Kafka has been silent. The question throws while it still is. */
    void check(Duration silence, BooleanSupplier areOffsetsLost) {
        if (!isHolding && silence.compareTo(LONG) >= 0) {
            isHolding = true;
            pause.run();
        }
        if (isHolding && areOffsetsLost.getAsBoolean()) {
            stop.accept(new ClusterException(
                    "The group's offsets expired while Kafka could not be reached. Start every instance again, which restores them.",
                    null));
        } else if (isHolding && outdatesState.test(silence)) {
            stop.accept(new ClusterException(
                    "This instance was cut off for too long to bring its local state up to date. Start it again, which restores that.",
                    null));
        } else if (isHolding) {
            isHolding = false;
            resume.run();
        }
    }
}
