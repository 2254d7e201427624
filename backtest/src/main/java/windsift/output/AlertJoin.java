package windsift.output;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindAlert;
import windsift.wire.AlertRecords;
import windsift.wire.Csv;

/** Pairs alerts with whether their events then happened. Each says so of the window that ends with it, so it is held until a later one has reached its own window's end. */
public final class AlertJoin {
    public static final String HEADER = "unique_id,rule,cutoff,probability,state,happened\n";

    /** An alert, and its outcome; null if that is unknown. */
    public record Row(WindAlert alert, @Nullable Boolean hasHappened) {
        public String id() {
            return alert.getId().toString();
        }

        public String csv() {
            var line = new StringBuilder(
                    Csv.text(id()) + "," + Csv.text(alert.getRule().toString()) + "," + alert.getCutoff());
            Csv.appendNumber(line, requireNonNullElse(alert.getProbability(), Float.NaN), 5);
            return line + "," + alert.getState() + "," + (hasHappened == null ? "" : hasHappened ? "1" : "0") + "\n";
        }
    }

    private final Map<String, Deque<WindAlert>> waiting = new TreeMap<>();
    private final Consumer<Row> settled;

    public AlertJoin(Consumer<Row> settled) {
        this.settled = settled;
    }

    /** One that only says that the last has gone stale is passed over. */
    public void add(WindAlert alert) {
        Deque<WindAlert> earlier = waiting.computeIfAbsent(AlertRecords.keyOf(alert), absent -> new ArrayDeque<>());
        if (!earlier.isEmpty() && earlier.getLast().getCutoff().equals(alert.getCutoff())) {
            return;
        }
        while (!earlier.isEmpty() && !earlier.element().getUntil().isAfter(alert.getCutoff())) {
            WindAlert oldest = earlier.remove();
            boolean isItsWindow = oldest.getUntil().equals(alert.getCutoff())
                    && oldest.getDescription().toString().contentEquals(alert.getDescription());
            settled.accept(new Row(oldest, isItsWindow ? alert.getHappened() : null));
        }
        earlier.add(alert);
    }

    /** Passes on those that are still held. */
    public void finish() {
        waiting.values().forEach(rest -> rest.forEach(alert -> settled.accept(new Row(alert, null))));
        waiting.clear();
    }
}
