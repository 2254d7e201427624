package windsift.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import windsift.learn.KalmanRegression.Prior;
import windsift.state.Memory;

class LearnersTest {
    private static double[] autoregression(int steps, double first, double second) {
        var random = new Random(7);
        var x = new double[steps];
        for (int t = 2; t < steps; t++) {
            x[t] = first * x[t - 1] + second * x[t - 2] + random.nextGaussian();
        }
        return x;
    }

    private static KalmanRegression filter(double[] x, Prior prior) {
        var kalman = new KalmanRegression(Memory.scratch(), prior.forInputs(2), 1, KeptHorizons.all(2));
        for (int t = 1; t < x.length; t++) {
            kalman.addOrigin(new double[] {x[t], x[t - 1]}, true);
            for (int horizon = 1; horizon <= Math.min(2, t - 1); horizon++) {
                kalman.learn(horizon, 0, x[t]);
            }
        }
        return kalman;
    }

    @Test
    void theKalmanFilterRecoversKnownArWeightsAtEachHorizon() {
        KalmanRegression kalman = filter(autoregression(20_000, 1.2, -0.5), new Prior(1, 1e-9));
        assertThat(kalman.weights(1, 0)).containsExactly(new double[] {1.2, -0.5}, within(0.03));
        assertThat(kalman.weights(2, 0)).containsExactly(new double[] {1.2 * 1.2 - 0.5, 1.2 * -0.5}, within(0.04));
    }

    @Test
    void theKalmanFilterFollowsWeightsThatChange() {
        double[] x = DoubleStream.concat(
                        Arrays.stream(autoregression(4000, 1.2, -0.5)), Arrays.stream(autoregression(4000, 0.2, 0.4)))
                .toArray();
        assertThat(filter(x, new Prior(1, 1e-5)).weights(1, 0)).containsExactly(new double[] {0.2, 0.4}, within(0.1));
    }

    @Test
    void thePacfOfAnAr2EndsAfterTwoLags() {
        assertThat(Pacf.of(autoregression(50_000, 1.2, -0.5), 4))
                .containsExactly(new double[] {1.2 / 1.5, -0.5, 0, 0}, within(0.02));
        assertThat(Pacf.of(new double[50], 3)).containsOnly(0);
    }

    @Test
    void lsSvmSatisfiesItsLinearSystem() {
        var random = new Random(1);
        double[][] s = Stream.generate(() -> random.doubles(3, -2, 2).toArray())
                .limit(80)
                .toArray(double[][]::new);
        double[][] y = Arrays.stream(s)
                .map(row -> new double[] {5 + Math.sin(row[0]), row[1] * row[2]})
                .toArray(double[][]::new);
        var lsSvm = new LsSvm(10, 6);
        float[][] model = lsSvm.fit(s, y);
        for (int target = 0; target < 2; target++) {
            double alphaSum = 0;
            for (int i = 0; i < s.length; i++) {
                double alpha = model[LsSvm.ALPHA][2 * i + target];
                double fitted = model[LsSvm.BIAS][target];
                for (int j = 0; j < s.length; j++) {
                    double distance = MathArrays.distance(s[i], s[j]);
                    fitted += Math.exp(-distance * distance / 6) * model[LsSvm.ALPHA][2 * j + target];
                }
                assertThat(fitted + alpha / 10).isCloseTo(y[i][target], within(1e-4));
                assertThat(lsSvm.predict(model, s[i])[target]).isCloseTo(fitted, within(1e-4));
                alphaSum += alpha;
            }
            assertThat(alphaSum).isCloseTo(0, within(1e-4));
        }
    }

    @Test
    void knnAveragesTheNearestTargets() {
        var knn = new Knn(2);
        float[][] model = knn.fit(new double[][] {{0}, {1}, {2}, {10}}, new double[][] {{5}, {7}, {100}, {200}});
        assertThat(knn.predict(model, new double[] {0.4})).containsExactly(6);
    }

    @Test
    void theHeapOfNeighboursAgreesWithASort() {
        var random = new Random(2);
        for (int trial = 0; trial < 200; trial++) {
            double[] distances = random.doubles(random.nextInt(60)).toArray();
            int k = 1 + random.nextInt(20);
            var nearest = new Nearest(k);
            IntStream.range(0, distances.length).forEach(i -> nearest.offer(i, distances[i]));
            assertThat(nearest.drain())
                    .isEqualTo(IntStream.range(0, distances.length)
                            .boxed()
                            .sorted(Comparator.comparingDouble(i -> distances[i]))
                            .limit(k)
                            .mapToLong(i -> i)
                            .toArray());
        }
    }

