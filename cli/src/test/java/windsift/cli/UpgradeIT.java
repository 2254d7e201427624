package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.avro.ForecastStatus;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindReading;
import windsift.feed.Publisher;

/** Continues the sensors that a release stored with its default settings: the broker, the registry and the local state. */
@Tag("long")
class UpgradeIT {
    /** How many steps of its histories the saved installation of format 1 has had. */
    private static final int FIXTURE_STEPS = 330;

    private static final int MORE_STEPS = 40;
    private static final List<String> SENSORS = List.of("north", "south");

    @TempDir
    Path folder;

    private Installation installation;

    @BeforeEach
    void choosePorts() {
        installation = new Installation(folder);
    }

    private List<Path> histories() {
        return SENSORS.stream().map(id -> folder.resolve(id + ".csv")).toList();
    }

    /** Writes the histories, and has the released build forecast their first steps and stop. */
    private void runReleased(Release release, int steps, int moreSteps) throws Exception {
        for (String id : SENSORS) {
            Run.history(folder, id, steps + moreSteps);
        }
        try (Child broker = installation.startBroker(release)) {
            try (Farm farm = installation.application();
                    Child replay =
                            Child.released(release, folder, "replay", Run.steps(histories(), 0, steps), farm.flags)) {
                replay.succeed();
                Child forecaster = farm.startReleased(release, "state");
                farm.awaitForecasts(SENSORS.size() * (steps - 22));
                forecaster.terminate().succeed();
            }
            broker.terminate().succeed();
        }
    }

