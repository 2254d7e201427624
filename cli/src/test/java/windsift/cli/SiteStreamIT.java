package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several sources, neighbours' runs and the site model's fits on a real broker. */
@Tag("long")
class SiteStreamIT {
    private static final List<String> IDS = List.of("a", "b", "c");
    private static final List<String> MODEL =
            List.of("--model", "light", "--step", "1h", "--horizon", "12", "--set", "checkpoint=50");
    private static final int HOURS = 900;

    @TempDir
    Path folder;

    private static double wind(int site, int hour) {
        return 8 + 3 * Math.sin((hour - site) / 7.0) + 2 * Math.sin(hour * hour / 9000.0);
    }

    private Path readings() throws IOException {
        var random = new Random(1);
        var text = new StringBuilder("sensor_id,timestamp,wind_speed,power_kw\n");
        for (int hour = 0; hour < HOURS; hour++) {
            for (int site = 0; site < IDS.size(); site++) {
                double speed = wind(site, hour) + 0.5 * random.nextGaussian();
                text.append(String.format(
                        Locale.ROOT,
                        "%s,%s,%s,%.1f%n",
                        IDS.get(site),
                        Run.timeOf(6 * hour),
                        site == 2 ? "" : Math.round(100 * speed) / 100.0,
                        10 * speed * speed));
            }
        }
        return Files.writeString(folder.resolve("readings.csv"), text);
    }

    /** Each member has two heights of its own. The farm has a further source, which starts late and has one run in km/h. */
    private Path runs() throws IOException {
        var random = new Random(2);
        var text = new StringBuilder("sensor_id,source,height,issued,valid,wind_speed\n");
        for (int issued = 0; issued < HOURS; issued += 12) {
            for (int series = 0; series < (issued < 300 ? 6 : 7); series++) {
                for (int hour = issued - 1; hour < issued + 36; hour++) {
                    double speed = (series == 6 && issued == 600 ? 3.6 : 1)
                            * Math.abs(wind(series % 3, hour) + random.nextGaussian());
                    text.append(String.format(
                            Locale.ROOT,
                            "%s,%d,%s,%s,%.2f%n",
                            series == 6 ? "park,gfs" : IDS.get(series % 3) + ",icon",
                            series < 3 ? 10 : 100,
                            Run.timeOf(6 * issued),
                            Run.timeOf(6 * hour),
                            speed));
                }
            }
        }
        return Files.writeString(folder.resolve("runs.csv"), text);
    }

    @Test
    void underRandomKillsTheStreamEqualsTheBacktestAndShowsItsSources() throws Exception {
        Path farms = Files.writeString(folder.resolve("farms.csv"), "farm_id,sensor_id\npark,a\npark,b\npark,c\n");
        List<Object> files = List.of(readings(), "--weather", runs(), "--farms", farms);
        assertThat(Run.of(
                                "backtest",
                                files,
                                MODEL,
                                "--out",
                                folder.resolve("out.csv"),
                                "--power-out",
                                folder.resolve("power.csv"))
                        .ok()
                        .out())
                .contains("Weather sources", "gfs at 100 m", "icon at 10 m");
        try (var kafka = new TestKafka(folder);
                var farm = new Farm(
                        folder,
                        kafka.bootstrap,
                        kafka.registry.url(),
                        "partitions",
                        "4",
                        "weather.topic",
                        "weather" + UUID.randomUUID(),
                        "power.topic",
                        "power" + UUID.randomUUID())) {
            List<Object> flags = List.of(MODEL, "--farms", farms);
            Child[] instances = farm.startTwo(flags);
            Run.of("replay", files, "--wait", "0s", farm.flags).ok();
            farm.killAtRandom(instances, flags, HOURS / 3);
            farm.assertForecastsAre(folder.resolve("out.csv"));
            farm.assertPowersAre(Run.withoutOutcomes(Files.readString(folder.resolve("power.csv"))));

            Web web = Web.of(instances[0].awaitOutput("Forecasting"), "");
            for (String id : IDS) {
                await().atMost(Child.PATIENCE)
                        .untilAsserted(
                                () -> assertThat(web.json("/api/sources/" + id).path("sources"))
                                        .hasSize(3)
                                        .allMatch(it -> it.path("skill").asDouble() > 20));
            }
            assertThat(web.get("/api/sources/nobody").statusCode()).isEqualTo(404);
        }
    }
}
