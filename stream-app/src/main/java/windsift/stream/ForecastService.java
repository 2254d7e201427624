package windsift.stream;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import windsift.alert.Rules;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.cluster.Heap;
import windsift.cluster.Heartbeat;
import windsift.forecast.Settings;
import windsift.plant.Farms;
import windsift.stream.http.AlertBoard;
import windsift.stream.http.FleetView;
import windsift.stream.http.HttpApi;
import windsift.stream.http.PlantView;
import windsift.stream.http.RejectionTally;
import windsift.stream.http.ScheduleLog;
import windsift.stream.http.Trouble;
import windsift.stream.store.Bookmarks;
import windsift.stream.store.FarmStore;
import windsift.stream.store.ForecasterCache;
import windsift.stream.store.OwnTopics;
import windsift.stream.store.PlantBoard;
import windsift.stream.store.SensorRoster;
import windsift.stream.store.SensorStores;
import windsift.stream.store.StateGuard;
import windsift.stream.time.Deadlines;
import windsift.stream.time.GroupPosition;
import windsift.stream.time.Watermark;
import windsift.stream.time.WatermarkTracker;
import windsift.stream.time.WeatherGate;

/** A running forecaster: one instance of the Kafka Streams application, with its HTTP server and its metrics. */
public final class ForecastService implements AutoCloseable {
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);
    // There is nothing left to commit then, and a thread that writes to a deleted topic would not end.
    private static final Duration CLOSE_TIMEOUT_AFTER_FAILURE = Duration.ofSeconds(3);

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Metrics metrics = new Metrics(registry);
    private final Watermark watermark = new Watermark();
    private final AtomicBoolean stopping = new AtomicBoolean();
    private final CrashHandler crashes = new CrashHandler(watermark, stopping::get);
    private final PlantBoard board = new PlantBoard();
    private final RejectionTally rejections = new RejectionTally();
    private final RegistryWait registryWait = new RegistryWait(stopping::get);
    private final VitalThreads threads = new VitalThreads(this::stopFor);
    private final SensorRoster roster;
    private final HttpApi http;
    private final KafkaStreams streams;
    private final GroupPosition position;
    private final Heartbeat heartbeat;
    private final WakeCalls wakeCalls;
    private final HangWatch hangs;
    private final FarmsWatch farms;
    private final ScheduleLog schedules;
    private final AlertBoard alerts;
    private final @Nullable WeatherGate gate;
    private Runnable beforeScrape = () -> {};

    /** Checks the broker, the registry and the stored state, creates missing topics, and starts forecasting. The settings' farms, and any rules, replace those of all instances if they are new. */
    public static ForecastService start(
            Settings settings, Optional<Rules> rules, StreamSettings stream, Cluster cluster, InstantSource clock) {
        return new ForecastService(settings, rules, stream, cluster, clock);
    }

    private ForecastService(
            Settings given, Optional<Rules> rules, StreamSettings stream, Cluster cluster, InstantSource clock) {
        String id = stream.applicationId();
        Consumer<Farms> heapCheck =
                some -> HeapCheck.require(given, some, Runtime.getRuntime().maxMemory(), stream.heapCachePercent());
        given.farms().editions().values().forEach(heapCheck);
        stream.stateFolder().requireUsable();
        String clusterId = cluster.reach();
        cluster.records().prepareToForecast(cluster.readingsTopic(), cluster.forecastsTopic());
        StateGuard guard = StateGuard.check(cluster, id, given.step());
        Properties properties = stream.forKafkaStreams(cluster.bootstrap(), guard.localFolder(clusterId));
        var own = new OwnTopics(cluster, id);
        var shared = new PublicTopics(cluster, given);
        Optional<ScheduleFolder> folder =
                stream.scheduleFolder().map(path -> new ScheduleFolder(path, shared.idOf(cluster.schedulesTopic())));
        schedules = new ScheduleLog(cluster);
        own.create(stream.topicSettings());

        List<String> inputs = ForecastTopology.inputsOf(cluster, id);
        var bookmarks = new Bookmarks(cluster, id, inputs);
        bookmarks.reconcile();
        var local = new LocalState(
                Path.of(properties.getProperty(StreamsConfig.STATE_DIR_CONFIG), id), own.tombstoneLife(), clock);

        http = new HttpApi(stream.http(), cluster, this::scrape, clock);
        farms = new FarmsWatch(cluster, id, given, rules, heapCheck);
        alerts = new AlertBoard(farms::rules, clock);
        Settings settings = given.withFarms(farms::plan);
        gate = cluster.noticeTopics().isEmpty() ? null : new WeatherGate(cluster);
        roster = new SensorRoster(stream.maxSensors());
        position = new GroupPosition(cluster, id, inputs);
        heartbeat = new Heartbeat(cluster);
        wakeCalls = new WakeCalls(cluster);
        hangs = new HangWatch(stream.longestPollInterval(), this::stopFor);
        watermark.reconnectedAt(clock.millis());
        try {
            Topology topology = ForecastTopology.of(
                    cluster,
                    settings,
                    farms::rules,
                    stages(settings, stream, cluster, shared.readingsPartitions() == 1, clock));
            properties.put(StreamsConfig.APPLICATION_SERVER_CONFIG, http.advertised());
            streams = cluster.client(() -> stream.stateFolder()
                    .opening(() -> new KafkaStreams(topology, properties, new StreamClients(bookmarks, hangs))));
            streams.setUncaughtExceptionHandler(crashes);
            addGauges(settings, clock);
            local.discardUnusable();
            guard.claim();
            streams.start();
            threads.start(
                    "watermark", new WatermarkTracker(cluster, position, gate, farms::plan, clock, watermark)::run);
            threads.start("state-guard", () -> stopFor(guard.awaitLoss(shared.names())));
            threads.start("farms", () -> stopFor(farms.follow()));
            threads.start("alerts", () -> alerts.follow(cluster));
            threads.start("heartbeat", () -> watchKafka(bookmarks, local));
            if (!settings.market().gates().isEmpty()) {
                threads.start(
                        "schedules",
                        () -> schedules.follow(
                                (record, schedule) -> folder.ifPresent(it -> it.add(record, schedule)),
                                () -> folder.ifPresent(ScheduleFolder::write)));
            }
            http.serve(
                    new FleetView(streams, http.advertised(), roster, settings, clock),
                    new PlantView(farms::plan, board, clock),
                    rejections,
                    schedules,
                    alerts,
                    settings,
                    this::trouble);
        } catch (RuntimeException e) {
            http.close();
            closeReaders();
            throw e;
        }
    }

    private ForecastTopology.Stages stages(
            Settings settings, StreamSettings stream, Cluster cluster, boolean oneInputPartition, InstantSource clock) {
        var cache = new ForecasterCache(settings, stream.heapCacheBytes());
        var deadlines = new Deadlines(
                watermark,
                stream.expiry(),
                settings.retention(),
                settings.step().nominal());
        var rules = new FarmTask.Rules(settings, stream.farmWait(), deadlines);
        var log = new RejectionLog(LoggerFactory.getLogger(RejectionLog.class)::warn);
        LongPredicate hasAllRuns = gate == null ? time -> true : gate::isOpenFor;
        return new ForecastTopology.Stages(
                () -> new ReadingProcessor(
                        cluster.records().readingDecoder(), oneInputPartition, settings::farms, metrics, registryWait),
                () -> new NoticeProcessor(cluster, settings::farms, settings.maxAhead(), metrics, registryWait),
                () -> new ForecastProcessor(
                        cache,
                        roster,
                        deadlines,
                        hasAllRuns,
                        settings,
                        board,
                        metrics,
                        clock,
                        wakeCalls.through(SensorStores.repartitionTopic(stream.applicationId()))),
                () -> new FarmProcessor(
                        rules,
                        farms::rules,
                        board,
                        metrics,
                        clock,
                        wakeCalls.through(FarmStore.repartitionTopic(stream.applicationId()))),
                () -> new RejectProcessor(metrics, rejections, log));
    }

    private synchronized void addGauges(Settings settings, InstantSource clock) {
        var gauges = new Gauges(registry, clock);
        gauges.addProcess(this::isReady);
        gauges.addLag(() -> position.lag() + roster.bufferedReadings(), heartbeat, watermark);
        gauges.addSensors(roster, settings);
        gauges.addWeather(roster, metrics);
        gauges.addFarms(board);
        gauges.addSchedules(schedules, settings);
        beforeScrape = gauges.addAlerts(alerts);
    }

    private synchronized String scrape() {
        beforeScrape.run();
        return registry.scrape();
    }

    private void watchKafka(Bookmarks bookmarks, LocalState local) throws InterruptedException {
        var outage = new LongOutageGuard(
                streams::pause,
                streams::resume,
                this::stopFor,
                silence -> local.isOutdatedAfter(silence)
                        && streams.metadataForAllStreamsClients().size() > 1);
        heartbeat.run(admin -> {
            outage.check(heartbeat.silence(), () -> bookmarks.areAheadOfGroup(admin.get()));
            position.measureLag(admin.get());
            hangs.check(registryWait.isStalled());
            if (streams.state() == KafkaStreams.State.RUNNING) {
                local.markCurrent();
            }
        });
    }

    /** Where the dashboard and the HTTP API are. */
    public String url() {
        return http.url();
    }

    public Metrics metrics() {
        return metrics;
    }

    /** Whether it has its partitions and their state, reaches Kafka, and is at work. */
    public boolean isReady() {
        return trouble().isEmpty();
    }

    /** Why it is not ready, in a sentence for people; empty if it is. */
    public Optional<String> whyNotReady() {
        return trouble().map(Trouble::message);
    }

    /** About how many readings all instances together have yet to process. A sensor of this one that is behind counts as one. */
    public long lag() {
        return position.lag() + roster.bufferedReadings() + roster.behind() + board.farmsAtWork();
    }

    /** Whether every reading that reached Kafka before this time has been processed and committed, and this instance owes no forecast. */
    public boolean hasProcessedUntil(Instant time) {
        return watermark.processedUntil() > time.toEpochMilli() && roster.backlogged() == 0 && board.farmsAtWork() == 0;
    }

    /** How many of this instance's sensors and farms have a step, a reading or a forecast that still waits for something. */
    public int unfinishedSensors() {
        return roster.unfinished() + board.unfinishedFarms();
    }

    /** Throws what has stopped the application, if something has. */
    public void requireAlive() {
        failure().ifPresent(cause -> {
            throw cause;
        });
    }

    @Override
    public void close() {
        stopping.set(true);
        threads.stop();
        http.close();
        // Leaving the group spares the next start the wait for this member's session to time out.
        streams.close(CloseOptions.timeout(crashes.failure().isEmpty() ? CLOSE_TIMEOUT : CLOSE_TIMEOUT_AFTER_FAILURE)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        wakeCalls.close();
        closeReaders();
    }

    private void closeReaders() {
        farms.close();
        schedules.close();
        if (gate != null) {
            gate.close();
        }
    }

    private void stopFor(RuntimeException loss) {
        crashes.fail(loss);
        streams.close(Duration.ZERO);
    }

    private Optional<RuntimeException> failure() {
        // The state is read first, since a cause is recorded before Kafka Streams is stopped for it.
        KafkaStreams.State state = streams.state();
        boolean hasEnded = state.hasStartedOrFinishedShuttingDown() && !stopping.get();
        return crashes.failure()
                .or(() -> hasEnded
                        ? Optional.of(new ClusterException(
                                "Kafka Streams has stopped; nothing is lost. log.level=warn shows why.", null))
                        : Optional.empty());
    }

    private Optional<Trouble> trouble() {
        if (failure().isPresent()) {
            return Optional.of(Trouble.FAILED);
        }
        if (!heartbeat.isConnected()) {
            return Optional.of(Heap.isFull() ? Trouble.MEMORY : Trouble.KAFKA);
        }
        if (registryWait.isStalled()) {
            return Optional.of(Trouble.REGISTRY);
        }
        if (hangs.isSuspect()) {
            return Optional.of(Trouble.HANGING);
        }
        return streams.state() == KafkaStreams.State.RUNNING ? Optional.empty() : Optional.of(Trouble.REBALANCING);
    }
}
