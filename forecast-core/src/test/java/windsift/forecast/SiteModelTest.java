package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Hill;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Runs;
import windsift.fixtures.Scoring;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.plant.Limit;
import windsift.stage.site.SourceScore;
import windsift.step.Reading;
import windsift.targets.Target;
import windsift.weather.Run;

/** What the site model learns, and that it is a function of the history alone. */
class SiteModelTest {
    private static final Hill HILL = new Hill(1500, 0.25);
    private static final List<Run> RUNS = HILL.runs("model", 0.3);
    private static final List<Forecast> UNBROKEN = Runs.forecasts(Hill.SETTINGS, HILL.readings(), RUNS);

    private static double lateRmse(List<Forecast> forecasts, int last) {
        return Scoring.of(forecasts, forecasts.size() - last, forecasts.size(), 18)
                .rmse();
    }

    /** The direction's part has a spread of 1.5 m/s, which is all left without the site model. */
    @Test
    void itLearnsWhatNoStraightLineFollows() {
        assertThat(lateRmse(UNBROKEN, 400)).isLessThan(1);
    }

    @Test
    void changingLaterRunsAndReadingsChangesNoEarlierForecast() {
        List<Reading> readings = HILL.readings().stream()
                .map(it -> it.time().isBefore(Hill.at(900))
                        ? it
                        : new Reading(it.time(), it.speed() + 1, it.direction(), 3600))
                .toList();
        List<Run> runs = RUNS.stream()
                .map(run -> run.issued().isAfter(Hill.at(900)) ? Runs.withSpeeds(run, speed -> speed + 1) : run)
                .toList();
        List<Forecast> changed = Runs.forecasts(Hill.SETTINGS, readings, runs);
        assertThat(changed.subList(0, 900)).isEqualTo(UNBROKEN.subList(0, 900));
        assertThat(changed.get(900)).isNotEqualTo(UNBROKEN.get(900));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1h", "20m"})
    void aTurbineThatIsRestoredAtRandomThroughItsFitsAndANewSourceForecastsTheSame(String step) {
        Settings settings = Hill.SETTINGS.with("step", step).with("horizon", "6");
        int parts = step.equals("1h") ? 1 : 3;
        List<Reading> readings = IntStream.range(0, 450 * parts)
                .mapToObj(i -> new Reading(
                                Winds.START.plusSeconds(3600L * i / parts),
                                HILL.speedAt(i / parts) + 0.1 * (i % 3),
                                200,
                                3600.0 / parts)
                        .withGustAndPower(1.4 * HILL.speedAt(i / parts) + 1, HILL.kilowattsAt(i / parts) + i % 7))
                .toList();
        List<Run> runs = Hill.merged(RUNS, HILL.runs("late", 1).subList(22, 50));
        RunSource source = RunSource.of(runs);
        var storage = new OpenStorage();
        var random = new Random(1);
        List<Forecast> forecasts = new ArrayList<>();
        SensorForecaster forecaster = null;
        for (Reading reading : readings) {
            forecaster = forecaster == null || random.nextInt(20) == 0
                    ? new SensorForecaster("mast", settings, storage, ForecasterHost.PATIENT, source)
                    : forecaster;
            forecasts.addAll(forecaster.accept(reading, Winds.NOW).forecasts());
            forecaster.save();
        }
        assertThat(forecasts).isEqualTo(Runs.forecasts(settings, readings, runs));
        assertThat(storage.values.keySet())
                .filteredOn(name -> name.matches("FITTED .*site/target[012]/fit#0"))
                .hasSize(3);
    }

    @Test
    void anIntervalIsWiderWhereTheSourcesDisagree() {
        IntPredicate isDoubtful = hour -> hour / 50 % 2 == 1;
        IntToDoubleFunction error = hour -> isDoubtful.test(hour) ? 3 : 0.1;
        List<Forecast> forecasts = Runs.forecasts(
                Hill.SETTINGS,
                HILL.readings(),
                Hill.merged(HILL.runs("a", error), HILL.runs("b", error), HILL.runs("c", error)));
        Map<Boolean, Double> widths = IntStream.range(900, 1500)
                .boxed()
                .collect(Collectors.partitioningBy(
                        cutoff -> isDoubtful.test(cutoff + 24), Collectors.averagingDouble(cutoff -> {
                            Estimate.Quantiles far = forecasts
                                    .get(cutoff)
                                    .horizons()
                                    .get(23)
                                    .of(Target.SPEED)
                                    .quantiles();
                            return far.q90() - far.q10();
                        })));
        assertThat(widths.get(true)).isGreaterThan(1.1 * widths.get(false));
    }

    @Test
    void aMetersLimitedStepsAreNoPartOfIt() {
        IntPredicate isOut = hour -> hour >= 300 && hour < 900;
        List<Reading> readings = IntStream.range(0, 1100)
                .mapToObj(hour -> new Reading(Hill.at(hour), Double.NaN, Double.NaN, 3600)
                        .withGustAndPower(Double.NaN, isOut.test(hour) ? 0 : HILL.kilowattsAt(hour)))
                .toList();
        var outage = new Limit("meter", Hill.at(0), Hill.at(300), Hill.at(900), 0, Limit.Kind.CAP);
        List<Forecast> forecasts = Winds.feed(
                SensorForecaster.withWeather(
                        "meter", Hill.SETTINGS, RunSource.of(RUNS).and(RunSource.of(List.of(outage)))),
                readings);
        assertThat(IntStream.range(900, 1000)
                        .mapToDouble(cutoff ->
                                forecasts.get(cutoff).horizons().get(17).expected(Target.POWER))
                        .sum())
                .isCloseTo(
                        IntStream.range(918, 1018)
                                .mapToDouble(HILL::kilowattsAt)
                                .sum(),
                        withinPercentage(12));
    }

    @Test
    void pastRunsThatComeAfterTheirStepsAreLearned() {
        Deque<Run> waiting = new ArrayDeque<>();
        var forecaster = SensorForecaster.withWeather("mast", Hill.SETTINGS, (time, taker) -> {
            while (!waiting.isEmpty() && !waiting.element().issued().isAfter(time)) {
                taker.accept(waiting.remove());
            }
        });
        Winds.feed(forecaster, HILL.readings().subList(0, 1400));
        waiting.addAll(RUNS);
        assertThat(Winds.feed(forecaster, HILL.readings().subList(1400, 1500)).subList(1, 100))
                .isEqualTo(UNBROKEN.subList(1401, 1500));
    }

    /** The runs are all older than the 16,384 steps that the other stages learn again, except for those of the last days. */
    @Test
    @Tag("long")
    void aRebuildTeachesItTheWholeHistoryInSlicesOfAnySize() {
        var old = new Hill(20_500, 0.25);
        List<Run> runs = old.runs("model", 0.3).stream()
                .filter(run ->
                        run.issued().isBefore(Hill.at(1900)) || run.issued().isAfter(Hill.at(20_200)))
                .toList();
        List<List<SourceScore>> scores = new ArrayList<>();
        for (int slice : new int[] {Integer.MAX_VALUE, 700}) {
            var storage = new OpenStorage();
            RunSource source = RunSource.of(runs);
            var before = new SensorForecaster(
                    "mast", Hill.SETTINGS.with("horizon", "1"), storage, ForecasterHost.PATIENT, source);
            Winds.feed(before, old.readings().subList(0, 20_499));
            before.save();
            var left = new AtomicInteger();
            var host = new ForecasterHost() {
                @Override
                public boolean hasTime() {
                    return left.getAndDecrement() > 0;
                }
            };
            var after = new SensorForecaster("mast", Hill.SETTINGS.with("horizon", "2"), storage, host, source);
            after.accept(old.readings().get(20_499), Winds.NOW);
            while (after.isBehind()) {
                after.save();
                left.set(slice);
                after = new SensorForecaster("mast", Hill.SETTINGS.with("horizon", "2"), storage, host, source);
                after.catchUp();
            }
            scores.add(List.of(
                    before.insight().sources().get(0), after.insight().sources().get(0)));
        }
        assertThat(scores.get(0).get(1).skill())
                .isCloseTo(scores.get(0).get(0).skill(), within(0.5f))
                .isGreaterThan(50);
        assertThat(scores.get(1)).isEqualTo(scores.get(0));
    }
}
