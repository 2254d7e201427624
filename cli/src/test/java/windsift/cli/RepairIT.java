package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.cluster.Follower;

/** Deletes a topic of the state, and takes the way back that the forecaster names. */
@Tag("long")
class RepairIT {
    private static final int BEFORE = 400;
    private static final int AFTER = 30;

    @TempDir
    static Path shared;

    @AutoClose
    static TestKafka kafka;

    private static List<Path> files;

    @TempDir
    Path folder;

    private final String applicationId = "repair" + UUID.randomUUID();

    @BeforeAll
    static void prepare() throws IOException {
        kafka = new TestKafka(shared);
        files = List.of(Run.history(shared, "north", BEFORE + AFTER), Run.history(shared, "south", BEFORE + AFTER));
    }

    private Farm farm() {
        return new Farm(folder, kafka.bootstrap, kafka.registry.url(), "application.id", applicationId);
    }

    private static Child startWarm(Farm farm) throws Exception {
        Run.of("replay", Run.steps(files, 0, BEFORE), farm.flags).ok();
        Child forecaster = farm.start("state", Run.SMALL);
        farm.awaitForecasts(2 * (BEFORE - 22));
        farm.forgetForecasts();
        Web web = Web.of(forecaster, "");
        await().atMost(Child.PATIENCE).until(() -> web.metric("windsift_ready") == 1);
        return forecaster;
    }

    private String delete(Farm farm, String suffix) {
        String topic = applicationId + "-" + suffix;
        try (Admin admin = farm.cluster.admin()) {
            farm.cluster.answer(admin.deleteTopics(List.of(topic)).all());
        }
        return topic;
    }

    private static void sendTheRest(Farm farm) throws IOException {
        Run.of("replay", Run.steps(files, BEFORE, BEFORE + AFTER), farm.flags).ok();
    }

    private void repair(Farm farm, String topic) {
        Run.of("run", "--state-dir", folder, "--http-port", 0, Run.SMALL, farm.flags)
                .refused(2, topic + " was deleted", "windsift repair");
        assertThat(Run.of("repair", farm.flags).ok().err()).contains(topic + " is given up");
        assertThat(Run.of("repair", farm.flags).ok().err()).contains("Nothing was changed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fitted-changelog", "watch-changelog", "by-sensor-repartition"})
    void aLossThatLeavesTheStepsStopsTheForecasterAndCostsNoForecast(String suffix) throws Exception {
        try (Farm farm = farm()) {
            Child forecaster = startWarm(farm);
            String topic = delete(farm, suffix);

            assertThat(forecaster.awaitExit()).isNotZero();
            assertThat(forecaster.output()).contains(topic + " was deleted", "windsift repair");

            repair(farm, topic);
            sendTheRest(farm);
            farm.assertForecastsAre(Run.backtestFrom(BEFORE, files, Run.SMALL), farm.start("state", Run.SMALL));
        }
    }

    @Test
    void aLossOfTheCurrentStateUnderLoadLeavesTheSensorsWarm() throws Exception {
        try (Farm farm = farm()) {
            Child forecaster = startWarm(farm);
            String topic = delete(farm, "current-changelog");
            // These make the forecaster write to the topic, which the broker then creates with its own defaults.
            sendTheRest(farm);
            assertThat(forecaster.awaitExit()).isNotZero();
            assertThat(forecaster.output()).contains(topic + " was deleted");

            repair(farm, topic);
            farm.start("state", Run.SMALL);
            farm.awaitForecasts(2 * AFTER);

            assertThat(farm.forecasts())
                    .extracting(forecast -> forecast.getSensorId() + " " + forecast.getCutoff())
                    .doesNotHaveDuplicates();
            assertThat(statuses(farm)).doesNotContain("WARMING_UP").contains("GOOD");
        }
    }

    @Test
    void aLossOfTheStepsWhileStoppedIsNamedAtTheStartAndTheSensorsWarmUpAgain() throws Exception {
        try (Farm farm = farm()) {
            startWarm(farm).terminate().succeed();

            repair(farm, delete(farm, "history-changelog"));
            sendTheRest(farm);
            farm.start("state", Run.SMALL);
            farm.awaitForecasts(2 * AFTER);

            assertThat(statuses(farm)).hasSize(2 * AFTER).containsOnly("WARMING_UP");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDeletedTopicOfReadingsOrForecastsIsNamedAndTheNextStartCreatesIt(boolean readings) throws Exception {
        try (Farm farm = farm();
                Admin admin = farm.cluster.admin()) {
            Child forecaster = startWarm(farm);
            String topic = readings ? farm.cluster.readingsTopic() : farm.cluster.forecastsTopic();
            farm.cluster.answer(admin.deleteTopics(List.of(topic)).all());

            assertThat(forecaster.awaitExit()).isOne();
            assertThat(forecaster.output()).contains(topic + " was deleted");

            Child again = farm.start("state", Run.SMALL).awaitOutput("Forecasting");
            try (Farm reader = new Farm(
                    folder, kafka.bootstrap, kafka.registry.url(), "forecasts.topic", farm.cluster.forecastsTopic())) {
                reader.forgetForecasts();
                sendTheRest(farm);
                reader.assertForecastsAre(Run.backtestFrom(BEFORE, files, Run.SMALL), again);
            }
        }
    }

    @Test
    void aDeletedLayoutTopicIsWrittenAgain() throws Exception {
        try (Farm farm = farm()) {
            startWarm(farm);
            String topic = delete(farm, "layout");

            await().atMost(Child.PATIENCE).ignoreExceptions().untilAsserted(() -> {
                try (var layout = new Follower(farm.cluster, topic, true)) {
                    assertThat(layout.records()).isNotEmpty();
                }
            });
            Run.of("run", "--state-dir", folder, "--step", "1h", farm.flags).refused(2, "step=10m, not 1h");
        }
    }

    private static List<String> statuses(Farm farm) {
        return farm.forecasts().stream()
                .map(forecast -> forecast.getStatus().toString())
                .toList();
    }
}
