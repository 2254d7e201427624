package windsift.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Winds;
import windsift.state.Memory;

class StepCloserTest {
    private static final Stamps AS_SENT = new Stamps(Duration.ZERO, false, Duration.ZERO);
    private static final Instant START = Winds.START;
    private static final Duration GRACE = Duration.ofMinutes(2);
    private static final Duration SETTLE = Duration.ofSeconds(3);

    /** A closer that can be restored from its bytes before every reading. */
    private static final class Sensor implements StepCloser.Listener {
        final List<Step> steps = new ArrayList<>();
        final OpenStorage storage = new OpenStorage();
        final Timing timing;
        Instant now = Winds.NOW;
        Memory memory;
        StepCloser closer;
        int strays;

        Sensor(String step, Duration grace) {
            timing = new Timing(StepLength.parse(step), grace, SETTLE, Duration.ofHours(1));
            memory = Memory.open(storage, "steps");
            closer = new StepCloser(timing, AS_SENT, memory);
        }

        void restore() {
            memory.save();
            memory = Memory.open(storage, "steps");
            closer = new StepCloser(timing, AS_SENT, memory);
        }

        Verdict send(Reading reading) {
            return closer.accept(reading, now, this);
        }

        Verdict send(double minute, double speed) {
            return send(Reading.of(START.plusMillis(Math.round(60_000 * minute)), speed));
        }

        void sendSteps(int from, int to) {
            for (int step = from; step < to; step++) {
                assertThat(send(10.0 * step, 5 + step % 7)).as("step %d", step).isIn(Verdict.USED, Verdict.HELD);
            }
        }

        List<Step> flush() {
            while (closer.patience().isPresent()) {
                closer.onSilence(this);
            }
            return steps;
        }

        List<Integer> closed() {
            return steps.stream()
                    .map(step -> (int) (step.index() - timing.step().indexOf(START)))
                    .toList();
        }

        @Override
        public void closed(Step step, boolean isSpike, boolean again) {
            if (isSpike || !step.hasSpeed()) {
                return;
            }
            if (!again) {
                steps.add(step);
            }
        }

        @Override
        public void heldWasStray() {
            strays++;
        }
    }

    private final Sensor sensor = new Sensor("10m", GRACE);

    private static List<Integer> range(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }

