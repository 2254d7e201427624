package windsift.farm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Revisions;
import windsift.fixtures.Runs;
import windsift.fixtures.Turbines;
import windsift.fixtures.Winds;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.plant.Farms;
import windsift.targets.Prediction;
import windsift.targets.Status;
import windsift.targets.Target;

/** How a farm waits, restores and changes. */
class FarmForecasterTest {
    private static final int STEPS = 200;
    private static final Settings LIGHT = Winds.small("light").with("thresholds", "10");
    private static final List<String> IDS = List.of("a", "b", "m");
    private static final Map<String, List<Report>> REPORTS = new TreeMap<>(Map.of(
            "a", Turbines.reports("a", LIGHT, Turbines.readings("a", STEPS, 0), Runs.imperfect(Winds.speeds(STEPS, 1))),
            "b", Turbines.reports("b", LIGHT, Turbines.readings("b", STEPS, 1)),
            "m", Turbines.reports("m", LIGHT, Turbines.metered(Turbines.readings("m", STEPS, 2)))));
    private static final RecordedFarm IN_ORDER = RecordedFarm.of(LIGHT, REPORTS);

    private final RecordedFarm farm = new RecordedFarm(LIGHT, IDS);

    private static long endOf(int step) {
        return RecordedFarm.endOf(REPORTS.get("a").get(step).step());
    }

