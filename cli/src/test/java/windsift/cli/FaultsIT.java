package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.WindReading;
import windsift.cluster.GroupProgress;
import windsift.embedded.EmbeddedKafka;
import windsift.embedded.EmbeddedRegistry;
import windsift.feed.Publisher;
import windsift.history.History;
import windsift.history.ReadOptions;
import windsift.wire.PlainJson;

/** Strikes real processes while they have work left, and then expects the backtest's forecasts, each exactly once. */
@Tag("long")
class FaultsIT {
    // Many trials make each step slow enough for a fault to find work in hand.
    private static final List<String> MODEL =
            List.of("--window", "48", "--modes", "3", "--trials", "300", "--horizon", "4");
    private static final int STEPS = 420;
    private static final int FORECASTS = 4 * (STEPS - 22);
    private static final int KAFKA_PORT = TestKafka.freePort();
    private static final int REGISTRY_PORT = TestKafka.freePort();

    @TempDir
    static Path shared;

    @AutoClose
    static Child broker;

    private static final List<Path> files = new ArrayList<>();
    private static Path expected;

    @TempDir
    Path folder;

    @BeforeAll
    static void prepare() throws IOException {
        for (String id : List.of("north", "south", "east", "west")) {
            files.add(Run.history(shared, id, STEPS));
        }
        expected = shared.resolve("expected.csv");
        Run.of("backtest", files, MODEL, "--out", expected).ok();
        startBroker();
    }

    private static void startBroker() throws IOException {
        broker = Child.windsift(shared, "broker", "--kafka-port", KAFKA_PORT, "--registry-port", REGISTRY_PORT)
                .awaitOutput("Kafka is ready");
    }

    private Farm loadedFarm(String... settings) {
        var farm = new Farm(folder, "127.0.0.1:" + KAFKA_PORT, "http://127.0.0.1:" + REGISTRY_PORT, settings);
        Run.of("replay", files, farm.flags).ok();
        return farm;
    }

    private static int assertWorkRemains(Farm farm) {
        int done = farm.forecasts().size();
        assertThat(done).as("forecasts committed when the fault struck").isBetween(1, FORECASTS - 1);
        return done;
    }

    @Test
    void aKillBetweenCheckpointsAndThenALostStateDirectory() throws Exception {
        try (Farm farm = loadedFarm()) {
            Child first = farm.start("state", MODEL);
            farm.awaitForecasts(200);
            first.close();
            int done = assertWorkRemains(farm);

            Child second = farm.start("state", MODEL);
            farm.awaitForecasts(done + 300);
            second.close();
            assertWorkRemains(farm);

            farm.assertForecastsAre(expected, farm.start("empty", MODEL));
        }
    }

    @Test
    void aKillWhileWeatherRunsWaitForTheirSteps() throws Exception {
        Path runs = Run.weather(folder, List.of("north", "south", "west"), STEPS);
        try (Farm farm = new Farm(
                folder,
                "127.0.0.1:" + KAFKA_PORT,
                "http://127.0.0.1:" + REGISTRY_PORT,
                "weather.topic",
                "killed.weather")) {
            Run.of("replay", files, "--weather", runs, farm.flags).ok();
            Child first = farm.start("state", MODEL);
            farm.awaitForecasts(400);
            first.close();
            assertWorkRemains(farm);

            farm.assertForecastsAre(Run.backtestFrom(0, files, MODEL, "--weather", runs), farm.start("state", MODEL));
        }
    }

    @Test
    void aKillInTheMiddleOfARebuildAndThenALostStateDirectory() throws Exception {
        int change = 400;
        try (Farm farm = new Farm(folder, "127.0.0.1:" + KAFKA_PORT, "http://127.0.0.1:" + REGISTRY_PORT)) {
            Run.of("replay", Run.steps(files, 0, change), farm.flags).ok();
            Child light = farm.start("state", "--model", "light");
            farm.awaitForecasts(4 * (change - 22));
            light.terminate().succeed();
            farm.forgetForecasts();
            Run.of("replay", Run.steps(files, change, STEPS), farm.flags).ok();

            Child rebuilding = farm.start("state", MODEL);
            Web web = Web.of(rebuilding, "");
            farm.awaitForecasts(1);
            assertThat(web.metric("windsift_behind_sensors")).isPositive();
            assertThat(web.metric("windsift_rebuilds_total{cause=\"settings\"}"))
                    .isPositive();
            rebuilding.close();
            assertThat(farm.forecasts()).hasSizeLessThan(4 * (STEPS - change));

            long read = offsetsOfSensorTasks(farm);
            // No reading follows, so only what is stored can tell the next instance that forecasts are owed.
            farm.assertForecastsAre(Run.backtestFrom(change, files, MODEL), farm.start("empty", MODEL));
            // Only a transaction with offsets is refused to an instance that has lost its tasks.
            assertThat(offsetsOfSensorTasks(farm)).isGreaterThan(read);
        }
    }

