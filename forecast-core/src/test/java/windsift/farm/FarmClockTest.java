package windsift.farm;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import windsift.fixtures.Turbines;
import windsift.fixtures.Winds;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.step.Reading;

/** One member's clock never moves its farm's time, whether the feed is live, days behind, or waits in Kafka. */
class FarmClockTest {
    private static final Settings SETTINGS = Winds.small("persistence");
    private static final List<String> IDS = List.of("a", "b", "c");
    private static final int STEPS = 200;

    /** When a step's report comes. */
    enum Feed {
        LIVE(step -> endOf(step)),
        DAYS_BEHIND(step -> endOf(step + 500)),
        FAST(step -> endOf(1000) + 2000L * step),
        FAST_WITH_PAUSES(step -> endOf(1000) + 10L * step + 60_000L * (step / 6)),
        BACKLOG(step -> endOf(1000));

        @SuppressWarnings("ImmutableEnumChecker")
        final IntToLongFunction millis;

        Feed(IntToLongFunction millis) {
            this.millis = millis;
        }
    }

    private record Sent(long millis, Report report) {}

    private final List<Sent> sent = new ArrayList<>();

    private static long endOf(int step) {
        return Winds.at(step + 1).toEpochMilli();
    }

    private static List<Instant> cutoffs(int from, int until) {
        return IntStream.range(from, until).mapToObj(Winds::at).toList();
    }

    /** Passes a member's readings through its own forecaster. Its clock gives each step another, or -1 while it is silent. */
    private void send(String id, IntToLongFunction millis, IntUnaryOperator clock) {
        var member = new SensorForecaster(id, Turbines.inFarm(id, SETTINGS));
        List<Reading> readings = Turbines.readings(id, STEPS, 0);
        for (int step = 0; step < STEPS; step++) {
            Reading it = readings.get(step);
            long now = millis.applyAsLong(step);
            if (clock.applyAsInt(step) >= 0) {
                member.accept(
                                new Reading(Winds.at(clock.applyAsInt(step)), it.speed(), it.direction(), 600)
                                        .withGustAndPower(it.gust(), it.powerKw()),
                                Instant.ofEpochMilli(now))
                        .reports()
                        .forEach(report -> sent.add(new Sent(now, report)));
            }
        }
    }

    /** Hands the reports over as they come, with a restart now and then. */
    private RecordedFarm farmOf(List<String> ids) {
        var farm = new RecordedFarm(SETTINGS, ids);
        sent.sort(Comparator.comparingLong(Sent::millis));
        for (int i = 0; i < sent.size(); i++) {
            farm.workUntil(sent.get(i).millis() - 1);
            farm.stage.add(sent.get(i).report(), sent.get(i).millis());
            if (i % 17 == 0) {
                farm.restart(SETTINGS, ids);
            }
        }
        farm.workUntil(Long.MAX_VALUE);
        return farm;
    }

    private static List<Instant> cutoffsWithMissing(RecordedFarm farm) {
        return farm.totals().stream()
                .filter(total -> !total.basis().missing().isEmpty())
                .map(Forecast::cutoff)
                .toList();
    }

    static Stream<Arguments> leaps() {
        return Arrays.stream(Feed.values())
                .flatMap(feed -> Stream.of(2, 3).map(size -> Arguments.of(feed, size, feed == Feed.LIVE ? 6 : 144)));
    }

    @ParameterizedTest
    @MethodSource("leaps")
    void aMemberThatLeapsAheadAndReturnsIsMissingOnlyFromTheStepsThatItLost(Feed feed, int size, int leap) {
        List<String> ids = IDS.subList(0, size);
        ids.forEach(
                id -> send(id, feed.millis, step -> id.equals("b") && step >= 39 && step < 42 ? step + leap : step));

        RecordedFarm farm = farmOf(ids);

        assertThat(farm.totals()).extracting(Forecast::cutoff).isEqualTo(cutoffs(0, STEPS));
        assertThat(cutoffsWithMissing(farm)).isEqualTo(cutoffs(39, 42));
        assertThat(farm.forecasts.get("b"))
                .extracting(Forecast::cutoff)
                .hasSize(STEPS - 3)
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @EnumSource(names = {"LIVE", "DAYS_BEHIND", "FAST"})
    void aMemberThatStaysAheadWaitsForTheFarm(Feed feed) {
        IDS.forEach(id -> send(id, feed.millis, step -> id.equals("b") && step >= 50 ? step + 5 : step));

        assertThat(cutoffsWithMissing(farmOf(IDS)))
                .isEqualTo(Stream.concat(cutoffs(50, 55).stream(), cutoffs(STEPS, STEPS + 5).stream())
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({"2, 1, 20", "3, 1, 20", "3, 2, 20", "2, 1, 300", "3, 1, 300", "3, 1, -20"})
    void clocksThatAreSecondsOffCostNoMemberItsPlaceInTheTotal(int size, int wrong, int secondsFast) {
        List<String> ids = IDS.subList(0, size);
        ids.forEach(id ->
                send(id, step -> endOf(step) - (ids.indexOf(id) < wrong ? 1000L * secondsFast : 0), step -> step));

        RecordedFarm farm = farmOf(ids);

        assertThat(farm.totals()).hasSize(STEPS);
        // Before a member's first report, nothing shows that its clock is slow.
        assertThat(cutoffsWithMissing(farm)).isEqualTo(cutoffs(0, secondsFast < 0 ? 1 : 0));
    }

    @Test
    void aFarmWhoseMembersShareAWrongClockGoesBackWithThemAndRepeatsNoTotal() {
        IDS.forEach(id -> send(id, Feed.DAYS_BEHIND.millis, step -> step >= 39 && step < 42 ? step + 144 : step));

        assertThat(farmOf(IDS).totals())
                .extracting(Forecast::cutoff)
                .containsAll(cutoffs(42, 183))
                .containsAll(cutoffs(186, STEPS))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource({"LIVE, 2", "LIVE, 3", "FAST, 2", "FAST, 3"})
    void theLastMemberThatIsLeftGetsEachTotalWithinTheWait(Feed feed, int size) {
        List<String> ids = IDS.subList(0, size);
        ids.forEach(id -> send(id, feed.millis, step -> id.equals("a") || step < 50 ? step : -1));
        sent.sort(Comparator.comparingLong(Sent::millis));
        var farm = new RecordedFarm(SETTINGS, ids);

        for (Sent next : sent) {
            farm.workUntil(next.millis() - 1);
            long before = next.millis() - RecordedFarm.WAIT.toMillis();
            assertThat(farm.totals()).hasSizeGreaterThanOrEqualTo((int) IntStream.range(0, STEPS)
                    .filter(step -> feed.millis.applyAsLong(step) < before)
                    .count());
            farm.stage.add(next.report(), next.millis());
        }
    }
}
