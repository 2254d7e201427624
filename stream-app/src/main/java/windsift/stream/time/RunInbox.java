package windsift.stream.time;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import windsift.forecast.RunSource;
import windsift.plant.Limit;
import windsift.plant.NoticeCodec;
import windsift.state.Format;
import windsift.stream.store.DecodedNotice;
import windsift.stream.store.OriginalRecord;
import windsift.stream.store.SensorStores;
import windsift.weather.Notice;
import windsift.weather.Run;

/**
 * The weather runs and limits that have reached a task, and that no step has used yet. Each waits here until its sensor closes a step
 * that ends at or after its time of issue, however far the weather topic is read ahead of the readings.
 */
public final class RunInbox {
    /** Six-hourly runs of sixteen sources and ten neighbours for over ten years, which a replay sends before their readings. */
    public static final int MOST_RUNS_A_SENSOR = 500_000;

    /** A step takes no more than so many, so that a year of past runs holds no transaction open. It takes the newest, and later steps the rest. */
    private static final int MOST_AT_A_STEP = 1000;

    /** The store is shared with the {@link ReorderBuffer}, whose keys sort before these. */
    public static final String PREFIX = "~run";

    /** Keeps a limit apart from a run of the same times and place in its own topic. */
    private static final String LIMIT = "L";

    private static final long SWEEP_MILLIS = Duration.ofMinutes(1).toMillis();

    /** A stored run, with when it reached Kafka and when it reached this task. */
    private record Waiting(String key, long sentMillis, long cameMillis, Notice notice) {}

    /** What spares a step the look into the store: how many runs a sensor has there, and which is the first. */
    private record Queue(int count, String firstKey, Instant firstIssued, long firstCameMillis) {
        static Queue startingWith(Waiting first, int count) {
            return new Queue(count, first.key(), first.notice().issued(), first.cameMillis());
        }

        Queue with(Waiting added) {
            return added.key().compareTo(firstKey) < 0
                    ? startingWith(added, count + 1)
                    : new Queue(count + 1, firstKey, firstIssued, firstCameMillis);
        }
    }

    private final KeyValueStore<String, byte[]> store;
    private final Deadlines deadlines;
    private final Consumer<Instant> onIssued;
    private final Map<String, Queue> queues = new HashMap<>();
    private long sweptMillis = Long.MIN_VALUE;

    /**
     * Opens a task's inbox.
     *
     * @param onIssued hears the time of issue of each run that is there or comes, or when it reached Kafka if that was earlier
     */
    public RunInbox(KeyValueStore<String, byte[]> store, Deadlines deadlines, Consumer<Instant> onIssued) {
        this.store = store;
        this.deadlines = deadlines;
        this.onIssued = onIssued;
        String marker = SensorStores.key("", PREFIX);
        try (var all = store.all()) {
            all.forEachRemaining(entry -> {
                if (entry.key.contains(marker)) {
                    index(entry.key.substring(0, entry.key.indexOf(marker)), read(entry));
                }
            });
        }
    }

    /** How many sensors have runs here. */
    public int sensors() {
        return queues.size();
    }

    public int countOf(String id) {
        Queue queue = queues.get(id);
        return queue == null ? 0 : queue.count();
    }

    /** Of runs with the same time of issue, the one that was sent last is handed over last, and so counts as the newest. */
    public void add(String id, DecodedNotice decoded, long nowMillis) {
        add(id, decoded, nowMillis, false);
    }

    /** A farm's run comes before a sensor's own of the same time of issue. */
    void add(String id, DecodedNotice decoded, long nowMillis, boolean isOfFarm) {
        OriginalRecord original = decoded.original();
        String place = SortKeys.of(decoded.notice().issued().toEpochMilli())
                + (decoded.notice() instanceof Limit ? LIMIT : "")
                + (isOfFarm ? SortKeys.of(Long.MIN_VALUE) : "")
                + SortKeys.of(original.sentMillis(), original.offset(), original.partition());
        long sentMillis = original.arrival(Instant.ofEpochMilli(nowMillis)).toEpochMilli();
        put(id, new Waiting(SensorStores.key(id, PREFIX + place), sentMillis, nowMillis, decoded.notice()));
    }

    /** Gives an id those that wait under another, and pass a test. */
    void copy(String fromId, String toId, Predicate<Notice> test) {
        try (var all = rangeOf(fromId, requireNonNull(queues.get(fromId)))) {
            all.forEachRemaining(entry -> {
                Waiting it = read(entry);
                if (test.test(it.notice())) {
                    put(
                            toId,
                            new Waiting(
                                    toId + it.key().substring(fromId.length()),
                                    it.sentMillis(),
                                    it.cameMillis(),
                                    it.notice()));
                }
            });
        }
    }

    /** Removes an id's first runs, as far as they came before one time and end before another. */
    void dropOver(String id, long cameBeforeMillis, Instant endBefore) {
        removeWhile(
                id,
                it -> it.cameMillis() < cameBeforeMillis && it.notice().end().isBefore(endBefore),
                run -> {});
    }

    public RunSource sourceFor(String id) {
        return RunSource.of(
                (time, taker) -> {
                    Queue queue = queues.get(id);
                    if (queue != null && !queue.firstIssued().isAfter(time) && !takeNewest(id, queue, time, taker)) {
                        removeWhile(id, waiting -> !waiting.notice().issued().isAfter(time), taker);
                    }
                },
                (time, taker) -> peek(id, time, taker));
    }

