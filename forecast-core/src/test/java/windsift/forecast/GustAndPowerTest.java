package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Runs;
import windsift.fixtures.Turbines;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.score.Scores;
import windsift.state.Storage;
import windsift.step.Reading;
import windsift.targets.Status;
import windsift.targets.Target;
import windsift.weather.Run;

/** A lone sensor's gusts and measured power, and a lone meter. */
class GustAndPowerTest {
    private static final int STEPS = 3000;
    private static final Settings LIGHT =
            Winds.small("light").with("horizon", "12").with("thresholds", "12");
    private static final List<Reading> READINGS = Turbines.readings("t", STEPS, 0);
    private static final List<Forecast> FORECASTS = Winds.forecasts(LIGHT, READINGS);

    private static Reading withPower(Reading reading, double kilowatts) {
        return reading.withGustAndPower(reading.gust(), kilowatts);
    }

    private static Scores powerScores(List<Forecast> forecasts, int from, int horizon) {
        var scores = new Scores();
        for (int i = from; i + horizon < STEPS; i++) {
            Estimate power = forecasts.get(i).horizons().get(horizon - 1).of(Target.POWER);
            scores.add(
                    READINGS.get(i).powerKw(),
                    power.expected(),
                    power.quantiles().toArray(),
                    READINGS.get(i + horizon).powerKw());
        }
        return scores;
    }

    @Test
    void gustsAndPowerLeaveTheSpeedsForecastsAsTheyAre() {
        List<Forecast> plain = Winds.forecasts(
                LIGHT, Turbines.changed(READINGS, 0, STEPS, it -> it.withGustAndPower(Double.NaN, Double.NaN)));

        assertThat(FORECASTS.stream()
                        .flatMap(it -> it.horizons().stream())
                        .map(at -> at.of(Target.SPEED).quantiles()))
                .containsExactlyElementsOf(plain.stream()
                        .flatMap(it -> it.horizons().stream())
                        .map(at -> at.of(Target.SPEED).quantiles())
                        .toList());
        assertThat(plain.stream().flatMap(it -> it.horizons().stream()))
                .allMatch(it -> it.estimates().keySet().equals(Set.of(Target.SPEED)));
    }

    @Test
    void gustsBeatPersistenceAreNeverBelowTheSpeedAndHaveTrueProbabilities() {
        var scores = new Scores();
        double expectedAbove = 0;
        int above = 0;
        for (int i = 1000; i + 6 < STEPS; i++) {
            Forecast.Horizon at = FORECASTS.get(i).horizons().get(5);
            scores.add(
                    READINGS.get(i).gust(),
                    at.of(Target.GUST).expected(),
                    at.of(Target.GUST).quantiles().toArray(),
                    READINGS.get(i + 6).gust());
            expectedAbove += at.of(Target.GUST).exceedances().get(0).probability();
            above += READINGS.get(i + 6).gust() > 12 ? 1 : 0;
            assertThat(at.of(Target.GUST).quantiles().q10())
                    .isGreaterThanOrEqualTo(at.of(Target.SPEED).quantiles().q10());
        }

        assertThat(scores.skill()).isPositive();
        assertThat(scores.coverage()).isBetween(75.0, 85.0);
        assertThat(expectedAbove).isCloseTo(above, within(0.1 * above));
    }

    @Test
    void powerIsLearnedWithoutACurve() {
        assertThat(powerScores(FORECASTS, 1000, 6).skill()).isPositive();
        assertThat(powerScores(FORECASTS, 1000, 6).coverage()).isBetween(75.0, 85.0);
        assertThat(FORECASTS.get(2000).measured().of(Target.POWER))
                .isEqualTo((float) READINGS.get(2000).powerKw());
    }

