package windsift.spread;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The distribution of one horizon's scaled errors, with old ones fading out. Its bins widen towards the tails. */
final class ErrorHistogram {
    static final int BINS = 40;

    private static final double FADE = 1 - 1.0 / 1000;

    private static final double[] EDGES = IntStream.rangeClosed(0, BINS)
            .mapToDouble(edge -> 0.8 * StrictMath.sinh(3.3 * (2.0 * edge / BINS - 1)))
            .toArray();
    // A logistic distribution with a mean absolute value of one is always mixed in. It gives the shape before there are
    // errors, and keeps the tails from fading to zero.
    private static final double[] PRIOR = IntStream.range(0, BINS)
            .mapToDouble(bin -> logistic(EDGES[bin + 1]) - logistic(EDGES[bin]))
            .toArray();

    private final float[] counts;
    private final int from;

    private final double priorErrors;

    // Kept from step to step, since a fleet's fresh arrays would live just long enough to burden the garbage collector.
    private final double[] below = new double[BINS + 1];
    private boolean isSummed;

    /** A view of one horizon's bins, at its place in an array that all horizons share. */
    ErrorHistogram(float[] counts, int place, int horizon) {
        this.counts = counts;
        from = place * BINS;
        // Errors of neighbouring origins overlap, so it takes more of them to outweigh the prior at a long horizon.
        priorErrors = 20 + 2.0 * horizon;
    }

    private static double logistic(double z) {
        return 1 / (1 + StrictMath.exp(-z * StrictMath.log(4)));
    }

    void add(double z) {
        for (int bin = from; bin < from + BINS; bin++) {
            // Flushed to zero, since arithmetic on denormal numbers is slow.
            counts[bin] = counts[bin] < 1e-9f ? 0 : (float) (counts[bin] * FADE);
        }
        counts[from + binOf(EDGES, z)]++;
        isSummed = false;
    }

    double quantile(double probability) {
        return interpolate(cumulative(), EDGES, probability);
    }

    double shareBelow(double z) {
        return interpolate(EDGES, cumulative(), z);
    }

    /** The share of errors below each edge, from 0 to 1. */
    private double[] cumulative() {
        if (!isSummed) {
            for (int bin = 0; bin < BINS; bin++) {
                below[bin + 1] = below[bin] + counts[from + bin] + priorErrors * PRIOR[bin];
            }
            double share = 1 / below[BINS];
            for (int edge = 1; edge <= BINS; edge++) {
                below[edge] *= share;
            }
            isSummed = true;
        }
        return below;
    }

    private static double interpolate(double[] xs, double[] ys, double x) {
        int bin = binOf(xs, x);
        double part = Math.max(0, Math.min(1, (x - xs[bin]) / (xs[bin + 1] - xs[bin])));
        return ys[bin] + part * (ys[bin + 1] - ys[bin]);
    }

    private static int binOf(double[] edges, double x) {
        int found = Arrays.binarySearch(edges, x);
        return Math.max(0, Math.min(BINS - 1, found >= 0 ? found : -found - 2));
    }
}
