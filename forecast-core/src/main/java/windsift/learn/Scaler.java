package windsift.learn;

import java.util.Arrays;
import windsift.state.Memory;
import windsift.targets.Knots;

/** Scales a model's inputs: divides each by its running root mean square, and multiplies it by its given spread. */
public final class Scaler {
    // The floor keeps a nearly constant input from being magnified. Clipping keeps one outlier from upsetting the
    // weights.
    private static final double MEAN_SQUARE_FLOOR = 1e-3;
    private static final double CLIP_AT = 8;

    private final double[] meanSquares;
    private final long[] count;
    private final double[] roots;

    public Scaler(Memory memory, int inputs) {
        meanSquares = memory.doubles("squares", inputs);
        count = memory.longs("scaled", 1);
        roots = Arrays.stream(meanSquares).map(Scaler::rootOf).toArray();
    }

    /** Returns the scaled inputs. They also update the running means if {@code learn} is true. */
    public double[] scale(Inputs inputs, boolean learn) {
        if (inputs.size() != meanSquares.length) {
            throw new IllegalStateException(inputs.size() + " inputs for a model of " + meanSquares.length);
        }
        count[0] += learn ? 1 : 0;
        var scaled = new double[meanSquares.length];
        for (int i = 0; i < scaled.length; i++) {
            double value = inputs.value(i);
            if (learn) {
                Averages.update(meanSquares, i, value * value, (double) count[0], Averages.LONG);
                roots[i] = rootOf(meanSquares[i]);
            }
            scaled[i] = inputs.spread(i) * Knots.clamp(value / roots[i], -CLIP_AT, CLIP_AT);
        }
        return scaled;
    }

    private static double rootOf(double meanSquare) {
        return Math.sqrt(meanSquare + MEAN_SQUARE_FLOOR);
    }
}
