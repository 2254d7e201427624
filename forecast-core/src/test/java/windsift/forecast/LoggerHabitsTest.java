package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Winds;
import windsift.step.Reading;
import windsift.step.Verdict;
import windsift.targets.Status;

/** What field equipment ordinarily does with its values and stamps, each with its right result. */
class LoggerHabitsTest {
    private static final Settings LIGHT = Winds.small("light");

    private static Reading at(double second, double speed, double periodSeconds) {
        return new Reading(Winds.START.plusMillis(Math.round(1000 * second)), speed, Double.NaN, periodSeconds);
    }

    /** Readings so many seconds apart, each stamped so many seconds after its start. */
    private static List<Reading> every(int seconds, int count, boolean stated, IntUnaryOperator offset) {
        double[] speeds = Winds.speeds(count, 3);
        return IntStream.range(0, count)
                .mapToObj(i -> at(seconds * i + offset.applyAsInt(i), speeds[i], stated ? seconds : 0))
                .collect(Collectors.toList());
    }

    @Test
    void aReadingCountsByThePeriodThatItStates() {
        var mast = new Mast(LIGHT);
        mast.send(at(0, 10, 540), Winds.NOW);
        assertThat(mast.forecasts).isEmpty();
        mast.send(at(540, 4, 60), Winds.NOW);
        assertThat(mast.speeds()).containsExactly(9.4f);
    }

    @Test
    void aStatedPeriodDoesNotReachOverAHoleButDoesIntoTheNextStep() {
        assertThat(Mast.after(LIGHT, List.of(at(0, 10, 60), at(540, 4, 60))).speeds())
                .containsExactly(7f);
        assertThat(Mast.after(LIGHT, List.of(at(0, 10, 480), at(480, 5, 420), at(900, 9, 300)))
                        .speeds())
                .containsExactly(9f, 7f);
    }

