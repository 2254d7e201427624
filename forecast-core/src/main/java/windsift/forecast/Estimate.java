package windsift.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import windsift.score.Scores;
import windsift.targets.Distribution;

/**
 * One target in one step, as it is published.
 *
 * @param exceedances one for each threshold; none for power
 */
public record Estimate(float expected, Quantiles quantiles, List<Exceedance> exceedances) {
    /** The probability, from 0 to 1, that the outcome is above a threshold. */
    public record Exceedance(float threshold, float probability) {}

    /** The values that the outcome stays under with a probability of 5%, 10% and so on. */
    public record Quantiles(float q05, float q10, float q25, float q50, float q75, float q90, float q95) {
        public static final int COUNT = 7;

        /** From the values in ascending order. */
        public static Quantiles of(float... q) {
            return new Quantiles(q[0], q[1], q[2], q[3], q[4], q[5], q[6]);
        }

        public float[] toArray() {
            return new float[] {q05, q10, q25, q50, q75, q90, q95};
        }
    }

    private static final double[] LEVELS = Scores.levels();

    /** The share of outcomes that each quantile stands for. */
    private static final double[] WEIGHTS = {0.075, 0.1, 0.2, 0.25, 0.2, 0.1, 0.075};

    /** The estimate of a function of the outcome, which never falls as that rises. It has no exceedances. */
    public Estimate through(DoubleUnaryOperator function) {
        float[] before = quantiles.toArray();
        var after = new float[before.length];
        double meanBefore = 0;
        double meanAfter = 0;
        for (int i = 0; i < before.length; i++) {
            after[i] = (float) function.applyAsDouble(before[i]);
            meanBefore += WEIGHTS[i] * before[i];
            meanAfter += WEIGHTS[i] * after[i];
        }
        // The quantiles give the mean only roughly, so what they miss is carried over at the function's slope.
        double range = quantiles.q95() - quantiles.q05();
        double slope = range > 0 ? (after[after.length - 1] - after[0]) / range : 0;
        double mean = Math.min(function.applyAsDouble(expected), meanAfter + slope * (expected - meanBefore));
        return new Estimate(
                (float) (range > 0 ? mean : function.applyAsDouble(expected)), Quantiles.of(after), List.of());
    }

    static Estimate of(Distribution distribution, List<Float> thresholds) {
        var quantiles = new float[LEVELS.length];
        for (int i = 0; i < quantiles.length; i++) {
            quantiles[i] = (float) distribution.quantile(LEVELS[i]);
        }
        var exceedances = new Exceedance[thresholds.size()];
        Arrays.setAll(
                exceedances,
                i -> new Exceedance(thresholds.get(i), (float) distribution.probabilityAbove(thresholds.get(i))));
        return new Estimate((float) distribution.expected(), Quantiles.of(quantiles), List.of(exceedances));
    }
}
