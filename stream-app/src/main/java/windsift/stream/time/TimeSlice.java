package windsift.stream.time;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The time that a task may spend on one kind of work between records. Kafka Streams commits only once all of a thread's tasks have
 * had their turn, so both a slice and all of a thread's slices from one poll to the next are bounded, far below the transaction's
 * timeout. The slices that a round had no time for come first in the next.
 */
public final class TimeSlice {
    private static final long TASK_NANOS = Duration.ofMillis(200).toNanos();
    private static final long THREAD_NANOS = Duration.ofMillis(800).toNanos();
    private static final ThreadLocal<Round> ROUND = ThreadLocal.withInitial(Round::new);

    /** A thread's slices since its last poll. */
    private static final class Round {
        final Set<TimeSlice> waiting = new LinkedHashSet<>();
        long spentNanos;
    }

    private final LongSupplier nanoTime;
    private @Nullable TimeSlice yieldedTo;
    private boolean running;
    private long endNanos;

    public TimeSlice(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    /** Each stream thread calls this whenever it polls, which is after it has had the chance to commit. */
    public static void startRound() {
        ROUND.get().spentNanos = 0;
    }

    /** Runs work that stops once {@link #hasTime} says so, if it is this slice's turn. Call it at every tick, even with nothing to do. */
    public void run(Runnable work) {
        Round round = ROUND.get();
        round.waiting.add(this);
        if (round.spentNanos >= THREAD_NANOS || !isFirstOf(round.waiting)) {
            return;
        }
        round.waiting.remove(this);
        long start = nanoTime.getAsLong();
        endNanos = start + TASK_NANOS;
        running = true;
        try {
            work.run();
        } finally {
            running = false;
            round.spentNanos += nanoTime.getAsLong() - start;
        }
    }

    /** False outside {@link #run}, so that no reading waits for a rebuild. */
    public boolean hasTime() {
        return running && nanoTime.getAsLong() - endNanos < 0;
    }

    /** If the first has not asked for a whole tick, tasks have left the thread, and the queue starts anew. */
    private boolean isFirstOf(Set<TimeSlice> waiting) {
        TimeSlice first = waiting.iterator().next();
        if (first.equals(yieldedTo)) {
            waiting.clear();
        }
        yieldedTo = first.equals(this) || waiting.isEmpty() ? null : first;
        return yieldedTo == null;
    }
}