    static LongStream seeds() {
        return LongStream.range(0, 120);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyOrderWithinGraceWithDuplicatesAndRestoresGivesTheSameSteps(long seed) {
        var random = new Random(seed);
        int period = new int[] {100, 1000, 10_000, 60_000, 120_000, 300_000, 600_000}[(int) (seed % 7)];
        boolean stated = random.nextBoolean();
        Duration grace = stated && period > 1000 && random.nextBoolean() ? Duration.ofMinutes(25) : GRACE;
        double lost = random.nextBoolean() ? 0 : 0.05;
        long phase = random.nextInt(period * 5 / 6);
        List<Reading> ordered = new ArrayList<>();
        for (long millis = phase; millis < (period <= 1000 ? 3 : 30) * 600_000L; millis += period) {
            if (millis < 1_200_000 || random.nextDouble() >= lost) {
                ordered.add(new Reading(
                        START.plusMillis(millis),
                        10 * random.nextDouble(),
                        360 * random.nextDouble(),
                        stated ? period / 1000.0 : 0));
            }
        }
        // The very first reading is not shuffled, since no readings are expected from before a sensor's first.
        var arrivals = new TreeMap<Double, Reading>(Map.of(-1.0, ordered.get(0)));
        for (Reading reading : ordered) {
            for (int copy = random.nextInt(10) == 0 ? 2 : 1; copy > 0; copy--) {
                arrivals.put(
                        Duration.between(START, reading.time()).toMillis() + random.nextDouble() * grace.toMillis(),
                        reading);
            }
        }

        var shuffled = new Sensor("10m", grace);
        for (Reading reading : arrivals.values()) {
            shuffled.send(reading);
            if (random.nextInt(ordered.size()) < 20) {
                shuffled.restore();
            }
        }

        var inOrder = new Sensor("10m", grace);
        ordered.forEach(inOrder::send);
        assertThat(shuffled.flush()).isEqualTo(inOrder.flush());
        Map<Long, Double> means = ordered.stream()
                .collect(Collectors.groupingBy(
                        reading -> reading.time().toEpochMilli() / 600_000,
                        Collectors.averagingDouble(Reading::speed)));
        assertThat(shuffled.steps).extracting(Step::index).containsExactlyInAnyOrderElementsOf(means.keySet());
        if (stated || lost == 0) {
            assertThat(shuffled.steps)
                    .allSatisfy(
                            step -> assertThat((double) step.speed()).isCloseTo(means.get(step.index()), within(1e-5)));
        }
        assertThat(shuffled.strays).isZero();
    }

    @Test
    void aReadingThatStatesItsPeriodClosesItsStepAtOnce() {
        sensor.send(new Reading(START, 7, 90, 600));
        assertThat(sensor.closed()).containsExactly(0);
        assertThat(sensor.closer.patience()).isEmpty();
    }

    @Test
    void withoutAPeriodOnlyTheVeryFirstReadingWaitsAndOnlyBriefly() {
        sensor.send(0, 7);
        assertThat(sensor.closer.patience()).contains(SETTLE);
        sensor.closer.onSilence(sensor);
        sensor.send(10, 8);
        assertThat(sensor.closed()).containsExactly(0, 1);
    }

    @Test
    void aFastSensorsStepClosesWithItsLastReading() {
        IntStream.range(0, 9).forEach(minute -> sensor.send(minute, minute));
        assertThat(sensor.steps).isEmpty();
        assertThat(sensor.closer.patience()).contains(GRACE.plusMinutes(1));
        sensor.send(9, 9);
        assertThat(sensor.steps)
                .singleElement()
                .extracting(Step::speed, Step::lastTenth, Step::lastThird)
                .containsExactly(4.5f, 9f, 8f);
    }

    @Test
    void aStepWithAHoleClosesWhenTheSensorsTimePassesTheGrace() {
        IntStream.range(0, 12).filter(minute -> minute != 4).forEach(minute -> sensor.send(minute, 5));
        assertThat(sensor.steps).isEmpty();
        sensor.send(12, 5);
        assertThat(sensor.closed()).containsExactly(0);
        assertThat(sensor.send(4, 5)).isEqualTo(Verdict.LATE);
    }

    @Test
    void aSensorThatBeginsToSendFasterIsFollowed() {
        sensor.sendSteps(0, 20);
        List<Verdict> verdicts = IntStream.range(200, 240)
                .mapToObj(minute -> sensor.send(minute, 5))
                .toList();
        assertThat(verdicts.subList(10, 40)).noneMatch(Verdict::isRejection);
        assertThat(sensor.closed()).isEqualTo(range(0, 24));
    }

    @Test
    void directionsAreAveragedAsVectors() {
        sensor.send(new Reading(START, 5, 350, 300));
        sensor.send(new Reading(START.plusSeconds(300), 5, 30, 300));
        assertThat(sensor.steps.get(0).direction()).isCloseTo(10, within(1e-4));
    }

    @Test
    void anImpossibleDirectionCostsOnlyTheDirection() {
        assertThat(sensor.send(new Reading(START, 5, 999, 600))).isEqualTo(Verdict.USED);
        assertThat(sensor.steps.get(0).direction()).isNaN();
    }

    @Test
    void duplicatesCorrectionsAndLateReadingsAreToldApartAndChangeNothing() {
        sensor.sendSteps(0, 5);
        List<Step> before = List.copyOf(sensor.steps);
        assertThat(sensor.send(40, 9)).isEqualTo(Verdict.DUPLICATE);
        assertThat(sensor.send(40, 1)).isEqualTo(Verdict.LATE);
        assertThat(sensor.send(25, 1)).isEqualTo(Verdict.LATE);
        assertThat(sensor.steps).isEqualTo(before);
        sensor.send(50, 3);
        assertThat(sensor.closed()).isEqualTo(range(0, 6));
    }

    @Test
    void ofTwoSpeedsForOneTimeTheFirstStands() {
        sensor.send(new Reading(START, 4, 0, 300));
        assertThat(sensor.send(new Reading(START, 40, 0, 300))).isEqualTo(Verdict.CONFLICT);
        assertThat(sensor.flush()).extracting(Step::speed).containsExactly(4f);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.1, -999, 99, 999, 1e300, Double.POSITIVE_INFINITY})
    void anImpossibleSpeedIsRejectedAndDelaysNothing(double speed) {
        sensor.sendSteps(0, 5);
        assertThat(sensor.send(50, speed)).isEqualTo(Verdict.IMPOSSIBLE_SPEED);
        sensor.sendSteps(6, 7);
        assertThat(sensor.send(70, speed)).isEqualTo(Verdict.IMPOSSIBLE_SPEED);
        sensor.sendSteps(7, 8);
        assertThat(sensor.closed()).containsExactly(0, 1, 2, 3, 4, 6, 7);
    }

    @Test
    void aClockThatIsUnsetOrAheadHarmsNoLaterReading() {
        sensor.now = START.plusSeconds(6000);
        for (int step = 0; step < 10; step++) {
            assertThat(sensor.send(Reading.of(Instant.EPOCH, 5))).isEqualTo(Verdict.CLOCK_UNSET);
            assertThat(sensor.send(
                            Reading.of(Instant.ofEpochMilli(Winds.at(step).getEpochSecond()), 5)))
                    .isEqualTo(Verdict.CLOCK_UNSET);
            assertThat(sensor.send(Reading.of(Instant.MIN, 5))).isEqualTo(Verdict.CLOCK_UNSET);
            assertThat(sensor.send(Reading.of(Winds.at(step + 144), 5))).isEqualTo(Verdict.CLOCK_AHEAD);
            assertThat(sensor.send(Reading.of(Instant.MAX, 5))).isEqualTo(Verdict.CLOCK_AHEAD);
            sensor.sendSteps(step, step + 1);
        }
        assertThat(sensor.closed()).isEqualTo(range(0, 10));
    }

