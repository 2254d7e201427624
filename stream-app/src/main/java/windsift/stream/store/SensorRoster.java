package windsift.stream.store;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** The sensors that this instance holds, over all its tasks. It may be read from any thread. */
public final class SensorRoster {
    private final Map<Object, Map<String, SensorActivity>> byTask = new ConcurrentHashMap<>();
    private final Map<Object, AtomicLong> bufferedByTask = new ConcurrentHashMap<>();
    private final int limit;

    public SensorRoster(int limit) {
        this.limit = limit;
    }

    /** Returns the map in which a task is to keep its sensors, by id, until it {@link #leave leaves}. */
    public Map<String, SensorActivity> join(Object task) {
        return byTask.computeIfAbsent(task, absent -> new ConcurrentHashMap<>());
    }

    /** Returns where a task is to count its readings that wait for their turn. */
    public AtomicLong bufferedOf(Object task) {
        return bufferedByTask.computeIfAbsent(task, absent -> new AtomicLong());
    }

    public void leave(Object task) {
        byTask.remove(task);
        bufferedByTask.remove(task);
    }

    /** How many readings have been taken from Kafka, and wait for their turn. */
    public long bufferedReadings() {
        return bufferedByTask.values().stream().mapToLong(AtomicLong::get).sum();
    }

    public int size() {
        return byTask.values().stream().mapToInt(Map::size).sum();
    }

    /** The most sensors that this instance takes. */
    public int limit() {
        return limit;
    }

    public boolean isFull() {
        return size() >= limit;
    }

    /** How many sensors have a step or a reading that still waits for something. */
    public int unfinished() {
        return (int) sensors()
                .map(Map.Entry::getValue)
                .filter(sensor -> sensor.hasOpenStep() || sensor.hasBufferedReadings() || sensor.behind())
                .count();
    }

    /** How many sensors are owed forecasts while their models are restored or rebuilt. */
    public long behind() {
        return sensors().filter(sensor -> sensor.getValue().behind()).count();
    }

    /** How many sensors are behind, or have readings that wait for their turn. */
    public long backlogged() {
        return sensors()
                .filter(sensor ->
                        sensor.getValue().behind() || sensor.getValue().hasBufferedReadings())
                .count();
    }

    /** What is known of each sensor's clock. */
    public Stream<ClockOffset> clocks() {
        return sensors().map(sensor -> sensor.getValue().clock());
    }

    /** What is known of one sensor's clock, which is nothing if this instance does not hold it. */
    public ClockOffset clockOf(String id) {
        return byTask.values().stream()
                .flatMap(sensors -> Stream.ofNullable(sensors.get(id)))
                .map(SensorActivity::clock)
                .findAny()
                .orElse(ClockOffset.UNSEEN);
    }

    /** The latest forecast of each sensor that has one, by the sensor's id. */
    public Stream<Map.Entry<String, ForecastSummary>> summaries() {
        return sensors()
                .flatMap(sensor -> Stream.ofNullable(sensor.getValue().latest())
                        .map(latest -> Map.entry(sensor.getKey(), latest)));
    }

    private Stream<Map.Entry<String, SensorActivity>> sensors() {
        return byTask.values().stream().flatMap(sensors -> sensors.entrySet().stream());
    }
}