    static Stream<Learner> nonlinearLearners() {
        return Stream.of(new Standardised(new Svr()), new Standardised(new NeuralNetwork(8, 1)), new RankedKnn(1));
    }

    @ParameterizedTest
    @MethodSource("nonlinearLearners")
    void aCurveIsLearnedForEveryTarget(Learner learner) {
        var random = new Random(3);
        double[][] inputs = Stream.generate(() -> random.doubles(2, 8, 12).toArray())
                .limit(300)
                .toArray(double[][]::new);
        Function<double[], double[]> truth = x -> new double[] {(x[0] - 10) * (x[0] - 10), 5 - x[0]};
        float[][] model = learner.fit(inputs, Arrays.stream(inputs).map(truth).toArray(double[][]::new));
        for (double[] x : new double[][] {{9, 10}, {10, 11}, {11.3, 9}}) {
            assertThat(learner.predict(model, x)).containsExactly(truth.apply(x), within(0.3));
        }
    }

    static Stream<Learner> retrainedLearners() {
        return Stream.concat(nonlinearLearners(), Stream.of(new LsSvm(100, 10)));
    }

    @ParameterizedTest
    @MethodSource("retrainedLearners")
    void examplesThatEachLackATargetStillTeachTheOthers(Learner learner) {
        var random = new Random(3);
        double[][] inputs = Stream.generate(() -> random.doubles(2, 8, 12).toArray())
                .limit(400)
                .toArray(double[][]::new);
        Function<double[], double[]> truth = x -> new double[] {(x[0] - 10) * (x[0] - 10), 5 - x[0], x[0], 3};
        double[][] targets = Arrays.stream(inputs).map(truth).toArray(double[][]::new);
        for (int i = 0; i < targets.length; i++) {
            targets[i][i % 4] = Double.NaN;
        }

        float[][] model = learner.fit(inputs, targets);

        for (double[] x : new double[][] {{9, 10}, {10, 11}, {11.3, 9}}) {
            assertThat(learner.predict(model, x)).containsExactly(truth.apply(x), within(0.3));
        }
    }

    @Test
    void leaveOneOutDropsLagsThatAreNoiseAndNeighboursWeighByRank() {
        var random = new Random(3);
        double[][] inputs =
                Stream.generate(() -> random.doubles(4).toArray()).limit(300).toArray(double[][]::new);
        var knn = new RankedKnn(1);
        assertThat(knn.fit(
                                inputs,
                                Arrays.stream(inputs)
                                        .map(x -> new double[] {x[0] + x[1]})
                                        .toArray(double[][]::new))[RankedKnn.CHOICE][RankedKnn.CHOSEN_INPUTS])
                .isEqualTo(2);
        assertThat(knn.predict(new float[][] {{0, 1, 5}, {3, 6, 100}, {2, 1}}, new double[] {0.1})[0])
                .isCloseTo((3 + 6 / 2.0) / 1.5, within(1e-9));
    }

    @Test
    void arimaRecoversItsParameters() {
        var random = new Random(5);
        var x = new double[20_000];
        double change = 0;
        double shock = 0;
        for (int t = 1; t < x.length; t++) {
            double next = random.nextGaussian();
            change = 0.7 * change + next - 0.3 * shock;
            shock = next;
            x[t] = x[t - 1] + change;
        }
        assertThat(new Sarima(0).fit(x, t -> true)).containsExactly(new float[] {0.7f, -0.3f, 0, 0}, within(0.05f));
    }

    @Test
    void aFixedSizeLsSvmLearnsEachOutputAndGoesByTheExamplesWeights() {
        var random = new Random(1);
        var inputs = new float[5000][];
        var outputs = new float[2][inputs.length];
        var importance = new float[inputs.length];
        for (int i = 0; i < inputs.length; i++) {
            inputs[i] = new float[] {4 * random.nextFloat() - 2, 4 * random.nextFloat() - 2};
            importance[i] = i % 3 == 0 ? 0 : 1;
            outputs[0][i] = i % 3 == 0 ? 50 : inputs[i][0] * inputs[i][1];
            outputs[1][i] = 100 + inputs[i][0];
        }
        assertThat(FixedSizeLsSvm.fit(inputs, outputs, importance, 101, 0.1).predict(new float[] {1, -1.5f}))
                .containsExactly(new double[] {-1.5, 101}, within(0.03));
    }
}
