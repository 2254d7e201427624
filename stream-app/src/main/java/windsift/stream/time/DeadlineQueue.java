package windsift.stream.time;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import windsift.stream.store.SensorActivity;
import windsift.stream.store.SensorRoster;

/** The activity of one task's sensors, ordered by their {@link Deadlines}. The order is rebuilt from the store at start. */
public final class DeadlineQueue {
    private record Deadline(long dueMillis, String id) {}

    private final KeyValueStore<String, byte[]> store;
    private final Deadlines deadlines;
    private final SensorRoster roster;
    private final Map<String, SensorActivity> sensors;
    private final Map<String, Deadline> deadlineById = new HashMap<>();
    private final Set<String> behind = new LinkedHashSet<>();
    private final TreeSet<Deadline> queue =
            new TreeSet<>(Comparator.comparingLong(Deadline::dueMillis).thenComparing(Deadline::id));

    public DeadlineQueue(KeyValueStore<String, byte[]> store, Deadlines deadlines, SensorRoster roster) {
        this.store = store;
        this.deadlines = deadlines;
        this.roster = roster;
        Map<String, SensorActivity> stored = new HashMap<>();
        try (var all = store.all()) {
            all.forEachRemaining(entry -> stored.put(entry.key, SensorActivity.read(entry.value)));
        }
        sensors = roster.join(this);
        stored.forEach(this::enqueue);
    }

    public boolean isEmpty() {
        return sensors.isEmpty();
    }

    public Set<String> ids() {
        return sensors.keySet();
    }

    /** Null for a sensor that is new. */
    public @Nullable SensorActivity get(String id) {
        return sensors.get(id);
    }

    /** The ids that have had no forecast of a speed, as is so for meters. */
    public List<String> idsWithoutForecast() {
        return sensors.entrySet().stream()
                .filter(sensor -> sensor.getValue().latest() == null)
                .map(Map.Entry::getKey)
                .toList();
    }

    public void put(String id, SensorActivity activity) {
        store.put(id, activity.toBytes());
        enqueue(id, activity);
    }

    public void remove(String id) {
        store.put(id, null);
        sensors.remove(id);
        behind.remove(id);
        queue.remove(requireNonNull(deadlineById.remove(id)));
    }

    /** A sensor whose deadline has passed, or null. The caller must then {@link #put} or {@link #remove} it. */
    public @Nullable String nextDue() {
        while (!queue.isEmpty() && deadlines.hasPassed(queue.first().dueMillis())) {
            String id = queue.first().id();
            SensorActivity activity = requireNonNull(sensors.get(id));
            // An outage since it was queued has moved its deadline back.
            if (deadlines.hasPassed(deadlines.dueMillis(activity))) {
                return id;
            }
            enqueue(id, activity);
        }
        return null;
    }

    /** Of the sensors that are {@link SensorActivity#behind behind}, the one that has been so the longest; or null. */
    public @Nullable String firstBehind() {
        return behind.isEmpty() ? null : behind.iterator().next();
    }

    public void close() {
        roster.leave(this);
    }

    private void enqueue(String id, SensorActivity activity) {
        sensors.put(id, activity);
        if (activity.behind()) {
            behind.add(id);
        } else {
            behind.remove(id);
        }
        var deadline = new Deadline(deadlines.dueMillis(activity), id);
        Deadline before = deadlineById.put(id, deadline);
        if (before != null) {
            queue.remove(before);
        }
        queue.add(deadline);
    }

    /** The sensors that have readings in the {@link ReorderBuffer}. */
    public List<String> idsWithBufferedReadings() {
        return sensors.entrySet().stream()
                .filter(it -> it.getValue().hasBufferedReadings())
                .map(Map.Entry::getKey)
                .toList();
    }
}
