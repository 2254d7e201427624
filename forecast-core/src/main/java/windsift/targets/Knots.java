package windsift.targets;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Straight lines between points, whose first coordinates ascend. */
public final class Knots {
    private Knots() {}

    /** Beyond the ends, it keeps their values. */
    public static double interpolate(double[] xs, IntToDoubleFunction ys, double x) {
        int below = indexBelow(xs, x);
        double part = Math.max(0, Math.min(1, (x - xs[below]) / (xs[below + 1] - xs[below])));
        return ys.applyAsDouble(below) + part * (ys.applyAsDouble(below + 1) - ys.applyAsDouble(below));
    }

    /** The point that starts the line on which a value lies, or the nearest line. */
    static int indexBelow(double[] xs, double x) {
        int found = Arrays.binarySearch(xs, x);
        return Math.max(0, Math.min(xs.length - 2, found >= 0 ? found : -found - 2));
    }
}
