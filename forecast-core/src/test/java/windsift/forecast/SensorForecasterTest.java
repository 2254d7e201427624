package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.score.Scores;
import windsift.step.Reading;
import windsift.targets.Status;
import windsift.targets.Target;

class SensorForecasterTest {
    private static final Settings HYBRID = Winds.small("hybrid");

    private static List<Status> statuses(List<Reading> readings) {
        return Winds.forecasts(HYBRID, readings).stream().map(Forecast::status).toList();
    }

    @Test
    void aRampIsForecastAtTheRightHorizon() {
        double slope = 0.02;
        List<Forecast> forecasts = Winds.forecasts(
                HYBRID,
                Winds.readings(
                        IntStream.range(0, 2500).mapToDouble(i -> 2 + slope * i).toArray()));
        Forecast last = forecasts.get(2499);
        assertThat(last.cutoff()).isEqualTo(Winds.at(2499));
        for (int horizon = 1; horizon <= 4; horizon++) {
            assertThat(last.horizons().get(horizon - 1).target()).isEqualTo(Winds.at(2499 + horizon));
            assertThat((double) last.horizons().get(horizon - 1).speed())
                    .isCloseTo(2 + slope * (2499 + horizon), within(0.4 * slope));
        }
    }

    @Test
    void theFastestModesGoToTheRetrainedLearnerAndTheResidueDoesNot() {
        var forecaster = new SensorForecaster("mast", HYBRID);
        Winds.feed(forecaster, Winds.readings(Winds.speeds(700, 1)));
        assertThat(forecaster.insight().routing())
                .extracting(Insight.Route::learner)
                .startsWith("lssvm")
                .endsWith("ar-kalman");
        assertThat(forecaster.insight().modes()).hasSize(4);
    }

    @Test
    void theIntervalsCoverWhatTheyClaim() {
        double[] speeds = Winds.speeds(5000, 2);
        List<Forecast> forecasts = Winds.forecasts(Winds.small("persistence"), Winds.readings(speeds));
        var scores = new Scores();
        for (int i = 1000; i < speeds.length - 4; i++) {
            Forecast.Horizon horizon = forecasts.get(i).horizons().get(3);
            scores.add(
                    speeds[i],
                    horizon.speed(),
                    horizon.of(Target.SPEED).quantiles().toArray(),
                    speeds[i + 4]);
        }
        for (int quantile = 0; quantile < 7; quantile++) {
            assertThat(scores.shareBelow(quantile)).isCloseTo(100 * Scores.levels()[quantile], within(2.0));
        }
    }

    @Test
    void theStatusTellsOfWarmingUpAndOfGaps() {
        List<Reading> readings = Winds.readings(Winds.speeds(300, 1));
        readings.subList(150, 250).clear();
        readings.remove(100);
        List<Status> statuses = statuses(readings);
        assertThat(statuses.subList(0, 47)).containsOnly(Status.WARMING_UP);
        assertThat(statuses.subList(47, 100)).containsOnly(Status.GOOD);
        assertThat(statuses.subList(100, 102)).containsExactly(Status.AFTER_GAP, Status.GOOD);
        assertThat(statuses.subList(149, 161)).containsOnly(Status.AFTER_GAP);
        assertThat(statuses.get(161)).isEqualTo(Status.GOOD);
    }

    @Test
    void aYearsGapCostsNoMoreThanADaysAndKeepsWhatWasLearned() {
        Map<Integer, Long> written = new HashMap<>();
        for (int gap : List.of(144, 365 * 144)) {
            var storage = new OpenStorage();
            var forecaster = new SensorForecaster("mast", HYBRID, storage, ForecasterHost.PATIENT, RunSource.NONE);
            Winds.feed(forecaster, Winds.readings(Winds.speeds(600, 1)));
            forecaster.accept(new Reading(Winds.at(600 + gap), 20, 0, 600), Winds.NOW);
            Forecast after = forecaster.flush().get(0).forecast();
            forecaster.save();
            written.put(gap, storage.bytesWritten);
            assertThat(forecaster.insight().modes().get(0)).hasSize(1);
            assertThat(after.horizons().get(3).speed())
                    .as("reverts to the mean that it learned")
                    .isLessThan(19.5f);
        }
        assertThat(written.get(365 * 144)).isCloseTo(written.get(144), within(100L));
    }

