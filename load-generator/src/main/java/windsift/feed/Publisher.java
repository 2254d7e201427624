package windsift.feed;

import org.apache.kafka.clients.producer.ProducerRecord;
import windsift.avro.WindReading;
import windsift.cluster.Cluster;
import windsift.cluster.Sender;
import windsift.wire.Purpose;

/** Sends readings to the readings topic, and knows whether the broker took every one. */
public final class Publisher implements AutoCloseable {
    private final String topic;
    private final Sender<WindReading> sender;
    private final SentRecords places = new SentRecords();

    /** One for readings. It checks the broker and the registry, and creates the topic if it is missing. */
    public Publisher(Cluster cluster) {
        topic = cluster.readingsTopic();
        cluster.reach();
        cluster.records().prepareToSend(topic);
        cluster.ensureTopic(topic);
        sender = new Sender<>(cluster.producer(cluster.records().readings().serializer()), "readings");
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
        var record = new ProducerRecord<>(topic, reading.getSensorId().toString(), reading);
        purpose.addTo(record.headers());
        sender.send(record, place -> places.add(place.partition(), place.offset()));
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

    /** Where the acknowledged records are. */
    SentRecords places() {
        return places;
    }
}
