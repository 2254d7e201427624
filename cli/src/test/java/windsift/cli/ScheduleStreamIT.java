package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.WindSchedule;
import windsift.cluster.Follower;
import windsift.feed.Replay;
import windsift.plant.Limit;
import windsift.wire.ScheduleCsv;

/** Schedules on a real broker, by the real clock. */
@Tag("long")
class ScheduleStreamIT {
    private static final List<String> PLANTS = List.of("all", "lone", "meter", "park");
    private static final int HOURS = 240;

    @TempDir
    Path folder;

    private static List<WindSchedule> published(Farm farm) {
        List<WindSchedule> found = new ArrayList<>();
        try (var follower = new Follower(farm.cluster, farm.cluster.schedulesTopic(), true)) {
            for (BooleanSupplier end = follower.presentEnd(); !end.getAsBoolean(); ) {
                follower.decoded(farm.cluster.records().schedules().deserializer(), complaint -> {
                            throw new AssertionError(complaint);
                        })
                        .forEach(it -> found.add(it.value()));
            }
        }
        return found;
    }

    private static List<String> rowsOf(List<WindSchedule> schedules) {
        return schedules.stream()
                .flatMap(it -> ScheduleCsv.USUAL.rows(it, period -> Double.NaN).lines())
                .sorted()
                .toList();
    }

    @Test
    void withReadingsStoppedADayBeforeAndKillsAroundTheGateEachComesOnceAsInTheBacktest() throws Exception {
        try (var kafka = new TestKafka(folder);
                var farm = new Farm(
                        folder,
                        kafka.bootstrap,
                        kafka.registry.url(),
                        "partitions",
                        "4",
                        "grace",
                        "3s",
                        "farm.wait",
                        "10s",
                        "weather.topic",
                        "weather" + UUID.randomUUID(),
                        "limits.topic",
                        "limits" + UUID.randomUUID(),
                        "power.topic",
                        "power" + UUID.randomUUID(),
                        "schedules.topic",
                        "schedules" + UUID.randomUUID())) {
            Instant gate = Instant.now().plusSeconds(100).truncatedTo(ChronoUnit.MINUTES);
            var bids = new Bids(folder, gate.truncatedTo(ChronoUnit.HOURS).minus(Duration.ofHours(25)), HOURS);
            List<Object> settings = bids.settings(LocalTime.ofInstant(gate, ZoneOffset.UTC) + "@UTC");
            Path files = folder.resolve("bids");
            Child[] instances = {farm.start("state0", settings, "--schedule-dir", files), farm.start("state1", settings)
            };
            Run.of("backtest", bids.files(), settings, "--schedule-out", folder.resolve("schedules.csv"))
                    .ok();
            List<String> expected = Files.readAllLines(folder.resolve("schedules.csv")).stream()
                    .skip(1)
                    .filter(row -> !Instant.parse(row.split(",", -1)[1]).isAfter(gate))
                    .map(row -> row.replaceFirst("^((?:[^,]*,){3})[^,]*", "$1"))
                    .sorted()
                    .toList();
            Web web = Web.of(instances[0].awaitOutput("Forecasting"), "");
            instances[1].awaitOutput("Forecasting");
            Run.of("replay", bids.files(), "--farms", folder.resolve("farms.csv"), "--wait", "0s", farm.flags)
                    .ok();

            // Wherever the replay has got to by then, the first kill is in it and the others are around the gate.
            var random = new Random(1);
            farm.awaitForecasts(HOURS);
            for (int kill = 0; kill < 3; kill++) {
                instances[1].close();
                instances[1] =
                        farm.start(kill == 1 ? "empty" : "state1", settings).awaitOutput("Forecasting");
                Thread.sleep(Math.max(
                        0, Duration.between(Instant.now(), gate).toMillis() + (kill < 2 ? random.nextInt(6000) : 0)));
            }
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(published(farm))
                            .filteredOn(it -> it.getGate().equals(gate))
                            .hasSize(PLANTS.size()));
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(rowsOf(published(farm))).isEqualTo(expected));
            assertThat(published(farm))
                    .filteredOn(it -> it.getGate().isBefore(gate))
                    .allMatch(WindSchedule::getLate);

            await().atMost(Child.PATIENCE)
                    .untilAsserted(() -> assertThat(files.toFile().list((parent, name) -> name.endsWith(".csv")))
                            .hasSize(expected.size() / 48));
            theApiGivesThem(web, gate, expected);
            aLimitReachesTheOutlookWithoutAReading(web, farm);
            long late = published(farm).stream()
                    .filter(it -> it.getGate().equals(gate) && it.getLate())
                    .count();
            await().atMost(Child.PATIENCE).until(() -> web.metric("windsift_late_schedules") == late);

            // A gate that is moved to before the last one has been missed by every plant.
            Stream.of(instances).forEach(Child::close);
            Web moved = Web.of(
                    farm.start(
                                    "state0",
                                    bids.settings(LocalTime.ofInstant(gate.minusSeconds(600), ZoneOffset.UTC) + "@UTC"))
                            .awaitOutput("Forecasting"),
                    "");
            await().atMost(Child.PATIENCE).until(() -> moved.metric("windsift_late_schedules") == PLANTS.size());
        }
    }

    private static void theApiGivesThem(Web web, Instant gate, List<String> expected)
            throws IOException, InterruptedException {
        assertThat(web.get("/api/schedules/park?format=csv").body().lines().skip(1))
                .containsExactlyElementsOf(expected.stream()
                        .filter(row -> row.startsWith("park," + gate))
                        .toList());
        JsonNode latest = web.json("/api/schedules/park?unit=MWh&time=local");
        assertThat(latest.path("basis").asText()).isEqualTo("weather");
        assertThat(latest.path("runs")).hasSize(2);
        assertThat(latest.at("/periods/0/limit").asDouble()).isCloseTo(0.15, within(1e-6));
        String earlier = LocalDate.ofInstant(gate, ZoneOffset.UTC).minusDays(4).toString();
        for (String id : PLANTS) {
            assertThat(web.json("/api/schedules/" + id + "?day=" + earlier).path("periods"))
                    .hasSize(48)
                    .allMatch(period -> period.path("delivered").isNumber());
        }
        assertThat(web.statusOf("/api/schedules/a")).isEqualTo(404);
        assertThat(web.statusOf("/api/schedules/park?day=1999-01-01")).isEqualTo(404);
        for (String query : List.of(
                "schedules/park?date=" + earlier,
                "schedules/park?day=tomorrow",
                "schedules/park?unit=hp",
                "farms/park?at=1")) {
            assertThat(web.statusOf("/api/" + query)).as(query).isEqualTo(400);
        }
    }

    private static void aLimitReachesTheOutlookWithoutAReading(Web web, Farm farm) {
        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(web.json("/api/outlook/all")
                                .at("/periods/5/expected")
                                .asDouble())
                        .isBetween(200.0, 300.0));
        Instant now = Instant.now();
        Replay.send(
                Stream.of(new Limit("park", now, now, now.plus(Duration.ofDays(1)), 0, Limit.Kind.CAP)),
                farm.cluster,
                () -> {});
        await().atMost(Child.PATIENCE)
                .untilAsserted(() -> assertThat(web.json("/api/outlook/all")
                                .at("/periods/5/expected")
                                .asDouble(-1))
                        .isZero());
    }
}
