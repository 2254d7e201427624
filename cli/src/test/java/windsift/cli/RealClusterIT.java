package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.embedded.EmbeddedKafka;
import windsift.embedded.EmbeddedRegistry;

/** Kafka as a company runs it: encrypted, and on several brokers. */
@Tag("long")
class RealClusterIT {
    // Many trials make each step slow enough for the broker's death to find work in hand.
    private static final List<String> MODEL =
            List.of("--window", "48", "--modes", "3", "--trials", "300", "--horizon", "4");
    private static final String PASSWORD = "st0re-s3cret";
    private static final int STEPS = 420;

    @TempDir
    Path folder;

    private final List<Child> brokers = new ArrayList<>();

    @AfterEach
    void stopBrokers() {
        brokers.forEach(Child::close);
    }

    /** A key with a certificate for loopback. As a truststore, the same file trusts just that certificate. */
    private String keystore(String name) throws Exception {
        Path store = folder.resolve(name + ".p12");
        new Child(
                        folder,
                        Path.of(System.getProperty("java.home"), "bin", "keytool"),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=" + name,
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        store,
                        "-storepass",
                        PASSWORD)
                .succeed();
        return store.toString();
    }

    @Test
    void everyClientSpeaksTlsWithACertificateOfItsOwn() throws Exception {
        String store = keystore("site");
        Map<String, String> tls = Map.of(
                "ssl.keystore.location",
                store,
                "ssl.keystore.password",
                PASSWORD,
                "ssl.truststore.location",
                store,
                "ssl.truststore.password",
                PASSWORD);
        var broker = new HashMap<>(tls);
        broker.putAll(Map.of(
                "listener.security.protocol.map", "CLIENT:SSL,CONTROLLER:PLAINTEXT", "ssl.client.auth", "required"));
        String[] client = Stream.concat(tls.entrySet().stream(), Stream.of(Map.entry("security.protocol", "SSL")))
                .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                .toArray(String[]::new);
        List<Path> files = List.of(Run.history(folder, "north", 60));
        Path runs = Run.weather(folder, List.of("north"), 60);
        try (var kafka = new EmbeddedKafka(folder.resolve("kafka"), TestKafka.freePort(), broker);
                var registry = new EmbeddedRegistry(folder.resolve("registry.json"), 0);
                var farm = new Farm(folder, kafka.address(), registry.url(), client)) {
            Run.of("replay", files, "--weather", runs, farm.flags).ok();
            Child forecaster = farm.start("state", Run.SMALL, "--set", "log.level=info");
            farm.assertForecastsAre(Run.backtestFrom(0, files, Run.SMALL, "--weather", runs));
            assertThat(Web.of(forecaster, "").json("/api/past?id=north").path("forecasts"))
                    .hasSize(60);
            try (Child server = Child.windsift(folder, "opcua", "--opcua-port", 0, farm.flags)) {
                server.awaitOutput("Serving 1 sensors");
            }
            assertThat(forecaster.terminate().succeed()).doesNotContain(PASSWORD);

            Run.of("tail", farm.flags, "--set", "admin.ssl.truststore.location=" + keystore("stranger"))
                    .refused(1, "SSL handshake failed");
        }
    }

    @Test
    void theLeaderAmongThreeBrokersIsKilledAndStaysAway() throws Exception {
        String bootstrap = startThreeBrokers();
        List<Path> files = new ArrayList<>();
        for (String id : List.of("north", "south", "east", "west")) {
            files.add(Run.history(folder, id, STEPS));
        }
        List<String> expected = Run.backtestFrom(0, files, MODEL);
        try (var registry = new EmbeddedRegistry(folder.resolve("registry.json"), 0);
                var farm = new Farm(folder, bootstrap, registry.url(), "transaction.timeout.ms", "30000");
                Admin admin = farm.cluster.admin()) {
            await().atMost(Child.PATIENCE)
                    .until(() -> admin.describeCluster().nodes().get().size() == 3);
            Run.of("replay", files, farm.flags).ok();
            Child forecaster = farm.start("state", MODEL);
            farm.awaitForecasts(100);
            String topic = farm.cluster.forecastsTopic();
            int leader = admin.describeTopics(List.of(topic))
                    .allTopicNames()
                    .get()
                    .get(topic)
                    .partitions()
                    .get(0)
                    .leader()
                    .id();
            assertThat(farm.forecasts())
                    .as("committed when the broker died")
                    .hasSizeLessThan(expected.size() / 4 - 200);
            brokers.get(leader).close();

            farm.assertForecastsAre(expected);
            Web web = Web.of(forecaster, "");
            await().atMost(Child.PATIENCE).until(() -> web.statusOf("/health/ready") == 200);
            assertThat(admin.describeTopics(admin.listTopics().names().get())
                            .allTopicNames()
                            .get()
                            .values())
                    .allSatisfy(described -> assertThat(
                                    described.partitions().get(0).replicas())
                            .as(described.name())
                            .hasSize(3));
        }
    }

    /** Each is a controller too. Returns their addresses. */
    private String startThreeBrokers() throws IOException, InterruptedException {
        List<String> clients = Stream.generate(() -> "127.0.0.1:" + TestKafka.freePort())
                .limit(3)
                .toList();
        List<String> controllers = Stream.generate(() -> "127.0.0.1:" + TestKafka.freePort())
                .limit(3)
                .toList();
        String voters = IntStream.range(0, 3)
                .mapToObj(id -> id + "@" + controllers.get(id))
                .collect(Collectors.joining(","));
        String clusterId = Uuid.randomUuid().toString();
        for (int id = 0; id < 3; id++) {
            Path settings = Files.write(
                    folder.resolve("broker-" + id + ".properties"),
                    List.of(
                            "process.roles=broker,controller",
                            "node.id=" + id,
                            "controller.quorum.voters=" + voters,
                            "controller.listener.names=CONTROLLER",
                            "listeners=PLAINTEXT://" + clients.get(id) + ",CONTROLLER://" + controllers.get(id),
                            "log.dirs=" + folder.resolve("broker-" + id),
                            "min.insync.replicas=2",
                            "offsets.topic.num.partitions=3",
                            "transaction.state.log.num.partitions=3",
                            "log.cleaner.dedupe.buffer.size=16777216"));
            Child.mainClass(
                            folder,
                            "kafka.tools.StorageTool",
                            "format",
                            "--cluster-id",
                            clusterId,
                            "--config",
                            settings)
                    .succeed();
            brokers.add(Child.mainClass(folder, "kafka.Kafka", settings));
        }
        return String.join(",", clients);
    }
}