    @Test
    void aReadingByExceptionHoldsUntilTheNextEvenInTheNextStep() {
        List<Reading> readings = new ArrayList<>(
                List.of(at(0, 10, 0), at(540, 4, 0), at(750, 8, 0), at(771, 8, 0), at(1233, 8, 0), at(1500, 2, 0)));
        Mast mast = Mast.after(LIGHT, readings);
        assertThat(mast.speeds()).containsExactly(9.4f, 7f, 5f);
        assertThat(mast.verdicts).noneMatch(Verdict::isRejection);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBurstOfReadingsDoesNotOutweighALongSteadySpell(boolean fromFile) {
        List<Reading> readings = new ArrayList<>();
        for (int step = 0; step < 3; step++) {
            readings.add(at(600 * step, 10, fromFile ? 10 : 0).withInferredPeriod());
            for (int second = 540; second < 600; second += 10) {
                readings.add(at(600 * step + second, 4, fromFile ? 10 : 0).withInferredPeriod());
            }
        }
        Mast mast = Mast.after(LIGHT, readings);
        assertThat(mast.speeds()).containsExactly(9.4f, 9.4f, 9.4f);
        assertThat(mast.verdicts).noneMatch(Verdict::isRejection);
    }

    @Test
    void aSensorThatReportsByExceptionMayBeSilentUntilItsStepEnds() {
        var mast = new Mast(LIGHT);
        for (int second : List.of(0, 17, 190, 205, 480, 610, 640)) {
            mast.send(at(second, 5, 0), Winds.START.plusSeconds(second));
        }
        assertThat(mast.forecaster.patience()).as("for the step that has ended").contains(Duration.ofMinutes(2));
        assertThat(mast.forecaster.onSilence()).hasSize(1);
        assertThat(mast.forecaster.patience()).contains(Duration.ofSeconds(1200 - 640 + 120));
    }

    @Test
    void aLoneReadingOnceAStepIsTheStepsValueWhereverItFalls() {
        List<Reading> readings = every(600, 20, false, i -> 510);
        assertThat(Mast.after(LIGHT, readings).speeds())
                .isEqualTo(readings.stream()
                        .map(reading -> (float) reading.speed())
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"600,true", "600,false", "300,false", "60,true", "60,false"})
    void stampsThatWobbleGiveExactlyTheCleanForecasts(int seconds, boolean stated) {
        for (int seed = 0; seed < 10; seed++) {
            var random = new Random(seed);
            List<Reading> clean = every(seconds, 200, stated, i -> 0);
            List<Reading> wobbling = every(seconds, 200, stated, i -> random.nextInt(9) - 4);
            List.of(clean, wobbling)
                    .forEach(readings -> readings.subList(103, 105).clear());
            Mast mast = Mast.after(LIGHT, wobbling);
            assertThat(mast.verdicts).as("seed %d", seed).noneMatch(Verdict::isRejection);
            assertThat(mast.forecasts).as("seed %d", seed).isEqualTo(Mast.after(LIGHT, clean).forecasts);
        }
    }

    @Test
    void theLastSecondsOfAFastSensorStayInTheirStep() {
        List<Reading> readings = IntStream.range(0, 1200)
                .mapToObj(second -> at(second, second < 600 ? 4 : 9, 0))
                .toList();
        assertThat(Mast.after(LIGHT, readings).speeds()).containsExactly(4f, 9f);
    }

    @Test
    void aDeadCalmHasNoDirection() {
        Mast mast =
                Mast.after(LIGHT, List.of(new Reading(Winds.at(0), 0, 0, 600), new Reading(Winds.at(1), 0.1, 0, 600)));
        assertThat(mast.forecasts).extracting(it -> it.measured().direction()).containsExactly(Float.NaN, 0f);
    }

    @ParameterizedTest
    @CsvSource({"1800,true,3", "1800,false,3", "900,true,2", "10800,false,18"})
    void aSensorThatIsSlowerThanTheStepIsGoodAndForecastAtOnce(int seconds, boolean stated, int periodSteps) {
        var mast = new Mast(LIGHT);
        every(seconds, 100, stated, i -> 0)
                .forEach(reading -> mast.send(reading, reading.time().plusSeconds(seconds)));
        assertThat(mast.forecasts).hasSize(100);
        assertThat(mast.forecasts.subList(40, 100))
                .allMatch(forecast -> forecast.status() == Status.GOOD && forecast.periodSteps() == periodSteps);
        assertThat(mast.forecaster.scores().get(2).coverage())
                .satisfies(coverage -> assertThat(coverage.isNaN()).isEqualTo(periodSteps > 3));
    }

    @Test
    void aSlowSensorThatMissesAReadingHasAGap() {
        List<Reading> readings = every(1800, 100, true, i -> 0);
        readings.remove(80);
        assertThat(Mast.after(LIGHT, readings).statuses().subList(79, 82))
                .containsExactly(Status.GOOD, Status.AFTER_GAP, Status.GOOD);
    }

    @Test
    void theEndOfAStuckRunIsNoGap() {
        double[] speeds = Winds.speeds(200, 1);
        Arrays.fill(speeds, 100, 150, 4.12);
        assertThat(Mast.after(LIGHT, Winds.readings(speeds)).statuses().subList(149, 200))
                .startsWith(Status.SENSOR_SUSPECT, Status.GOOD)
                .doesNotContain(Status.AFTER_GAP);
    }

    @ParameterizedTest
    @CsvSource({"600,true", "600,false", "60,true", "60,false"})
    void aClockOffsetAndStampsThatMarkTheEndAreCorrectedForTheSensorThatHasThem(int seconds, boolean stated) {
        Settings settings = LIGHT.with("reading.clock.offset", "-1h")
                .with("reading.clock.offset.mast", "+2h")
                .with("reading.stamp.mast", "end");
        var mast = new Mast(settings);
        every(seconds, 120, stated, i -> 7200 + seconds)
                .forEach(reading -> mast.send(reading, reading.time().minusSeconds(7200)));
        assertThat(mast.flush().forecasts).isEqualTo(Mast.after(LIGHT, every(seconds, 120, stated, i -> 0)).forecasts);
    }

    @Test
    void aPeriodFromTheSettingsClosesTheVeryFirstStep() {
        var mast = new Mast(LIGHT.with("reading.period", "10m"));
        mast.send(at(0, 5, 0), Winds.NOW);
        assertThat(mast.forecasts).hasSize(1);
    }

    @Test
    void anUnfitSettingForOneSensorIsRefusedByItsKey() {
        assertThatThrownBy(() -> LIGHT.with("reading.stamp.mast-1", "middle"))
                .hasMessageContainingAll("reading.stamp.mast-1", "start, end");
    }

    @ParameterizedTest
    @ValueSource(ints = {1200, 1800, 3600})
    void stampsThatMarkTheEndAreCorrectedForASlowSensorThatStatesNoPeriod(int seconds) {
        Mast mast = Mast.after(LIGHT.with("reading.stamp", "end"), every(seconds, 60, false, i -> seconds));
        assertThat(mast.forecasts.subList(1, 60))
                .extracting(Forecast::cutoff)
                .isEqualTo(every(seconds, 60, false, i -> 0).stream()
                        .skip(1)
                        .map(Reading::time)
                        .toList());
        assertThat(mast.statuses()).endsWith(Status.GOOD);
    }

    @Test
    void aChangeOneStepAfterTheLastIsStillWeightedIfTheSensorIsIrregular() {
        List<Reading> readings = new ArrayList<>();
        IntStream.of(0, 40, 290, 330, 500, 760, 800, 1010).forEach(second -> readings.add(at(second, 10, 0)));
        readings.addAll(List.of(at(1140, 10, 0), at(1740, 4, 0)));
        assertThat(Mast.after(LIGHT, readings).speeds()).endsWith(9.4f);
    }

    @Test
    void aSensorThatHasLongBeenQuietAtNoFixedIntervalMayChangeSeveralTimesInAStep() {
        Mast mast = Mast.after(
                LIGHT,
                IntStream.of(0, 700, 2200, 2850, 3750, 5750, 6550, 7810, 7870, 8000)
                        .mapToObj(second -> at(second, second > 7810 ? 4 : 10, 0))
                        .toList());
        assertThat(mast.verdicts).noneMatch(Verdict::isRejection);
        assertThat(mast.speeds().get(mast.speeds().size() - 1)).isCloseTo((60 * 10 + 530 * 4) / 590f, within(1e-4f));
    }

    @Test
    void aPeriodThatIsFarTooLongDoesNotWarmASensor() {
        assertThat(Mast.after(LIGHT, List.of(at(0, 5, 600_000))).statuses()).containsExactly(Status.WARMING_UP);
    }
}
