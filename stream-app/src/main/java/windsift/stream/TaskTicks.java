package windsift.stream;

import java.time.Duration;
import java.util.function.IntConsumer;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Gives a task its turns between records, but only once it has read a record.
 *
 * <p>Kafka Streams knows a task's part in a transaction by the offsets that the task commits, and one that has read nothing commits none. Its
 * transaction is then not refused when another instance has taken over, and if the transaction fails in a rebalance, the task's local state is kept
 * as if it had not. So a task that starts with stored work asks for a {@link WakeCalls wake call}.
 */
final class TaskTicks {
    private static final Duration TICK = Duration.ofMillis(200);
    private static final int TICKS_BETWEEN_CALLS = 50;

    private boolean hasRead;
    private long idleTicks;

    /** The wake call is given the task's partition. */
    TaskTicks(ProcessingContext context, boolean hasState, IntConsumer wakeCall, Runnable tick) {
        context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, now -> {
            if (hasRead) {
                tick.run();
            } else if (hasState && idleTicks++ % TICKS_BETWEEN_CALLS == 0) {
                wakeCall.accept(context.taskId().partition());
            }
        });
    }

    /** Notes a record, and says whether it is the first. */
    boolean onRecord() {
        boolean isFirst = !hasRead;
        hasRead = true;
        return isFirst;
    }
}
