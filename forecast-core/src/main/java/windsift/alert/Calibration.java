package windsift.alert;

import java.util.Arrays;
import java.util.stream.IntStream;
import windsift.state.In;
import windsift.state.Out;

/**
 * Turns one rule's drawn {@link Chance chances} into probabilities that hold at one site. It is a logistic regression that a Kalman filter tracks, and it starts by
 * believing them.
 */
final class Calibration {
    private static final int INPUTS = 3;

    /** How far each weight may be from its start, as a variance. */
    private static final double[] DOUBTS = {0.25, 0.01, 0.08};

    /** The share of those that is added for each window, since seasons change. */
    private static final double DRIFT = 5e-4;

    /** A chance that no path has counts as that of this share of one. */
    private static final double LEAST = 0.25 / ErrorPaths.COUNT;

    private final float[] weights;
    private final float[] covariance;

    Calibration() {
        this(new float[INPUTS], new float[INPUTS * INPUTS]);
        IntStream.range(0, INPUTS).forEach(i -> covariance[i * INPUTS + i] = (float) DOUBTS[i]);
    }

    private Calibration(float[] weights, float[] covariance) {
        this.weights = weights;
        this.covariance = covariance;
    }

    static Calibration read(In in) {
        return new Calibration(in.floats(INPUTS), in.floats(INPUTS * INPUTS));
    }

    void write(Out out) {
        out.floats(weights).floats(covariance);
    }

    /** See {@link Chance} for the two. */
    double probabilityOf(double drawn, double inOneStep) {
        double[] inputs = inputsOf(drawn, inOneStep);
        return 1
                / (1
                        + StrictMath.exp(-inputs[1]
                                - IntStream.range(0, INPUTS)
                                        .mapToDouble(i -> weights[i] * inputs[i])
                                        .sum()));
    }

    /** Takes a window's outcome. Windows overlap, so each counts as some share of one example. */
    void learn(double drawn, double inOneStep, boolean hasHappened, double share) {
        double[] inputs = inputsOf(drawn, inOneStep);
        double probability = probabilityOf(drawn, inOneStep);
        // With g = P x and c = p (1 - p): w += g (y - p) / (1 + c x·g), and P -= c g gᵀ / (1 + c x·g).
        var gain = new double[INPUTS];
        Arrays.setAll(
                gain,
                i -> IntStream.range(0, INPUTS)
                        .mapToDouble(j -> covariance[i * INPUTS + j] * inputs[j])
                        .sum());
        double curvature =
                share * Math.max(probability * (1 - probability), hasHappened == probability < 0.5 ? 0.1 : 0);
        double divisor = 1
                + curvature
                        * IntStream.range(0, INPUTS)
                                .mapToDouble(i -> gain[i] * inputs[i])
                                .sum();
        for (int i = 0; i < INPUTS; i++) {
            weights[i] += (float) (share * gain[i] * ((hasHappened ? 1 : 0) - probability) / divisor);
            for (int j = 0; j < INPUTS; j++) {
                covariance[i * INPUTS + j] -= (float) (curvature * gain[i] * gain[j] / divisor);
            }
            covariance[i * INPUTS + i] += (float) (share * DRIFT * Math.max(0, DOUBTS[i] - covariance[i * INPUTS + i]));
        }
    }

    /** The last says how much of the chance is owed to the window's length. */
    private static double[] inputsOf(double drawn, double inOneStep) {
        return new double[] {1, logit(drawn), logit(drawn) - logit(inOneStep)};
    }

    private static double logit(double probability) {
        return StrictMath.log((probability + LEAST) / (1 - probability + LEAST));
    }
}
