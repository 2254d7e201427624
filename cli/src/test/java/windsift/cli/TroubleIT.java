package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.WindReading;
import windsift.cluster.Cluster;
import windsift.cluster.Follower;
import windsift.embedded.EmbeddedKafka;
import windsift.embedded.EmbeddedRegistry;
import windsift.feed.Publisher;
import windsift.forecast.Settings;
import windsift.stream.ForecastService;
import windsift.stream.StreamSettings;

/** A forecaster in trouble says so, and says what the trouble is. */
@Tag("long")
class TroubleIT {
    @TempDir
    static Path shared;

    @AutoClose
    static TestKafka kafka;

    @TempDir
    Path folder;

    @BeforeAll
    static void startKafka() throws IOException {
        kafka = new TestKafka(shared);
    }

    private Farm application() {
        return new Farm(folder, kafka.bootstrap, kafka.registry.url());
    }

    private Child node(String script, Object... arguments) throws IOException {
        return new Child(folder, "node", Path.of("src/test/js", script).toAbsolutePath(), List.of(arguments));
    }

    @Test
    void whileKafkaIsAwayTheProbeTheDashboardAndOpcUaSaySoAndAllRecover() throws Exception {
        try (var broker = new LocalBroker(folder);
                Farm farm = broker.application()) {
            Child forecaster = farm.start("state", "--set", "log.level=info").awaitOutput("Forecasting");
            Web web = Web.of(forecaster, "");
            List<Path> history = List.of(Run.history(folder, "mast", 20));
            Run.of("replay", Run.steps(history, 0, 10), farm.flags).ok();
            try (Child server = Child.windsift(folder, "opcua", "--opcua-port", 0, farm.flags);
                    Child scada = node(
                                    "opcua-watch.js", server.awaitMatch("(opc.tcp://[^,]+)"), "pki", "Connection/Kafka")
                            .awaitOutput("Connection/Kafka true");
                    Child browser = node(
                                    "outage.js",
                                    web.url() + "/",
                                    Files.createDirectories(
                                            Path.of("target/screenshots").toAbsolutePath()))
                            .awaitOutput("watching")) {
                broker.kill();
                await().atMost(Child.PATIENCE).until(() -> web.statusOf("/health/ready") == 503);
                assertThat(web.statusOf("/health/live")).isEqualTo(200);
                await().atMost(Child.PATIENCE).until(() -> web.metric("windsift_kafka_connected") == 0);
                assertThat(web.metric("windsift_lag_records")).isNaN();
                forecaster.awaitOutput("WARN  Not ready. Kafka does not answer");
                scada.awaitOutput("Connection/Kafka false");
                browser.awaitOutput("saw the banner");

                broker.start();
                await().atMost(Child.PATIENCE)
                        .untilAsserted(() -> assertThat(web.statusOf("/health/ready"))
                                .as(forecaster::output)
                                .isEqualTo(200));
                scada.awaitMatch("(?s)(Kafka false.*Kafka true)");
                browser.succeed();
            }
            Run.of("replay", Run.steps(history, 10, 20), farm.flags).ok();
            farm.assertForecastsAre(Run.backtestFrom(0, history), forecaster);
        }
    }