    @Test
    void historyThatReallyRunsThrough1970IsUsed() {
        for (int step = -100; step < 3; step++) {
            assertThat(sensor.send(Reading.of(Instant.ofEpochSecond(600L * step), 5)))
                    .isEqualTo(Verdict.USED);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 20, 144, 52_000})
    void oneStrayStampInAReplayIsRejectedAndNothingElse(int stepsAhead) {
        sensor.sendSteps(0, 10);
        assertThat(sensor.send(10.0 * (10 + stepsAhead), 5)).isEqualTo(Verdict.HELD);
        sensor.restore();
        sensor.sendSteps(10, 40);
        assertThat(sensor.strays).isOne();
        assertThat(sensor.closed()).isEqualTo(range(0, 40));
    }

    @Test
    void aRunOfWrongStampsIsUndoneAndNoStepIsPublishedTwice() {
        sensor.sendSteps(0, 10);
        sensor.sendSteps(154, 157);
        sensor.restore();
        sensor.sendSteps(13, 170);
        assertThat(sensor.closed()).doesNotHaveDuplicates().containsAll(range(13, 170));
    }

    @Test
    void aFewDifferentWrongStampsInARowAreUndoneAsOne() {
        sensor.sendSteps(0, 20);
        IntStream.of(244, 388, 532).forEach(step -> sensor.sendSteps(step, step + 1));
        sensor.sendSteps(20, 400);
        assertThat(sensor.closed()).doesNotHaveDuplicates().containsAll(range(0, 400));
    }

    @Test
    void aLiveClockThatIsBrieflyAnHourFastLosesNoGoodReadingBeforeThatHour() {
        for (int step = 0; step < 20; step++) {
            sensor.now = Winds.at(step + 1);
            int stamp = step == 10 || step == 11 ? step + 6 : step;
            sensor.sendSteps(stamp, stamp + 1);
        }
        assertThat(sensor.closed()).doesNotHaveDuplicates().containsAll(range(12, 20));
    }

    @Test
    void aBufferedReadingAfterARealOutageDoesNotTakeTheSensorsTimeBack() {
        sensor.sendSteps(0, 10);
        sensor.now = Winds.at(31);
        sensor.sendSteps(30, 31);
        sensor.flush();
        assertThat(sensor.send(100, 5)).isEqualTo(Verdict.BACKLOG);
        assertThat(sensor.send(95, 5)).isEqualTo(Verdict.LATE);
    }

    @Test
    void wrongStampsOutOfOrderAcrossAStepBoundaryAreNotPublishedTwice() {
        IntStream.range(0, 100).forEach(minute -> sensor.send(minute, 5));
        sensor.send(2000.5, 5);
        sensor.send(1999.5, 5);
        IntStream.range(100, 2030).forEach(minute -> sensor.send(minute, 5));
        assertThat(sensor.closed()).doesNotHaveDuplicates().hasSize(203);
    }

    @Test
    void aStrayFirstReadingHarmsNoLaterOne() {
        sensor.send(new Reading(Winds.at(50_000), 5, 0, 600));
        sensor.sendSteps(0, 10);
        assertThat(sensor.closed()).containsAll(range(0, 10));
    }

    @Test
    void replayingHistoryTwiceClosesNoStepAgain() {
        sensor.sendSteps(0, 30);
        sensor.sendSteps(100, 103);
        List<Step> once = List.copyOf(sensor.steps);
        IntStream.concat(IntStream.range(0, 30), IntStream.range(100, 103))
                .forEach(step -> sensor.send(10.0 * step, 5 + step % 7));
        assertThat(sensor.flush()).isEqualTo(once);
    }

    @Test
    void aLiveSensorThatReturnsAfterAYearIsForecastAfterABriefWait() {
        sensor.sendSteps(0, 5);
        sensor.now = Winds.at(52_561);
        sensor.sendSteps(52_560, 52_561);
        assertThat(sensor.closer.patience()).contains(SETTLE);
        sensor.closer.onSilence(sensor);
        assertThat(sensor.closed()).endsWith(4, 52_560);
    }

    @Test
    void tooManyReadingsInAStepAreRefusedByNameAndTheNextStepGoesOn() {
        for (int millis = 0; millis < StepCloser.MAX_OPEN_READINGS; millis++) {
            sensor.send(Reading.of(START.plusMillis(2L * millis), 5));
        }
        assertThat(sensor.send(9.0, 5).explanation()).contains("limit of 250000");
        sensor.sendSteps(2, 4);
        assertThat(sensor.flush()).hasSize(3);
    }

    @Test
    void monthsOfAnyLengthCloseOneByOne() {
        var monthly = new Sensor("1mo", GRACE);
        for (int month = 0; month < 30; month++) {
            monthly.send(Reading.of(
                    LocalDate.of(1969, 1, 1).plusMonths(month).atStartOfDay().toInstant(ZoneOffset.UTC), 5));
        }
        assertThat(monthly.steps)
                .extracting(Step::index)
                .isEqualTo(LongStream.range(-12, 18).boxed().toList());
    }
}
