package windsift.poller;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import windsift.weather.Run;

/** Where the weather poller's runs go. Reading and publishing throw what Kafka's clients and the registry do, and may be called again. */
interface RunTopic extends AutoCloseable {
    /** Hands over the runs of some sensors that were published since a time, each sensor's oldest first. */
    void readSince(Instant since, Set<String> sensorIds, BiConsumer<String, Run> reader) throws InterruptedException;

    /** Returns once all of the runs, each with its sensor's id, are safely stored. */
    void publish(List<Map.Entry<String, Run>> runs);

    @Override
    void close();
}
