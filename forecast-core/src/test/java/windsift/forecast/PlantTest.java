package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.journal.RebuildCause;
import windsift.plant.Farms;
import windsift.plant.Limit;
import windsift.state.Storage;
import windsift.step.Reading;
import windsift.targets.Status;
import windsift.targets.Target;

/** What a plant can and may deliver: its capacity, its limits, and the holds that nobody announced. */
class PlantTest {
    private static final int DAY = 144;
    private static final double RATED = 3000;
    private static final Settings LIGHT =
            Settings.defaults().with("model", "light").with("horizon", "12");
    private static final Settings RATED_LIGHT = LIGHT.withFarms(new Farms(Map.of(), Map.of("t", RATED)));
    private static final double[] SPEEDS =
            Arrays.stream(Winds.speeds(40 * DAY, 3)).map(speed -> speed + 2).toArray();

    private final List<RebuildCause> rebuilds = new ArrayList<>();

    private static double powerAt(double speed) {
        double x = Math.max(0, Math.min(1, (speed - 3) / 10));
        return speed > 25 ? 0 : RATED * x * x * (3 - 2 * x);
    }

    private static double free(int step) {
        return powerAt(SPEEDS[step]) * (0.98 + 0.02 * Math.sin(step));
    }

    private static List<Reading> readings(boolean isMeter, int steps, IntToDoubleFunction power) {
        return IntStream.range(0, steps)
                .mapToObj(i -> new Reading(Winds.at(i), isMeter ? Double.NaN : SPEEDS[i], Double.NaN, 600)
                        .withGustAndPower(Double.NaN, power.applyAsDouble(i)))
                .toList();
    }

    private static Limit limit(int issued, int from, int to, double maxKw, Limit.Kind kind) {
        return new Limit("t", Winds.at(issued), Winds.at(from), Winds.at(to), maxKw, kind);
    }

    private SensorForecaster open(Settings settings, Storage storage, RunSource notices) {
        var host = new ForecasterHost() {
            @Override
            public void onRebuild(RebuildCause cause) {
                rebuilds.add(cause);
            }
        };
        return new SensorForecaster("t", settings, storage, host, notices);
    }

    private List<Forecast> forecasts(Settings settings, List<Reading> readings, Limit... limits) {
        return Winds.feed(open(settings, Storage.inMemory(), RunSource.of(List.of(limits))), readings);
    }

    private static Estimate power(Forecast forecast, int horizon) {
        return forecast.horizons().get(horizon - 1).of(Target.POWER);
    }

