package windsift.opcua;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.cluster.Follower;
import windsift.cluster.Heap;
import windsift.cluster.Heartbeat;
import windsift.wire.PlainJson;

/** Keeps a {@link ForecastTree} up to date from Kafka: its forecasts, the ids that are gone, and whether Kafka answers. */
public final class ForecastFeed implements AutoCloseable {
    /** The other way says how to do without a topic that may not be read. */
    private record Source(String topic, String otherWay, Follower follower, Consumer<Follower> intoTree) {}

    private final Cluster cluster;
    private final ForecastTree tree;
    private final Duration expiry;
    private final Consumer<String> warnings;
    private final List<Source> sources = new ArrayList<>();
    /** A poll can block for a minute while Kafka is away, so what must notice that has threads of its own. */
    private final ScheduledExecutorService background = Executors.newScheduledThreadPool(2);

    private final List<Future<?>> watchers = new ArrayList<>();

    /**
     * Opens the topics.
     *
     * @param expiry an id without a forecast for so long is dropped, even if no forecaster says so
     */
    public ForecastFeed(Cluster cluster, ForecastTree tree, Duration expiry, Consumer<String> warnings) {
        this.cluster = cluster;
        this.tree = tree;
        this.expiry = expiry;
        this.warnings = warnings;
        cluster.reach();
        follow(
                cluster.forecastsTopic(),
                "",
                follower -> follower.decoded(cluster.records().forecasts().deserializer(), warnings)
                        .forEach(it -> tree.put(it.value(), it.time())));
        cluster.powerTopic()
                .ifPresent(topic -> follow(
                        topic,
                        ", or set power.topic=none",
                        follower -> follower.decoded(
                                        cluster.records().powerForecasts().deserializer(), warnings)
                                .forEach(it -> tree.put(it.value(), it.time()))));
        follow(cluster.removalsTopic(), "", this::takeRemovals);
        follow(cluster.outlooksTopic(), "", this::takeOutlooks);
        follow(cluster.risksTopic(), "", follower -> tree.risks().read(follower, alert -> {}));
    }

    /**
     * Reads the topics to their ends, so that no client gets an old forecast as the latest, and starts to watch Kafka.
     *
     * @param lookback how far back to start; null for the beginning
     * @param afterEachPoll may throw, to stop
     */
    public void catchUp(@Nullable Duration lookback, Runnable afterEachPoll) {
        forEachSource(source -> {
            if (lookback != null) {
                source.follower().skipTo(Instant.now().minus(lookback));
            }
            for (BooleanSupplier end = source.follower().presentEnd(); !end.getAsBoolean(); afterEachPoll.run()) {
                source.intoTree().accept(source.follower());
            }
            if (source.topic().equals(cluster.removalsTopic())
                    && !source.follower().hasFoundTopic()) {
                warnings.accept(
                        "There is no topic " + source.topic()
                                + " yet, which tells of forgotten sensors. If the forecaster runs, give this server the same application.id.");
            }
        });
        tree.expire(expiry);
        var heartbeat = new Heartbeat(cluster);
        watchers.add(background.submit(() -> {
            heartbeat.run(admin -> cluster.reach(admin.get()));
            return null;
        }));
        watchers.add(background.scheduleWithFixedDelay(() -> show(heartbeat.isConnected()), 1, 1, TimeUnit.SECONDS));
    }

    /** Takes what has arrived, and waits briefly if nothing has. */
    public void poll() throws InterruptedException {
        for (Future<?> watcher : watchers) {
            try {
                if (watcher.isDone()) {
                    watcher.get();
                }
            } catch (ExecutionException e) {
                throw new ClusterException(
                        "The server has stopped, since it can no longer watch Kafka. The cause: " + e.getCause(), e);
            }
        }
        forEachSource(source -> source.intoTree().accept(source.follower()));
    }

    @Override
    public void close() {
        background.shutdownNow();
        sources.forEach(source -> source.follower().close());
    }

    private void show(boolean isConnected) {
        if (tree.showKafka(isConnected)) {
            warnings.accept(
                    isConnected
                            ? "Kafka answers again."
                            : Heap.isFull()
                                    ? Heap.FULL
                                    : "Kafka does not answer. The last forecasts are served, and will turn stale.");
        }
        if (isConnected) {
            tree.expire(expiry);
        }
    }

    private void takeRemovals(Follower follower) {
        for (var record : follower.records()) {
            if (record.key() != null) {
                tree.remove(new String(record.key(), UTF_8), Instant.ofEpochMilli(record.timestamp()));
            }
        }
    }

    private void takeOutlooks(Follower follower) {
        for (var record : follower.records()) {
            tree.putOutlook(
                    new String(record.key(), UTF_8),
                    record.value() == null ? null : PlainJson.readSchedule(record.value()));
        }
    }

    private void follow(String topic, String otherWay, Consumer<Follower> intoTree) {
        try {
            sources.add(new Source(topic, otherWay, new Follower(cluster, topic, true), intoTree));
        } catch (AuthorizationException e) {
            doWithout(topic, otherWay, e);
        }
    }

    /** A user who may see a topic, and not read it, is refused only now. */
    private void forEachSource(Consumer<Source> work) {
        for (Source source : List.copyOf(sources)) {
            try {
                work.accept(source);
            } catch (AuthorizationException e) {
                doWithout(source.topic(), source.otherWay(), e);
                sources.remove(source);
                source.follower().close();
            }
        }
    }

    /** The forecasts are served without the outlooks and the alerts, but not the other way round. */
    private void doWithout(String topic, String otherWay, AuthorizationException refusal) {
        String remedy = "Grant READ on the topic " + topic + otherWay + ".";
        boolean isOfAlerts = topic.equals(cluster.risksTopic());
        if (!isOfAlerts && !topic.equals(cluster.outlooksTopic())) {
            throw new ClusterException("Kafka withholds a right. " + remedy, refusal);
        }
        warnings.accept("No " + (isOfAlerts ? "alerts" : "outlooks") + " are served. " + remedy);
    }
}
