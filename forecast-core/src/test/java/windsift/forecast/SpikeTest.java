package windsift.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.fixtures.Winds;
import windsift.step.Reading;
import windsift.step.Verdict;
import windsift.targets.Status;
import windsift.targets.Target;

class SpikeTest {
    private static final Settings LIGHT = Winds.small("light");

    private static Mast after(double... speeds) {
        return Mast.after(LIGHT, Winds.readings(speeds));
    }

    private static double[] with(double[] speeds, int from, double... changed) {
        double[] copy = speeds.clone();
        System.arraycopy(changed, 0, copy, from, changed.length);
        return copy;
    }

    /** The one-step RMSE of the forecasts from a position on. */
    private static double rmse(List<Forecast> forecasts, int from) {
        return Math.sqrt(IntStream.range(from, forecasts.size() - 1)
                .mapToDouble(i -> forecasts.get(i).horizons().get(0).speed()
                        - forecasts.get(i + 1).measured().of(Target.SPEED))
                .map(error -> error * error)
                .average()
                .orElseThrow());
    }

    @ParameterizedTest
    @ValueSource(doubles = {25, 33, 51, 65.535})
    void aLoneSpikeIsFlaggedAndMovesNoForecastByThreeMetresASecond(double spike) {
        double[] speeds = Winds.speeds(900, 1);
        Mast clean = after(speeds);
        Mast spiked = after(with(speeds, 500, spike));

        assertThat(spiked.verdicts).filteredOn(Verdict::isRejection).containsExactly(Verdict.SPIKE);
        assertThat(spiked.statuses().subList(499, 502))
                .containsExactly(Status.GOOD, Status.SENSOR_SUSPECT, Status.GOOD);
        assertThat(spiked.forecasts.get(500))
                .extracting(it -> !it.measured().isSpike(), it -> it.measured().of(Target.SPEED))
                .containsExactly(false, (float) speeds[499]);
        for (int i = 0; i < speeds.length; i++) {
            for (int h = 0; h < 4; h++) {
                assertThat(spiked.forecasts.get(i).horizons().get(h).speed())
                        .isCloseTo(clean.forecasts.get(i).horizons().get(h).speed(), within(3f));
            }
        }
        assertThat(rmse(spiked.forecasts, 501)).isCloseTo(rmse(clean.forecasts, 501), withinPercentage(0.5));
    }

    @Test
    void aSpikeAmongFastReadingsCostsOnlyItself() {
        Mast mast = Mast.after(
                LIGHT,
                IntStream.range(0, 30)
                        .mapToObj(i ->
                                new Reading(Winds.START.plusSeconds(60L * i), i == 19 || i == 24 ? 65.535 : 7, 0, 60))
                        .toList());
        assertThat(mast.speeds()).containsExactly(7f, 7f, 7f);
        assertThat(mast.verdicts).filteredOn(Verdict::isRejection).containsExactly(Verdict.SPIKE, Verdict.SPIKE);
    }

    @Test
    void aLoneDropToZeroInAGaleIsASpikeToo() {
        assertThat(after(19, 20, 0, 21).speeds()).containsExactly(19f, 20f, 20f, 21f);
    }

    @Test
    void theLargestMeasuredFrontPassesAtOnceAndALargerOneAtItsSecondReading() {
        assertThat(after(7, 7, 18.3, 19, 7.7).speeds()).containsExactly(7f, 7f, 18.3f, 19f, 7.7f);
        assertThat(after(7, 7, 27, 27, 26).speeds()).containsExactly(7f, 7f, 7f, 27f, 26f);
    }

    @Test
    void aRegisterThatStaysFullNeverBecomesAStorm() {
        double[] speeds = Winds.speeds(200, 1);
        Arrays.fill(speeds, 100, 150, 65.535);
        Mast mast = after(speeds);
        assertThat(mast.statuses().subList(100, 150)).containsOnly(Status.SENSOR_SUSPECT);
        assertThat(mast.statuses().subList(150, 200)).containsOnly(Status.GOOD);
        assertThat(mast.speeds()).allMatch(speed -> speed < 20);
    }

    @Test
    void aFullRegisterAsTheVeryFirstReadingIsASpike() {
        assertThat(after(65.535, 7, 8).speeds()).containsExactly(7f, 8f);
    }

    @Test
    void theMeasuredSeriesRaiseNoFalseAlarm() throws IOException {
        for (String folder : List.of("benchmark", "training")) {
            try (var files = Files.list(Winds.data(folder))) {
                for (Path file :
                        files.filter(path -> path.toString().endsWith(".csv")).toList()) {
                    var forecaster = new SensorForecaster(
                            "mast",
                            Winds.small("persistence")
                                    .with("step", file.toString().endsWith("1h.csv") ? "1h" : "10m"));
                    assertThat(Winds.measured(file))
                            .as(file.toString())
                            .isNotEmpty()
                            .filteredOn(reading ->
                                    forecaster.accept(reading, Winds.NOW).verdict() == Verdict.SPIKE)
                            .isEmpty();
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"65.535,65.534", "25.5,25.5"})
    void aSecondFullRegisterDoesNotBearOutTheFirst(double first, double second) {
        assertThat(after(7, 7, first, second, 8).speeds()).containsExactly(7f, 7f, 7f, 7f, 8f);
    }
}
