package windsift.cluster;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Deserializer;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.wire.BadRecordException;
import windsift.wire.Records;
import windsift.wire.RegistryException;

/** Reads the committed records of a topic as they arrive. The topic need not exist yet. */
public final class Follower implements AutoCloseable {
    private static final Duration POLL_TIMEOUT = Duration.ofMillis(100);
    private static final Duration PARTITION_CHECK_INTERVAL = Duration.ofSeconds(30);

    private final String topic;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Records serdes;
    private long lastPartitionCheckNanos;

    public Follower(Cluster cluster, String topic, boolean fromBeginning) {
        this.topic = topic;
        consumer = cluster.consumer();
        serdes = cluster.records();
        try {
            assignAll();
            if (!fromBeginning && !consumer.assignment().isEmpty()) {
                consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
            }
        } catch (RuntimeException e) {
            consumer.close();
            throw e;
        }
    }

    public boolean hasFoundTopic() {
        return !consumer.assignment().isEmpty();
    }

    /** Skips what was written before a time. */
    public void skipTo(Instant time) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
        consumer.offsetsForTimes(ends.keySet().stream()
                        .collect(Collectors.toMap(
                                partition -> partition, partition -> Math.max(0, time.toEpochMilli()))))
                .forEach((partition, found) ->
                        consumer.seek(partition, found == null ? ends.getOrDefault(partition, 0L) : found.offset()));
    }

    /** The records that have arrived since the last call. Waits briefly if there are none. */
    public ConsumerRecords<byte[], byte[]> records() {
        if (consumer.assignment().isEmpty()
                || System.nanoTime() - lastPartitionCheckNanos > PARTITION_CHECK_INTERVAL.toNanos()) {
            assignAll();
        }
        if (consumer.assignment().isEmpty()) {
            LockSupport.parkNanos(POLL_TIMEOUT.toNanos());
            return ConsumerRecords.empty();
        }
        return consumer.poll(POLL_TIMEOUT);
    }

    /**
     * Like {@link #records}, but decoded as forecasts. A record that is not a forecast is reported to the consumer of
     * complaints and skipped. If the registry fails, this throws, and the next call reads the same records again.
     */
    public List<WindForecast> forecasts(Consumer<String> complaints) {
        return decoded(serdes.forecasts().deserializer(), complaints).stream()
                .map(Published::value)
                .toList();
    }

    /** The same for the forecasts of farms and meters. */
    public List<WindPowerForecast> powerForecasts(Consumer<String> complaints) {
        return decoded(serdes.powerForecasts().deserializer(), complaints).stream()
                .map(Published::value)
                .toList();
    }

    /** A record's value with its Kafka timestamp. */
    public record Published<T>(T value, Instant time) {}

    /** The same for any records, each with its time. */
    public <T> List<Published<T>> decoded(Deserializer<T> decoder, Consumer<String> complaints) {
        ConsumerRecords<byte[], byte[]> records = records();
        List<Published<T>> forecasts = new ArrayList<>();
        for (var record : records) {
            try {
                forecasts.add(new Published<>(
                        decoder.deserialize(topic, record.headers(), record.value()),
                        Instant.ofEpochMilli(record.timestamp())));
            } catch (BadRecordException e) {
                complaints.accept("Passed over " + topic + " " + record.partition() + ":" + record.offset() + ": "
                        + e.getMessage());
            } catch (RegistryException outage) {
                records.partitions()
                        .forEach(partition -> consumer.seek(
                                partition, records.records(partition).get(0).offset()));
                throw outage;
            }
        }
        return forecasts;
    }

    /**
     * Notes where the topic's committed records end at this moment. The result tells whether this follower has since
     * read that far.
     */
    public BooleanSupplier presentEnd() {
        Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
        return () -> ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
    }

    @Override
    public void close() {
        consumer.close();
    }

    private void assignAll() {
        lastPartitionCheckNanos = System.nanoTime();
        var partitions = consumer.partitionsFor(topic).stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .toList();
        if (partitions.size() > consumer.assignment().size()) {
            consumer.assign(partitions);
        }
    }
}
