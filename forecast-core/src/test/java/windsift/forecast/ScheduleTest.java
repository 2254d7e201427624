package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import windsift.fixtures.Hill;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Runs;
import windsift.fixtures.Winds;
import windsift.journal.ForecasterHost;
import windsift.plant.Farms;
import windsift.plant.Limit;
import windsift.schedule.Schedule;
import windsift.schedule.ScheduleCodec;
import windsift.stage.link.PowerCurve;
import windsift.state.Storage;
import windsift.step.Reading;
import windsift.weather.Notice;
import windsift.weather.Run;

/** A meter's schedules, on a made-up hill with two runs a day. */
class ScheduleTest {
    private static final int HOURS = 24 * 40;
    private static final Hill HILL = new Hill(HOURS + 100, 0.25);
    private static final List<Run> RUNS = HILL.runs("model", 0.8);
    private static final Settings SETTINGS = Hill.SETTINGS
            .with("gate", "09:00@UTC")
            .with("horizon", "1")
            .withFarms(Farms.NONE.with(Map.of("meter", 2000.0)));
    private static final List<Schedule> UNBROKEN = schedules(SETTINGS, readings(hour -> true), RUNS);

    /** It keeps what it is given. */
    private record Host(List<Schedule> schedules) implements ForecasterHost {
        Host() {
            this(new ArrayList<>());
        }

        @Override
        public void onSchedule(Schedule schedule) {
            schedules.add(schedule);
        }
    }

    private static List<Reading> readings(IntPredicate isSent) {
        return IntStream.range(0, HOURS)
                .filter(isSent)
                .mapToObj(hour -> new Reading(Hill.at(hour), Double.NaN, Double.NaN, 3600)
                        .withGustAndPower(Double.NaN, HILL.kilowattsAt(hour)))
                .toList();
    }

    private static List<Schedule> schedules(Settings settings, List<Reading> readings, List<? extends Notice> notices) {
        var host = new Host();
        Winds.feed(new SensorForecaster("meter", settings, Storage.inMemory(), host, sourceOf(notices)), readings);
        return host.schedules();
    }

    private static RunSource sourceOf(List<? extends Notice> notices) {
        return RunSource.of(
                notices.stream().sorted(Comparator.comparing(Notice::issued)).toList());
    }

    private static List<String> bytesOf(List<Schedule> schedules) {
        return schedules.stream()
                .map(ScheduleCodec::toBytes)
                .map(bytes -> UUID.nameUUIDFromBytes(bytes).toString())
                .toList();
    }

    private static int hourOf(Instant time) {
        return (int) Duration.between(Hill.at(0), time).toHours();
    }

    private static double kilowattHours(Schedule schedule) {
        return schedule.periods().stream()
                .mapToDouble(it -> it.power().expected()
                        * Duration.between(it.start(), it.end()).toMinutes()
                        / 60.0)
                .sum();
    }

    private static double meanWidth(Schedule schedule) {
        return schedule.periods().stream()
                .mapToDouble(it -> it.power().quantile(0.9) - it.power().quantile(0.1))
                .average()
                .orElseThrow();
    }

    @Test
    void itRestsOnRunsFromTheFirstDayOnAndBeatsTheUsual() {
        assertThat(UNBROKEN).hasSize(40).allMatch(Schedule::isFromRuns);
        List<Schedule> usual = schedules(SETTINGS, readings(hour -> true), List.of());
        assertThat(usual).hasSize(40).noneMatch(Schedule::isFromRuns);
        ToDoubleFunction<List<Schedule>> error = all -> all.subList(20, 40).stream()
                .flatMap(it -> it.periods().stream())
                .mapToDouble(it -> Math.abs(it.power().quantile(0.5) - HILL.kilowattsAt(hourOf(it.start()))))
                .sum();
        assertThat(error.applyAsDouble(UNBROKEN)).isLessThan(0.65 * error.applyAsDouble(usual));
    }

    @Test
    void nothingAfterTheGateChangesItNorDoesTheHorizon() {
        Instant gate = UNBROKEN.get(20).call().gate();
        List<Notice> notices = new ArrayList<>(RUNS.stream()
                .map(run -> run.issued().isAfter(gate) ? Runs.withSpeeds(run, speed -> speed + 1) : run)
                .toList());
        notices.add(new Limit("meter", gate.plusMillis(1), gate, Hill.at(HOURS), 100, Limit.Kind.CAP));
        List<String> changed = bytesOf(schedules(
                SETTINGS.with("horizon", "30"), readings(hour -> hour < hourOf(gate) || hour % 5 == 4), notices));
        assertThat(changed.subList(0, 21)).isEqualTo(bytesOf(UNBROKEN).subList(0, 21));
        assertThat(changed.get(21)).isNotEqualTo(bytesOf(UNBROKEN).get(21));
    }

