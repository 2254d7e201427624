package windsift.feed;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import windsift.cluster.Cluster;
import windsift.cluster.Sender;
import windsift.wire.Purpose;

/** Gives an application its orders. */
public final class Orders {
    private Orders() {}

    /**
     * Tells it to remove some ids, once it has processed what was sent before, and waits for that if it runs.
     *
     * @param tick is run often, and may throw to stop the wait
     */
    public static Receipt forget(
            Cluster cluster, String applicationId, Collection<String> ids, Duration patience, Runnable tick) {
        String topic = Cluster.ordersTopic(applicationId);
        cluster.ensureTopic(topic, 1, Map.of());
        var collector = new ReceiptCollector(cluster, applicationId);
        var places = new SentRecords();
        var sender = new Sender<>(cluster.producer(new ByteArraySerializer()), "orders");
        try {
            ids.forEach(id -> sender.send(
                    new ProducerRecord<>(topic, id, Purpose.FORGET.word()),
                    place -> places.add(place.partition(), place.offset())));
            sender.flush();
        } finally {
            sender.close();
        }
        return collector.collect(topic, places, patience, tick);
    }
}
