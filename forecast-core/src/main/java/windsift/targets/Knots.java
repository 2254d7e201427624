package windsift.targets;

import java.util.function.IntToDoubleFunction;

/** Straight lines between points, whose first coordinates ascend. */
public final class Knots {
    private Knots() {}

    /** Beyond the ends, it keeps their values. */
    public static double interpolate(double[] xs, IntToDoubleFunction ys, double x) {
        int below = indexBelow(xs, x);
        double part = clamp((x - xs[below]) / (xs[below + 1] - xs[below]), 0, 1);
        return ys.applyAsDouble(below) + part * (ys.applyAsDouble(below + 1) - ys.applyAsDouble(below));
    }

    /** {@link Math#min} and {@link Math#max} take several times as long, for the sake of the two zeros. */
    public static double clamp(double x, double lowest, double highest) {
        return x <= lowest ? lowest : x >= highest ? highest : x;
    }

    /** The point that starts the line on which a value lies, or the nearest line. */
    static int indexBelow(double[] xs, double x) {
        int below = 0;
        for (int count = xs.length - 1; count > 1; count -= count / 2) {
            below += xs[below + count / 2] > x ? 0 : count / 2;
        }
        return below;
    }
}