    /** Of the forecasts 12 steps ahead, for some steps. */
    private static double meanExpected(List<Forecast> forecasts, IntStream steps) {
        return steps.mapToDouble(step -> power(forecasts.get(step - 12), 12).expected())
                .average()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCapacityBoundsEveryForecastAndLetsAYoungIntervalPassTheHighestReading(boolean isMeter) {
        List<Forecast> forecasts = forecasts(RATED_LIGHT, readings(isMeter, 3 * DAY, PlantTest::free));

        assertThat(forecasts)
                .allMatch(it -> it.basis().capacityKw() == RATED
                        && power(it, 12).quantiles().q95() <= RATED);
        assertThat(IntStream.range(6, 40))
                .anyMatch(i -> power(forecasts.get(i), 12).quantiles().q90()
                        > IntStream.rangeClosed(0, i)
                                .mapToDouble(PlantTest::free)
                                .max()
                                .orElseThrow());
    }

    @Test
    void aCapacityThatTheReadingsContradictIsNotUsed() {
        List<Reading> readings = readings(true, DAY, PlantTest::free);

        List<Forecast> forecasts = forecasts(LIGHT.withFarms(new Farms(Map.of(), Map.of("t", 3.0))), readings);

        assertThat(forecasts).isEqualTo(forecasts(LIGHT, readings));
    }

    @Test
    void nearCutOutTheIntervalHoldsAStopAndFullPowerAndAgreesWithTheMean() {
        double[] storm = Arrays.stream(Winds.speeds(12 * DAY, 4))
                .map(speed -> speed + 15)
                .toArray();
        List<Forecast> forecasts = forecasts(
                RATED_LIGHT,
                IntStream.range(0, storm.length)
                        .mapToObj(i -> new Reading(Winds.at(i), storm[i], Double.NaN, 600)
                                .withGustAndPower(Double.NaN, powerAt(storm[i])))
                        .toList());

        int[] doubtful = IntStream.range(DAY, storm.length - 6)
                .filter(i -> Math.abs(power(forecasts.get(i), 6).expected() - RATED / 2) < 0.3 * RATED)
                .toArray();
        assertThat(doubtful).hasSizeGreaterThan(50);
        for (int i : doubtful) {
            Estimate power = power(forecasts.get(i), 6);
            assertThat(power.quantiles().q10()).isZero();
            assertThat(power.quantiles().q90()).isEqualTo((float) RATED);
            assertThat(Math.abs(power.expected() - RATED / 2) < 100
                            || (power.quantiles().q50() > RATED / 2) == (power.expected() > RATED / 2))
                    .isTrue();
        }
    }

    @Test
    void aMeterAfterAWeekAtZeroIsForecastAsIfItHadRun() {
        List<Forecast> stopped =
                forecasts(LIGHT, readings(true, 34 * DAY, i -> i >= 21 * DAY && i < 28 * DAY ? 0 : free(i)));
        List<Forecast> unbroken = forecasts(LIGHT, readings(true, 34 * DAY, PlantTest::free));

        assertThat(meanExpected(stopped, IntStream.range(28 * DAY + 12, 34 * DAY)))
                .isCloseTo(meanExpected(unbroken, IntStream.range(28 * DAY + 12, 34 * DAY)), withinPercentage(3));
        Forecast.Horizon during = stopped.get(26 * DAY).horizons().get(11);
        assertThat(during.expected(Target.POWER)).isLessThan(60);
        assertThat(during.availableKw()).isGreaterThan(500);
    }

    @ParameterizedTest
    @CsvSource({"false,600,0", "true,600,0", "true,612.3,0", "true,600,6", "false,600,6"})
    void aCapThatComesEveryNightIsForecastBeforeItComes(boolean isMeter, double capKw, double waverKw) {
        IntPredicate isNight = step -> step % DAY >= 132 || step % DAY < 36;
        IntToDoubleFunction power =
                i -> isNight.test(i) ? Math.min(free(i), capKw + waverKw * Math.sin(1.7 * i)) : free(i);

        List<Forecast> forecasts = forecasts(RATED_LIGHT, readings(isMeter, 36 * DAY, power));

        for (int start : new int[] {132, 36}) {
            int[] steps = IntStream.range(26 * DAY, 36 * DAY)
                    .filter(i -> i % DAY >= start && i % DAY < start + 12)
                    .toArray();
            assertThat(meanExpected(forecasts, Arrays.stream(steps)))
                    .as("from step %d of the day", start)
                    .isCloseTo(
                            Arrays.stream(steps).mapToDouble(power).average().orElseThrow(),
                            withinPercentage(start == 36 ? 25 : 15));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFrozenPowerIsNeitherMeasuredNorLearned(boolean isMeter) {
        int from = IntStream.range(5 * DAY, 9 * DAY)
                .filter(i -> Math.abs(free(i) - 1200) < 300)
                .findFirst()
                .orElseThrow();
        List<Forecast> frozen = forecasts(
                LIGHT, readings(isMeter, from + 3 * DAY, i -> free(i > from && i < from + 2 * DAY ? from : i)));

        assertThat(frozen.subList(from + 3, from + 2 * DAY))
                .allMatch(it -> Float.isNaN(it.measured().of(Target.POWER))
                        && (it.status() == Status.SENSOR_SUSPECT) == isMeter);
        Estimate after = power(frozen.get(from + 2 * DAY + 6), 12);
        Estimate usual = power(
                forecasts(LIGHT, readings(isMeter, from + 3 * DAY, PlantTest::free))
                        .get(from + 2 * DAY + 6),
                12);
        assertThat(after.quantiles().q90() - after.quantiles().q10())
                .isGreaterThan(
                        0.6f * (usual.quantiles().q90() - usual.quantiles().q10()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLimitCountsFromItsIssueAndTheLatestHolds(boolean isMeter) {
        List<Reading> readings = readings(isMeter, 400, PlantTest::free);
        List<Forecast> free = forecasts(RATED_LIGHT, readings);

        List<Forecast> limited = forecasts(
                RATED_LIGHT,
                readings,
                limit(301, 306, 310, 10, Limit.Kind.CAP),
                limit(303, 304, 308, Limit.LIFTED, Limit.Kind.CAP),
                limit(304, 308, 310, RATED, Limit.Kind.CAP));

        assertThat(limited.subList(0, 300)).isEqualTo(free.subList(0, 300));
        assertThat(IntStream.rangeClosed(1, 12)
                        .filter(h -> power(limited.get(300), h).quantiles().q95() <= 10))
                .containsExactly(6, 7, 8, 9);
        assertThat(IntStream.rangeClosed(1, 12)
                        .filter(h -> limited.get(302).horizons().get(h - 1).ceilingKw() == 10))
                .containsExactly(6, 7);
        assertThat(limited.get(300).horizons().get(5).availableKw())
                .isEqualTo(power(free.get(300), 6).expected());
        assertThat(power(limited.get(303), 5)).isEqualTo(power(free.get(303), 5));
    }

    @Test
    void aPlantThatIsHeldAboveItsCapIsForecastAtThatLevel() {
        int from = IntStream.range(3 * DAY, 9 * DAY)
                .filter(i -> IntStream.range(i, i + 9).allMatch(step -> free(step) > 2000))
                .findFirst()
                .orElseThrow();

        List<Forecast> forecasts = forecasts(
                RATED_LIGHT,
                readings(true, from + 8, i -> i < from ? free(i) : 900),
                limit(0, from, from + 50, 500, Limit.Kind.CAP));

        assertThat(power(forecasts.get(from - 1), 1).quantiles().q95()).isEqualTo(500);
        assertThat(power(forecasts.get(from + 7), 1).quantiles().q50()).isEqualTo(900);
    }

    @Test
    void aLimitThatStartsWithinAStepCountsForItsPart() {
        var half = new Limit("t", Winds.at(0), Winds.at(301).plusSeconds(300), Winds.at(302), 0, Limit.Kind.CAP);

        Forecast.Horizon at = forecasts(RATED_LIGHT, readings(true, 301, PlantTest::free), half)
                .get(300)
                .horizons()
                .get(0);

        assertThat(at.expected(Target.POWER)).isCloseTo(at.availableKw() / 2, withinPercentage(0.01));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void halfAPlantTeachesWhatTheWholeWouldGive(boolean isMeter) {
        List<Forecast> whole = forecasts(RATED_LIGHT, readings(isMeter, 700, PlantTest::free));

        List<Forecast> half = forecasts(
                RATED_LIGHT,
                readings(isMeter, 700, i -> free(i) / (i >= 300 && i < 600 ? 2 : 1)),
                limit(0, 300, 600, RATED / 2, Limit.Kind.AVAILABLE));

        assertThat(power(half.get(400), 3).expected())
                .isCloseTo(power(whole.get(400), 3).expected() / 2, withinPercentage(0.1));
        assertThat(half.subList(600, 700)).isEqualTo(whole.subList(600, 700));
    }

    @Test
    void aSetpointIsAHoldFromItsFirstStepUntilItIsRaised() {
        int from = IntStream.range(3 * DAY, 9 * DAY)
                .filter(i -> free(i) > 2000 && free(i + 5) > 2000)
                .findFirst()
                .orElseThrow();
        IntToDoubleFunction setpoint = i -> i >= from && i < from + 5 ? 537 : RATED;
        List<Reading> plain = readings(true, from + 8, i -> Math.min(free(i), setpoint.applyAsDouble(i)));

        List<Forecast> forecasts = forecasts(
                RATED_LIGHT,
                IntStream.range(0, plain.size())
                        .mapToObj(i -> plain.get(i).withLimit(setpoint.applyAsDouble(i)))
                        .toList());

        assertThat(power(forecasts.get(from), 1).quantiles().q50()).isEqualTo(537);
        assertThat(forecasts.get(from + 4).horizons().get(0).availableKw()).isGreaterThan(1200);
        assertThat(forecasts.get(from + 4).status()).isEqualTo(Status.GOOD);
        assertThat(forecasts.get(from + 5).horizons().get(0).restraint()).isNull();
    }

    @Test
    void aLimitThatIsReportedAfterwardsIsUnlearnedAlsoAcrossRestores() {
        List<Reading> readings = readings(true, 900, i -> free(i) / (i >= 300 && i < 600 ? 2 : 1));
        Limit late = limit(701, 300, 600, RATED / 2, Limit.Kind.AVAILABLE);
        RunSource source = RunSource.of(List.of(late));
        Storage storage = Storage.inMemory();

        List<Forecast> forecasts = new ArrayList<>();
        for (int from = 0; from < readings.size(); from += 25) {
            SensorForecaster forecaster = open(RATED_LIGHT, storage, source);
            readings.subList(from, from + 25)
                    .forEach(reading -> forecasts.addAll(
                            forecaster.accept(reading, Winds.NOW).forecasts()));
            forecaster.save();
        }

        assertThat(rebuilds).containsExactly(RebuildCause.LIMITS);
        assertThat(forecasts.subList(0, 700))
                .isEqualTo(forecasts(RATED_LIGHT, readings).subList(0, 700));
        assertThat(forecasts.subList(700, 900))
                .isEqualTo(forecasts(RATED_LIGHT, readings(true, 900, PlantTest::free))
                        .subList(700, 900));
    }

    @Test
    void aLimitThatCannotHoldIsRefusedWithItsReason() {
        assertThatThrownBy(() -> limit(0, 5, 4, 1, Limit.Kind.CAP)).hasMessageContaining("not after its start");
        assertThatThrownBy(() -> limit(0, 4, 5, -1, Limit.Kind.CAP)).hasMessageContaining("0 or more");
        assertThatThrownBy(() -> Limit.Kind.named("outage")).hasMessageContaining("neither cap nor available");
    }
}
