package windsift.stream;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Learning;
import windsift.stream.store.SensorActivity;
import windsift.stream.time.DeadlineQueue;
import windsift.stream.time.Watermark;

/** Tells when a task's sensors are {@link Learning}: while a history comes, and until their models have caught up with it or been rebuilt. */
final class SensorLessons {
    /** A history that pauses for so long has been cut off. */
    private static final long LONGEST_PAUSE_MILLIS = Duration.ofMinutes(1).toMillis();
    /** A restore has no more steps to learn than this, and is not worth telling of. */
    private static final int MOST_STEPS_OF_RESTORE = 1024;

    private final Learners learners;
    private final Watermark watermark;
    /** The sensors whose history is still coming, each with when the last of it came. */
    private final Map<String, Long> taught = new HashMap<>();

    SensorLessons(Learners learners, Watermark watermark, DeadlineQueue sensors, long nowMillis) {
        this.learners = learners;
        this.watermark = watermark;
        for (String id : learners.ids()) {
            SensorActivity activity = sensors.get(id);
            if (activity == null || !activity.behind()) {
                taught.put(id, nowMillis);
            }
        }
    }

    /** A reading of history has reached the task. It may have to wait there. */
    void onArrival(String id, long nowMillis) {
        taught.put(id, nowMillis);
        if (!learners.has(id)) {
            learners.note(new Learning(id, false, null, 0));
        }
    }

    void onTaught(String id, Instant time, boolean isLast, long nowMillis) {
        if (isLast) {
            taught.remove(id);
        } else {
            taught.put(id, nowMillis);
            learners.note(new Learning(id, false, time, 0));
        }
    }

    void onBehind(String id, long stepsLeft) {
        if (!taught.containsKey(id) && (learners.has(id) || stepsLeft > MOST_STEPS_OF_RESTORE)) {
            learners.note(new Learning(id, false, null, stepsLeft));
        }
    }

    void onActivity(String id, @Nullable SensorActivity activity) {
        if (activity == null) {
            taught.remove(id);
        }
        if (!taught.containsKey(id) && (activity == null || !activity.behind())) {
            learners.end(id);
        }
    }

    /** Gives up on the histories that were cut off. */
    void endPaused(DeadlineQueue sensors) {
        Map.copyOf(taught).forEach((id, millis) -> {
            SensorActivity activity = sensors.get(id);
            if (millis + LONGEST_PAUSE_MILLIS < watermark.processedUntil()
                    && (activity == null || !activity.hasBufferedReadings())) {
                taught.remove(id);
                onActivity(id, activity);
            }
        });
    }
}
