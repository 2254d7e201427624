package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a crane's supervisor sees on a phone, and a control room over OPC UA and in the metrics, while sensors fail in every way. */
@Tag("long")
class CraneIT {
    private static final int STEPS = 120;
    private static final String TOKEN = "a-token-that-is-long-enough";

    @TempDir
    Path folder;

    /** The step after the last reading has begun at most some minutes ago, so nothing turns stale within the test. */
    private final Instant end = Instant.ofEpochSecond(Instant.now().getEpochSecond() / 600 * 600);

    private String rows(String id, int from, int until, IntToDoubleFunction speed, boolean hasPower) {
        return IntStream.range(from, until)
                .mapToObj(step -> {
                    double mean = speed.applyAsDouble(step) + 0.3 * Math.sin(step * step);
                    return String.format(
                            Locale.ROOT,
                            "%s,%s,%.2f,%.2f,%s%n",
                            id,
                            end.plusSeconds(600L * (step - STEPS)),
                            mean,
                            1.4 * mean,
                            hasPower ? Math.round(10 * mean * mean) : "");
                })
                .collect(Collectors.joining());
    }

    private void replay(Farm farm, String... rows) throws IOException {
        Path file = Files.writeString(
                folder.resolve("readings.csv"),
                "sensor_id,timestamp,wind_speed,wind_gust,power_kw\n" + String.join("", rows));
        Run.of("replay", file, "--wait", "0s", farm.flags).ok();
    }

    private Child node(String script, Object... arguments) throws IOException {
        return new Child(folder, "node", Path.of("src/test/js", script).toAbsolutePath(), List.of(arguments));
    }

    @Test
    void noPageNodeOrMetricMisleads() throws Exception {
        Path farms = Files.writeString(folder.resolve("farms.csv"), "farm_id,sensor_id\npark,t1\npark,t2\npark,vane\n");
        Path rules = Files.writeString(
                folder.resolve("rules.csv"), AlertBacktestTest.HEADER + "crane,,gust,above,15,2h,0.2\n");
        try (var kafka = new TestKafka(folder);
                var farm = new Farm(folder, kafka.bootstrap, kafka.registry.url())) {
            List<Object> flags = List.of(
                    "--model",
                    "light",
                    "--horizon",
                    12,
                    "--thresholds",
                    15.5,
                    "--farms",
                    farms,
                    "--alerts",
                    rules,
                    "--set",
                    "http.token=" + TOKEN);
            try (Child waiting =
                    farm.start("state", flags, "--set", "farm.wait=1h").awaitOutput("Forecasting")) {
                Web web = Web.of(waiting, TOKEN);
                replay(farm, rows("t1", 0, 5, step -> 6, true));
                await().atMost(Child.PATIENCE)
                        .until(() -> web.json("/api/sensors").path("total").asInt() == 1);
                assertThat(web.get("/api/sensors/t1").body()).contains("catching up");
                assertThat(web.statusOf("/api/sensors/t1")).isEqualTo(503);
                assertThat(web.json("/api/farms/park").path("members")).hasSize(3);
            }
            Child forecaster = farm.start("state", flags, "--set", "farm.wait=5s", "--alerts-out", "alerts.csv")
                    .awaitOutput("Forecasting");
            Web web = Web.of(forecaster, TOKEN);
            replay(
                    farm,
                    rows("t1", 5, STEPS, step -> 6, true),
                    rows("t2", 0, STEPS - 1, step -> 6, true),
                    rows("vane", 0, STEPS, step -> 6, false),
                    rows("mast", 0, STEPS, step -> 5 + step / 20.0, false),
                    rows("spiky", 0, STEPS, step -> step == STEPS - 1 ? 45 : 5, false),
                    rows("stopped", 0, STEPS - 30, step -> 5, false),
                    rows("early", 0, STEPS + 3, step -> 5, false));
            await().atMost(Child.PATIENCE).untilAsserted(() -> {
                assertThat(web.json("/api/farms/park").at("/forecast/missing")).hasSize(1);
                assertThat(web.json("/api/alerts?state=open").path("alerts"))
                        .map(it ->
                                it.path("id").asText() + " " + it.path("state").asText())
                        .containsSubsequence("mast raised", "spiky unknown", "stopped unknown");
            });
            assertThat(web.get("/metrics").body())
                    .contains("windsift_open_alert{id=\"mast\",rule=\"crane\",state=\"raised\"} 1");
            assertThat(web.statusOf("/api/alerts?state=on")).isEqualTo(400);

            try (Child browser = node(
                    "crane.js",
                    web.url() + "/",
                    TOKEN,
                    Files.createDirectories(Path.of("target/screenshots").toAbsolutePath()))) {
                browser.succeed();
            }
            try (Child server = Child.windsift(folder, "opcua", "--opcua-port", 0, farm.flags);
                    Child scada = node(
                            "opcua-watch.js",
                            server.awaitMatch("(opc.tcp://[^,]+)"),
                            "pki",
                            "Alerts/mast/crane/Raised",
                            "Alerts/stopped/crane/Raised",
                            "Alerts/stopped/crane/State")) {
                scada.awaitOutput("mast/crane/Raised true Good").awaitOutput("stopped/crane/State unknown Good");
                assertThat(scada.awaitMatch("stopped/crane/Raised \\S+ (\\S+)")).isEqualTo("BadNoData");
            }
            forecaster.terminate().succeed();
            assertThat(Files.readAllLines(folder.resolve("alerts.csv")))
                    .filteredOn(row -> row.startsWith("mast,"))
                    .hasSize(STEPS);
        }
    }
}