    @Test
    void aBusyBrokerIsWaitedFor() throws Exception {
        try (var broker = new LocalBroker(folder);
                Farm farm = broker.application()) {
            var answer = CompletableFuture.supplyAsync(
                    farm.cluster::reach, CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS));

            broker.freezeFor(Duration.ofSeconds(10));

            assertThat(answer.get()).isEqualTo(farm.cluster.reach());
        }
    }

    /** Asks for a broker with next to no heap left. */
    static final class WithFullHeap {
        private WithFullHeap() {}

        public static void main(String[] arguments) {
            var cluster = new Cluster(Map.of(Cluster.BOOTSTRAP, arguments[0]));
            List<byte[]> ballast = new ArrayList<>();
            for (Runtime heap = Runtime.getRuntime();
                    heap.totalMemory() - heap.freeMemory() < 0.88 * heap.maxMemory();
                    System.gc()) {
                ballast.add(new byte[1 << 20]);
            }
            try {
                cluster.reach();
            } finally {
                Reference.reachabilityFence(ballast);
            }
        }
    }

    @Test
    void aFullHeapIsNotBlamedOnKafka() throws Exception {
        try (var child = new Child(
                folder,
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:+UseSerialGC",
                "-Xmx100m",
                "-Xmn4m",
                "-cp",
                System.getProperty("java.class.path"),
                WithFullHeap.class.getName(),
                "127.0.0.1:" + TestKafka.freePort())) {
            child.awaitOutput("heap is full");
        }
    }

    @Test
    void anOldDiskDoesNotBringBackASensorWhoseDeletionKafkaHasDropped() throws Exception {
        try (var own = new EmbeddedKafka(
                        folder.resolve("kafka"), TestKafka.freePort(), Map.of("log.cleaner.backoff.ms", "200"));
                var farm = new Farm(
                        folder,
                        own.address(),
                        kafka.registry.url(),
                        "partitions",
                        "1",
                        "topic.delete.retention.ms",
                        "100",
                        "topic.segment.ms",
                        "100",
                        "topic.min.cleanable.dirty.ratio",
                        "0")) {
            Child first = farm.start("old", Run.SMALL).awaitOutput("Forecasting");
            Run.of("replay", Run.history(folder, "gone", 5), farm.flags).ok();
            first.terminate().succeed();
            Child second = farm.start("new", Run.SMALL).awaitOutput("Forecasting");
            Run.of("forget", "gone", farm.flags).ok();
            try (var publisher = new Publisher(farm.cluster)) {
                var step = new AtomicInteger();
                await().atMost(Child.PATIENCE)
                        .pollInterval(Duration.ofMillis(500))
                        .until(() -> {
                            publisher.send(new WindReading(
                                    "kept", Run.timeOf(step.getAndIncrement()), 5.0, null, 600.0, null, null, null));
                            publisher.flush();
                            return !keysIn(farm, farm.name + "-watch-changelog").contains("gone");
                        });
            }
            second.terminate().succeed();

            Web web = Web.of(farm.start("old", Run.SMALL).awaitOutput("Forecasting"), "");

            assertThat(web.json("/api/sensors").findValuesAsText("sensor_id")).containsExactly("kept");
        }
    }

    private static List<String> keysIn(Farm farm, String topic) {
        List<String> keys = new ArrayList<>();
        try (var follower = new Follower(farm.cluster, topic, true)) {
            for (BooleanSupplier end = follower.presentEnd(); !end.getAsBoolean(); ) {
                follower.records().forEach(record -> keys.add(new String(record.key(), UTF_8)));
            }
        }
        return keys;
    }

    @Test
    void theLagIsTheWholeBacklogAndAWaitForTheRegistryIsNotReady() throws Exception {
        var registry = new EmbeddedRegistry(folder.resolve("registry.json"), 0);
        try (var farm = new Farm(folder, kafka.bootstrap, registry.url())) {
            Web web = Web.of(farm.start("state").awaitOutput("Forecasting"), "");
            assertThat(new Web(registry.url(), "").json("/subjects").toString())
                    .contains(".forecasts-value")
                    .doesNotContain(".readings");
            try (var publisher = new Publisher(farm.cluster)) {
                registry.close();
                int sent = 0;
                for (int backlog : List.of(100, 10_100)) {
                    for (; sent < backlog; sent++) {
                        publisher.send(new WindReading("mast", Run.timeOf(sent), 5.0, null, 600.0, null, null, null));
                    }
                    publisher.flush();
                    await().atMost(Child.PATIENCE).until(() -> web.metric("windsift_lag_records") == backlog);
                }
            }
            await().atMost(Child.PATIENCE)
                    .until(() ->
                            web.json("/api/status").path("trouble").asText().equals("registry"));
            assertThat(web.statusOf("/health/ready")).isEqualTo(503);
        }
    }

    @Test
    void theDeathOfTheWatermarksThreadFailsLiveness() throws Exception {
        var isBroken = new AtomicBoolean();
        InstantSource clock = () -> {
            if (isBroken.get() && Thread.currentThread().getName().equals("watermark")) {
                throw new OutOfMemoryError("made up");
            }
            return Instant.now();
        };
        try (Farm farm = application();
                var service = inProcess(farm, clock)) {
            var web = new Web(service.url().replaceFirst("/$", ""), "");
            await().atMost(Child.PATIENCE).until(service::isReady);
            assertThat(web.statusOf("/health/live")).isEqualTo(200);
            isBroken.set(true);
            await().atMost(Child.PATIENCE).until(() -> web.statusOf("/health/live") == 503);
            assertThatThrownBy(service::requireAlive).hasMessageContainingAll("watermark", "made up");
        }
    }

    @Test
    void aStreamThreadThatHangsFailsReadinessAndThenLiveness() throws Exception {
        var hang = new CompletableFuture<Void>();
        var hasStarted = new AtomicBoolean();
        InstantSource clock = () -> {
            if (hasStarted.get() && Thread.currentThread().getName().contains("StreamThread")) {
                hang.join();
            }
            return Instant.now();
        };
        try (Farm farm = application();
                var service = inProcess(farm, clock)) {
            var web = new Web(service.url().replaceFirst("/$", ""), "");
            await().atMost(Child.PATIENCE).until(service::isReady);
            hasStarted.set(true);
            Run.of("replay", Run.history(folder, "mast", 5), "--wait", "0s", farm.flags)
                    .ok();
            await().atMost(Child.PATIENCE)
                    .until(() ->
                            web.json("/api/status").path("trouble").asText().equals("hanging"));
            assertThat(web.statusOf("/health/live")).isEqualTo(200);
            await().atMost(Child.PATIENCE).until(() -> web.statusOf("/health/live") == 503);
            assertThatThrownBy(service::requireAlive).hasMessageContainingAll("StreamThread", "hangs");
        } finally {
            hang.complete(null);
        }
    }

    private ForecastService inProcess(Farm farm, InstantSource clock) {
        var stream = new StreamSettings(Map.of(
                "application.id",
                farm.name,
                "http.port",
                "0",
                "state.dir",
                folder.toString(),
                "max.poll.interval.ms",
                "20000"));
        return ForecastService.start(Settings.defaults(), Optional.empty(), stream, farm.cluster, clock);
    }

    @Test
    void aJsonLogIsAllJsonAndNamesARejectedSensorOnce() throws Exception {
        try (Farm farm = application();
                var producer = farm.cluster.producer(new StringSerializer())) {
            Child forecaster = farm.start("state", "--set", "log.format=json", "--set", "log.level=info")
                    .awaitOutput("Forecasting");
            for (int i = 0; i < 50; i++) {
                producer.send(new ProducerRecord<>(
                                farm.cluster.readingsTopic(),
                                "{\"sensor_id\":\"mast \\\"9\\\"\",\"timestamp\":\"noon\",\"wind_speed\":3}"))
                        .get();
            }
            await().atMost(Child.PATIENCE).until(() -> farm.rejections().size() == 50);
            assertThat(farm.start("state").awaitOutput("ERROR").output())
                    .containsPattern(
                            "^\\d{4}-\\S+Z ERROR state.dir state cannot be used: another instance is using it");

            List<JsonNode> entries = new ObjectMapper()
                    .readerFor(JsonNode.class)
                    .<JsonNode>readValues(forecaster.terminate().succeed())
                    .readAll();
            assertThat(entries).hasSizeGreaterThan(20).allSatisfy(entry -> {
                assertThat(Instant.parse(entry.path("time").asText())).isAfter(Instant.EPOCH);
                assertThat(entry.path("level").asText()).isIn("INFO", "WARN", "ERROR");
            });
            assertThat(entries)
                    .filteredOn(entry ->
                            entry.path("message").asText().startsWith("Rejected a record of mast \"9\" as unreadable"))
                    .hasSize(1);
        }
    }

    @Test
    void afterItsOffsetsHaveExpiredAForecasterGoesOnWhereItWasKilled() throws Exception {
        List<Path> history = List.of(Run.history(folder, "mast", 60));
        try (Farm farm = application();
                Admin admin = farm.cluster.admin()) {
            Child first = farm.start("state", Run.SMALL).awaitOutput("Forecasting");
            // Read a second time, these would forget the sensor again, and publish its steps twice.
            Run.of("replay", history, farm.flags).ok();
            Run.of("forget", "mast", farm.flags).ok();
            Run.of("replay", Run.steps(history, 0, 30), farm.flags).ok();
            farm.awaitForecasts(90);
            first.close();
            farm.forgetForecasts();
            // This is what the broker does to a group that has been empty for offsets.retention.minutes.
            await().atMost(Child.PATIENCE)
                    .ignoreException(ExecutionException.class)
                    .until(() ->
                            admin.deleteConsumerGroups(List.of(farm.name)).all().get() == null);

            Run.of("replay", Run.steps(history, 30, 60), farm.flags).ok();
            Child second = farm.start("state", Run.SMALL).awaitOutput("had lost its offsets");
            Web web = Web.of(second, "");
            farm.awaitForecasts(30);
            await().atMost(Child.PATIENCE).until(() -> web.metric("windsift_lag_records") == 0);
            farm.assertForecastsAre(Run.backtestFrom(30, history, Run.SMALL), second);
        }
    }

    @Test
    void opcUaTellsSubscribersOfStalenessAndDropsAForgottenSensorForGood() throws Exception {
        try (Farm farm = application();
                var publisher = new Publisher(farm.cluster)) {
            farm.start("state", "--step", "15s").awaitOutput("Forecasting");
            Instant now = Instant.ofEpochSecond(Instant.now().getEpochSecond() / 15 * 15)
                    .plusSeconds(15);
            List.of("kept", "gone")
                    .forEach(id -> publisher.send(new WindReading(id, now, 6.0, null, 15.0, null, null, null)));
            farm.awaitForecasts(2);
            try (Child server = Child.windsift(folder, "opcua", "--opcua-port", 0, farm.flags);
                    Child scada = node(
                            "opcua-watch.js",
                            server.awaitMatch("(opc.tcp://[^,]+)"),
                            "pki",
                            "Sensors/kept/H01/Speed",
                            "Sensors/kept/Stale",
                            "Sensors/gone/Stale")) {
                scada.awaitOutput("Sensors/gone/Stale false");
                Run.of("forget", "gone", farm.flags).ok();
                scada.awaitOutput("Sensors/gone/Stale null BadNodeIdUnknown");
                String staleAt = now.plusSeconds(45).toString().replace("Z", ".000Z");
                scada.awaitOutput("Sensors/kept/H01/Speed 6 UncertainLastUsableValue " + staleAt)
                        .awaitOutput("Sensors/kept/Stale true Good " + staleAt);
            }
            try (Child restarted = Child.windsift(folder, "opcua", "--opcua-port", 0, farm.flags)) {
                restarted.awaitOutput("Serving 1 sensors");
            }
        }
    }
}