    @Test
    void aFlickeringStuckSensorIsFlaggedForecastAndNotLearnedFrom() {
        double[] speeds = Winds.speeds(1500, 1);
        IntStream.range(500, 1400).forEach(i -> speeds[i] = i % 3 == 0 ? 4.12 : 4.13);
        List<Forecast> forecasts = Winds.forecasts(HYBRID, Winds.readings(speeds));
        assertThat(forecasts.subList(517, 1400)).extracting(Forecast::status).containsOnly(Status.SENSOR_SUSPECT);
        assertThat(forecasts.subList(1420, 1500)).extracting(Forecast::status).containsOnly(Status.GOOD);

        // Shortening the stuck spell by five whole days leaves the model's interval nearly as wide.
        List<Reading> shorter = Winds.readings(speeds);
        shorter.subList(600, 1320).clear();
        Forecast.Horizon unaffected =
                Winds.forecasts(HYBRID, shorter).get(1499 - 720).horizons().get(0);
        Forecast.Horizon actual = forecasts.get(1499).horizons().get(0);
        assertThat(actual.of(Target.SPEED).quantiles().q90()
                        - actual.of(Target.SPEED).quantiles().q10())
                .isCloseTo(
                        unaffected.of(Target.SPEED).quantiles().q90()
                                - unaffected.of(Target.SPEED).quantiles().q10(),
                        withinPercentage(3));
    }

    @Test
    void aCalmIsNoFaultButAFreezeInABreezeIs() {
        double[] speeds = Winds.speeds(400, 1);
        IntStream.range(100, 200).forEach(i -> speeds[i] = Math.max(0.37, 6 - 1.5 * (i - 100)));
        speeds[299] = 9;
        Arrays.fill(speeds, 300, 400, 0);
        List<Status> statuses = statuses(Winds.readings(speeds));
        assertThat(statuses.subList(0, 300)).doesNotContain(Status.SENSOR_SUSPECT);
        assertThat(statuses.subList(317, 400)).containsOnly(Status.SENSOR_SUSPECT);
    }

    @Test
    void theRealStuckAnemometerIsFlaggedWithin18StepsAndItsCalmsAreNot() throws IOException {
        List<Forecast> forecasts = Winds.forecasts(
                Winds.small("persistence"), Winds.measured(Winds.data("other/jena-mpi-roof-stuck-sensor-10min.csv")));
        IntPredicate stuck = i -> Math.abs(forecasts.get(i).measured().of(Target.SPEED) - 4.125) < 0.02;
        int onset = IntStream.range(0, forecasts.size())
                .filter(i -> IntStream.range(i, i + 50).allMatch(stuck))
                .findFirst()
                .orElseThrow();
        assertThat(forecasts.subList(0, onset)).extracting(Forecast::status).doesNotContain(Status.SENSOR_SUSPECT);
        assertThat(forecasts.subList(onset + 17, onset + 1400))
                .extracting(Forecast::status)
                .containsOnly(Status.SENSOR_SUSPECT);
    }

    @Test
    void theBenchmarkSeriesRaiseNoFalseAlarm() throws IOException {
        try (var files = Files.list(Winds.data("benchmark"))) {
            for (Path file : files.toList()) {
                Settings settings =
                        Winds.small("persistence").with("step", file.toString().endsWith("1h.csv") ? "1h" : "10m");
                assertThat(Winds.forecasts(settings, Winds.measured(file)))
                        .hasSizeGreaterThan(8000)
                        .noneMatch(forecast -> forecast.status() == Status.SENSOR_SUSPECT);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "window,9,from 16 to 2048",
        "noise,much,not a number",
        "model,magic,Choose from",
        "step,5x,like 30s",
        "stop,soon,rilling",
        "widow,9,no setting"
    })
    void anUnfitSettingIsRefusedWithWhatWouldFit(String key, String value, String remedy) {
        assertThatThrownBy(() -> Settings.defaults().with(key, value)).hasMessageContainingAll(key, remedy);
    }
}
