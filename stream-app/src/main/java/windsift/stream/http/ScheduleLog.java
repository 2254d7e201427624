package windsift.stream.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.avro.WindSchedule;
import windsift.cluster.Cluster;
import windsift.cluster.Follower;
import windsift.wire.BadRecordException;
import windsift.wire.PlainJson;

/**
 * Follows the schedules and outlooks that all instances have committed. Of a schedule it keeps only the place, and reads it back when it is asked
 * for. Any thread may ask.
 */
public final class ScheduleLog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ScheduleLog.class);
    private static final Duration PATIENCE = Duration.ofSeconds(3);
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(2);

    /** Where a schedule is in its topic. */
    record Entry(Instant gate, LocalDate day, boolean isLate, int partition, long offset) {}

    private final Cluster cluster;
    private final Map<String, NavigableMap<Instant, Entry>> byId = new ConcurrentHashMap<>();
    private final Map<String, byte[]> outlooks = new ConcurrentHashMap<>();
    private final ReentrantLock reading = new ReentrantLock();
    private @Nullable KafkaConsumer<byte[], byte[]> reader;
    private volatile boolean isCurrent;

    public ScheduleLog(Cluster cluster) {
        this.cluster = cluster;
    }

    /** Reads on until the thread is interrupted. After a failure it starts over, so the listener may hear a schedule again. */
    public void follow(BiConsumer<ConsumerRecord<?, ?>, WindSchedule> listener, Runnable tick)
            throws InterruptedException {
        while (true) {
            try (var schedules = new Follower(cluster, cluster.schedulesTopic(), true);
                    var latest = new Follower(cluster, cluster.outlooksTopic(), true)) {
                BooleanSupplier hasSchedules = schedules.presentEnd();
                BooleanSupplier hasOutlooks = latest.presentEnd();
                while (true) {
                    schedules.records().forEach(record -> take(record, listener));
                    latest.records()
                            .forEach(record ->
                                    outlooks.compute(new String(record.key(), UTF_8), (id, old) -> record.value()));
                    isCurrent = isCurrent || (hasSchedules.getAsBoolean() && hasOutlooks.getAsBoolean());
                    tick.run();
                }
            } catch (InterruptException stopped) {
                throw stopped;
            } catch (KafkaException e) {
                LOG.debug("Cannot follow the schedules", e);
                Thread.sleep(PAUSE_AFTER_FAILURE.toMillis());
            }
        }
    }

    /** How many plants that have had a schedule lack the one of a gate, or got it late. */
    public long lateAt(Instant gate) {
        return !isCurrent
                ? 0
                : outlooks.keySet().stream()
                        .flatMap(id -> Stream.ofNullable(byId.get(id)))
                        .map(entries -> entries.floorEntry(gate))
                        .filter(last -> last != null
                                && (last.getKey().isBefore(gate)
                                        || last.getValue().isLate()))
                        .count();
    }

    @Override
    public void close() {
        if (reading.tryLock()) {
            try {
                if (reader != null) {
                    reader.close(CloseOptions.timeout(Duration.ZERO));
                }
            } finally {
                reading.unlock();
            }
        }
    }

    /** Whether it has read what was there when it started. */
    boolean isCurrent() {
        return isCurrent;
    }

    /** Newest first. */
    Collection<Entry> entriesOf(String id) {
        return byId.getOrDefault(id, Collections.emptyNavigableMap())
                .descendingMap()
                .values();
    }

    Optional<WindSchedule> outlookOf(String id) {
        return Optional.ofNullable(outlooks.get(id)).map(PlainJson::readSchedule);
    }

    /** Empty if its topic no longer has it. */
    Optional<WindSchedule> read(Entry entry) throws InterruptedException {
        if (!reading.tryLock(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
            throw new TimeoutException("Other requests are still reading");
        }
        try {
            KafkaConsumer<byte[], byte[]> consumer = reader == null ? cluster.consumer() : reader;
            reader = consumer;
            var partition = new TopicPartition(cluster.schedulesTopic(), entry.partition());
            consumer.assign(List.of(partition));
            consumer.seek(partition, entry.offset());
            ConsumerRecord<byte[], byte[]> first = consumer.poll(PATIENCE).records(partition).stream()
                    .findFirst()
                    .orElseThrow(() -> new TimeoutException("Kafka does not answer"));
            return first.offset() == entry.offset() ? Optional.of(decode(first)) : Optional.empty();
        } finally {
            reading.unlock();
        }
    }

    private void take(ConsumerRecord<byte[], byte[]> record, BiConsumer<ConsumerRecord<?, ?>, WindSchedule> listener) {
        try {
            WindSchedule it = decode(record);
            var entry = new Entry(
                    it.getGate(),
                    LocalDate.parse(String.valueOf(it.getDay())),
                    it.getLate(),
                    record.partition(),
                    record.offset());
            byId.computeIfAbsent(it.getId().toString(), id -> new ConcurrentSkipListMap<>())
                    .put(entry.gate(), entry);
            listener.accept(record, it);
        } catch (BadRecordException | DateTimeException somebodyElses) {
            LOG.warn(
                    "Passed over {} {}:{}, which is no schedule.", record.topic(), record.partition(), record.offset());
        }
    }

    private WindSchedule decode(ConsumerRecord<byte[], byte[]> record) {
        return cluster.records()
                .schedules()
                .deserializer()
                .deserialize(record.topic(), record.headers(), record.value());
    }
}
