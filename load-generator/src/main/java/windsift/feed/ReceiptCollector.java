package windsift.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Cluster;
import windsift.cluster.Follower;
import windsift.cluster.GroupProgress;
import windsift.cluster.Learning;
import windsift.cluster.LearningLog;

/** Follows the rejected topic for a publisher's records, until the forecaster has processed them. */
public final class ReceiptCollector {
    /** Readings whose order was in doubt are processed up to this long after they are committed. */
    private static final Duration REORDERING = Duration.ofMillis(1500);

    /** A forecaster's clock, which stamps its rejections, may differ from this machine's. */
    private static final Duration CLOCK_SLACK = Duration.ofMinutes(10);

    private static final long LOOK_MILLIS = 250;
    /** A transaction does not show in all its topics at the same moment. */
    private static final int LOOKS_TO_BE_SURE = 3;

    private final Cluster cluster;
    private final String applicationId;
    private final Instant start = Instant.now();

    /** It must be made before anything is sent. */
    public ReceiptCollector(Cluster cluster, String applicationId) {
        this.cluster = cluster;
        this.applicationId = applicationId;
    }

    /**
     * Waits until a running forecaster has taken in the topic of the runs or the limits. Readings that are sent sooner have to wait in it, and
     * {@link #collect} cannot see that.
     */
    public void awaitNotices(String topic, @Nullable Duration patience, Runnable tick) throws InterruptedException {
        try (Admin admin = cluster.admin()) {
            GroupProgress forecaster =
                    GroupProgress.find(cluster, admin, applicationId).orElse(null);
            if (forecaster == null) {
                return;
            }
            var end = new Patience(forecaster, patience);
            if (await(forecaster.presentEndOf(topic), end, tick) && await(forecaster.presentWork(), end, tick)) {
                Thread.sleep(REORDERING.toMillis());
            }
        }
    }

    private static boolean await(BooleanSupplier condition, Patience end, Runnable tick) throws InterruptedException {
        while (!end.isOver()) {
            if (condition.getAsBoolean()) {
                return true;
            }
            tick.run();
            Thread.sleep(100);
        }
        return false;
    }

    /**
     * Waits for the forecaster, if one runs.
     *
     * @param patience how long to wait; null for as long as it makes progress
     * @param tick is run often, and may throw to stop the wait
     */
    public Receipt collect(Publisher flushed, @Nullable Duration patience, Runnable tick) {
        return collect(cluster.readingsTopic(), flushed.places(), patience, tick);
    }

    Receipt collect(String topic, SentRecords sent, @Nullable Duration patience, Runnable tick) {
        try (Admin admin = cluster.admin()) {
            Optional<GroupProgress> forecaster = GroupProgress.find(cluster, admin, applicationId);
            if (forecaster.isEmpty()) {
                return new Receipt(Receipt.Progress.NO_FORECASTER, Map.of());
            }
            try (var follower = new Follower(cluster, cluster.rejectedTopic(), true)) {
                follower.skipTo(start.minus(CLOCK_SLACK));
                var wait = new Wait(follower, topic, sent, new Patience(forecaster.get(), patience), tick);
                boolean isDone = wait.until(() -> forecaster.get().hasRead(topic, sent.ends()))
                        && wait.until(forecaster.get().presentWork());
                if (isDone) {
                    Instant reordered = Instant.now().plus(REORDERING);
                    wait.until(() -> Instant.now().isAfter(reordered));
                }
                isDone &= wait.until(follower.presentEnd());
                return new Receipt(isDone ? Receipt.Progress.DONE : Receipt.Progress.AT_WORK, wait.rejections);
            }
        }
    }

    /** Who is learning now; none if that may not be read. */
    public List<Learning> learners(Runnable tick) {
        try (var log = new LearningLog(cluster, applicationId)) {
            return log.read(tick);
        } catch (AuthorizationException e) {
            return List.of();
        }
    }

    /**
     * Waits until a running forecaster has learned the histories of some ids that it has {@link #collect taken}, and so have the farms.
     * Returns false if the time is up first.
     *
     * @param progress often hears who is still learning, and may throw to stop the wait
     */
    public boolean awaitLearning(Set<String> ids, @Nullable Duration patience, Consumer<List<Learning>> progress)
            throws InterruptedException {
        try (Admin admin = cluster.admin()) {
            GroupProgress forecaster =
                    GroupProgress.find(cluster, admin, applicationId).orElse(null);
            if (forecaster == null) {
                return false;
            }
            try (var log = new LearningLog(cluster, forecaster.applicationId())) {
                var end = new Patience(forecaster, patience);
                // A sensor that is done may have left work for its farm, which tells of that only once it has read it.
                BooleanSupplier farmsHaveRead = null;
                for (int quietLooks = 0; quietLooks < LOOKS_TO_BE_SURE; Thread.sleep(LOOK_MILLIS)) {
                    List<Learning> learners = log.read(() -> progress.accept(List.of())).stream()
                            .filter(it -> it.isFarm() || ids.contains(it.id()))
                            .toList();
                    progress.accept(learners);
                    farmsHaveRead = !learners.isEmpty()
                            ? null
                            : farmsHaveRead == null ? forecaster.presentWorkOfFarms() : farmsHaveRead;
                    quietLooks = farmsHaveRead != null && farmsHaveRead.getAsBoolean() ? quietLooks + 1 : 0;
                    if (quietLooks == 0 && end.isOver(log.position())) {
                        return false;
                    }
                }
                return true;
            }
        }
    }

    /** Counts the rejections that come while it waits. */
    private static final class Wait {
        final Map<String, Receipt.Rejections> rejections = new TreeMap<>();
        private final Follower follower;
        private final String topic;
        private final SentRecords sent;
        private final Patience patience;
        private final Runnable tick;

        Wait(Follower follower, String topic, SentRecords sent, Patience patience, Runnable tick) {
            this.topic = topic;
            this.follower = follower;
            this.sent = sent;
            this.patience = patience;
            this.tick = tick;
        }

        /** Returns false if the time is up first. */
        boolean until(BooleanSupplier condition) {
            while (!condition.getAsBoolean()) {
                if (patience.isOver()) {
                    return false;
                }
                tick.run();
                follower.records().forEach(this::count);
            }
            return true;
        }

        private void count(ConsumerRecord<byte[], byte[]> record) {
            String place = header(record, "partition") + ":" + header(record, "offset");
            if (!header(record, "topic").equals(topic)
                    || !place.matches("\\d{1,9}:\\d{1,18}")
                    || !sent.contains(
                            Integer.parseInt(header(record, "partition")), Long.parseLong(header(record, "offset")))) {
                return;
            }
            String reason = header(record, "reason");
            var before = rejections.getOrDefault(
                    reason, new Receipt.Rejections(0, header(record, "detail"), new TreeSet<>()));
            before.sensorIds().add(record.key() == null ? "" : new String(record.key(), UTF_8));
            rejections.put(reason, new Receipt.Rejections(before.count() + 1, before.detail(), before.sensorIds()));
            patience.onRejection();
        }
    }

    private static String header(ConsumerRecord<?, ?> record, String name) {
        Header header = record.headers().lastHeader("windsift." + name);
        return header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
    }
}
