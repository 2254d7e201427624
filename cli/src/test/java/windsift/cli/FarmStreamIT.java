package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindReading;
import windsift.feed.Publisher;
import windsift.wire.PlainJson;

/** A farm on a real broker. However its members' readings are spread and interrupted, the forecasts are the backtest's. */
@Tag("long")
class FarmStreamIT {
    // Many trials make each step slow enough for a kill to find work in hand.
    private static final List<String> MODEL =
            List.of("--window", "48", "--modes", "3", "--trials", "200", "--horizon", "4", "--set", "checkpoint=16");
    private static final int STEPS = 400;
    private static final int SENSOR_FORECASTS = 4 * STEPS - 50;

    @TempDir
    static Path shared;

    @AutoClose
    static TestKafka kafka;

    private static Park park;

    @TempDir
    Path folder;

    @BeforeAll
    static void prepare() throws IOException {
        kafka = new TestKafka(shared);
        park = Park.write(shared, STEPS);
        Run.of(
                        "backtest",
                        park.arguments(),
                        MODEL,
                        "--out",
                        shared.resolve("out.csv"),
                        "--power-out",
                        shared.resolve("power.csv"))
                .ok();
    }

    private Farm application(String... settings) {
        return new Farm(
                folder,
                kafka.bootstrap,
                kafka.registry.url(),
                Run.words(
                                "weather.topic",
                                "weather" + UUID.randomUUID(),
                                "power.topic",
                                "power" + UUID.randomUUID(),
                                List.of(settings))
                        .toArray(String[]::new));
    }

    private static List<String> expected(String name) throws IOException {
        return Run.withoutOutcomes(Files.readString(shared.resolve(name)));
    }

    @Test
    void theDemoWritesTheSameFilesAsTheBacktest() throws Exception {
        try (Child demo = Child.windsift(
                folder, "demo", park.arguments(), MODEL, "--exit", "--out", "out.csv", "--power-out", "power.csv")) {
            demo.succeed();
        }

        assertThat(List.of("out.csv", "power.csv"))
                .allSatisfy(name -> assertThat(folder.resolve(name)).hasSameTextualContentAs(shared.resolve(name)));
    }

    @Test
    void theyAreAlsoTheSameWhenTheLastStepsAreIncomplete() throws Exception {
        List<Object> arguments = List.of(park.arguments(), Run.SMALL, "--step", "30m");
        try (Child demo = Child.windsift(
                folder, "demo", arguments, "--exit", "--out", "demo.csv", "--power-out", "demo-power.csv")) {
            Run.of(
                            "backtest",
                            arguments,
                            "--out",
                            folder.resolve("out.csv"),
                            "--power-out",
                            folder.resolve("power.csv"))
                    .ok();
            demo.succeed();
        }

        assertThat(folder.resolve("demo.csv")).hasSameTextualContentAs(folder.resolve("out.csv"));
        assertThat(folder.resolve("demo-power.csv")).hasSameTextualContentAs(folder.resolve("power.csv"));
    }

    @Test
    void twoInstancesThatAreKilledInTurnPublishTheBacktestsForecastsAndAnswerForEachOther() throws Exception {
        assertThat(Park.MEMBERS.stream()
                        .map(id -> Utils.toPositive(Utils.murmur2(id.getBytes(UTF_8))) % 4)
                        .distinct())
                .as("the members' partitions")
                .hasSizeGreaterThan(1);
        List<Object> flags = List.of(MODEL, "--farms", park.farms());
        try (Farm farm = application("partitions", "4")) {
            Child first = farm.start("first", flags).awaitOutput("Forecasting");
            Child second = farm.start("second", flags).awaitOutput("Forecasting");
            Run.of("replay", park.arguments(), "--wait", "0s", farm.flags).ok();
            farm.awaitForecasts(100);
            first.close();
            assertThat(farm.forecasts()).as("committed when the kill struck").hasSizeLessThan(SENSOR_FORECASTS);
            first = farm.start("first", flags);
            await().atMost(Child.PATIENCE)
                    .until(() -> farm.powers().stream()
                                    .filter(power -> power.getMembers() > 0)
                                    .count()
                            > 100);
            second.close();
            second = farm.start("empty", flags);

            farm.assertForecastsAre(expected("out.csv"));
            farm.assertPowersAre(expected("power.csv"));
            for (Child instance : List.of(first, second)) {
                Web web = Web.of(instance, "");
                await().atMost(Child.PATIENCE).untilAsserted(() -> assertTheApiShowsWhatIsOnTheTopics(web, farm));
            }
        }
    }

