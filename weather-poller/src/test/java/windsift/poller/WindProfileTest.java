package windsift.poller;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import windsift.poller.WindProfile.Level;
import windsift.weather.Run;

class WindProfileTest {
    /** A level whose direction, in degrees, is its height. */
    private static Level level(int height, double... speeds) {
        return new Level(
                height, Arrays.stream(speeds).boxed().toList(), Collections.nCopies(speeds.length, (double) height));
    }

    private static List<Run.Value> at(double height, Level... levels) {
        List<Instant> hours = IntStream.range(0, levels[0].speeds().size())
                .mapToObj(hour -> Instant.ofEpochSecond(3600L * hour))
                .toList();
        return new WindProfile(hours, List.of(levels)).at(height);
    }

    private static List<Double> speedsAt(double height, Level... levels) {
        return at(height, levels).stream().map(Run.Value::speed).toList();
    }

    @Test
    void aHeightThatTheModelHasIsTakenAsItIs() {
        assertThat(speedsAt(80, level(10, 1), level(80, 7.25), level(100, 20))).containsExactly(7.25);
    }

    @Test
    void betweenTwoHeightsTheSpeedIsLinearInTheLogarithmOfHeight() {
        assertThat(speedsAt(40, level(10, 3), level(80, 9), level(100, 20))).containsExactly(7.0);
    }

    @Test
    void aboveTheTopThePowerLawHoldsWithAnExponentFromZeroToAHalf() {
        assertThat(speedsAt(160, level(10, 4, 9, 0, 0), level(40, 5, 6, 3, 0))).containsExactly(6.25, 6.0, 6.0, 0.0);
    }

    @Test
    void aSingleHeightIsScaledWithAnExponentOfOneSeventh() {
        assertThat(speedsAt(128, level(1, 3))).containsExactly(6.0);
    }

    @Test
    void theSpeedDoesNotJumpWhereAHeightStartsLateOrEndsEarly() {
        assertThat(speedsAt(100, level(10, 4, 5, 5, 6), level(100, NaN, 10, NaN, NaN)))
                .containsExactly(8.0, 10.0, 10.0, 12.0);
    }

    @Test
    void anHourWithoutAnySpeedIsLeftOut() {
        assertThat(at(10, level(10, 4, NaN, 5)))
                .map(value -> value.valid().getEpochSecond())
                .containsExactly(0L, 7200L);
    }

    @Test
    void theDirectionIsThatOfTheNearestHeightThatHasOne() {
        var withoutDirection = new Level(100, List.of(8.0), List.of(NaN));

        assertThat(at(95, level(10, 5), level(80, 7), withoutDirection))
                .map(Run.Value::direction)
                .containsExactly(80.0);
    }
}
