package windsift.stream;

import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import windsift.stream.store.OriginalRecord;

/** Logs rejections at a bounded rate: each sensor and reason once a minute, and only so many of them. Any thread may call. */
final class RejectionLog {
    static final int MOST_LINES_A_MINUTE = 20;
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final Consumer<String> lines;
    private final Set<List<String>> logged = new HashSet<>();
    private Instant minuteStart = Instant.EPOCH;
    private long unlogged;

    RejectionLog(Consumer<String> lines) {
        this.lines = lines;
    }

    synchronized void add(String sensorId, Rejection rejection, Instant now) {
        if (Duration.between(minuteStart, now).abs().compareTo(MINUTE) >= 0) {
            if (unlogged > 0) {
                lines.accept(unlogged + " more rejections in the minute from " + minuteStart
                        + " were not logged. `windsift tail --rejected` shows all.");
            }
            minuteStart = now;
            logged.clear();
            unlogged = 0;
        }
        if (logged.size() < MOST_LINES_A_MINUTE && logged.add(List.of(sensorId, rejection.reason()))) {
            OriginalRecord original = rejection.original();
            lines.accept("Rejected a record " + (sensorId.isEmpty() ? "without a usable id" : "of " + sensorId) + " as "
                    + rejection.reason() + " (" + original.topic() + " " + original.partition() + ":"
                    + original.offset() + "): " + rejection.detail());
        } else {
            unlogged++;
        }
    }
}