    private static long offsetsOfSensorTasks(Farm farm) {
        try (var admin = farm.cluster.admin()) {
            return farm
                    .cluster
                    .answer(admin.listConsumerGroupOffsets(farm.name).partitionsToOffsetAndMetadata())
                    .entrySet()
                    .stream()
                    .filter(offset -> offset.getKey().topic().endsWith(GroupProgress.REPARTITION_SUFFIX))
                    .mapToLong(offset -> offset.getValue().offset())
                    .sum();
        }
    }

    @Test
    void aSecondInstanceThatJoinsAndDies() throws Exception {
        try (Farm farm = new Farm(
                folder, "127.0.0.1:" + KAFKA_PORT, "http://127.0.0.1:" + REGISTRY_PORT, "num.standby.replicas", "1")) {
            Child first = farm.start("first", MODEL);
            first.awaitOutput("Forecasting");
            // Paced, so that readings are still coming when the second instance is at work.
            var replay = CompletableFuture.supplyAsync(() -> Run.of("replay", files, farm.flags, "--speed", 600 * 7));
            farm.awaitForecasts(40);
            Child second = farm.start("second", MODEL);
            Web web = Web.of(second, "");
            await().atMost(Child.PATIENCE).until(() -> web.metric("windsift_forecasts_total") > 20);
            second.close();
            assertWorkRemains(farm);
            replay.join().ok();
            farm.assertForecastsAre(expected, first);
        }
    }

    @Test
    void aBrokerThatIsKilledAndComesBack() throws Exception {
        try (Farm farm = loadedFarm()) {
            Child forecaster = farm.start("state", MODEL);
            farm.awaitForecasts(200);
            assertWorkRemains(farm);
            broker.close();
            startBroker();
            farm.assertForecastsAre(expected, forecaster);
        }
    }

    @Test
    void aRegistryOutageThatOutlastsTheTransactionTimeout() throws Exception {
        int port = TestKafka.freePort();
        Path store = folder.resolve("registry.json");
        var registry = new EmbeddedRegistry(store, port);
        try (Farm farm = new Farm(folder, "127.0.0.1:" + KAFKA_PORT, registry.url(), "transaction.timeout.ms", "5000");
                var publisher = new Publisher(farm.cluster);
                History history = new History(files, ReadOptions.NONE, note -> {}, line -> {})) {
            Child forecaster = farm.start("state", MODEL).awaitOutput("Forecasting");
            // JSON needs no registry, so a transaction is open when the first Avro record has to wait for it.
            Iterator<WindReading> readings = history.inTimeOrder();
            try (var json = farm.cluster.producer(new StringSerializer())) {
                for (int i = 0; i < 400; i++) {
                    WindReading reading = readings.next();
                    json.send(new ProducerRecord<>(
                                    farm.cluster.readingsTopic(),
                                    reading.getSensorId().toString(),
                                    PlainJson.write(reading)))
                            .get();
                    if (i == 100) {
                        farm.awaitForecasts(1);
                        registry.close();
                    }
                }
            }
            readings.forEachRemaining(publisher::send);
            publisher.flush();
            forecaster.awaitOutput("Readings wait until it answers");
            Thread.sleep(9000);

            try (var unused = new EmbeddedRegistry(store, port)) {
                assertThat(assertWorkRemains(farm)).isLessThan(FORECASTS / 2);
                farm.assertForecastsAre(expected, forecaster);
            }
        }
    }

    @Test
    void saslSettingsPassThroughAndNoSecretReachesALog() throws Exception {
        String login =
                "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"ops\" password=\"s3cret\"";
        try (var kafka = new EmbeddedKafka(
                        folder.resolve("kafka"),
                        TestKafka.freePort(),
                        Map.of(
                                "listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                                "sasl.enabled.mechanisms", "PLAIN",
                                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                                "listener.name.client.plain.sasl.jaas.config", login + " user_ops=\"s3cret\";"));
                Farm farm = new Farm(
                        folder,
                        kafka.address(),
                        "http://ops:s3cret@127.0.0.1:" + REGISTRY_PORT,
                        "security.protocol",
                        "SASL_PLAINTEXT",
                        "sasl.mechanism",
                        "PLAIN",
                        "sasl.jaas.config",
                        login + ";",
                        "ssl.key.password",
                        "s3cret")) {
            Run.of("replay", Run.history(folder, "m", 20), farm.flags).ok();
            Child forecaster = farm.start("state", "--set", "log.level=debug");
            farm.awaitForecasts(20);
            assertThat(forecaster.terminate().succeed())
                    .contains("sasl.jaas.config = [hidden]")
                    .doesNotContain("s3cret");

            Run wrong = Run.of(
                    "tail", farm.flags, "--set", "admin.sasl.jaas.config=" + login.replace("s3cret", "wr0ng") + ";");
            wrong.refused(1, "Authentication failed");
            Run malformed = Run.of(
                    "tail", farm.flags, "--set", "consumer.sasl.jaas.config=" + login.replace("password=", "") + ";");
            malformed.refused(2, "sasl.jaas.config");
            assertThat(wrong.err() + malformed.err()).doesNotContain("wr0ng", "s3cret");
        }
    }
}
