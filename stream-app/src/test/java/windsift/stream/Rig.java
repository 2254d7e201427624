package windsift.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.test.TestRecord;
import windsift.alert.Rules;
import windsift.avro.WindAlert;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.cluster.Cluster;
import windsift.cluster.Learning;
import windsift.forecast.Settings;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.state.Storage;
import windsift.stream.http.RejectionTally;
import windsift.stream.store.ForecasterCache;
import windsift.stream.store.PlantBoard;
import windsift.stream.store.SensorRoster;
import windsift.stream.store.SensorStores;
import windsift.stream.time.Deadlines;
import windsift.stream.time.TimeSlice;
import windsift.stream.time.Watermark;
import windsift.wire.Purpose;
import windsift.wire.Records;

/** The topology on its real RocksDB stores, with a wall clock that the test turns. */
final class Rig implements AutoCloseable {
    static final Instant START = Instant.parse("2024-03-01T00:00:00Z");

    final Settings settings;
    final Metrics metrics = new Metrics(new SimpleMeterRegistry());
    final Watermark watermark = new Watermark();
    final PlantBoard board = new PlantBoard();
    final List<String> logged = new ArrayList<>();
    final SensorRoster roster;
    final TestOutputTopic<String, String> removals;
    final TestOutputTopic<String, String> learning;
    final Topology topology;
    final TopologyTestDriver driver;
    final TestInputTopic<String, String> readings;
    final TestInputTopic<String, String> weather;
    final TestInputTopic<String, String> orders;
    final TestInputTopic<String, String> limits;
    FarmPlan plan;
    Rules alertRules = Rules.NONE;
    final TestOutputTopic<String, WindAlert> alerts;
    boolean hasAllRuns = true;
    Instant now = START.plus(Duration.ofDays(30));

    private final List<Runnable> restarts = new ArrayList<>();
    private final TestOutputTopic<String, WindForecast> forecasts;
    private final TestOutputTopic<String, WindPowerForecast> powers;
    private final TestOutputTopic<String, String> rejected;

    Rig(Path folder, String... pairs) {
        this(folder, Farms.NONE, pairs);
    }

    Rig(Path folder, Farms farms, String... pairs) {
        var values = new HashMap<>(
                Map.of(Records.FORECAST_FORMAT, "json", "state.dir", folder.toString(), "partitions", "1"));
        for (int i = 0; i < pairs.length; i += 2) {
            values.put(pairs[i], pairs[i + 1]);
        }
        Settings chosen =
                Settings.defaults().with("window", "32").with("trials", "2").with("horizon", "3");
        for (String key : List.of("reading.period", "reading.stamp", "history.retention")) {
            chosen = values.containsKey(key) ? chosen.with(key, values.get(key)) : chosen;
        }
        plan = FarmPlan.of(farms);
        settings = chosen.withFarms(() -> plan);
        var cluster = new Cluster(values);
        var stream = new StreamSettings(values);
        roster = new SensorRoster(stream.maxSensors());
        var cache = new ForecasterCache(settings, stream.heapCacheBytes());
        var deadlines = new Deadlines(
                watermark,
                stream.expiry(),
                settings.retention(),
                settings.step().nominal());
        var rules = new FarmTask.Rules(settings, stream.farmWait(), deadlines);
        topology = ForecastTopology.of(
                cluster,
                settings,
                () -> alertRules,
                new ForecastTopology.Stages(
                        () -> new ReadingProcessor(
                                cluster.records().readingDecoder(),
                                false,
                                settings::farms,
                                metrics,
                                new RegistryWait(() -> false)),
                        () -> new NoticeProcessor(
                                cluster, settings::farms, Duration.ofHours(1), metrics, new RegistryWait(() -> false)),
                        () -> restartable(new ForecastProcessor(
                                cache,
                                roster,
                                deadlines,
                                time -> hasAllRuns,
                                settings,
                                board,
                                metrics,
                                () -> now,
                                partition -> {})),
                        () -> new FarmProcessor(rules, () -> alertRules, board, metrics, () -> now, partition -> {}),
                        () -> new RejectProcessor(metrics, new RejectionTally(), new RejectionLog(logged::add))));
        driver = new TopologyTestDriver(topology, stream.forKafkaStreams("127.0.0.1:1", "test"));
        readings = driver.createInputTopic(cluster.readingsTopic(), new StringSerializer(), new StringSerializer());
        orders = driver.createInputTopic(
                Cluster.ordersTopic(cluster.applicationId()), new StringSerializer(), new StringSerializer());
        weather = driver.createInputTopic(
                cluster.weatherTopic().orElseThrow(), new StringSerializer(), new StringSerializer());
        limits = driver.createInputTopic(
                cluster.limitsTopic().orElseThrow(), new StringSerializer(), new StringSerializer());
        forecasts = driver.createOutputTopic(
                cluster.forecastsTopic(),
                new StringDeserializer(),
                cluster.records().forecasts().deserializer());
        powers = driver.createOutputTopic(
                cluster.powerTopic().orElseThrow(),
                new StringDeserializer(),
                cluster.records().powerForecasts().deserializer());
        learning = driver.createOutputTopic(
                Learning.topicOf(cluster.applicationId()), new StringDeserializer(), new StringDeserializer());
        alerts = driver.createOutputTopic(
                cluster.alertsTopic(),
                new StringDeserializer(),
                cluster.records().alerts().deserializer());
        removals =
                driver.createOutputTopic(cluster.removalsTopic(), new StringDeserializer(), new StringDeserializer());
        rejected =
                driver.createOutputTopic(cluster.rejectedTopic(), new StringDeserializer(), new StringDeserializer());
    }

