package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static windsift.fixtures.Scoring.skill;

import java.io.IOException;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Runs;
import windsift.fixtures.Scoring;
import windsift.fixtures.Winds;
import windsift.step.Reading;
import windsift.weather.Run;

/** What weather runs gain, and what bad ones cost. */
@Tag("long")
class WeatherAccuracyTest {
    private static final int STEPS = 9000;
    private static final int HORIZON = 18;
    private static final double[] SPEEDS = Winds.speeds(STEPS, 3);
    private static final List<Reading> READINGS = Winds.readings(SPEEDS);
    private static final Settings LIGHT = Winds.small("light").with("horizon", "" + HORIZON);
    private static final List<Forecast> ALONE = Winds.forecasts(LIGHT, READINGS);

    private static List<Forecast> with(List<Run> runs) {
        return Runs.forecasts(LIGHT, READINGS, runs);
    }

    private static boolean isBetween(Run run, int from, int until) {
        return run.issued().isAfter(Winds.at(from)) && run.issued().isBefore(Winds.at(until));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void hourlyAndThreeHourlyRunsServeATenMinuteSensor(int hoursApart) {
        List<Forecast> blend = with(Runs.imperfect(SPEEDS, hoursApart));

        assertThat(skill(blend, 4000, HORIZON)).isGreaterThan(skill(ALONE, 4000, HORIZON) + 15);
        assertThat(skill(blend, 4000, 1)).isGreaterThan(skill(ALONE, 4000, 1));
        assertThat(Scoring.of(blend, 4000, STEPS, HORIZON).coverage()).isBetween(76.0, 84.0);
    }

    @Test
    void theSitesBiasIsLearned() {
        List<Run> runs = Runs.imperfect(SPEEDS);
        List<Run> biased = runs.stream()
                .map(run -> Runs.withSpeeds(run, speed -> 3 + 1.5 * speed))
                .toList();

        assertThat(skill(with(biased), 4000, HORIZON)).isCloseTo(skill(with(runs), 4000, HORIZON), within(2.0));
    }

    @Test
    void runsOfPureNoiseCostNextToNothing() {
        var random = new Random(1);
        List<Forecast> blend = with(Runs.imperfect(SPEEDS).stream()
                .map(run -> Runs.withSpeeds(run, speed -> 20 * random.nextDouble()))
                .toList());

        assertThat(IntStream.of(1, 3, 6, 12, HORIZON)
                        .mapToDouble(horizon -> skill(ALONE, 2000, horizon) - skill(blend, 2000, horizon))
                        .average()
                        .orElseThrow())
                .isLessThan(0.5);
    }

    @Test
    void whileRunsAreAbsentTheForecastIsTheSensorsOwnAndTheGainReturnsWithThem() {
        List<Forecast> blend = with(Runs.imperfect(SPEEDS).stream()
                .filter(run -> !isBetween(run, 5000, 7000))
                .toList());

        assertThat(blend.subList(5200, 7000)).isEqualTo(ALONE.subList(5200, 7000));
        assertThat(skill(blend, 7050, HORIZON)).isGreaterThan(skill(ALONE, 7050, HORIZON) + 15);
        assertThat(Scoring.of(blend, 7050, STEPS, HORIZON).coverage()).isBetween(74.0, 86.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"late", "short"})
    void lateOrShortRunsLeaveTheIntervalsTheirCoverage(String fault) {
        List<Forecast> blend = with(Runs.imperfect(SPEEDS).stream()
                .map(run -> !isBetween(run, 5000, STEPS)
                        ? run
                        : fault.equals("late")
                                ? new Run(run.issued().plus(Duration.ofHours(12)), run.values())
                                : new Run(run.issued(), run.values().subList(0, 9)))
                .toList());

        assertThat(Scoring.of(blend, 5000, 7000, HORIZON).coverage()).isBetween(74.0, 86.0);
        assertThat(skill(blend, 5000, HORIZON)).isGreaterThan(skill(ALONE, 5000, HORIZON));
    }

    @Test
    void onMeasuredSitesTheBlendBeatsBothSourcesAtEveryHorizon() throws IOException {
        Settings settings = Settings.defaults().with("model", "light").with("step", "1h");
        var skills = new DoubleSummaryStatistics();
        for (var site : Runs.measured(Winds.data("weather/runs.csv")).entrySet()) {
            List<Reading> readings = Winds.measured(Winds.data("weather/sites/" + site.getKey() + ".csv"));
            List<Forecast> blend = Runs.forecasts(settings, readings, site.getValue());
            List<Forecast> own = Winds.forecasts(settings, readings);
            for (int horizon : List.of(1, 3, 6, 12, 24)) {
                double skill = skill(blend, 2000, horizon);
                assertThat(skill).isGreaterThan(skill(own, 2000, horizon)).isGreaterThan(skillOfRuns(blend, horizon));
                skills.accept(skill);
            }
        }
        assertThat(skills.getAverage()).isGreaterThan(32);
    }

    private static double skillOfRuns(List<Forecast> forecasts, int horizon) {
        return Scoring.of(
                        forecasts,
                        2000,
                        forecasts.size(),
                        horizon,
                        at -> at.weather() == null ? at.speed() : at.weather().runSpeed())
                .skill();
    }
}
