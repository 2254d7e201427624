package windsift.cluster;

import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigException;
import windsift.avro.WeatherRun;

/** Sends weather runs to their topic, and knows whether the broker took every one. */
public final class RunPublisher implements AutoCloseable {
    private final String topic;
    private final Sender<WeatherRun> sender;

    /** Checks the broker and the registry, and creates the topic if it is missing. */
    public RunPublisher(Cluster cluster) {
        topic = cluster.weatherTopic()
                .orElseThrow(() ->
                        new ConfigException("Weather runs need a topic of their own. Name one in weather.topic."));
        cluster.reach();
        cluster.records().prepareToSendRuns(topic);
        cluster.ensureTopic(topic);
        sender = new Sender<>(cluster.producer(cluster.records().runSerializer()), "weather runs");
    }

    public String topic() {
        return topic;
    }

    public void send(WeatherRun run) {
        sender.send(new ProducerRecord<>(topic, run.getSensorId().toString(), run), place -> {});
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
}
