package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static windsift.fixtures.Scoring.skill;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Runs;
import windsift.fixtures.Scoring;
import windsift.fixtures.Turbines;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.prior.PriorWeights;
import windsift.prior.Priors;
import windsift.score.Scores;
import windsift.step.Reading;
import windsift.targets.Target;
import windsift.weather.Run;

/** What a new sensor gains from the prior, and that it is on its own once it has outgrown it. */
class ColdStartTest {
    private static final Settings LIGHT = Settings.defaults().with("model", "light");
    private static final Settings UNAIDED = LIGHT.withPriors(Priors.NONE);
    private static final int OUTGROWN = PriorWeights.OUTGROWN_AGE;

    private static double mean(List<List<Forecast>> starts, int until, ToDoubleFunction<Scores> measure) {
        return starts.stream()
                .flatMapToDouble(start -> IntStream.of(1, 3, 6, 12, 24)
                        .mapToDouble(horizon -> measure.applyAsDouble(Scoring.of(start, 0, until, horizon))))
                .average()
                .orElseThrow();
    }

    private static List<Float> speedsOf(List<Forecast> forecasts) {
        return forecasts.stream()
                .flatMap(forecast -> forecast.horizons().stream())
                .map(Forecast.Horizon::speed)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"10min, 10m, 3.2", "1h, 1h, 11.0"})
    @Tag("long")
    void onMeasuredSitesThatItNeverSawTheFirstStepsHaveSkillAndSoundIntervals(String suffix, String step, double least)
            throws IOException {
        List<List<Reading>> starts = new ArrayList<>();
        try (Stream<Path> files = Files.list(Winds.data("benchmark"))) {
            for (Path file :
                    files.filter(it -> it.toString().endsWith(suffix + ".csv")).toList()) {
                List<Reading> readings = Winds.measured(file);
                IntStream.range(0, 8).forEach(i -> starts.add(readings.subList(1000 * i, 1000 * i + 524)));
            }
        }

        List<List<Forecast>> aided = starts.stream()
                .map(it -> Winds.forecasts(LIGHT.with("step", step), it))
                .toList();
        List<List<Forecast>> unaided = starts.stream()
                .map(it -> Winds.forecasts(UNAIDED.with("step", step), it))
                .toList();

        assertThat(mean(aided, 500, Scores::skill)).isGreaterThan(least);
        assertThat(mean(aided, 500, Scores::coverage)).isBetween(77.0, 83.0);
        assertThat(mean(aided, 500, Scores::pinballLoss)).isLessThan(0.96 * mean(unaided, 500, Scores::pinballLoss));
    }

    @Test
    void aNewSensorLeansOnItsFirstRun() {
        List<Reading> first = Winds.readings(6);
        List<Run> rising = List.of(Runs.hourly(Winds.START, 6, 6, 8, 11, 14, 14, 14, 14, 14));

        Forecast forecast =
                Runs.forecasts(LIGHT.with("horizon", "36"), first, rising).get(0);

        assertThat(forecast.horizons().get(0).speed()).isCloseTo(6, within(0.5f));
        assertThat(forecast.horizons().get(35).speed()).isBetween(8f, 14f);
    }

    @Test
    void onMeasuredSitesRunsHelpInTheFirstDays() throws IOException {
        List<List<Forecast>> starts = new ArrayList<>();
        for (Map.Entry<String, List<Run>> site :
                Runs.measured(Winds.data("weather/runs.csv")).entrySet()) {
            List<Reading> readings = Winds.measured(Winds.data("weather/sites/" + site.getKey() + ".csv"));
            IntStream.range(0, 5)
                    .forEach(i -> starts.add(Runs.forecasts(
                            LIGHT.with("step", "1h"), readings.subList(900 * i, 900 * i + 144), site.getValue())));
        }

        assertThat(mean(starts, 120, Scores::skill)).isGreaterThan(25);
        assertThat(mean(starts, 120, Scores::coverage)).isBetween(75.0, 85.0);
    }

    @Test
    void changingLaterRunsLeavesAYoungSensorsEarlierForecastsUntouched() {
        double[] speeds = Winds.speeds(200, 2);
        List<Run> runs = Runs.imperfect(speeds);
        List<Run> changed = runs.stream()
                .map(run -> run.issued().isAfter(Winds.at(100)) ? Runs.withSpeeds(run, speed -> 3 * speed) : run)
                .toList();

        List<Forecast> forecasts = Runs.forecasts(LIGHT, Winds.readings(speeds), runs);
        List<Forecast> others = Runs.forecasts(LIGHT, Winds.readings(speeds), changed);

        assertThat(others.subList(0, 100)).isEqualTo(forecasts.subList(0, 100));
        assertThat(others.get(120)).isNotEqualTo(forecasts.get(120));
    }

    @Test
    void itFadesUntilTheSpeedsAreExactlyTheModelsOwn() {
        List<Reading> readings = Winds.readings(Winds.speeds(OUTGROWN + 50, 1));

        List<Forecast> aided = Winds.forecasts(LIGHT, readings);
        List<Forecast> unaided = Winds.forecasts(UNAIDED, readings);

        assertThat(speedsOf(aided.subList(100, 101))).isNotEqualTo(speedsOf(unaided.subList(100, 101)));
        assertThat(aided.get(OUTGROWN - 1).horizons().get(23).speed())
                .isCloseTo(unaided.get(OUTGROWN - 1).horizons().get(23).speed(), within(0.01f));
        assertThat(speedsOf(aided.subList(OUTGROWN, aided.size())))
                .isEqualTo(speedsOf(unaided.subList(OUTGROWN, aided.size())));
    }

    @Test
    void aTwinRestoredAtEveryStepOutgrowsItIdentically() {
        Settings settings = Winds.small("light").with("checkpoint", "1");
        List<Reading> readings = Turbines.readings("t", OUTGROWN + 30, 0);
        var storage = new OpenStorage();
        var young = new SensorForecaster("mast", settings, storage, ForecasterHost.PATIENT, RunSource.NONE);
        List<Forecast> twin = Winds.feed(young, readings.subList(0, OUTGROWN - 30));
        young.save();

        for (Reading reading : readings.subList(OUTGROWN - 30, readings.size())) {
            var forecaster = new SensorForecaster("mast", settings, storage, ForecasterHost.PATIENT, RunSource.NONE);
            twin.addAll(forecaster.accept(reading, Winds.NOW).forecasts());
            forecaster.save();
        }

        assertThat(twin).isEqualTo(Winds.forecasts(settings, readings));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1m", "30m", "1d"})
    void aStepThatItDoesNotCoverIsForecastWithoutIt(String step) {
        Settings settings = LIGHT.with("step", step);
        double[] speeds = Winds.speeds(100, 1);
        List<Reading> readings = IntStream.range(0, speeds.length)
                .mapToObj(i ->
                        Reading.of(Winds.START.plus(settings.step().nominal().multipliedBy(i)), speeds[i]))
                .toList();

        assertThat(Winds.forecasts(settings, readings))
                .hasSize(100)
                .isEqualTo(Winds.forecasts(UNAIDED.with("step", step), readings));
    }

    @Test
    void aSiteThatIsUnlikeAllOthersLosesLittleByIt() {
        List<Reading> noise = Winds.readings(new Random(1).doubles(500, 5, 9).toArray());

        assertThat(skill(Winds.forecasts(LIGHT, noise), 100, 1))
                .isGreaterThan(skill(Winds.forecasts(UNAIDED, noise), 100, 1) - 2);
    }

    @Test
    void theIntervalsOfTheFirstTwoDaysAreNoWiderThanTheWindItselfRanges() {
        for (int seed = 0; seed < 10; seed++) {
            double[] speeds = Winds.speeds(288, seed);
            double range = Arrays.stream(speeds).max().orElseThrow()
                    - Arrays.stream(speeds).min().orElseThrow();

            assertThat(Winds.forecasts(LIGHT, Winds.readings(speeds)).stream().flatMap(it -> it.horizons().stream()))
                    .allSatisfy(at -> {
                        assertThat(at.speed())
                                .isBetween(
                                        at.of(Target.SPEED).quantiles().q10(),
                                        at.of(Target.SPEED).quantiles().q90());
                        assertThat((double) at.of(Target.SPEED).quantiles().q90()
                                        - at.of(Target.SPEED).quantiles().q10())
                                .isBetween(0.5, range);
                    });
        }
    }

    @ParameterizedTest
    @CsvSource({"10m, 6", "10m, 2", "1h, 3"})
    void aSensorThatIsSlowerThanTheStepGetsTheSpeedsThatItWouldWithout(String step, int stepsApart) {
        Settings settings = LIGHT.with("step", step).with("horizon", "48");
        Duration period = settings.step().nominal().multipliedBy(stepsApart);
        double[] speeds = Winds.speeds(60, 1);
        List<Reading> readings = IntStream.range(0, speeds.length)
                .mapToObj(i -> new Reading(
                        Winds.START.plus(period.multipliedBy(i)), speeds[i], 200, (double) period.toSeconds()))
                .toList();

        assertThat(speedsOf(Winds.forecasts(settings, readings).subList(3, 60)))
                .isEqualTo(speedsOf(Winds.forecasts(settings.withPriors(Priors.NONE), readings)
                        .subList(3, 60)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 8})
    void anEarlyGapBringsNoWildForecast(int at) {
        List<Reading> readings = Winds.readings(
                IntStream.range(0, 30).mapToDouble(i -> 8 + i % 2).toArray());
        readings.subList(at, at + 2).clear();

        assertThat(speedsOf(Winds.forecasts(LIGHT, readings))).allMatch(speed -> speed > 6.5 && speed < 10.5);
    }
}
