package windsift.stream.time;

import java.util.List;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.cluster.RenewableAdmin;

/**
 * Tells whether every weather run and limit in Kafka has reached its sensor. Kafka gives no order between topics, so a reading
 * that overtook a run would be forecast without it. While the gate is shut, readings wait for the watermark instead.
 *
 * <p>It compares the topics' ends with those that the {@link WatermarkTracker} last saw processed. Any thread may call.
 */
public final class WeatherGate implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WeatherGate.class);
    /** How old an answer may be for a reading that was decoded by an instance whose clock is ahead. */
    private static final long MOST_AGE_MILLIS = 100;

    private final Cluster cluster;
    private final List<String> topics;
    private final RenewableAdmin admin;

    private volatile Map<TopicPartition, Long> processed = Map.of();
    /** Null if the broker did not answer. */
    private @Nullable Map<TopicPartition, Long> ends;

    private long askedMillis = Long.MIN_VALUE;

    public WeatherGate(Cluster cluster) {
        this.cluster = cluster;
        topics = cluster.noticeTopics();
        admin = new RenewableAdmin(cluster);
    }

    /** Whether a reading that was decoded at some time need not wait. One question to the broker serves all decoded before it. */
    public synchronized boolean isOpenFor(long decodedMillis) {
        long now = System.currentTimeMillis();
        if (askedMillis <= (decodedMillis > now ? now - MOST_AGE_MILLIS : decodedMillis) || askedMillis > now) {
            ask(now);
        }
        return ends != null && isProcessed(ends);
    }

    @Override
    public void close() {
        admin.close();
    }

    List<String> topics() {
        return topics;
    }

    boolean isProcessed(Map<TopicPartition, Long> offsets) {
        Map<TopicPartition, Long> reached = processed;
        return offsets.entrySet().stream().allMatch(end -> end.getValue() <= reached.getOrDefault(end.getKey(), 0L));
    }

    void processedUpTo(Map<TopicPartition, Long> offsets) {
        processed = offsets;
    }

    private void ask(long now) {
        try {
            var broker = new TopicEnds(cluster, admin.get());
            ends = broker.committedOf(processed.isEmpty() ? broker.partitionsOf(topics) : processed.keySet());
            askedMillis = now;
        } catch (InterruptException stopped) {
            throw stopped;
        } catch (ClusterException | KafkaException outage) {
            admin.discard();
            LOG.debug("Cannot see the end of {}", topics, outage);
            ends = null;
            askedMillis = System.currentTimeMillis();
        }
    }
}