    /** Removes a sensor's runs that were sent by some time, and says whether it had any. */
    public boolean forget(String id, long sentMillis) {
        Queue queue = queues.remove(id);
        if (queue == null) {
            return false;
        }
        try (var all = rangeOf(id, queue)) {
            all.forEachRemaining(entry -> {
                Waiting waiting = read(entry);
                if (waiting.sentMillis() <= sentMillis) {
                    store.put(entry.key, null);
                } else {
                    index(id, waiting);
                }
            });
        }
        return countOf(id) < queue.count();
    }

    /** Removes the runs that have waited for as long as a silent sensor is kept. Most calls do nothing. */
    public void expire() {
        long processedUntil = deadlines.watermark().processedUntil();
        if (processedUntil < sweptMillis + SWEEP_MILLIS) {
            return;
        }
        sweptMillis = processedUntil;
        // A restart or an outage may have kept the readings from being processed for longer than that.
        if (processedUntil
                < deadlines.watermark().reachableSince() + 2 * deadlines.step().toMillis()) {
            return;
        }
        long before = processedUntil - deadlines.expiry().toMillis();
        Map.copyOf(queues).forEach((id, queue) -> {
            if (queue.firstCameMillis() < before) {
                removeWhile(id, waiting -> waiting.cameMillis() < before, run -> {});
            }
        });
    }

    /** Runs too old to say anything of that time are not even decoded, since years of them may wait. */
    private void peek(String id, Instant time, Consumer<Notice> taker) {
        Queue queue = queues.get(id);
        if (queue != null && !queue.firstIssued().isAfter(time)) {
            String recent = keyOf(id, time.minus(Run.MOST_REACH));
            try (var due = store.range(queue.firstKey(), keyOf(id, time.plusMillis(1)))) {
                due.forEachRemaining(entry -> {
                    if (entry.key.compareTo(recent) >= 0 || entry.key.startsWith(LIMIT, recent.length())) {
                        taker.accept(read(entry).notice());
                    }
                });
            }
        }
    }

    /** It sorts before the keys of all that were issued at a time. */
    private static String keyOf(String id, Instant issued) {
        return SensorStores.key(id, PREFIX + SortKeys.of(issued.toEpochMilli()));
    }

    /** Does nothing, and says so, unless more are due than a step may take. */
    private boolean takeNewest(String id, Queue queue, Instant time, Consumer<Notice> taker) {
        Deque<KeyValue<String, byte[]>> newest = new ArrayDeque<>();
        if (queue.count() <= MOST_AT_A_STEP) {
            return false;
        }
        try (var due = store.reverseRange(queue.firstKey(), keyOf(id, time.plusMillis(1)))) {
            while (due.hasNext() && newest.size() < MOST_AT_A_STEP) {
                newest.push(due.next());
            }
            if (!due.hasNext()) {
                return false;
            }
        }
        queues.put(
                id,
                new Queue(
                        queue.count() - newest.size(), queue.firstKey(), queue.firstIssued(), queue.firstCameMillis()));
        newest.forEach(entry -> {
            store.put(entry.key, null);
            taker.accept(read(entry).notice());
        });
        return true;
    }

    private void put(String id, Waiting waiting) {
        ByteBuffer value = Format.allocate(2 * Long.BYTES + NoticeCodec.sizeOf(waiting.notice()))
                .putLong(waiting.sentMillis())
                .putLong(waiting.cameMillis());
        NoticeCodec.write(waiting.notice(), value);
        if (store.putIfAbsent(waiting.key(), Format.bytes(value)) == null) {
            index(id, waiting);
        }
    }

    private void removeWhile(String id, Predicate<Waiting> isRemoved, Consumer<Notice> taker) {
        Queue queue = requireNonNull(queues.remove(id));
        try (var all = rangeOf(id, queue)) {
            for (int left = queue.count(); all.hasNext(); left--) {
                Waiting waiting = read(all.next());
                if (!isRemoved.test(waiting)) {
                    queues.put(id, Queue.startingWith(waiting, left));
                    return;
                }
                store.put(waiting.key(), null);
                taker.accept(waiting.notice());
            }
        }
    }

    private KeyValueIterator<String, byte[]> rangeOf(String id, Queue queue) {
        return store.range(queue.firstKey(), SensorStores.key(id, PREFIX + SortKeys.AFTER_ALL));
    }

    private void index(String id, Waiting waiting) {
        queues.compute(id, (same, queue) -> queue == null ? Queue.startingWith(waiting, 1) : queue.with(waiting));
        if (waiting.notice() instanceof Run run) {
            onIssued.accept(Instant.ofEpochMilli(Math.min(run.issued().toEpochMilli(), waiting.sentMillis())));
        }
    }

    /** The run or limit in one of its stored values. */
    public static Notice noticeIn(byte[] value) {
        return read(KeyValue.pair("", value)).notice();
    }

    private static Waiting read(KeyValue<String, byte[]> entry) {
        ByteBuffer in = Format.open(entry.value, "waiting run");
        return new Waiting(entry.key, in.getLong(), in.getLong(), NoticeCodec.read(in));
    }
}