    private void report(int from, int until, String... ids) {
        for (int step = from; step < until; step++) {
            for (String id : ids) {
                farm.add(REPORTS.get(id).get(step));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void neitherTheOrderOfTheMembersNorRestartsChangeAnyForecast(long seed) {
        var random = new Random(seed);
        List<Deque<Report>> queues =
                REPORTS.values().stream().<Deque<Report>>map(ArrayDeque::new).collect(Collectors.toList());
        while (!queues.isEmpty()) {
            Deque<Report> queue = queues.get(random.nextInt(queues.size()));
            for (int burst = random.nextInt(12); burst >= 0 && !queue.isEmpty(); burst--) {
                farm.add(ReportCodec.fromBytes(ReportCodec.toBytes(queue.remove()), LIGHT.step()));
            }
            queues.removeIf(Deque::isEmpty);
            if (random.nextInt(3) == 0) {
                farm.restart(LIGHT, IDS);
            }
        }

        assertThat(farm.forecasts).isEqualTo(IN_ORDER.forecasts);
        assertThat(farm.powers).isEqualTo(IN_ORDER.powers);
    }

    @Test
    void aSilentMemberDelaysTheOthersForTheWaitAndGetsItsForecastWhenItComes() {
        report(0, 100, "a", "b", "m");
        report(100, 101, "a", "m");

        farm.workUntil(endOf(100) + RecordedFarm.WAIT.toMillis() - 1);
        assertThat(farm.forecasts.get("a")).hasSize(100);

        farm.workUntil(endOf(100) + RecordedFarm.WAIT.toMillis());
        assertThat(farm.forecasts.get("a").get(100).basis().neighbours()).isOne();
        assertThat(farm.totals().get(100).basis().missing()).containsExactly("b");

        report(100, 101, "b");
        assertThat(farm.forecasts.get("b").get(100))
                .isEqualTo(IN_ORDER.forecasts.get("b").get(100));
        assertThat(farm.totals()).hasSize(101);
    }

    @Test
    void aMemberThatComesFarTooLateLosesNoForecastAndRepeatsNoTotalEvenAcrossARestart() {
        report(0, 100, "a", "b", "m");
        report(100, 160, "a", "m");
        farm.workUntil(endOf(161));
        report(100, 130, "b");
        var twin = new RecordedFarm(LIGHT, IDS);
        twin.storage.values.putAll(farm.storage.values);
        twin.restart(LIGHT, IDS);
        report(130, 160, "b");
        report(160, STEPS, "a", "b", "m");
        REPORTS.get("b").subList(130, 160).forEach(twin::add);
        RecordedFarm.inStepOrder(REPORTS).stream().skip(3 * 160).forEach(twin::add);

        assertThat(farm.forecasts.get("b"))
                .extracting(Forecast::cutoff)
                .isEqualTo(IntStream.range(0, STEPS).mapToObj(Winds::at).toList());
        assertThat(farm.totals())
                .extracting(Forecast::cutoff)
                .isEqualTo(IntStream.range(0, STEPS).mapToObj(Winds::at).toList());
        assertThat(twin.forecasts.get("b")).isEqualTo(farm.forecasts.get("b").subList(130, STEPS));
        assertThat(twin.totals()).isEqualTo(farm.totals().subList(160, STEPS));
    }

    @Test
    void aMemberWhoseReadingsAreStillBeingWorkedOnIsWaitedForButNotForEver() {
        report(0, 10, "a", "b", "m");
        farm.stage.markBusy("b", OptionalLong.of(0));
        report(10, 11, "a", "m");

        farm.workUntil(endOf(10) + Duration.ofMinutes(30).toMillis());
        assertThat(farm.totals()).hasSize(10);

        farm.workUntil(endOf(10) + Duration.ofHours(3).toMillis());
        assertThat(farm.totals()).hasSize(11);
    }

    @Test
    void aCorrectionThatFailsIsToldOfAndItsMembersOwnForecastStands() {
        report(0, 100, "a", "b", "m");
        Report sound = REPORTS.get("b").get(100);
        Prediction broken = sound.predictions().get(0).expecting(i -> i == 0 ? Double.NaN : 1);
        farm.add(new Report(
                "b",
                sound.step(),
                false,
                false,
                0,
                sound.conditions(),
                List.of(broken),
                sound.output(),
                sound.forecast()));
        report(100, 101, "a", "m");
        farm.restart(LIGHT, IDS);
        report(101, 102, "a", "b", "m");

        assertThat(farm.resets).containsExactly("a FAILURE", "b FAILURE", "m FAILURE");
        assertThat(farm.forecasts.get("b").get(100)).isEqualTo(sound.forecast().with(Status.FALLBACK));
        assertThat(farm.forecasts.get("b").get(101).status()).isEqualTo(Status.GOOD);
        assertThat(farm.totals().get(100).basis().missing()).isEmpty();
    }

    @Test
    void aMemberThatLeavesAndJoinsAgainKeepsWhatItLearnedAndTheTotalFollows() {
        report(0, 150, "a", "b", "m");
        farm.restart(LIGHT, List.of("a", "m"));
        report(150, 170, "a", "m");
        farm.restart(LIGHT, IDS);
        report(170, 171, "a", "b", "m");

        assertThat(List.of(149, 150, 170))
                .map(step -> farm.totals().get(step))
                .extracting(it -> it.basis().members(), it -> it.basis().missing())
                .containsExactly(tuple(3, List.of()), tuple(2, List.of()), tuple(3, List.of()));
        // A model that has learned nothing leaves the member's own speed as it is.
        assertThat(farm.forecasts.get("b").get(150).horizons().get(0).speed())
                .isNotEqualTo(
                        REPORTS.get("b").get(170).forecast().horizons().get(0).speed());
    }

    @Test
    void aNewMemberIsUsedFromItsFirstStep() {
        farm.restart(LIGHT, List.of("b", "m"));
        report(0, 100, "b", "m");
        farm.restart(LIGHT, IDS);
        report(100, 101, "a", "b", "m");

        assertThat(farm.forecasts.get("b").subList(99, 101))
                .extracting(it -> it.basis().neighbours())
                .containsExactly(1, 2);
    }

    @Test
    void aRestoreTellsTheLatestForecastsAgainAndPublishesNothing() {
        report(0, 50, "a", "b", "m");
        farm.restart(LIGHT, IDS);
        farm.workUntil(Long.MIN_VALUE);

        assertThat(farm.repeated)
                .containsExactly("a " + Winds.at(49), "b " + Winds.at(49), "m " + Winds.at(49), "farm " + Winds.at(49));
        assertThat(farm.totals()).hasSize(50);
    }

    @Test
    void aFarmThatHasBeenDissolvedTellsNothingAgain() {
        report(0, 50, "a", "b", "m");
        farm.restart(LIGHT, List.of());
        farm.workUntil(Long.MIN_VALUE);

        assertThat(farm.repeated).isEmpty();
    }

    @Test
    void aMemberThatHasYetToStartIsMissingWhetherOrNotItsLaterStepsAreKnown() {
        report(50, 51, "b");
        report(0, 50, "a", "m");

        assertThat(farm.totals())
                .hasSize(50)
                .allMatch(total -> total.basis().missing().equals(List.of("b")));
    }

    @Test
    void anotherHorizonStartsTheFarmsModelsAfreshAndLosesNoWaitingReport() {
        Settings longer = LIGHT.with("horizon", "9");
        report(0, 50, "a", "b", "m");
        report(50, 51, "a");
        farm.restart(longer, List.of("a", "b"));
        List<Report> ofA = Turbines.reports("a", longer, Turbines.readings("a", 60, 0));
        List<Report> ofB = Turbines.reports("b", longer, Turbines.readings("b", 60, 1));
        ofB.subList(50, 60).forEach(farm::add);
        ofA.subList(51, 60).forEach(farm::add);

        assertThat(farm.forecasts.get("a").subList(49, 52))
                .extracting(it -> it.horizons().size())
                .containsExactly(4, 4, 9);
        assertThat(farm.resets).contains("a SETTINGS", "b SETTINGS", "farm SETTINGS");
        assertThat(farm.forecasts.get("a"))
                .hasSize(60)
                .last()
                .extracting(it -> it.basis().neighbours())
                .isEqualTo(1);
    }

    @Test
    void theStateStopsGrowing() {
        Settings plain = Winds.small("persistence");
        Map<String, List<Report>> reports = Map.of(
                "a",
                Turbines.reports("a", plain, Turbines.readings("a", 1500, 0)),
                "b",
                Turbines.reports("b", plain, Turbines.readings("b", 1500, 1)));
        var pair = new RecordedFarm(plain, reports.keySet());
        List<Long> sizes = new ArrayList<>();
        for (Report report : RecordedFarm.inStepOrder(reports)) {
            pair.add(report);
            sizes.add(pair.storage.size());
        }

        // The size rises and falls as chunks fill and are dropped, so the peaks are compared.
        assertThat(Collections.max(sizes.subList(2000, 3000)))
                .isCloseTo(Collections.max(sizes.subList(1000, 2000)), withinPercentage(2));
    }

    @Test
    void aDormantFarmShowsNothingAndReturnsAsItWas() {
        report(0, 100, "a", "b", "m");
        farm.stage.expire(endOf(99) + 1, 0);
        farm.restart(LIGHT, IDS);
        farm.workUntil(Long.MIN_VALUE);
        assertThat(farm.repeated).isEmpty();

        report(100, STEPS, "a", "b", "m");

        assertThat(farm.forecasts).isEqualTo(IN_ORDER.forecasts);
        assertThat(farm.powers).isEqualTo(IN_ORDER.powers);
    }

    @Test
    void theStateGoesWithTheLastMember() {
        report(0, STEPS, "a", "b", "m");
        long size = farm.storage.size();

        farm.stage.forget("a");
        farm.stage.expire(0, 0);
        assertThat(farm.storage.size()).isBetween(1L, size - size / 10);

        farm.stage.expire(endOf(STEPS - 1) + 1, endOf(STEPS - 1) + 1);
        assertThat(farm.storage.values).isEmpty();
        assertThat(farm.stage.isEmpty()).isTrue();
    }

    @Test
    void aStageThatForecastsOrStoresDifferentlyHasANewRevision() throws Exception {
        Settings plain = Winds.small("persistence");
        RecordedFarm recorded = RecordedFarm.of(
                plain,
                Map.of(
                        "a",
                                Turbines.reports(
                                        "a",
                                        plain,
                                        Turbines.readings("a", STEPS, 0),
                                        Runs.imperfect(Winds.speeds(STEPS, 1))),
                        "b", Turbines.reports("b", plain, Turbines.readings("b", STEPS, 1))));
        Stream<Float> numbers = recorded.totals().stream()
                .flatMap(total -> total.horizons().stream())
                .map(at -> at.of(Target.POWER))
                .flatMap(at -> Stream.of(at.expected(), at.quantiles().q90()));

        // A new revision starts the models afresh, which the queues and the log give no cause for.
        recorded.storage.values.keySet().removeIf(name -> !name.matches("\\w+ (model|total).*(?<!latest)"));
        Revisions.assertRecorded("farm", FarmModel.REVISION, Revisions.hashOf(numbers, recorded.storage, ""));
    }

    @Test
    void aFarmThatIsTooLargeOrItsOwnMemberIsRefused() {
        Map<String, String> large = IntStream.rangeClosed(0, Farms.MOST_MEMBERS)
                .boxed()
                .collect(Collectors.toMap(i -> "t" + i, i -> "big"));

        assertThatThrownBy(() -> new Farms(large, Map.of()))
                .hasMessage("the farm big has 501 members, and the most is 500. Split it into several farms.");
        assertThatThrownBy(() -> new Farms(Map.of("y", "x", "x", "y"), Map.of()))
                .hasMessageContaining("x is in y, which is in x");
    }
}