    @ParameterizedTest
    @ValueSource(doubles = {-5, 300})
    void aLongStopOrCurtailmentIsForecastWhileItLastsAndLeavesNoMark(double limit) {
        List<Forecast> held = Winds.forecasts(
                LIGHT, Turbines.changed(READINGS, 1200, 1900, it -> withPower(it, Math.min(limit, it.powerKw()))));

        assertThat(held.subList(1400, 1900).stream()
                        .mapToDouble(it -> it.horizons().get(0).of(Target.POWER).expected())
                        .average()
                        .orElseThrow())
                .isLessThan(limit + 30);
        assertThat(powerScores(held, 1910, 1).rmse())
                .isLessThan(1.03 * powerScores(FORECASTS, 1910, 1).rmse());
        assertThat(powerScores(held, 1910, 1).coverage()).isBetween(74.0, 86.0);
    }

    @Test
    void aTurbineThatStartsStoppedLearnsItsPowerOnceItRuns() {
        List<Forecast> late = Winds.forecasts(LIGHT, Turbines.changed(READINGS, 0, 1000, it -> withPower(it, 0)));

        assertThat(powerScores(late, 1500, 1).rmse())
                .isLessThan(1.05 * powerScores(FORECASTS, 1500, 1).rmse());
    }

    @Test
    void aTurbineThatHasRunAtRatedPowerIsNeverForecastAboveIt() {
        List<Forecast> windy = Winds.forecasts(
                LIGHT,
                Turbines.changed(
                        READINGS,
                        0,
                        STEPS,
                        it -> new Reading(it.time(), 1.4 * it.speed(), it.direction(), 600)
                                .withGustAndPower(Double.NaN, Turbines.kilowattsAt(1.4 * it.speed()))));

        assertThat(windy.stream()
                        .skip(1000)
                        .flatMap(it -> it.horizons().stream())
                        .mapToDouble(it -> it.of(Target.POWER).quantiles().q95())
                        .max())
                .hasValue(Turbines.RATED_KW);
    }

    @Test
    void aCurveThatHasMovedDownForGoodIsLearnedAgain() {
        List<Forecast> shifted = Winds.forecasts(
                LIGHT,
                Turbines.changed(
                        READINGS,
                        1000,
                        STEPS,
                        it -> new Reading(it.time(), 1.15 * it.speed(), it.direction(), 600)
                                .withGustAndPower(1.15 * it.gust(), it.powerKw())));

        assertThat(powerScores(shifted, 2300, 1).rmse())
                .isLessThan(1.05 * powerScores(FORECASTS, 2300, 1).rmse());
        assertThat(powerScores(shifted, 2300, 1).coverage()).isBetween(74.0, 86.0);
    }

    @ParameterizedTest
    @CsvSource({"100, -999", "1500, -999", "1500, -327.68"})
    void aMarkForMissingIsNotTakenForANegativePower(int step, double mark) {
        List<Forecast> marked =
                Winds.forecasts(LIGHT, Turbines.changed(READINGS, step, step + 3, it -> withPower(it, mark)));

        assertThat(marked.subList(step, step + 3))
                .allMatch(it -> Float.isNaN(it.measured().of(Target.POWER))
                        && it.horizons().get(0).of(Target.POWER).quantiles().q05() >= 0);
    }

    @Test
    void aTurbineThatLosesItsAnemometerIsStillKnownToBeLarge() {
        List<Reading> readings = new ArrayList<>(READINGS.subList(0, 1000));
        readings.addAll(Turbines.changed(Turbines.metered(READINGS), 1000, 1030, it -> withPower(it, 50))
                .subList(1000, 1030));
        readings.add(withPower(Turbines.metered(READINGS).get(1030), 900));

        assertThat(Turbines.meterForecasts(LIGHT, readings, List.of()))
                .last()
                .extracting(it -> it.measured().of(Target.POWER))
                .isEqualTo(900f);
    }

    @Test
    void aFullRegisterIsNeitherPublishedNorLearned() {
        List<Forecast> spiked = Winds.forecasts(
                LIGHT, Turbines.changed(READINGS, 1500, 1503, it -> it.withGustAndPower(655.35, 65_535)));

        assertThat(spiked.subList(1500, 1503))
                .allMatch(it -> Float.isNaN(it.measured().of(Target.GUST))
                        && Float.isNaN(it.measured().of(Target.POWER)));
        assertThat(spiked.stream().skip(1000).flatMap(it -> it.horizons().stream()))
                .allMatch(it -> it.of(Target.POWER).quantiles().q95() < 1.01 * Turbines.RATED_KW
                        && it.of(Target.GUST).expected() < 30);
    }

