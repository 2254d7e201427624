package windsift.stream.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Cluster;
import windsift.wire.BadRecordException;

/**
 * The forecasts that were published for an id, read back from their topic when somebody looks. So they outlast a restart, any instance
 * has them, and sensors that nobody looks at cost nothing. Any thread may call.
 */
final class PastForecasts implements AutoCloseable {
    private static final int MOST_IDS = 32;
    private static final int MOST_FORECASTS_AN_ID = 1000;
    /** Other ids share the partition, so in a large fleet this reaches back only a few steps. */
    private static final int MOST_RECORDS_BACK = 30_000;

    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private record Key(String topic, String id) {}

    /** What has been read of one id. */
    private static final class Trail {
        final NavigableMap<Instant, PastForecast> byCutoff = new TreeMap<>();
        long nextOffset;
    }

    private final Cluster cluster;
    private final ReentrantLock lock = new ReentrantLock();
    /** The one that was looked at last comes last. */
    private final Map<Key, Trail> trails = new LinkedHashMap<>(MOST_IDS, 1, true);

    private @Nullable KafkaConsumer<byte[], byte[]> consumer;

    PastForecasts(Cluster cluster) {
        this.cluster = cluster;
    }

    List<PastForecast> ofSpeed(String id) {
        return in(new Key(cluster.forecastsTopic(), id));
    }

    List<PastForecast> ofPower(String id) {
        return cluster.powerTopic().map(topic -> in(new Key(topic, id))).orElse(List.of());
    }

    @Override
    public void close() {
        lock.lock();
        try {
            if (consumer != null) {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
        } finally {
            lock.unlock();
        }
    }

    /** Oldest first. What cannot be read in a moment is left for the next call. */
    private List<PastForecast> in(Key key) {
        awaitTurn();
        try {
            Trail trail = trails.computeIfAbsent(key, absent -> new Trail());
            if (trails.size() > MOST_IDS) {
                trails.remove(trails.keySet().iterator().next());
            }
            readOn(key, trail);
            return List.copyOf(trail.byCutoff.values());
        } finally {
            lock.unlock();
        }
    }

    /** Requests must not pile up behind a slow broker, or none would be left to answer the health checks. */
    private void awaitTurn() {
        try {
            if (!lock.tryLock(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new TimeoutException("Other requests are still reading");
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private void readOn(Key key, Trail trail) {
        KafkaConsumer<byte[], byte[]> reader = consumer == null ? cluster.consumer() : consumer;
        consumer = reader;
        byte[] id = key.id().getBytes(UTF_8);
        int partitions = reader.partitionsFor(key.topic(), PATIENCE).size();
        var partition = new TopicPartition(key.topic(), Utils.toPositive(Utils.murmur2(id)) % Math.max(1, partitions));
        long end = reader.endOffsets(List.of(partition), PATIENCE).getOrDefault(partition, 0L);
        trail.nextOffset = Math.max(trail.nextOffset, end - MOST_RECORDS_BACK);
        reader.assign(List.of(partition));
        reader.seek(partition, trail.nextOffset);
        for (long start = System.nanoTime();
                trail.nextOffset < end && System.nanoTime() - start < PATIENCE.toNanos(); ) {
            for (var record : reader.poll(Duration.ofMillis(50))) {
                if (Arrays.equals(record.key(), id)) {
                    keep(record, trail);
                }
            }
            trail.nextOffset = reader.position(partition, PATIENCE);
        }
    }

    private void keep(ConsumerRecord<byte[], byte[]> record, Trail trail) {
        PastForecast forecast;
        try {
            forecast = record.topic().equals(cluster.forecastsTopic())
                    ? PastForecast.of(cluster.records()
                            .forecasts()
                            .deserializer()
                            .deserialize(record.topic(), record.headers(), record.value()))
                    : PastForecast.of(cluster.records()
                            .powerForecasts()
                            .deserializer()
                            .deserialize(record.topic(), record.headers(), record.value()));
        } catch (BadRecordException somebodyElses) {
            return;
        }
        // A cutoff goes back only if the id has started anew, and what lay ahead of it then belongs to its earlier
        // life.
        trail.byCutoff.tailMap(forecast.cutoff(), true).clear();
        trail.byCutoff.put(forecast.cutoff(), forecast);
        if (trail.byCutoff.size() > MOST_FORECASTS_AN_ID) {
            trail.byCutoff.pollFirstEntry();
        }
    }
}
