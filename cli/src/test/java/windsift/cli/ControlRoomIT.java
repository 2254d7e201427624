package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.HorizonForecast;
import windsift.avro.WindForecast;
import windsift.avro.WindReading;
import windsift.feed.Publisher;

/** The tools of a control room against the real thing. {@code .ci/run} installs them. */
@Tag("long")
class ControlRoomIT {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final List<Object> CONTENT =
            List.of("--power-curve", ROOT.resolve("examples/power-curve.csv"), "--thresholds", "3,25");

    @TempDir
    Path folder;

    private Child node(String script, Object... arguments) throws IOException {
        return new Child(folder, "node", ROOT.resolve("cli/src/test/js/" + script), List.of(arguments));
    }

    @Test
    void theUnpackedArchivesDemoServesADashboardAndMetricsThatChromiumAndPrometheusAccept() throws Exception {
        String hostile = "<img src=x onerror=alert(1)>";
        Path archive;
        try (var built = Files.newDirectoryStream(Path.of("target"), "windsift-*.tar.gz")) {
            archive = built.iterator().next().toAbsolutePath();
        }
        new Child(folder, "tar", "xzf", archive, "--strip-components=1").succeed();
        try (var demo = new Child(
                Files.createDirectory(folder.resolve("elsewhere")),
                folder.resolve("bin/windsift"),
                "demo",
                "--http-port",
                0,
                "--alerts",
                Files.writeString(
                        folder.resolve("rules.csv"), AlertBacktestTest.HEADER + "wind,,speed,above,12,1h,0.3"),
                CONTENT)) {
            Web web = Web.of(demo, "");
            Run.of(
                            "replay",
                            Run.history(folder, "m", 5),
                            "--sensor",
                            hostile,
                            "--bootstrap-server",
                            demo.awaitMatch("Kafka is at (\\S+)"),
                            "--schema-registry",
                            demo.awaitMatch("registry at (\\S+)\\."))
                    .ok();
            try (var kcat = new Child(
                    folder, "kcat", "-P", "-b", demo.awaitMatch("Kafka is at (\\S+)"), "-t", "wind.readings")) {
                kcat.input("{\"sensor_id\":\"only-rejected\",\"timestamp\":\"<img src=x>\",\"wind_speed\":3}\n")
                        .succeed();
            }
            // The simulation's past takes a minute or more, and a browser would slow that down.
            await().atMost(Child.PATIENCE.multipliedBy(2))
                    .until(() -> web.json("/api/farms").at("/farms/0/cutoff").isTextual()
                            && !web.json("/api/farms").at("/farms/0/stale").asBoolean());
            try (Child browser = node(
                    "dashboard.js",
                    web.url() + "/",
                    hostile,
                    Files.createDirectories(ROOT.resolve("cli/target/screenshots")))) {
                browser.awaitOutput("waiting for the forecaster to stop");
                String metrics = web.get("/metrics").body();
                new Child(folder, "promtool", "check", "metrics").input(metrics).succeed();
                assertThat(Pattern.compile("windsift_\\w+")
                                .matcher(Files.readString(ROOT.resolve("docker/alerts.yml")))
                                .results())
                        .isNotEmpty()
                        .allSatisfy(name -> assertThat(metrics).contains("\n" + name.group()));
                // On a busy machine, the simulated sensors can fall behind for a while and be stale too.
                await().atMost(Child.PATIENCE).untilAsserted(() -> {
                    assertThat(web.metric("windsift_stale_sensors")).isOne();
                    assertThat(web.metric("windsift_retraining_seconds_count")).isPositive();
                });
                assertThat(demo.terminate().succeed()).doesNotContain("WARNING");
                browser.succeed();
            }
        }
    }

    @Test
    void theReportsFitAPhone() throws Exception {
        Run.of(
                        "backtest",
                        Park.write(folder, 300).arguments(),
                        Run.SMALL,
                        CONTENT,
                        "--report",
                        folder.resolve("backtest.html"))
                .ok();
        Run.of("decompose", Run.history(folder, "a".repeat(80), 140), "--report", folder.resolve("modes.html"))
                .ok();
        try (Child browser = node(
                "reports.js",
                Files.createDirectories(ROOT.resolve("cli/target/screenshots")),
                folder.resolve("backtest.html"),
                folder.resolve("modes.html"))) {
            browser.succeed();
        }
    }

