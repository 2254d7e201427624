package windsift.feed;

import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindReading;
import windsift.cluster.Cluster;
import windsift.cluster.Sender;
import windsift.wire.Purpose;

/** Sends readings to the readings topic, and knows whether the broker took every one. */
public final class Publisher implements AutoCloseable {
    private final String topic;
    private final Sender<WindReading> sender;
    private final SentRecords places = new SentRecords();

    /** Checks the broker and the registry, and creates the topic if it is missing. */
    public Publisher(Cluster cluster) {
        this(cluster, true);
    }

    private Publisher(Cluster cluster, boolean sendsReadings) {
        topic = cluster.readingsTopic();
        cluster.reach();
        if (sendsReadings) {
            cluster.records().prepareToSend(topic);
        }
        cluster.ensureTopic(topic);
        Serializer<WindReading> readings = cluster.records().readings().serializer();
        sender = new Sender<>(cluster.producer(new OrNothing(readings)), "readings");
    }

    /** One that only tells the forecaster to {@link #forget}, and so leaves the registry alone. */
    public static Publisher ofOrders(Cluster cluster) {
        return new Publisher(cluster, false);
    }

    /**
     * Sends a reading. The Kafka record's timestamp is the time of sending, and not the reading's own, because the
     * broker's retention would delete old history at once.
     */
    public void send(WindReading reading) {
        send(reading, Purpose.LIVE);
    }

    /** The same for a reading that is not a sensor's own. */
    void send(WindReading reading, Purpose purpose) {
        send(reading.getSensorId().toString(), reading, purpose);
    }

    /** Tells the forecaster to remove a sensor, once it has processed what was sent before. */
    public void forget(String sensorId) {
        send(sensorId, null, Purpose.FORGET);
    }

    private void send(String sensorId, @Nullable WindReading reading, Purpose purpose) {

        var record = new ProducerRecord<>(topic, sensorId, reading);
        purpose.addTo(record.headers());
        sender.send(record, place -> places.add(place.partition(), place.offset()));
    }

    /** Where the acknowledged records are. */
    SentRecords places() {
        return places;
    }

    /** Waits until the broker has acknowledged all that was sent, and throws if it did not. */
    public void flush() {
        sender.flush();
    }

    public long acknowledged() {
        return sender.acknowledged();
    }

    @Override
    public void close() {
        sender.close();
    }

    /** An order to forget has no value, which other consumers of the topic are used to passing over. */
    private record OrNothing(Serializer<WindReading> readings) implements Serializer<WindReading> {
        @Override
        public byte @Nullable [] serialize(String topic, @Nullable WindReading reading) {
            return reading == null ? null : readings.serialize(topic, reading);
        }

        @Override
        public byte @Nullable [] serialize(String topic, Headers headers, @Nullable WindReading reading) {
            return reading == null ? null : readings.serialize(topic, headers, reading);
        }
    }
}
