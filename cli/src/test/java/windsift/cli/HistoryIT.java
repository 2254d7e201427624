package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What goes in by {@code replay --warm} is learned, kept, and comes out by {@code export}. */
class HistoryIT {
    private static final Instant START = Instant.parse("2023-01-01T00:00:00Z");
    private static final List<String> MODEL = List.of("--model", "light", "--horizon", "3");

    @TempDir
    static Path shared;

    static TestKafka kafka;

    @TempDir
    Path folder;

    @BeforeAll
    static void startKafka() throws IOException {
        kafka = new TestKafka(shared);
    }

    @AfterAll
    static void stopKafka() throws Exception {
        kafka.close();
    }

    private static Instant at(int step) {
        return START.plus(Duration.ofMinutes(10L * step));
    }

    private Path steps(int from, int until) throws IOException {
        return Files.writeString(
                Files.createTempFile(folder, "steps", ".csv"),
                IntStream.range(from, until)
                        .mapToObj(step -> {
                            double speed = Math.round(
                                            80 + 30 * Math.sin(step / 50.0) + new Random(31L * step * step).nextInt(9))
                                    / 10.0;
                            String row = "," + at(step) + "," + speed + "," + (step % 3600) / 10.0 + ","
                                    + Math.round(2 * speed) + "," + Math.round(100 * speed) + "\n";
                            return "a" + row + "b" + row;
                        })
                        .collect(Collectors.joining(
                                "", "sensor_id,timestamp,wind_speed,wind_direction,wind_gust,power_kw\n", "")));
    }

    private Path runs(int until) throws IOException {
        return Files.writeString(
                folder.resolve("runs.csv"),
                IntStream.iterate(0, step -> step < until, step -> step + 36)
                        .boxed()
                        .flatMap(issued -> IntStream.range(0, 9)
                                .mapToObj(hour -> "a," + at(issued) + "," + at(issued + 6 * hour) + "," + (5 + hour)
                                        + ".1,200,icon,80\n"))
                        .collect(Collectors.joining(
                                "", "sensor_id,issued,valid,wind_speed,wind_direction,source,height\n", "")));
    }

    private List<String> inFarm() throws IOException {
        return Run.words(
                "--farms",
                Files.writeString(folder.resolve("farms.csv"), "farm_id,sensor_id\npark,a\npark,b\n"),
                MODEL);
    }

    private Farm farm() {
        String name = folder.getFileName().toString();
        return new Farm(
                folder,
                kafka.bootstrap,
                kafka.registry.url(),
                "weather.topic",
                name + ".weather",
                "power.topic",
                name + ".power");
    }

    private Path assertExported(Farm farm, int steps, int stepsWithRuns) throws IOException {
        Path runs = folder.resolve("exported-runs.csv");
        String exported = Run.of("export", "a", "b", "--weather-out", runs, farm.flags)
                .ok()
                .out();
        assertThat(exported).isEqualTo(Run.of("convert", steps(0, steps)).ok().out());
        assertThat(runs).hasSameTextualContentAs(runs(stepsWithRuns));
        return Files.writeString(folder.resolve("exported.csv"), exported);
    }

    @Test
    void aLiveFarmLearnsAHistoryWhichComesBackWholeUntilItIsForgotten() throws Exception {
        try (Farm farm = farm()) {
            Run.of("replay", steps(2400, 2410), farm.flags).ok();
            Web web = Web.of(farm.start("state", inFarm()), "");
            farm.awaitForecasts(2);

            assertThat(Run.of(
                                    "replay",
                                    steps(0, 2400),
                                    "--warm",
                                    "--weather",
                                    runs(2400),
                                    "--weather-delay",
                                    "0h",
                                    farm.flags)
                            .ok()
                            .err())
                    .contains("have learned all of it");

            assertThat(web.get("/api/learning").body()).isEqualTo("{\"total\":0,\"learning\":[]}");
            assertExported(farm, 2410, 2400);
            Run.of("export", "park", farm.flags).refused(1, "park is a farm");
            assertThat(Run.of("forget", "a", "park", "--dry-run", farm.flags)
                            .ok()
                            .err())
                    .contains(
                            "Would remove a: 2,410 steps from 2023-01-01T00:00:00Z",
                            "67 weather runs",
                            "the farm park");
            Run.of("forget", "a", "park", farm.flags).ok();
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> Run.of("export", "a", farm.flags).refused(1, "no history of a"));
            Run.of("export", "b", farm.flags).ok();
        }
    }

    @Test
    @Tag("long")
    void killsAndLostDisksInAWarmUpAndARebuildLoseNothingAndTheExportMovesToAnotherStep() throws Exception {
        var random = new Random(1);
        try (Farm farm = farm();
                Farm hourly = new Farm(
                        folder,
                        kafka.bootstrap,
                        kafka.registry.url(),
                        "partitions",
                        "3",
                        "weather.topic",
                        "hourly.weather")) {
            Run.of("replay", steps(12_000, 12_010), farm.flags).ok();
            Run.of("replay", steps(0, 12_000), "--warm", "--weather", runs(12_000), "--weather-delay", "0h", farm.flags)
                    .ok();
            Run.of("replay", steps(12_010, 12_020), farm.flags).ok();
            for (int kill = 0; kill < 3; kill++) {
                try (Child doomed = farm.start("state" + kill % 2, inFarm())) {
                    Web web = Web.of(doomed, "");
                    await().atMost(Child.PATIENCE).until(() -> web.metric("windsift_ready") == 1);
                    Thread.sleep(1000 + random.nextInt(6000));
                }
            }
            Child last = farm.start("new-disk", inFarm());
            farm.awaitForecasts(40);
            last.terminate().succeed();

            assertThat(farm.forecasts())
                    .extracting(it -> it.getSensorId() + " " + it.getCutoff())
                    .hasSize(40)
                    .doesNotHaveDuplicates();
            Path exported = assertExported(farm, 12_020, 12_000);

            Web web = Web.of(hourly.start("hourly", "--step", "1h", MODEL), "");
            await().atMost(Child.PATIENCE).until(() -> web.metric("windsift_ready") == 1);
            Run.of(
                            "replay",
                            exported,
                            "--warm",
                            "--weather",
                            folder.resolve("exported-runs.csv"),
                            "--weather-delay",
                            "0h",
                            hourly.flags)
                    .ok();
            assertThat(Run.of("export", "a", hourly.flags).ok().out().lines()).hasSize(1 + 2004);
        }
    }
}
