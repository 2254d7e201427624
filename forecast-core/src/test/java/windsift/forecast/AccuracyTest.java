package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static windsift.fixtures.Scoring.skill;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Winds;
import windsift.stage.own.Catalogue;
import windsift.step.Reading;
import windsift.step.StepLength;
import windsift.targets.Target;

/** Each model learns what it should, and none learns what it cannot know. */
class AccuracyTest {
    private static List<Reading> randomWalk(int steps) {
        var random = new Random(4);
        return Winds.readings(DoubleStream.iterate(40, speed -> speed + 0.3 * random.nextGaussian())
                .limit(steps)
                .toArray());
    }

    static Stream<String> learners() {
        return Catalogue.entries().stream().map(Catalogue.Entry::name).filter(name -> !name.equals("persistence"));
    }

    @ParameterizedTest
    @MethodSource("learners")
    void everyModelLearnsARegularSwell(String model) {
        var random = new Random(1);
        double[] speeds = IntStream.range(0, 420)
                .mapToDouble(i -> 9 + 3 * Math.sin(2 * Math.PI * i / 24) + 0.05 * random.nextGaussian())
                .toArray();
        assertThat(skill(Winds.forecasts(Winds.small(model), Winds.readings(speeds)), 330, 3))
                .isGreaterThan(25);
    }

    @Test
    void onARandomWalkOnlyThePapersProtocolHasSkill() {
        List<Reading> walk = randomWalk(2000);
        Settings settings = Winds.small("emd-ar");
        List<Forecast> paper = Report.forecastsIn(PaperProtocol.reports("mast", settings, walk, Winds.NOW));
        assertThat(paper).hasSize(600);
        assertThat(skill(paper, 0, 3)).isGreaterThan(25);
        assertThat(skill(Winds.forecasts(settings, walk), 1400, 3)).isLessThan(1);
        assertThat(skill(Winds.forecasts(Winds.small("auto"), walk), 1400, 3)).isBetween(-2.0, 1.0);
    }

    @Test
    void theLastPartOfAStepImprovesOnItsMeanAlone() {
        double[] minutes = randomWalk(8000).stream()
                .mapToDouble(reading -> 20 + reading.speed() / 4)
                .toArray();
        List<Forecast> fine = Winds.forecasts(
                Winds.small("light"),
                IntStream.range(0, minutes.length)
                        .mapToObj(i -> new Reading(Winds.START.plusSeconds(60L * i), minutes[i], 0, 60))
                        .toList());
        List<Forecast> coarse = Winds.forecasts(
                Winds.small("light"),
                Winds.readings(fine.stream()
                        .mapToDouble(it -> it.measured().of(Target.SPEED))
                        .toArray()));
        assertThat(skill(fine, 400, 1)).isGreaterThan(skill(coarse, 400, 1) + 10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sarima", "light"})
    void monthlyStepsFollowTheYear(String model) {
        var random = new Random(1);
        List<Reading> months = IntStream.range(0, 480)
                .mapToObj(i -> Reading.of(
                        StepLength.MONTH.startOf(i + 24),
                        7 + 2 * Math.cos(2 * Math.PI * i / 12) + 0.5 * random.nextGaussian()))
                .toList();
        List<Forecast> forecasts = Winds.forecasts(Winds.small(model).with("step", "1mo"), months);
        assertThat(forecasts.get(1).horizons().get(0).target()).isEqualTo("1972-03-01T00:00:00Z");
        assertThat(skill(forecasts, 300, 4)).isGreaterThan(65);
    }

    @Test
    void theCombinationLearnsToDistrustPersistenceWhereItIsBad() {
        var forecaster = new SensorForecaster("mast", Winds.small("auto"));
        Winds.feed(forecaster, Winds.readings(new Random(1).doubles(900, 5, 9).toArray()));
        Map<String, double[]> weights = forecaster.insight().weights();
        assertThat(weights).containsKey("hybrid");
        assertThat(weights.get("persistence")[0]).isLessThan(0.001);
        assertThat(weights.values().stream()
                        .mapToDouble(byHorizon -> byHorizon[0])
                        .sum())
                .isCloseTo(1, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1m", "10m"})
    void anIntervalHoldsTheCalmsOfASiteThatOftenHasThem(String step) {
        Settings settings = Winds.small("light").with("step", step);
        double[] speeds = Winds.speeds(4000, 2);
        List<Reading> readings = IntStream.range(0, speeds.length)
                .mapToObj(i -> Reading.of(
                        Winds.START.plus(settings.step().nominal().multipliedBy(i)), Math.max(0, speeds[i] - 9)))
                .toList();

        List<Forecast> forecasts = Winds.forecasts(settings, readings);

        assertThat(IntStream.range(2500, speeds.length - 1)
                        .filter(i -> forecasts.get(i).measured().of(Target.SPEED) == 0
                                && forecasts.get(i + 1).measured().of(Target.SPEED) == 0)
                        .map(i -> forecasts
                                                .get(i)
                                                .horizons()
                                                .get(0)
                                                .of(Target.SPEED)
                                                .quantiles()
                                                .q10()
                                        == 0
                                ? 1
                                : 0)
                        .average()
                        .orElseThrow())
                .isGreaterThan(0.9);
    }

    @Test
    void hybridFitsItsFastModesForASensorThatIsSlowerThanTheStep() {
        double[] speeds = Winds.speeds(150, 1);
        var forecaster = new SensorForecaster("mast", Winds.small("hybrid"));

        Winds.feed(
                forecaster,
                IntStream.range(0, speeds.length)
                        .mapToObj(i -> new Reading(Winds.at(4L * i), speeds[i], 200, 2400))
                        .toList());

        assertThat(forecaster.insight().routing()).isNotEmpty();
    }
}
