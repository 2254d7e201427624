package windsift.farm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Scoring;
import windsift.fixtures.Turbines;
import windsift.fixtures.Winds;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.prior.PriorPart;
import windsift.prior.Priors;
import windsift.score.Scores;
import windsift.stage.neighbours.NeighbourChoice;
import windsift.step.Reading;
import windsift.targets.Status;
import windsift.targets.Target;

/** What neighbours gain, what useless ones cost, and what the total means. */
@Tag("long")
class FarmAccuracyTest {
    private static final int STEPS = 2500;
    private static final Settings LIGHT = Winds.small("light");
    private static final Map<String, List<Reading>> READINGS = new TreeMap<>(Map.of(
            "a",
            Turbines.readings("a", STEPS, 0),
            "b",
            Turbines.readings("b", STEPS, 1),
            "c",
            Turbines.readings("c", STEPS, 2)));
    private static final RecordedFarm FARM = farmOf(READINGS);

    private static RecordedFarm farmOf(Map<String, List<Reading>> readings) {
        Map<String, List<Report>> reports = new TreeMap<>();
        readings.forEach((id, own) -> reports.put(id, Turbines.reports(id, LIGHT, own)));
        return RecordedFarm.of(LIGHT, reports);
    }

    private static RecordedFarm farmWith(String id, List<Reading> readings) {
        var changed = new TreeMap<>(READINGS);
        changed.put(id, readings);
        return farmOf(changed);
    }

    private static double skillAlone(List<Reading> readings) {
        return Scoring.skill(Winds.forecasts(LIGHT, readings), 1500, 1);
    }

    @Test
    void aMemberDownwindSeesTheNextStepComingAndTheOneUpwindLosesNothing() {
        assertThat(Scoring.skill(FARM.forecasts.get("b"), 1500, 1)).isGreaterThan(skillAlone(READINGS.get("b")) + 40);
        assertThat(Scoring.of(FARM.forecasts.get("b"), 1500, STEPS, 1).coverage())
                .isBetween(74.0, 90.0);
        assertThat(Scoring.skill(FARM.forecasts.get("a"), 1500, 1))
                .isCloseTo(skillAlone(READINGS.get("a")), within(1.5));
    }

    @Test
    void itsGustsAndItsPowerGainToo() {
        var gusts = new Scores();
        var powers = new Scores();
        List<Forecast> forecasts = FARM.forecasts.get("b");
        for (int i = 1500; i + 1 < STEPS; i++) {
            Forecast.Horizon next = forecasts.get(i).horizons().get(0);
            gusts.add(
                    forecasts.get(i).measured().of(Target.GUST),
                    next.of(Target.GUST).expected(),
                    next.of(Target.GUST).quantiles().toArray(),
                    forecasts.get(i + 1).measured().of(Target.GUST));
            powers.add(
                    forecasts.get(i).measured().of(Target.POWER),
                    next.of(Target.POWER).expected(),
                    next.of(Target.POWER).quantiles().toArray(),
                    forecasts.get(i + 1).measured().of(Target.POWER));
        }

        assertThat(List.of(gusts.skill(), powers.skill())).allMatch(skill -> skill > 40);
    }

    @Test
    void aMeterLearnsFromTheAnemometersUpwind() {
        List<Reading> meter = Turbines.metered(READINGS.get("c"));

        assertThat(Turbines.scores(farmWith("c", meter).powers.get("c"), 1500, 1)
                        .skill())
                .isGreaterThan(Turbines.scores(Turbines.meterForecasts(LIGHT, meter, List.of()), 1500, 1)
                                .skill()
                        + 30);
    }

    @Test
    void neighboursInUnrelatedWindsCostNextToNothing() {
        Map<String, List<Reading>> strangers = new TreeMap<>();
        IntStream.range(0, 8).forEach(i -> strangers.put("s" + i, Winds.readings(Winds.speeds(STEPS, 10 + i))));
        RecordedFarm farm = farmOf(strangers);

        assertThat(strangers.keySet().stream()
                        .mapToDouble(
                                id -> skillAlone(strangers.get(id)) - Scoring.skill(farm.forecasts.get(id), 1500, 1))
                        .average()
                        .orElseThrow())
                .isLessThan(0.5);
        assertThat(farm.totals()).isEmpty();
    }

