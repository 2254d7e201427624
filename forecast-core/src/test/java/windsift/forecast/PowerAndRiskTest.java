package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import windsift.fixtures.Winds;
import windsift.score.Scores;
import windsift.stage.Score;
import windsift.stage.link.PowerCurve;
import windsift.targets.Target;

class PowerAndRiskTest {
    private static final PowerCurve CURVE = new PowerCurve(Map.of(3.0, 0.0, 13.0, 3000.0, 25.0, 3000.0));
    private static final Settings SETTINGS = Winds.small("light").withPowerCurves(Map.of("", CURVE));

    @Test
    void aCurveIsLinearBetweenItsPointsAndZeroOutside() {
        assertThat(DoubleStream.of(2, 8, 25, 25.01).map(CURVE::kilowattsAt).toArray())
                .containsExactly(0, 1500, 3000, 0);
    }

    @Test
    void nearCutOutThePowerIsRatedOrNothingAndItsMeanFollowsTheRisk() {
        double[] storm =
                Arrays.stream(Winds.speeds(1500, 1)).map(speed -> speed + 17).toArray();
        List<Forecast.Horizon> risky =
                Winds.forecasts(SETTINGS.with("thresholds", "25"), Winds.readings(storm)).stream()
                        .skip(500)
                        .map(forecast -> forecast.horizons().get(3))
                        .filter(horizon -> Math.abs(horizon.of(Target.SPEED)
                                                .exceedances()
                                                .get(0)
                                                .probability()
                                        - 0.5)
                                < 0.3)
                        .toList();
        assertThat(risky).hasSizeGreaterThan(100).allSatisfy(horizon -> {
            assertThat(horizon.of(Target.POWER).quantiles().toArray())
                    .startsWith(0, 0)
                    .endsWith(3000, 3000)
                    .isSorted();
            assertThat((double) horizon.of(Target.POWER).expected())
                    .isCloseTo(
                            3000.0
                                    * (1
                                            - horizon.of(Target.SPEED)
                                                    .exceedances()
                                                    .get(0)
                                                    .probability()),
                            within(30.0));
        });
    }

    @Test
    void probabilitiesComeTrueAsOftenAsTheySayAlsoBeyondThe95PercentQuantile() {
        double[] speeds = Winds.speeds(12_000, 2);
        List<Forecast> forecasts =
                Winds.forecasts(Winds.small("light").with("thresholds", "6,8,10,12"), Winds.readings(speeds));
        record Band(double from, double to, double tolerance) {}
        for (Band band : List.of(new Band(0.005, 0.04, 0.01), new Band(0.3, 0.7, 0.04))) {
            var said = new DoubleSummaryStatistics();
            var happened = new DoubleSummaryStatistics();
            for (int i = 1000; i < speeds.length - 4; i++) {
                for (Estimate.Exceedance above :
                        forecasts.get(i).horizons().get(3).of(Target.SPEED).exceedances()) {
                    if (above.probability() > band.from() && above.probability() < band.to()) {
                        said.accept(above.probability());
                        happened.accept(speeds[i + 4] > above.threshold() + 1e-3 ? 1 : 0);
                    }
                }
            }
            assertThat(said.getCount()).isGreaterThan(2000);
            assertThat(happened.getAverage()).isCloseTo(said.getAverage(), within(band.tolerance()));
        }
    }

    @Test
    void aSensorsOwnCurveWinsOverTheDefault() {
        Settings both =
                SETTINGS.withPowerCurves(Map.of("", CURVE, "mast", new PowerCurve(Map.of(0.0, 7.0, 50.0, 7.0))));
        assertThat(Winds.forecasts(both, Winds.readings(10))
                        .get(0)
                        .horizons()
                        .get(0)
                        .of(Target.POWER)
                        .expected())
                .isEqualTo(7);
    }

    @Test
    void theLiveScoreIsThatOfTheForecastsThatWereIssued() {
        double[] speeds = Winds.speeds(600, 3);
        var forecaster = new SensorForecaster("mast", Winds.small("light"));
        List<Forecast> forecasts = Winds.feed(forecaster, Winds.readings(speeds));
        var scores = new Scores();
        for (int i = 0; i < speeds.length - 4; i++) {
            Forecast.Horizon horizon = forecasts.get(i).horizons().get(3);
            scores.add(
                    speeds[i],
                    horizon.speed(),
                    horizon.of(Target.SPEED).quantiles().toArray(),
                    speeds[i + 4]);
        }
        Score live = forecaster.scores().get(3);
        assertThat(new double[] {live.skill(), live.coverage()})
                .containsExactly(new double[] {scores.skill(), scores.coverage()}, within(0.01));
    }
}