    private static void assertTheApiShowsWhatIsOnTheTopics(Web web, Farm farm) throws Exception {
        Map<String, JsonNode> latest = new HashMap<>();
        var json = new ObjectMapper();
        for (WindForecast forecast : farm.forecasts()) {
            latest.put(forecast.getSensorId().toString(), json.readTree(PlainJson.write(forecast)));
        }
        for (WindPowerForecast forecast : farm.powers()) {
            latest.put(forecast.getId().toString(), json.readTree(PlainJson.write(forecast)));
        }
        JsonNode schemas = web.json("/openapi.json").at("/components/schemas");
        JsonNode details = web.json("/api/farms/park");

        assertThat(details.path("forecast")).isEqualTo(latest.get("park"));
        assertThat(details.path("members").findValuesAsText("kind"))
                .containsExactly("sensor", "sensor", "sensor", "meter");
        assertThat(web.json("/api/farms").findValuesAsText("cutoff"))
                .containsExactly(Run.timeOf(STEPS - 1).toString());
        assertThat(web.json("/api/meters").findValuesAsText("id")).containsExactly("park-4", "park-6");
        for (String path : List.of(
                "sensors/park-1",
                "sensors/park-2",
                "sensors/park-3",
                "sensors/park-5",
                "meters/park-4",
                "meters/park-6")) {
            assertThat(web.json("/api/" + path).path("forecast"))
                    .as(path)
                    .isEqualTo(latest.get(path.substring(path.indexOf('/') + 1)));
        }
        assertThat(web.json("/api/sensors").path("sensors"))
                .hasSize(4)
                .allSatisfy(row -> assertThat(row.path("next_speed"))
                        .isEqualTo(latest.get(row.path("sensor_id").asText()).at("/horizons/0/speed")));
        Map.of(
                        "/Farm",
                        details,
                        "/Farm/properties/members/items",
                        details.at("/members/0"),
                        "/PowerForecast",
                        latest.get("park"),
                        "/Forecast",
                        latest.get("park-1"),
                        "/Farms/properties/farms/items",
                        web.json("/api/farms").at("/farms/0"),
                        "/Meter",
                        web.json("/api/meter?id=park-6"))
                .forEach((schema, body) -> assertThat(body.fieldNames())
                        .toIterable()
                        .as(schema)
                        .containsExactlyInAnyOrderElementsOf(schemas.at(schema + "/properties")::fieldNames));
        assertThat(List.of(
                        web.get("/api/farms/nowhere").statusCode(),
                        web.get("/api/meters/park-1").statusCode()))
                .containsOnly(404);
    }

    @Test
    void aSilentMemberHoldsUpNobodyAndAWaitingStepSurvivesTheEndOfItsFarm() throws Exception {
        try (Farm farm = application();
                var publisher = new Publisher(farm.cluster)) {
            Child patient = farm.start("state", "--model", "light", "--farms", park.farms(), "--set", "farm.wait=2s")
                    .awaitOutput("Forecasting");
            publisher.send(new WindReading("park-1", Run.timeOf(0), 7.0, null, 600.0, 10.0, 700.0, null));
            farm.awaitForecasts(1);
            assertThat(farm.powers())
                    .singleElement()
                    .extracting(total -> total.getMissing().toString())
                    .isEqualTo("[park-2, park-3, park-4]");
            patient.terminate().succeed();

            patient = farm.start("state", "--model", "light", "--farms", park.farms(), "--set", "farm.wait=1h")
                    .awaitOutput("Forecasting");
            publisher.send(new WindReading("park-1", Run.timeOf(1), 8.0, null, 600.0, 11.0, 900.0, null));
            publisher.send(new WindReading("lone", Run.timeOf(1), 8.0, null, 600.0, null, null, null));
            Web web = Web.of(patient, "");
            await().atMost(Child.PATIENCE).until(() -> web.metric("windsift_step_seconds_count") == 2);
            patient.terminate().succeed();
            assertThat(farm.forecasts()).hasSize(2);

            farm.start("state", "--model", "light");
            farm.awaitForecasts(3);
            assertThat(farm.forecasts().get(2))
                    .extracting(it -> it.getSensorId().toString(), WindForecast::getCutoff)
                    .containsExactly("park-1", Run.timeOf(1));
        }
    }
}
