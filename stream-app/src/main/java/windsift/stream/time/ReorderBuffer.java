package windsift.stream.time;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.streams.state.KeyValueStore;
import windsift.state.Format;
import windsift.stream.store.DecodedReading;
import windsift.stream.store.DecodedReadingCodec;
import windsift.stream.store.InputOrder;
import windsift.stream.store.OriginalRecord;
import windsift.stream.store.SensorActivity;
import windsift.stream.store.SensorStores;

/**
 * Puts readings that came without their sensor's key back in the order in which they were sent.
 *
 * <p>Such readings are spread over the input partitions, which are read at different speeds: with any backlog they would
 * overtake each other by far more than the grace period. So each waits here until the watermark shows that everything
 * sent before it has arrived too. Readings also wait here while weather runs are still on their way; see {@link WeatherGate}.
 */
public final class ReorderBuffer {

    /**
     * Readings in the order in which they were sent.
     *
     * @param restSinceMillis when the first of those that still wait came; {@link SensorActivity#NONE} if none does
     */
    public record Batch(List<DecodedReading> readings, long restSinceMillis) {}

    private final KeyValueStore<String, byte[]> store;
    private final Watermark watermark;
    private final AtomicLong size;
    /** No key of a sensor is lower. A scan from there skips the deleted keys, of which a backlog leaves thousands. */
    private final Map<String, String> firstKeys = new HashMap<>();
    /** The latest time of sending among a sensor's keys, once it has been looked up. */
    private final Map<String, Long> latestSent = new HashMap<>();

    /** Opens a task's buffer, and keeps the number of readings in it up to date, starting with those that are stored for some sensors. */
    public ReorderBuffer(
            KeyValueStore<String, byte[]> store, Watermark watermark, List<String> waitingIds, AtomicLong size) {
        this.size = size;
        this.store = store;
        this.watermark = watermark;
        for (String id : waitingIds) {
            try (var waiting = store.range(firstKeyOf(id), SensorStores.key(id, SortKeys.AFTER_ALL))) {
                waiting.forEachRemaining(reading -> size.incrementAndGet());
            }
        }
    }

    /** Adds a reading whose place is told by its time of sending. */
    public void add(String id, DecodedReading decoded, long nowMillis) {
        OriginalRecord original = decoded.original();
        Instant time = decoded.reading().time();
        put(id, original.sentMillis(), time.getEpochSecond(), time.getNano(), decoded, nowMillis);
    }

    /** Adds a reading that is known to follow all of its sensor's that wait, whatever its timestamps say. */
    public void append(String id, DecodedReading decoded, long nowMillis) {
        long sentMillis =
                Math.max(decoded.original().sentMillis(), latestSent.computeIfAbsent(id, this::storedLatestSent));
        put(id, sentMillis, Long.MAX_VALUE, 0, decoded, nowMillis);
    }

    /** Whether a sensor's readings need not wait here. */
    public boolean isCertain(InputOrder order) {
        return order.isCertain(watermark.processedUntil());
    }

    /** Takes out a sensor's first readings, as far as the watermark has passed their arrival. */
    public Batch takeReady(String id, int most) {
        return take(id, most, watermark.processedUntil());
    }

    /** Takes out a sensor's first readings, of which none need wait any longer. */
    public Batch takeFirst(String id, int most) {
        return take(id, most, Long.MAX_VALUE);
    }

    private Batch take(String id, int most, long processedUntil) {
        Map<String, DecodedReading> taken = new LinkedHashMap<>();
        long restSince = SensorActivity.NONE;
        try (var waiting = store.range(firstKeyOf(id), SensorStores.key(id, SortKeys.AFTER_ALL))) {
            while (waiting.hasNext() && restSince == SensorActivity.NONE) {
                var next = waiting.next();
                ByteBuffer in = Format.open(next.value, "waiting reading");
                long cameMillis = in.getLong();
                if (cameMillis < processedUntil && taken.size() < most) {
                    taken.put(
                            next.key,
                            DecodedReadingCodec.read(Arrays.copyOfRange(next.value, in.position(), in.limit())));
                } else {
                    restSince = cameMillis;
                    firstKeys.put(id, next.key);
                }
            }
        }
        taken.keySet().forEach(key -> store.put(key, null));
        size.addAndGet(-taken.size());
        if (restSince == SensorActivity.NONE) {
            firstKeys.remove(id);
            latestSent.remove(id);
        }
        return new Batch(List.copyOf(taken.values()), restSince);
    }

    /** Keys sort by the time of sending, then by the reading's own time, and then by its place in the topic. */
    private void put(String id, long sentMillis, long second, int nano, DecodedReading decoded, long nowMillis) {
        OriginalRecord original = decoded.original();
        String key = SensorStores.key(
                id, SortKeys.of(sentMillis, second, nano, original.offset(), original.partition(), original.element()));
        byte[] bytes = DecodedReadingCodec.write(decoded);
        store.put(
                key,
                Format.bytes(Format.allocate(Long.BYTES + bytes.length)
                        .putLong(nowMillis)
                        .put(bytes)));
        size.incrementAndGet();
        firstKeys.computeIfPresent(id, (same, first) -> key.compareTo(first) < 0 ? key : first);
        latestSent.computeIfPresent(id, (same, latest) -> Math.max(latest, sentMillis));
    }

    private long storedLatestSent(String id) {
        try (var lastFirst = store.reverseRange(firstKeyOf(id), SensorStores.key(id, SortKeys.AFTER_ALL))) {
            return lastFirst.hasNext()
                    ? SortKeys.firstIn(
                            lastFirst.next().key, SensorStores.key(id, "").length())
                    : Long.MIN_VALUE;
        }
    }

    private String firstKeyOf(String id) {
        return firstKeys.getOrDefault(id, SensorStores.key(id, ""));
    }
}
