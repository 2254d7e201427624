package windsift.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import windsift.learn.KalmanRegression.Prior;
import windsift.state.Memory;

class KalmanRegressionTest {
    private static final Prior SLOW = Prior.ofPenalty(1, 1e-5);

    private final KalmanRegression delayed =
            new KalmanRegression(Memory.scratch(), SLOW.forInputs(2), 1, new KeptHorizons(2));
    private final Random random = new Random(1);

    @Test
    void withoutDriftItIsTheRidgeRegression() {
        var ridge = new KalmanRegression(Memory.scratch(), List.of(Prior.ofPenalty(2, 0), Prior.ofPenalty(1, 0)));
        ridge.learn(new double[] {1, 1}, 3);
        ridge.learn(new double[] {1, 2}, 5);

        // (XᵀX + Λ) w = Xᵀy is 4 a + 3 b = 8 and 3 a + 6 b = 13.
        assertThat(ridge.predict(new double[] {1, 0})).isCloseTo(9.0 / 15, within(1e-6));
        assertThat(ridge.predict(new double[] {0, 1})).isCloseTo(28.0 / 15, within(1e-6));
    }

    @Test
    void withDriftItFollowsAWeightThatChanges() {
        var ridge =
                new KalmanRegression(Memory.scratch(), Prior.ofPenalty(1, 1e-3).forInputs(1));
        for (int i = 0; i < 2200; i++) {
            ridge.learn(new double[] {1}, i < 2000 ? 1 : -1);
        }

        assertThat(ridge.predict(new double[] {1})).isCloseTo(-1, within(0.05));
    }

    @Test
    void anInputCanBeAddedAndForgottenWithoutLosingTheOthersWeights() {
        learn(1, -2);
        delayed.widenTo(SLOW.forInputs(3));
        assertThat(predict(1, 1, 1)).isCloseTo(-1, within(0.05));

        learn(1, -2, 3);
        assertThat(predict(0, 0, 1)).isCloseTo(3, within(0.05));

        delayed.forget(0);
        assertThat(predict(1, 0, 1)).isCloseTo(3, within(0.05));
        learn(-4, -2, 3);
        assertThat(predict(1, 1, 1)).isCloseTo(-3, within(0.05));
    }

    /** The outcome of each origin comes two origins later. */
    private void learn(double... weights) {
        var outcomes = new ArrayDeque<Double>();
        for (int i = 0; i < 2000; i++) {
            double[] inputs = random.doubles(weights.length, -2, 2).toArray();
            delayed.addOrigin(inputs, true);
            outcomes.add(IntStream.range(0, weights.length)
                    .mapToDouble(j -> weights[j] * inputs[j])
                    .sum());
            if (outcomes.size() > 2) {
                delayed.learn(2, 0, outcomes.remove());
            }
        }
    }

    private double predict(double... inputs) {
        delayed.addOrigin(inputs, false);
        return delayed.predict(2, 0);
    }
}