    @Test
    void aLongReportMisleadsNobodyOnAPhoneOrOnPaper() throws Exception {
        List<Path> files =
                new ArrayList<>(List.of(Run.history(folder, "vane", 300), Run.history(folder, "x".repeat(120), 300)));
        for (int i = 0; i < 18; i++) {
            files.add(Run.history(folder, "t" + i, 100));
        }
        Path farms =
                Files.writeString(folder.resolve("farms.csv"), "farm_id,sensor_id\npark,t0\npark,vane\npark,absent\n");
        Run.of(
                        "backtest",
                        files,
                        Run.SMALL,
                        "--models",
                        "light,persistence",
                        "--farms",
                        farms,
                        "--power-curve",
                        "t0=" + CONTENT.get(1),
                        "--report",
                        folder.resolve("long.html"))
                .ok();
        Run.of("backtest", files.get(0), "--horizon", 1, "--model", "light", "--report", folder.resolve("one.html"))
                .ok();
        try (Child browser = node(
                "paper.js",
                folder.resolve("long.html"),
                folder.resolve("one.html"),
                Files.createDirectories(ROOT.resolve("cli/target/screenshots")))) {
            browser.succeed();
        }
    }

    @Test
    void theAlertRulesAndTheComposeFileAreValid() throws Exception {
        assertThat(new Child(folder, "promtool", "check", "rules", ROOT.resolve("docker/alerts.yml")).succeed())
                .contains("SUCCESS");
        new Child(folder, "promtool", "check", "config", "--syntax-only", ROOT.resolve("docker/prometheus.yml"))
                .succeed();
        String stack = new Child(
                        folder,
                        "env",
                        "WINDSIFT_HTTP_TOKEN=t",
                        "/usr/bin/docker-compose",
                        "-f",
                        ROOT.resolve("docker/compose.yml"),
                        "config")
                .succeed();
        assertThat(new YAMLMapper()
                        .readTree(stack)
                        .path("services")
                        .valueStream()
                        .filter(service -> service.has("build")))
                .as("services that build, and would race for a tag that they share")
                .hasSize(3)
                .noneMatch(service -> service.has("image"));
        Map<String, String> variables = new HashMap<>();
        Pattern.compile("(WINDSIFT_\\w+): '?([^'\\n]+)")
                .matcher(stack)
                .results()
                .forEach(setting -> variables.put(setting.group(1), setting.group(2)));
        assertThat(new Configuration(null, variables, Map.of(), format -> {})
                        .settings()
                        .step())
                .hasToString("10s");
        assertThat(Pattern.compile("(?m)^ +- (\\S*\\d+:\\d+)(/tcp)?$")
                        .matcher(stack)
                        .results()
                        .map(port -> port.group(1))
                        .filter(port -> !port.startsWith("kafka")))
                .hasSize(5)
                .allMatch(port -> port.startsWith("127.0.0.1:"));
    }

