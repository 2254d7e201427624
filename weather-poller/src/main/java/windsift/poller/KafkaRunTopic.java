package windsift.poller;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.cluster.Follower;
import windsift.cluster.RunPublisher;
import windsift.weather.Run;
import windsift.wire.BadRecordException;
import windsift.wire.RecordMapper;
import windsift.wire.RunDecoder;

/** The weather topic in Kafka. */
final class KafkaRunTopic implements RunTopic {
    private static final Duration LONGEST_STALL = Duration.ofMinutes(1);

    private final Cluster cluster;
    private final String topic;
    private final Timekeeper time;
    private final Consumer<String> notes;
    private @Nullable RunPublisher publisher;

    /** Checks the broker and the registry, and creates the topic if it is missing. */
    KafkaRunTopic(Cluster cluster, Timekeeper time, Consumer<String> notes) {
        this.cluster = cluster;
        this.time = time;
        this.notes = notes;
        publisher = new RunPublisher(cluster);
        topic = publisher.topic();
    }

    @Override
    public void readSince(Instant since, Set<String> sensorIds, BiConsumer<String, Run> reader)
            throws InterruptedException {
        cluster.reach();
        RunDecoder decoder = cluster.records().runDecoder();
        try (var follower = new Follower(cluster, topic, true)) {
            follower.skipTo(since);
            BooleanSupplier atEnd = follower.presentEnd();
            Instant lastRecord = time.now();
            while (!atEnd.getAsBoolean()) {
                time.sleep(Duration.ZERO);
                for (var record : follower.records()) {
                    lastRecord = time.now();
                    String key = new String(requireNonNullElse(record.key(), new byte[0]), UTF_8);
                    if (sensorIds.contains(key)) {
                        runIn(record, decoder).ifPresent(run -> reader.accept(key, run));
                    }
                }
                if (time.now().isAfter(lastRecord.plus(LONGEST_STALL))) {
                    throw new ClusterException(
                            "The Kafka broker has stopped sending the records of " + topic + ".", null);
                }
            }
        } catch (AuthorizationException e) {
            notes.accept("Not allowed to read " + topic + ", so a run that is already there may be published again.");
        }
    }

    @Override
    public void publish(List<Map.Entry<String, Run>> runs) {
        if (publisher == null) {
            publisher = new RunPublisher(cluster);
        }
        try {
            for (var run : runs) {
                publisher.send(RecordMapper.toRecord(run.getKey(), run.getValue()));
            }
            publisher.flush();
        } catch (RuntimeException e) {
            // A publisher that has failed once sends nothing more.
            close();
            throw e;
        }
    }

    @Override
    public void close() {
        if (publisher != null) {
            publisher.close();
            publisher = null;
        }
    }

    private Optional<Run> runIn(ConsumerRecord<byte[], byte[]> record, RunDecoder decoder) {
        try {
            return Optional.of(
                    RecordMapper.toCore(decoder.decode(topic, record.headers(), record.key(), record.value())));
        } catch (BadRecordException notARun) {
            return Optional.empty();
        }
    }
}
