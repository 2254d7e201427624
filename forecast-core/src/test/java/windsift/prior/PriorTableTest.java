package windsift.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PriorTableTest {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final double[] ONE = {1};

    /** Its one weight is the horizon, times 1, 2, 3 and 4 at the grid's ages. It has been through its text. */
    private static PriorModel ramp() {
        double[][][] weights = PriorWeights.HORIZONS.stream()
                .map(horizon -> new double[][] {{horizon}, {2.0 * horizon}, {3.0 * horizon}, {4.0 * horizon}})
                .toArray(double[][][]::new);
        PriorTable table = PriorTable.parse("# a comment\n"
                + PriorTable.EMPTY
                        .with(PriorPart.SPEED, HOUR, new PriorWeights(weights))
                        .text());
        assertThat(table.open(PriorPart.SPEED, Duration.ofMinutes(10))).isEmpty();
        return table.open(PriorPart.SPEED, HOUR).orElseThrow();
    }

    @Test
    void weightsLieOnStraightLinesBetweenHorizonsAndShrinkOutsideThem() {
        assertThat(ramp().correction(21, 1, ONE)).isCloseTo(21, within(1e-9));
        assertThat(ramp().correction(0.5, 1, ONE)).isCloseTo(0.5, within(1e-9));
        assertThat(ramp().correction(84, 1, ONE)).isCloseTo(21, within(1e-9));
    }

    @Test
    void theyFollowTheAgesAndEndAtZero() {
        assertThat(ramp().correction(1, 0, ONE)).isEqualTo(1);
        assertThat(ramp().correction(1, 20, ONE)).isStrictlyBetween(1.0, 2.0);
        assertThat(ramp().correction(1, 400, ONE)).isEqualTo(3);
        assertThat(ramp().correction(1, PriorWeights.OUTGROWN_AGE - 1, ONE)).isStrictlyBetween(0.0, 0.01);
        assertThat(ramp().correction(1, PriorWeights.OUTGROWN_AGE, ONE)).isZero();
    }

    @Test
    void weightsForOtherInputsAreRefusedWithTheRemedy() {
        assertThatThrownBy(() -> ramp().correction(1, 1, new double[2])).hasMessageContaining("tools/prior");
    }

    @Test
    void noShippedWeightIsSoLargeThatAnUnusualInputCouldWreckAForecast() {
        assertThat(ShippedPrior.TABLE
                        .text()
                        .lines()
                        .flatMap(line -> Stream.of(line.split(" ", -1)).skip(4))
                        .map(Double::valueOf))
                .isNotEmpty()
                .allMatch(weight -> Math.abs(weight) < 5);
    }
}