    @Test
    void anIndependentOpcUaClientSeesWhatIsOnTheTopicAndCannotWrite() throws Exception {
        try (var kafka = new TestKafka(folder);
                var farm = new Farm(
                        folder, kafka.bootstrap, kafka.registry.url(), "power.topic", "power" + UUID.randomUUID());
                var publisher = new Publisher(farm.cluster)) {
            farm.start(
                    "state",
                    CONTENT,
                    "--farms",
                    Files.writeString(folder.resolve("farms.csv"), "farm_id,sensor_id\npark,live/1\n"));
            Instant now = Instant.now().truncatedTo(ChronoUnit.MINUTES);
            publisher.send(
                    new WindReading("old", Instant.parse("2024-03-01T00:00:00Z"), 5.0, null, 600.0, null, null, null));
            publisher.send(new WindReading("live/1", now, 9.0, null, 600.0, null, null, null));
            publisher.send(new WindReading("grid", now, null, null, 600.0, null, 1500.0, null));
            farm.awaitForecasts(2);
            await().atMost(Child.PATIENCE).until(() -> farm.powers().size() == 2);
            Supplier<WindForecast> live = () -> farm.forecasts().stream()
                    .filter(forecast -> forecast.getSensorId().toString().equals("live/1"))
                    .reduce((earlier, later) -> later)
                    .orElseThrow();
            Function<Float, String> good = value -> String.format(
                    Locale.ROOT,
                    "%.4f Good %s",
                    value,
                    live.get().getCutoff().toString().replace("Z", ".000Z"));
            Supplier<HorizonForecast> second = () -> live.get().getHorizons().get(1);

            // The server starts after the forecasts were made, as after a restart.
            try (Child server = Child.windsift(folder, "opcua", "--opcua-port", 0, farm.flags);
                    Child client = node("opcua.js", server.awaitMatch("(opc.tcp://[^,]+)"), "client-pki")
                            .awaitOutput("notified")) {
                assertThat(client.output())
                        .contains(
                                "read live/1 Speed " + good.apply(second.get().getSpeed()),
                                "read live/1 Q90 " + good.apply(second.get().getQ90()),
                                "read live/1 Power "
                                        + good.apply(second.get().getPower().getExpected()),
                                "read live/1 Above3 "
                                        + good.apply(second.get()
                                                .getExceedances()
                                                .get(0)
                                                .getProbability()),
                                "read Farms park "
                                        + good.apply(second.get().getPower().getExpected()),
                                "read Meters grid " + good.apply(1500f),
                                "read old TargetTime 2024-03-01T00:20:00.000Z UncertainLastUsableValue",
                                "write BadUserAccessDenied",
                                "analog Sensors/live%2F1/H02/Speed AnalogItemType m/s 5067859 0 50",
                                "analog Sensors/live%2F1/H02/Above3 AnalogItemType 1 4404786 0 1",
                                "analog Meters/grid/MeasuredPower AnalogItemType kW 4937556 ",
                                "deadband Good",
                                "build windsift "
                                        + Child.windsift(folder, "--version")
                                                .succeed()
                                                .strip()
                                                .replace("windsift ", ""))
                        .containsPattern("uri urn:.+:windsift:\\d+");
                publisher.send(new WindReading("live/1", now.plusSeconds(600), 12.0, null, 600.0, null, null, null));
                farm.awaitForecasts(3);
                client.awaitOutput("notified " + good.apply(second.get().getSpeed()));
                server.terminate().succeed();
            }
            withALoginOnlyATrustedEncryptedClientWithThePasswordGetsIn(farm);
        }
    }

    private void withALoginOnlyATrustedEncryptedClientWithThePasswordGetsIn(Farm farm) throws Exception {
        try (Child server = Child.windsift(
                folder,
                "opcua",
                "--opcua-port",
                0,
                farm.flags,
                "--set",
                "opcua.advertised=localhost",
                "--set",
                "opcua.user=scada",
                "--set",
                "opcua.password=s3cret")) {
            String url = server.awaitMatch("(opc.tcp://localhost:\\d+)");
            BiConsumer<List<String>, String> refused = (login, why) -> assertThatCode(() -> {
                        try (Child client = node("opcua.js", url, "client-pki", login)) {
                            assertThat(client.awaitExit()).isNotZero();
                            assertThat(client.output()).containsPattern(why).doesNotContain("read live");
                        }
                    })
                    .doesNotThrowAnyException();
            refused.accept(List.of("scada", "s3cret"), "(?i)security|rejected");
            try (var rejected = Files.list(folder.resolve("windsift-pki/rejected"))) {
                Path certificate = rejected.findFirst().orElseThrow();
                Files.move(
                        certificate,
                        folder.resolve("windsift-pki/trusted/certs").resolve(certificate.getFileName()));
            }
            refused.accept(List.of(), "(?i)endpoint|security");
            refused.accept(List.of("scada"), "(?i)anonymous");
            refused.accept(List.of("scada", "guess"), "BadUserAccessDenied|BadIdentityToken");
            try (Child client = node("opcua.js", url, "client-pki", "scada", "s3cret")) {
                client.awaitOutput("notified 1");
            }
        }
    }
}