    @Test
    void inALargeFarmAMemberFindsTheOneNeighbourThatIsUpwind() {
        Map<String, List<Reading>> readings =
                new TreeMap<>(Map.of("a-down", READINGS.get("b"), "z-up", READINGS.get("a")));
        IntStream.range(0, NeighbourChoice.SLOTS + 4)
                .forEach(i -> readings.put("s" + i, Winds.readings(Winds.speeds(STEPS, 10 + i))));
        List<Forecast> forecasts = farmOf(readings).forecasts.get("a-down");

        assertThat(forecasts.get(STEPS - 1).basis().neighbours()).isEqualTo(NeighbourChoice.SLOTS);
        assertThat(Scoring.skill(forecasts, 1500, 1)).isGreaterThan(skillAlone(READINGS.get("b")) + 15);
    }

    @Test
    void changingANeighboursFutureLeavesEarlierForecastsUntouched() {
        RecordedFarm cut = farmWith("a", READINGS.get("a").subList(0, 2000));

        assertThat(cut.forecasts.get("b").subList(0, 2000))
                .isEqualTo(FARM.forecasts.get("b").subList(0, 2000));
        assertThat(cut.totals().subList(0, 2000)).isEqualTo(FARM.totals().subList(0, 2000));
        assertThat(cut.forecasts.get("b").get(2000))
                .isNotEqualTo(FARM.forecasts.get("b").get(2000));
    }

    @Test
    void theTotalIsTheSumOfItsMembersWithAnIntervalThatIsNarrowerThanTheirsAndStillHolds() {
        Forecast total = FARM.totals().get(2000);
        List<Estimate> members = FARM.forecasts.values().stream()
                .map(forecasts -> forecasts.get(2000).horizons().get(0).of(Target.POWER))
                .toList();
        ToDoubleFunction<Estimate> width =
                power -> power.quantiles().q90() - power.quantiles().q10();

        assertThat((double) total.horizons().get(0).expected(Target.POWER))
                .isCloseTo(members.stream().mapToDouble(Estimate::expected).sum(), within(0.01));
        assertThat(width.applyAsDouble(total.horizons().get(0).of(Target.POWER)))
                .isLessThan(0.85 * members.stream().mapToDouble(width).sum());
        assertThat(List.of(1, 4))
                .allSatisfy(horizon -> assertThat(
                                Turbines.scores(FARM.totals(), 1000, horizon).coverage())
                        .isBetween(75.0, 88.0));
        assertThat(total)
                .extracting(
                        Forecast::status,
                        it -> it.basis().members(),
                        it -> it.basis().missing())
                .containsExactly(Status.GOOD, 3, List.of());
    }

    @Test
    void aMissingMemberIsNamedAndCountsWithItsUsualShare() {
        List<Reading> half =
                Turbines.changed(READINGS.get("c"), 0, STEPS, it -> it.withGustAndPower(it.gust(), it.powerKw() / 2));
        List<Forecast> whole = farmWith("c", half).totals().subList(2000, STEPS);
        List<Forecast> lacking = farmWith("c", half.subList(0, 2000)).totals().subList(2000, STEPS);
        ToDoubleFunction<List<Forecast>> mean = totals -> totals.stream()
                .mapToDouble(it -> it.horizons().get(0).expected(Target.POWER))
                .average()
                .orElseThrow();

        assertThat(lacking)
                .allMatch(it -> it.status() == Status.AFTER_GAP
                        && it.basis().missing().equals(List.of("c"))
                        && it.basis().members() == 3
                        && Float.isNaN(it.measured().of(Target.POWER)));
        assertThat(mean.applyAsDouble(lacking))
                .isCloseTo(mean.applyAsDouble(whole), within(0.02 * mean.applyAsDouble(whole)));
    }

    @Test
    void aStuckNeighbourIsLeftOutOnceItIsSuspect() {
        RecordedFarm farm = farmWith(
                "a",
                Turbines.changed(
                        READINGS.get("a"),
                        2000,
                        STEPS,
                        it -> new Reading(it.time(), 6.2, 270, 600).withGustAndPower(6.2, it.powerKw())));

        assertThat(farm.forecasts.get("a").get(2400))
                .extracting(Forecast::status, it -> it.basis().neighbours())
                .containsExactly(Status.SENSOR_SUSPECT, 0);
        assertThat(farm.forecasts.get("c").get(2400).basis().neighbours()).isOne();
        assertThat(farm.totals().get(2400).basis().missing()).containsExactly("a");
        assertThat(Scoring.skill(farm.forecasts.get("c"), 2200, 1)).isGreaterThan(25);
    }