    private void unpackFixture() throws Exception {
        installation.unpack(Release.FORMAT_1, () -> runReleased(Release.FORMAT_1, FIXTURE_STEPS, MORE_STEPS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "none"})
    void aStoredInstallationIsContinuedFromItsLocalStateOrFromItsChangelogs(String stateFolder) throws Exception {
        unpackFixture();
        try (Child unused = installation.startBroker();
                Farm farm = installation.application()) {
            farm.forgetForecasts();
            Run.of("replay", Run.steps(histories(), FIXTURE_STEPS, Integer.MAX_VALUE), farm.flags)
                    .ok();

            farm.assertForecastsAre(Run.backtestFrom(FIXTURE_STEPS, histories()), farm.start(stateFolder));
        }
    }

    @Test
    void storedSensorsJoinAFarmWarmAndTheReleasedTailReadsTheirForecasts() throws Exception {
        unpackFixture();
        Path farms = Files.writeString(folder.resolve("farms.txt"), "farm_id,sensor_id\npark,north\npark,south\n");
        try (Child unused = installation.startBroker();
                Farm farm = installation.application();
                var publisher = new Publisher(farm.cluster)) {
            farm.forgetForecasts();
            SENSORS.forEach(id -> publisher.send(
                    new WindReading(id, Run.timeOf(FIXTURE_STEPS), 7.0, 200.0, 600.0, 10.5, 700.0, null)));
            publisher.flush();
            farm.start("state", "--farms", farms);
            farm.awaitForecasts(2);

            assertThat(farm.forecasts())
                    .extracting(WindForecast::getStatus, WindForecast::getNeighbours, WindForecast::getWindGust)
                    .containsOnly(tuple(ForecastStatus.GOOD, 1, 10.5f));
            assertThat(farm.powers()).extracting(WindPowerForecast::getPowerKw).containsExactly(1400f);
            try (Child tail = Child.released(
                    Release.FORMAT_1,
                    folder,
                    "tail",
                    "--from-beginning",
                    "--format",
                    "json",
                    "--idle-exit",
                    "3s",
                    "--bootstrap-server",
                    farm.cluster.bootstrap(),
                    "--schema-registry",
                    installation.registry())) {
                assertThat(tail.succeed())
                        .contains(
                                "\"cutoff\":\"" + Run.timeOf(FIXTURE_STEPS),
                                "\"speed\":"
                                        + farm.forecasts()
                                                .get(0)
                                                .getHorizons()
                                                .get(23)
                                                .getSpeed())
                        .doesNotContain("Passed over");
            }
        }
    }

    @Test
    void killsInAMigrationAndWithHalfTheFleetMigratedLoseNothing() throws Exception {
        unpackFixture();
        List<Path> rest = Run.steps(histories(), FIXTURE_STEPS, Integer.MAX_VALUE);
        try (Child unused = installation.startBroker();
                Farm farm = installation.application()) {
            farm.forgetForecasts();

            Child migrating =
                    farm.start("state", "--set", "commit.interval.ms=14000").awaitOutput("Forecasting");
            Web web = Web.of(migrating, "");
            Run.of("replay", rest.get(0), "--wait", "0s", farm.flags).ok();
            await().atMost(Child.PATIENCE).until(() -> web.metric("windsift_forecasts_total") > 0);
            migrating.close();
            assertThat(farm.forecasts()).as("committed when the kill struck").hasSizeLessThan(MORE_STEPS);

            Child halfway = farm.start("state");
            farm.awaitForecasts(MORE_STEPS);
            halfway.close();

            Run.of("replay", rest.get(1), farm.flags).ok();
            farm.assertForecastsAre(Run.backtestFrom(FIXTURE_STEPS, histories()), farm.start("state"));
        }
    }

    /** The sensors are older than their journals, so a release that revises the model cannot give the same bits. */
    @ParameterizedTest
    @EnumSource(names = {"FORMAT_1", "FORMAT_2"})
    void aLongRunOfAReleaseIsContinuedWarmAndItsTailReadsTheNewForecasts(Release release) throws Exception {
        int steps = 2400;
        int more = 600;
        runReleased(release, steps, more);
        try (Child unused = installation.startBroker();
                Farm farm = installation.application()) {
            Run.of("replay", Run.steps(histories(), steps, steps + more), farm.flags)
                    .ok();
            Child forecaster = farm.start("state");
            int all = SENSORS.size() * (steps + more - 22);
            farm.awaitForecasts(all);
            forecaster.terminate().succeed();

            assertThat(farm.forecasts())
                    .extracting(forecast -> forecast.getSensorId() + " " + forecast.getCutoff())
                    .hasSize(all)
                    .doesNotHaveDuplicates();
            List<WindForecast> continued = farm.forecasts().stream()
                    .filter(forecast -> !forecast.getCutoff().isBefore(Run.timeOf(steps)))
                    .toList();
            assertThat(continued)
                    .extracting(forecast -> forecast.getStatus().toString())
                    .containsOnly("GOOD");

            List<String> rows = Run.withoutOutcomes(Farm.csvOf(continued));
            assertThat(rmse(rows)).isCloseTo(rmse(Run.backtestFrom(steps, histories())), withinPercentage(2));

            try (Child tail = Child.released(
                    release, folder, "tail", "--from-beginning", "--format", "csv", "--idle-exit", "5s", farm.flags)) {
                assertThat(Set.copyOf(Run.withoutOutcomes(tail.succeed())).containsAll(rows))
                        .isTrue();
            }
            assertThat(farm.startReleased(release, "state").awaitExit())
                    .as("the older release, on newer state")
                    .isEqualTo(2);
        }
    }

    /** Of forecast rows, which start with the sensor, the cutoff, the target's time, an empty outcome and the speed. */
    private double rmse(List<String> rows) throws IOException {
        Map<String, String> measured = new HashMap<>();
        for (String id : SENSORS) {
            for (String line : Files.readAllLines(folder.resolve(id + ".csv"))) {
                String[] cells = line.split(",", -1);
                measured.put(id + cells[0], cells[1]);
            }
        }
        return Math.sqrt(rows.stream()
                .map(row -> row.split(",", -1))
                .filter(cells -> measured.containsKey(cells[0] + cells[2]))
                .mapToDouble(
                        cells -> Double.parseDouble(cells[4]) - Double.parseDouble(measured.get(cells[0] + cells[2])))
                .map(error -> error * error)
                .average()
                .orElseThrow());
    }
}
