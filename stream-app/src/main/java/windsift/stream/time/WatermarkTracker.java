package windsift.stream.time;

import java.time.InstantSource;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.cluster.RenewableAdmin;
import windsift.plant.FarmPlan;
import windsift.stream.store.FarmStore;
import windsift.stream.store.SensorStores;

/**
 * Advances the watermark. Each round notes the time, and waits until the whole group has committed
 * all that the input topics held then. Those records are then in the repartition topic, so it waits for that topic's
 * end in the same way, and then for that of the topic which leads to the farms. The noted time becomes the watermark.
 */
public final class WatermarkTracker {
    private static final Logger LOG = LoggerFactory.getLogger(WatermarkTracker.class);
    private static final long PAUSE_MILLIS = 300;
    private static final int POLLS_BEFORE_PROBING = 5;
    private static final int FAILURES_BEFORE_WARNING = 10;

    private final Cluster cluster;
    private final String group;
    private final @Nullable WeatherGate weather;

    private final Supplier<FarmPlan> farms;
    private final InstantSource clock;
    private final Watermark watermark;
    private final GroupPosition position;

    /** The gate is null if neither runs nor limits are read. */
    public WatermarkTracker(
            Cluster cluster,
            GroupPosition position,
            @Nullable WeatherGate weather,
            Supplier<FarmPlan> farms,
            InstantSource clock,
            Watermark watermark) {
        this.cluster = cluster;
        this.position = position;
        group = position.group();
        this.weather = weather;

        this.farms = farms;
        this.clock = clock;
        this.watermark = watermark;
    }

    /** Tracks until the thread is interrupted. */
    public void run() throws InterruptedException {
        try (var admin = new RenewableAdmin(cluster)) {
            track(admin);
        }
    }

    private void track(RenewableAdmin admin) throws InterruptedException {
        int failures = 1;
        while (true) {
            long start = clock.millis();
            try {
                awaitRound(admin.get());
                if (failures > 0) {
                    watermark.reconnectedAt(start);
                }
                watermark.advanceTo(start);
                failures = 0;
            } catch (InterruptException stopped) {
                throw stopped;
            } catch (ClusterException | KafkaException e) {
                admin.discard();
                if (++failures == FAILURES_BEFORE_WARNING) {
                    LOG.warn("{} Still trying; meanwhile no step is closed for silence.", e.getMessage());
                }
            }
            Thread.sleep(PAUSE_MILLIS);
        }
    }

    private void awaitRound(Admin admin) throws InterruptedException {
        var ends = new TopicEnds(cluster, admin);
        String repartition = SensorStores.repartitionTopic(group);
        Map<TopicPartition, Long> readings = ends.of(cluster.readingsTopic());
        Map<TopicPartition, Long> orders = ends.of(Cluster.ordersTopic(group));
        if (weather != null) {
            // The runs come first, so that the gate need not stay shut for a backlog of readings.
            Map<TopicPartition, Long> runs = ends.committedOf(ends.partitionsOf(weather.topics()));
            if (!weather.isProcessed(runs)) {
                awaitCommitted(admin, runs);
                awaitCommitted(admin, ends.of(repartition));
            }
            weather.processedUpTo(runs);
        }
        awaitCommitted(admin, readings);
        awaitCommitted(admin, orders);
        awaitCommitted(admin, ends.of(repartition));
        awaitCommitted(admin, ends.of(FarmStore.repartitionTopic(group)));
        // A farm's totals come back into that topic for its portfolio.
        for (int level = 1; level < farms.get().levels(); level++) {
            awaitCommitted(admin, ends.of(FarmStore.repartitionTopic(group)));
        }
    }

    private void awaitCommitted(Admin admin, Map<TopicPartition, Long> ends) throws InterruptedException {
        Map<TopicPartition, Long> before = Map.of();
        for (int stillFor = 0; ; Thread.sleep(PAUSE_MILLIS)) {
            Map<TopicPartition, Long> behind = position.behind(admin, ends);
            if (behind.isEmpty()) {
                return;
            }
            stillFor = behind.equals(before) ? stillFor + 1 : 0;
            if (stillFor == POLLS_BEFORE_PROBING) {
                stillFor = 0;
                behind.forEach((partition, from) -> position.probe(partition, from, ends.getOrDefault(partition, 0L)));
            }
            before = behind;
        }
    }
}