    @Test
    void anIcedTurbineThatHasStoppedIsNotTakenToRun() {
        List<Forecast> totals = farmWith(
                        "a",
                        Turbines.changed(
                                READINGS.get("a"),
                                2000,
                                STEPS,
                                it -> new Reading(it.time(), 6.2, 270, 600).withGustAndPower(6.2, 0)))
                .totals();

        assertThat(IntStream.range(2020, 2100)
                        .mapToDouble(i -> totals.get(i).horizons().get(0).expected(Target.POWER))
                        .sum())
                .isCloseTo(
                        IntStream.range(2021, 2101)
                                .mapToDouble(i -> totals.get(i).measured().of(Target.POWER))
                                .sum(),
                        withinPercentage(10));
    }

    @Test
    void aTurbineThatNoLongerSendsItsPowerIsMissingAndStaysInTheTotal() {
        RecordedFarm farm = farmWith(
                "a",
                Turbines.changed(READINGS.get("a"), 2000, STEPS, it -> it.withGustAndPower(it.gust(), Double.NaN)));

        assertThat(farm.totals().get(STEPS - 1))
                .extracting(it -> it.basis().members(), it -> it.basis().missing())
                .containsExactly(3, List.of("a"));
    }

    @ParameterizedTest
    @ValueSource(doubles = {6.2, Double.NaN})
    void aFarmWhoseAnemometersAreAllStuckOrOutHasATotalAtEveryStep(double speed) {
        Map<String, List<Reading>> readings = new TreeMap<>(READINGS);
        readings.replaceAll((id, own) -> Turbines.changed(
                own,
                2000,
                2040,
                it -> new Reading(it.time(), speed, 270, 600).withGustAndPower(Double.NaN, it.powerKw())));
        List<Forecast> totals = farmOf(readings).totals();

        assertThat(totals)
                .hasSize(STEPS)
                .filteredOn(total -> total.status() == Status.FALLBACK)
                .isNotEmpty()
                .allMatch(total -> total.horizons().get(0).expected(Target.POWER)
                                == total.measured().of(Target.POWER)
                        && total.basis().missing().size() == 3);
    }

    @Test
    void theOnlyMemberOfAFarmHasTheForecastsOfALoneSensor() {
        assertThat(farmOf(Map.of("mast", READINGS.get("a"))).forecasts.get("mast"))
                .isEqualTo(Winds.forecasts(LIGHT, READINGS.get("a")));
    }

    @Test
    void onMeasuredTurbinesNeighboursHelpOnTheFirstDay() throws IOException {
        Map<String, List<Reading>> turbines = new TreeMap<>();
        for (String id : List.of("r80711", "r80721", "r80736", "r80790")) {
            turbines.put(id, Winds.measured(Winds.data("networks/haute-borne/" + id + "-10min.csv")));
        }
        Settings unaided = LIGHT.withPriors((part, step) -> part == PriorPart.NEIGHBOURS
                ? Optional.empty()
                : Priors.shipped().open(part, step));

        ToDoubleFunction<Settings> skill = settings -> IntStream.range(0, 16)
                .mapToObj(start -> {
                    Map<String, List<Report>> reports = new TreeMap<>();
                    Instant from = turbines.get("r80711").get(500 * start).time();
                    turbines.forEach((id, all) -> reports.put(
                            id,
                            Turbines.reports(
                                    id,
                                    settings,
                                    all.stream()
                                            .filter(it -> !it.time().isBefore(from))
                                            .limit(144)
                                            .toList())));
                    return RecordedFarm.of(settings, reports);
                })
                .flatMap(farm -> farm.forecasts.values().stream())
                .mapToDouble(forecasts -> Scoring.skill(forecasts, 0, 1))
                .average()
                .orElseThrow();

        assertThat(skill.applyAsDouble(LIGHT)).isGreaterThan(skill.applyAsDouble(unaided) + 1);
    }

    @Test
    void aTotalSaysWhenASimplerModelHasMadeItsMembersForecasts() {
        Settings sarima = Winds.small("sarima");
        Map<String, List<Report>> reports = Map.of(
                "a",
                Turbines.reports("a", sarima, READINGS.get("a").subList(0, 600)),
                "b",
                Turbines.reports("b", sarima, Turbines.metered(READINGS.get("b").subList(0, 600))));

        RecordedFarm farm = RecordedFarm.of(sarima, reports);

        assertThat(List.of(farm.totals(), farm.powers.get("b"))).allSatisfy(forecasts -> {
            assertThat(forecasts.get(300))
                    .extracting(it -> it.basis().model(), it -> it.basis().standsInFor())
                    .containsExactly("arima", "sarima");
            assertThat(forecasts.get(599))
                    .extracting(it -> it.basis().model(), it -> it.basis().standsInFor())
                    .containsExactly("sarima", null);
        });
    }
}