    @Test
    void periodsKeepTheEnergyUnderALimitAndLongerOnesAreSurer() {
        Schedule free = UNBROKEN.get(30);
        Instant from = free.start().plus(Duration.ofMinutes(375));
        List<Notice> notices = new ArrayList<>(RUNS);
        notices.add(new Limit("meter", free.call().gate(), from, from.plus(Duration.ofHours(4)), 0, Limit.Kind.CAP));
        List<Schedule> byPeriod = Stream.of("15m", "1h", "12h")
                .map(period -> schedules(SETTINGS.with("period", period), readings(hour -> hour < 24 * 32), notices)
                        .get(30))
                .toList();
        assertThat(byPeriod)
                .allSatisfy(it -> assertThat(kilowattHours(it))
                        .isCloseTo(kilowattHours(byPeriod.get(0)), withinPercentage(0.01))
                        .isLessThan(kilowattHours(free)));
        assertThat(byPeriod)
                .map(ScheduleTest::meanWidth)
                .isSortedAccordingTo(Comparator.reverseOrder())
                .doesNotHaveDuplicates();
        assertThat(byPeriod.get(0).periods())
                .filteredOn(it -> it.power().quantile(0.99) == 0)
                .hasSize(16)
                .first()
                .returns(from, Schedule.Period::start);
        assertThat(byPeriod.get(0).basis().limitsIssued()).isEqualTo(free.call().gate());
    }

    @Test
    void theClockMakesWhatTheNextStepWouldHaveAndNoGateIsServedTwiceThroughRestores() {
        IntPredicate isSent = hour -> hour < 500 || hour >= 600;
        var host = new Host();
        var storage = new OpenStorage();
        RunSource source = sourceOf(RUNS);
        var random = new Random(1);
        Iterator<Reading> readings = readings(isSent).iterator();
        SensorForecaster forecaster = null;
        for (int hour = 0; hour < HOURS; hour++) {
            forecaster = forecaster == null || random.nextInt(10) == 0
                    ? new SensorForecaster("meter", SETTINGS, storage, host, source)
                    : forecaster;
            if (isSent.test(hour)) {
                forecaster.accept(readings.next(), Winds.NOW);
            }
            if (forecaster.scheduler().isOn()) {
                assertThat(forecaster.scheduler().onClock(Hill.at(hour + 1), Hill.at(hour + 1), true))
                        .isTrue();
                assertThat(host.schedules()).hasSize((hour + 16) / 24);
            }
            forecaster.save();
        }
        assertThat(bytesOf(host.schedules())).isEqualTo(bytesOf(schedules(SETTINGS, readings(isSent), RUNS)));
        assertThat(host.schedules().subList(21, 25))
                .allMatch(it -> it.isFromRuns()
                        && it.basis().cutoff() == SETTINGS.step().indexOf(Hill.at(499)));
    }

    @Test
    void aGateOfTodayTakesNoneFromAReplayOfThePast() {
        var host = new Host();
        var forecaster = new SensorForecaster("meter", SETTINGS, Storage.inMemory(), host, sourceOf(RUNS));
        List<Reading> readings = readings(hour -> true);
        readings.subList(0, 300).forEach(reading -> forecaster.accept(reading, Winds.NOW));
        forecaster.scheduler().onClock(Hill.at(24_000), Hill.at(24_000), true);
        forecaster.scheduler().onClock(Hill.at(24_012), Hill.at(24_012), true);
        assertThat(host.schedules().remove(13).call().gate()).isEqualTo(Hill.at(24_009));
        Winds.feed(forecaster, readings.subList(300, HOURS));
        assertThat(host.schedules())
                .map(Schedule::call)
                .isEqualTo(UNBROKEN.stream().map(Schedule::call).toList());
    }