    private <I, O> Processor<String, I, String, O> restartable(Processor<String, I, String, O> processor) {
        return new Processor<>() {
            @Override
            public void init(ProcessorContext<String, O> context) {
                restarts.add(() -> isRestartDue = true);
                this.context = context;
                processor.init(context);
            }

            private ProcessorContext<String, O> context;
            private boolean isRestartDue;

            @Override
            public void process(Record<String, I> record) {
                if (isRestartDue) {
                    isRestartDue = false;
                    processor.init(context);
                }
                processor.process(record);
            }

            @Override
            public void close() {
                processor.close();
            }
        };
    }

    static String json(String id, double minute, Object speed, int periodSeconds) {
        return json(id, minute, speed, periodSeconds, null, null);
    }

    static String json(String id, double minute, Object speed, int periodSeconds, Object gust, Object power) {
        return "{\"sensor_id\":\"%s\",\"timestamp\":\"%s\",\"wind_speed\":%s,\"period_seconds\":%d,\"wind_direction\":null,\"wind_gust\":%s,\"power_kw\":%s}"
                .formatted(id, START.plusSeconds(Math.round(60 * minute)), speed, periodSeconds, gust, power);
    }

    void send(String id, int step, Object speed) {
        readings.pipeInput(id, json(id, 10.0 * step, speed, 600), now);
    }

    void teach(String id, int step, Purpose purpose) {
        var headers = new RecordHeaders();
        purpose.addTo(headers);
        readings.pipeInput(new TestRecord<>(id, json(id, 10.0 * step, 5 + step % 3, 600), headers, now));
    }

    void forget(String id) {
        orders.pipeInput(id, "forget", now);
    }

    static String header(TestRecord<?, ?> record, String name) {
        return new String(record.headers().lastHeader("windsift." + name).value(), UTF_8);
    }

    /** Lets time pass while the application keeps up. */
    void pass(Duration time) {
        watermark.advanceTo(now.plus(time).toEpochMilli());
        lag(time);
    }

    /** Lets the application catch up with what has been sent, as a farm needs before its first step. */
    void settle() {
        watermark.advanceTo(now.toEpochMilli());
        TimeSlice.startRound();
        driver.advanceWallClockTime(Duration.ofSeconds(1));
    }

    /** Lets time pass while readings may be waiting in Kafka. */
    void lag(Duration time) {
        now = now.plus(time);
        TimeSlice.startRound();
        driver.advanceWallClockTime(time);
    }

    List<WindForecast> forecasts() {
        return forecasts.readValuesToList();
    }

    List<WindPowerForecast> powers() {
        return powers.readValuesToList();
    }

    List<TestRecord<String, String>> rejected() {
        return rejected.readRecordsToList();
    }

    @Override
    public void close() {
        driver.close();
    }

    /** Takes over the waiting runs and readings of another, as a start with other settings would. */
    void takeWaitingFrom(Rig earlier) {
        try (var all = earlier.driver
                .<String, byte[]>getKeyValueStore(SensorStores.REORDER)
                .all()) {
            all.forEachRemaining(
                    entry -> driver.getKeyValueStore(SensorStores.REORDER).put(entry.key, entry.value));
        }
        restarts.forEach(Runnable::run);
    }

    /** A sensor's stored state, to read. */
    Storage storageOf(String id) {
        Storage copy = Storage.inMemory();
        for (Storage.Section section : Storage.Section.values()) {
            try (var all = driver.<String, byte[]>getKeyValueStore(SensorStores.nameOf(section))
                    .prefixScan(SensorStores.key(id, ""), new StringSerializer())) {
                all.forEachRemaining(entry -> copy.put(section, entry.key.substring(id.length() + 1), entry.value));
            }
        }
        return copy;
    }
}