    @Test
    void aStepHasTheHighestGustAndTheMeanPowerOfItsReadings() {
        List<Reading> halves = List.of(
                new Reading(Winds.at(0), 8, 0, 300).withGustAndPower(14, 900),
                new Reading(Winds.at(0).plusSeconds(300), 6, 0, 300).withGustAndPower(9, -100));

        assertThat(Winds.forecasts(LIGHT, halves))
                .extracting(
                        it -> it.measured().of(Target.SPEED),
                        it -> it.measured().of(Target.GUST),
                        it -> it.measured().of(Target.POWER))
                .containsExactly(tuple(7f, 14f, 400f));
    }

    @Test
    void aMeterIsForecastFromItsPastAndBetterWithWeatherRuns() {
        List<Reading> meter = Turbines.metered(READINGS);
        List<Run> runs =
                Runs.imperfect(READINGS.stream().mapToDouble(Reading::speed).toArray());
        List<Forecast> alone = Turbines.meterForecasts(LIGHT, meter, List.of());
        List<Forecast> blend = Turbines.meterForecasts(LIGHT, meter, runs);

        assertThat(Winds.forecasts(LIGHT, meter))
                .map(Forecast::horizons)
                .isEqualTo(alone.stream().map(Forecast::horizons).toList());
        assertThat(alone).hasSize(STEPS).last().extracting(Forecast::status).isEqualTo(Status.GOOD);
        assertThat(Turbines.scores(alone, 1500, 12).skill()).isPositive();
        assertThat(Turbines.scores(blend, 1500, 12).skill())
                .isGreaterThan(Turbines.scores(alone, 1500, 12).skill() + 5);
        assertThat(Turbines.scores(blend, 1500, 12).coverage()).isBetween(73.0, 87.0);
    }

    @Test
    void aMeterAtRatedPowerOrAtZeroIsNotTakenForAStuckSensor() {
        List<Reading> flat = Turbines.changed(
                Turbines.changed(Turbines.metered(READINGS), 500, 700, it -> withPower(it, 2000)),
                900,
                1100,
                it -> withPower(it, 0));

        assertThat(Turbines.meterForecasts(LIGHT, flat, List.of()).subList(100, STEPS))
                .allMatch(it -> it.status() == Status.GOOD);
    }

    @ParameterizedTest
    @ValueSource(strings = {"light", "auto"})
    void aTurbineThatIsRestoredAtEveryStepForecastsTheSame(String model) {
        List<Reading> readings =
                Turbines.changed(READINGS, 60, 80, it -> withPower(it, 0)).subList(0, 150);
        Storage storage = Storage.inMemory();
        List<Forecast> restored = new ArrayList<>();
        for (Reading reading : readings) {
            var forecaster =
                    new SensorForecaster("mast", Winds.small(model), storage, ForecasterHost.PATIENT, RunSource.NONE);
            restored.addAll(forecaster.accept(reading, Winds.NOW).forecasts());
            forecaster.save();
        }

        assertThat(restored).isEqualTo(Winds.forecasts(Winds.small(model), readings));
    }

    @ParameterizedTest
    @MethodSource("windsift.forecast.RevisionTest#models")
    @Tag("long")
    void everyModelServesAMeterOfHundredsOfMegawatts(String model) {
        List<Reading> large = Turbines.changed(
                        Turbines.metered(READINGS), 0, 400, it -> withPower(it, 200 * it.powerKw()))
                .subList(0, 400);
        List<Forecast> forecasts = Turbines.meterForecasts(Winds.small(model), large, List.of());

        assertThat(forecasts).hasSize(400).noneMatch(it -> it.status() == Status.FALLBACK);
        assertThat(Turbines.scores(forecasts, 200, 1).rmse()).isLessThan(0.35 * 200 * Turbines.RATED_KW);
    }
}
