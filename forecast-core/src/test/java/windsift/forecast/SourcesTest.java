package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Hill;
import windsift.fixtures.Runs;
import windsift.fixtures.Scoring;
import windsift.fixtures.Winds;
import windsift.stage.site.SourceScore;
import windsift.weather.Run;

/** Several sources of weather runs, good and bad. */
class SourcesTest {
    private static final int HOURS = 1000;
    private static final Hill HILL = new Hill(HOURS, 0.05);
    private static final List<Run> FIRST = HILL.runs("first", 1.2);
    private static final List<Run> SECOND = changed(HILL.runs("second", 1.2), speed -> 0.7 * speed);
    private static final List<Forecast> OF_FIRST = with(FIRST);

    private static List<Run> changed(List<Run> runs, DoubleUnaryOperator change) {
        return runs.stream().map(run -> Runs.withSpeeds(run, change)).toList();
    }

    private static List<Forecast> with(List<Run> runs) {
        return Runs.forecasts(Hill.SETTINGS, HILL.readings(), runs);
    }

    private static List<SourceScore> scoresWith(List<Run> runs) {
        var forecaster = SensorForecaster.withWeather("mast", Hill.SETTINGS, RunSource.of(runs));
        Winds.feed(forecaster, HILL.readings());
        return forecaster.insight().sources();
    }

    private static double rmse(List<Forecast> forecasts, int from) {
        return Scoring.of(forecasts, from, forecasts.size(), 18).rmse();
    }

    @Test
    void twoSourcesBeatEitherAndTheOrderInWhichTheyComeChangesNothing() {
        List<Forecast> both = with(Hill.merged(FIRST, SECOND));
        assertThat(rmse(both, 300)).isLessThan(0.95 * Math.min(rmse(OF_FIRST, 300), rmse(with(SECOND), 300)));
        assertThat(with(Hill.merged(SECOND, FIRST))).isEqualTo(both);
    }

    @Test
    void aUselessSourceCostsNextToNothingAndItsScoresSaySo() {
        var random = new Random(1);
        List<Run> runs = Hill.merged(FIRST, changed(HILL.runs("noise", 0), speed -> 16 * random.nextDouble()), SECOND);
        List<SourceScore> scores = scoresWith(runs);
        assertThat(rmse(with(runs), 300)).isLessThan(1.03 * rmse(with(Hill.merged(FIRST, SECOND)), 300));
        assertThat(scores).extracting(it -> it.source().name()).containsExactly("first", "noise", "second");
        assertThat(scores.get(1)).matches(it -> it.share() == 0 && it.skill() < 0 && Math.abs(it.gain()) < 1);
        assertThat(List.of(scores.get(0), scores.get(2)))
                .allMatch(it -> it.share() > 0.3 && it.skill() > 30 && it.gain() > 3);
    }

    @Test
    void aSourceMayStartLateBeThreeHourlyReachLessFarAndOutlastTheOther() {
        List<Run> thin = SECOND.stream()
                .skip(40)
                .map(run -> new Run(
                        run.source(),
                        run.issued(),
                        IntStream.range(0, 11)
                                .mapToObj(i -> run.values().get(3 * i))
                                .toList()))
                .toList();
        List<Forecast> forecasts = with(Hill.merged(FIRST.subList(0, 60), thin));
        assertThat(forecasts.subList(0, 479)).isEqualTo(OF_FIRST.subList(0, 479));
        assertThat(rmse(forecasts.subList(0, 720), 480)).isLessThan(rmse(OF_FIRST.subList(0, 720), 480));
        assertThat(rmse(forecasts, 770)).isLessThan(1.25 * rmse(OF_FIRST, 770));
    }

    @Test
    void aSeventeenthSourceIsLeftOutUntilAnotherHasLongBeenSilent() {
        List<Run> runs = Hill.merged(IntStream.range(0, 17)
                .boxed()
                .flatMap(i -> HILL.runs("s" + (10 + i), 1).stream().limit(i == 0 ? 20 : 100))
                .toList());
        assertThat(scoresWith(runs.stream()
                        .filter(run -> run.issued().isBefore(Hill.at(970)))
                        .toList()))
                .hasSize(16)
                .anyMatch(it -> it.source().name().equals("s26"));
        assertThat(with(runs).subList(0, 900))
                .isEqualTo(with(runs.stream()
                                .filter(run -> !run.source().name().equals("s26"))
                                .toList())
                        .subList(0, 900));
    }

    @ParameterizedTest
    @ValueSource(doubles = {3.6, 1.94, 1 / 3.6})
    void aRunInAnotherUnitIsAsIfItHadNotCome(double factor) {
        List<Run> spoiled = new ArrayList<>(FIRST);
        spoiled.set(30, Runs.withSpeeds(FIRST.get(30), speed -> factor * speed));
        List<Run> without = new ArrayList<>(FIRST);
        without.remove(30);
        assertThat(with(spoiled)).isEqualTo(with(without));
    }

    @Test
    void aSourceThatStaysInAnotherUnitIsHeldBackUntilItReturns() {
        List<Run> knots = changed(FIRST.subList(40, FIRST.size()), speed -> 1.94 * speed);
        List<Run> before = FIRST.subList(0, 40);
        List<Run> after = FIRST.subList(60, FIRST.size());
        assertThat(scoresWith(Hill.merged(before, knots)))
                .singleElement()
                .matches(it -> it.heldRuns() == knots.size() && it.issued() == null);
        assertThat(with(Hill.merged(before, knots.subList(0, 20), after))).isEqualTo(with(Hill.merged(before, after)));
    }

    @Test
    void aStormThatIsNewlyExpectedIsBelievedAtOnce() {
        Run calm = FIRST.get(30);
        var storm = new Run(
                calm.source(),
                calm.issued(),
                calm.values().stream()
                        .map(it -> it.valid().isBefore(Hill.at(370)) ? it : new Run.Value(it.valid(), 25, 200))
                        .toList());
        assertThat(with(Hill.merged(FIRST.subList(0, 30), List.of(storm)))
                        .get(360)
                        .basis()
                        .weatherIssued())
                .isEqualTo(Hill.at(360));
    }

    @Test
    void aFirstRunInAnotherUnitDoesNotShutOutTheRightOnes() {
        List<Run> runs =
                Hill.merged(changed(FIRST.subList(0, 1), speed -> 3.6 * speed), FIRST.subList(1, FIRST.size()));
        assertThat(with(runs).get(60).basis().weatherIssued()).isEqualTo(Hill.at(60));
    }

    @Test
    void whatTheRunsHaveAddedFadesBeyondTheirEnd() {
        List<Forecast.Horizon> alone = with(List.of()).get(620).horizons();
        List<Forecast.Horizon> ending = with(FIRST.subList(0, 50)).get(620).horizons();
        List<Float> added = IntStream.range(0, 24)
                .mapToObj(i -> Math.abs(ending.get(i).speed() - alone.get(i).speed()))
                .toList();
        assertThat(ending.subList(15, 24)).allMatch(horizon -> horizon.weather() == null);
        assertThat(added.get(15)).isCloseTo(0.9f * added.get(14), withinPercentage(2));
        assertThat(added.subList(14, 24)).isSortedAccordingTo(Comparator.reverseOrder());
    }
}
