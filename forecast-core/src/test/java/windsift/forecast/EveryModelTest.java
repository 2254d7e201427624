package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Scoring;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.stage.own.Catalogue;
import windsift.step.Reading;
import windsift.targets.Status;
import windsift.targets.Target;

/** The promises that every model keeps. */
class EveryModelTest {
    private static final int STEPS = 460;

    static Stream<Settings> models() {
        return Stream.concat(
                Catalogue.entries().stream().map(entry -> Winds.small(entry.name())),
                Stream.of(Winds.small("hybrid").with("learner", "knn")));
    }

    static Stream<Arguments> named() {
        return models().map(settings -> Arguments.of(Named.of(settings.model(), settings)));
    }

    /** Wind with a short gap and a long one. */
    private static List<Reading> readings() {
        List<Reading> readings = Winds.readings(Winds.speeds(STEPS + 23, 1));
        readings.subList(300, 320).clear();
        readings.subList(100, 103).clear();
        return readings;
    }

    @ParameterizedTest
    @MethodSource("named")
    void changingOrRemovingTheFutureLeavesPastForecastsUntouched(Settings settings) {
        List<Reading> readings = readings();
        List<Forecast> whole = Winds.forecasts(settings, readings);
        int cut = STEPS - 45;
        List<Reading> changed = new ArrayList<>(readings.subList(0, cut));
        readings.subList(cut, STEPS)
                .forEach(reading -> changed.add(new Reading(reading.time(), 3 * reading.speed(), 10, 600)));

        List<Forecast> other = Winds.forecasts(settings, changed);
        assertThat(other.subList(0, cut)).isEqualTo(whole.subList(0, cut));
        assertThat(other.get(cut).horizons()).isNotEqualTo(whole.get(cut).horizons());
        assertThat(Winds.forecasts(settings, readings.subList(0, 100))).isEqualTo(whole.subList(0, 100));
    }

    @ParameterizedTest
    @MethodSource("named")
    @Tag("long")
    void aRunIsRepeatableAndLeavesItsInputAsItWas(Settings settings) {
        List<Reading> readings = readings();
        var elsewhere = CompletableFuture.supplyAsync(() -> Winds.forecasts(settings, readings));
        assertThat(Winds.forecasts(settings, readings)).hasSize(STEPS).isEqualTo(elsewhere.join());
        assertThat(readings).isEqualTo(readings());
    }

    @ParameterizedTest
    @MethodSource("named")
    @Tag("long")
    void aTwinRestoredAtEveryStepContinuesIdentically(Settings settings) {
        var storage = new OpenStorage();
        List<Forecast> twin = new ArrayList<>();
        for (Reading reading : readings()) {
            var forecaster = new SensorForecaster("mast", settings, storage, ForecasterHost.PATIENT, RunSource.NONE);
            twin.addAll(forecaster.accept(reading, Winds.NOW).forecasts());
            forecaster.save();
        }
        assertThat(twin).isEqualTo(Winds.forecasts(settings, readings()));
        assertThat(twin).extracting(Forecast::status).doesNotContain(Status.FALLBACK);
        SensorForecaster.erase(storage);
        assertThat(storage.values).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("named")
    @Tag("long")
    void degenerateInputGivesFiniteOrderedQuantilesWithoutFallingBack(Settings settings) {
        List<IntToDoubleFunction> shapes = List.of(
                i -> 7.5, i -> 0, i -> i / 5 % 2 * 12, i -> i % 2 * Reading.MAX_SPEED, i -> i == 200 ? 60 : 1e-30);
        for (IntToDoubleFunction shape : shapes) {
            List<Forecast> forecasts = Winds.forecasts(
                    settings,
                    Winds.readings(IntStream.range(0, 360).mapToDouble(shape).toArray()));
            assertThat(forecasts).hasSize(360).extracting(Forecast::status).doesNotContain(Status.FALLBACK);
            assertThat(forecasts.stream().flatMap(forecast -> forecast.horizons().stream()))
                    .allSatisfy(horizon -> {
                        assertThat(horizon.speed()).isBetween(0f, (float) Reading.MAX_SPEED);
                        assertThat(horizon.of(Target.SPEED).quantiles().toArray())
                                .isSorted();
                        assertThat(horizon.of(Target.SPEED).quantiles().q05()).isNotNegative();
                        assertThat(horizon.of(Target.SPEED).quantiles().q95())
                                .isLessThanOrEqualTo((float) Reading.MAX_SPEED);
                    });
        }
    }

    @ParameterizedTest
    @MethodSource("named")
    @Tag("long")
    void withOneStepInTwentyMissingItLearnsNearlyAsMuchAsFromAll(Settings small) {
        // No origin then has all its outcomes.
        Settings settings = small.with("horizon", "24");
        var random = new Random(1);
        List<Reading> whole = Winds.readings(IntStream.range(0, 330)
                .mapToDouble(i -> 9 + 3 * Math.sin(2 * Math.PI * i / 24) + 0.3 * random.nextGaussian())
                .toArray());
        List<Reading> gappy = IntStream.range(0, whole.size())
                .filter(i -> i % 20 != 19)
                .mapToObj(whole::get)
                .toList();

        List<Forecast> forecasts = Winds.forecasts(settings, gappy);

        assertThat(forecasts.subList(150, forecasts.size()))
                .extracting(Forecast::status)
                .doesNotContain(Status.WARMING_UP, Status.FALLBACK);
        assertThat(Scoring.skill(forecasts, 247, 6))
                .isGreaterThan(Scoring.skill(Winds.forecasts(settings, whole), 260, 6) - 10);
    }

    @ParameterizedTest
    @MethodSource("named")
    void aSensorThatIsSlowerThanTheStepIsFittedAtTheHorizonsThatItMeasures(Settings settings) {
        double[] speeds = Winds.speeds(STEPS, 1);
        List<Reading> slow = IntStream.range(0, STEPS / 3)
                .mapToObj(i -> new Reading(Winds.at(3L * i), speeds[3 * i], 200, 1800))
                .toList();

        List<Forecast> forecasts = Winds.forecasts(settings, slow);

        assertThat(forecasts)
                .extracting(Forecast::status)
                .doesNotContain(Status.FALLBACK)
                .endsWith(Status.GOOD);
    }

    @ParameterizedTest
    @MethodSource("named")
    void itsIntervalsHoldACalm(Settings settings) {
        // Cups at rest report 0, or their calibration's offset.
        for (double calm : new double[] {0, 0.4}) {
            List<Forecast> forecasts = Winds.forecasts(
                    settings,
                    Winds.readings(
                            IntStream.range(0, 200).mapToDouble(i -> calm).toArray()));

            assertThat(Scoring.of(forecasts, 0, 200, 1).coverage()).isGreaterThan(90);
            assertThat(Scoring.of(forecasts, 0, 200, 4).coverage()).isGreaterThan(90);
        }
    }
}