    @Test
    void aSuppliedCurveTurnsAMastIntoATurbine() {
        var curve = new PowerCurve(Map.of(0.0, 0.0, 20.0, 2000.0));
        List<Schedule> all = schedules(
                SETTINGS.withPowerCurves(Map.of("", curve)), HILL.readings().subList(0, HOURS), RUNS);
        assertThat(all.subList(20, 40).stream()
                        .flatMap(it -> it.periods().stream())
                        .mapToDouble(it -> Math.abs(it.power().expected() - 100 * HILL.speedAt(hourOf(it.start()))))
                        .average()
                        .orElseThrow())
                .isLessThan(150);
        assertThat(schedules(SETTINGS, HILL.readings().subList(0, 100), RUNS)).isEmpty();
    }

    @Test
    void aStopThatNobodyAnnouncedLowersTheScheduleAlsoFromACheckpoint() {
        Settings settings = SETTINGS.with("checkpoint", "1");
        var host = new Host();
        var storage = new OpenStorage();
        RunSource source = sourceOf(RUNS);
        var before = new SensorForecaster("meter", settings, storage, host, source);
        List<Reading> stopped = readings(hour -> hour < 726).stream()
                .map(it -> hourOf(it.time()) < 600 ? it : it.withGustAndPower(Double.NaN, 0))
                .toList();
        Winds.feed(before, stopped);
        before.save();
        before.scheduler().lookOut(Hill.at(726));
        new SensorForecaster("meter", settings, storage, host, source)
                .scheduler()
                .lookOut(Hill.at(726));
        assertThat(kilowattHours(host.schedules().get(29))).isLessThan(0.5 * kilowattHours(UNBROKEN.get(29)));
        assertThat(bytesOf(host.schedules().subList(30, 32)))
                .hasSize(2)
                .containsOnly(bytesOf(host.schedules()).get(30));
    }

    @Test
    void aPlantsVeryFirstRunCountsThoughNoReadingHasFollowedIt() {
        ToDoubleFunction<Double> meanKw = speed -> {
            var speeds = new double[60];
            Arrays.fill(speeds, speed);
            var host = new Host();
            var forecaster = new SensorForecaster(
                    "meter", SETTINGS, Storage.inMemory(), host, sourceOf(List.of(Runs.hourly(Hill.at(240), speeds))));
            Winds.feed(forecaster, readings(hour -> hour < 230));
            forecaster.scheduler().goOn(Hill.at(249));
            assertThat(host.schedules().get(10).isFromRuns()).isTrue();
            return kilowattHours(host.schedules().get(10)) / 24;
        };

        assertThat(meanKw.applyAsDouble(16.0)).isBetween(1600.0, 2000.0);
        assertThat(meanKw.applyAsDouble(2.0)).isBetween(0.0, 150.0);
    }

    @Test
    void aPlantThatIsCappedAtEverOtherLevelsIsNotPromisedItsRatedPower() {
        var random = new Random(3);
        double[] setpoints = random.doubles(HOURS / 2, 500, 1200).toArray();
        List<Reading> capped = readings(hour -> true).stream()
                .map(it -> it.withGustAndPower(Double.NaN, Math.min(it.powerKw(), setpoints[hourOf(it.time()) / 2]))
                        .withLimit(setpoints[hourOf(it.time()) / 2]))
                .toList();

        List<Schedule.Period> windy = schedules(SETTINGS, capped, RUNS).subList(20, 38).stream()
                .flatMap(it -> it.periods().stream())
                .filter(it -> HILL.kilowattsAt(hourOf(it.start())) > 1200)
                .toList();

        assertThat(windy).hasSizeGreaterThan(30).allMatch(it -> it.power().quantile(0.75) < 1300);
        assertThat(windy.stream()
                        .mapToDouble(it -> it.power().expected())
                        .average()
                        .orElseThrow())
                .isBetween(720.0, 900.0);
    }

    @Test
    void aYoungModelThatHasSeenOnlyStrongWindsExpectsLittleOfACalm() {
        IntToDoubleFunction speedAt = hour -> hour < 120 ? 13 + Math.sin(hour / 5.0) : 2;
        List<Run> runs = IntStream.range(0, 5)
                .mapToObj(day -> Runs.hourly(
                        Hill.at(24L * day),
                        IntStream.range(24 * day, 24 * day + 60)
                                .mapToDouble(speedAt)
                                .toArray()))
                .toList();
        List<Reading> strong = readings(hour -> hour < 110).stream()
                .map(it -> it.withGustAndPower(Double.NaN, 130 * speedAt.applyAsDouble(hourOf(it.time()))))
                .toList();

        assertThat(kilowattHours(schedules(SETTINGS, strong, runs).get(4)) / 24).isLessThan(300);
    }
}
