package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Scoring;
import windsift.fixtures.Winds;
import windsift.step.Reading;
import windsift.targets.Status;
import windsift.targets.Target;

/** A model that is not fitted says which simpler one has made its forecast. */
class StandInTest {
    /** A daily cycle with sharp features, which only a seasonal model can foresee. */
    private static List<Reading> days(Duration step, double days) {
        var random = new Random(1);
        long aDay = Duration.ofDays(1).dividedBy(step);
        return IntStream.range(0, (int) (days * (double) aDay))
                .mapToObj(i -> Reading.of(
                        Winds.START.plus(step.multipliedBy(i)),
                        6 + (i % aDay) / 20 % 2 * 2 + 0.2 * random.nextGaussian()))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"knn", "svr", "lssvm", "ann", "emd-lssvm", "eemd-svm", "arima"})
    void untilItsFirstFitAModelIsNamedPersistenceAndIsNeverGood(String model) {
        Settings settings = Winds.small(model).with("window", "32").with("horizon", "48");
        List<Forecast> forecasts = Winds.forecasts(settings, Winds.readings(Winds.speeds(140, 1)));

        assertThat(forecasts.get(0).basis().standsInFor()).isEqualTo(model);
        assertThat(forecasts).filteredOn(it -> it.basis().standsInFor() != null).allSatisfy(it -> {
            assertThat(it.basis().model()).isEqualTo("persistence");
            assertThat(it.status()).isEqualTo(Status.WARMING_UP);
            assertThat(it.horizons()).allMatch(at -> at.speed() == it.measured().of(Target.SPEED));
        });
        assertThat(forecasts.get(139))
                .extracting(
                        it -> it.basis().model(),
                        Forecast::status,
                        it -> it.basis().standsInFor())
                .containsExactly(model, Status.GOOD, null);
    }

    @Test
    void sarimaIsSeasonalAtOneMinuteStepsAfterThreeDaysAndNamedArimaBefore() {
        List<Forecast> forecasts =
                Winds.forecasts(Winds.small("sarima").with("step", "1m"), days(Duration.ofMinutes(1), 3.6));

        assertThat(forecasts.get(4000))
                .extracting(it -> it.basis().model(), it -> it.basis().standsInFor())
                .containsExactly("arima", "sarima");
        assertThat(forecasts.get(4700))
                .extracting(it -> it.basis().model(), it -> it.basis().standsInFor())
                .containsExactly("sarima", null);
        assertThat(Scoring.skill(forecasts, 4700, 4)).isGreaterThan(40);
    }

    @Test
    void atShorterStepsItIsNamedArimaForGood() {
        List<Forecast> forecasts =
                Winds.forecasts(Winds.small("sarima").with("step", "10s"), days(Duration.ofSeconds(10), 0.02));

        assertThat(forecasts.get(forecasts.size() - 1))
                .extracting(it -> it.basis().model(), it -> it.basis().standsInFor(), Forecast::status)
                .containsExactly("arima", "sarima", Status.GOOD);
    }
}
