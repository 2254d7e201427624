package windsift.stream.time;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.streams.state.KeyValueStore;

/** The sensors of a task that are no longer listed, each with when it was last heard. Their state waits for them until its retention is over. */
public final class DormantSensors {
    private static final long SWEEP_MILLIS = Duration.ofMinutes(10).toMillis();

    private final IdTimes heard;
    private final Deadlines deadlines;
    private final Deque<String> overdue = new ArrayDeque<>();
    private long sweptMillis = Long.MIN_VALUE;

    public DormantSensors(KeyValueStore<String, byte[]> store, Deadlines deadlines) {
        heard = new IdTimes(store, "dormant");
        this.deadlines = deadlines;
    }

    public boolean isEmpty() {
        return heard.all().isEmpty();
    }

    public void add(String id, long heardMillis) {
        heard.put(id, heardMillis);
    }

    public void remove(String id) {
        heard.remove(id);
        overdue.remove(id);
    }

    /** Hands over those whose retention is over, for as long as there is time. Most calls do nothing. */
    public void removeOverdue(BooleanSupplier hasTime, Consumer<String> eraser) {
        long now = deadlines.watermark().processedUntil();
        if (overdue.isEmpty() && now >= sweptMillis + SWEEP_MILLIS) {
            sweptMillis = now;
            heard.all().forEach((id, millis) -> {
                if (millis < deadlines.erasedIfHeardBefore()) {
                    overdue.add(id);
                }
            });
        }
        while (!overdue.isEmpty() && hasTime.getAsBoolean()) {
            String id = overdue.remove();
            heard.remove(id);
            eraser.accept(id);
        }
    }
}
