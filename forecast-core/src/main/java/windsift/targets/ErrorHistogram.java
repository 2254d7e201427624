package windsift.targets;

import java.util.List;
import java.util.stream.IntStream;
import windsift.state.Memory;

/** The distribution of one horizon's scaled errors, with old ones fading out. Its bins widen towards the tails. */
public final class ErrorHistogram {
    private static final int BINS = 40;

    private static final double FADE = 1 - 1.0 / 1000;

    /** A few days' errors lean to one side by chance, so at first the prior weighs as much as so many more for each step of the horizon. That falls with the fourth power of the youth, so that a site's own shape takes over gradually. */
    private static final double YOUNG_ERRORS = 3000;

    /** The scale bends downwards, so outcomes lie a little below an unbiased forecast on it. */
    private static final double YOUNG_CENTRE = -0.05;

    private static final double[] EDGES = IntStream.rangeClosed(0, BINS)
            .mapToDouble(edge -> 0.8 * StrictMath.sinh(3.3 * (2.0 * edge / BINS - 1)))
            .toArray();
    // A logistic distribution with a mean absolute value of one is always mixed in. It gives the shape before there are
    // errors, and keeps the tails from fading to zero.
    private static final double[] PRIOR = logisticAround(0);
    private static final double[] YOUNG_PRIOR = logisticAround(YOUNG_CENTRE);

    private final float[] counts;
    private final int from;

    private final int horizon;
    private double youth;

    // Kept from step to step, since a fleet's fresh arrays would live just long enough to burden the garbage collector.
    private final double[] below = new double[BINS + 1];
    private boolean isSummed;

    private ErrorHistogram(float[] counts, int place, int horizon) {
        this.counts = counts;
        from = place * BINS;
        this.horizon = horizon;
    }

    /** One for each of some horizons, as views of one stored array. */
    public static List<ErrorHistogram> at(int[] horizons, Memory memory) {
        float[] counts = memory.floats("shapes", horizons.length * BINS);
        return IntStream.range(0, horizons.length)
                .mapToObj(place -> new ErrorHistogram(counts, place, horizons[place]))
                .toList();
    }

    private static double[] logisticAround(double centre) {
        return IntStream.range(0, BINS)
                .mapToDouble(bin -> logistic(EDGES[bin + 1] - centre) - logistic(EDGES[bin] - centre))
                .toArray();
    }

    private static double logistic(double z) {
        return 1 / (1 + StrictMath.exp(-z * StrictMath.log(4)));
    }

    public void add(double z) {
        for (int bin = from; bin < from + BINS; bin++) {
            // Flushed to zero, since arithmetic on denormal numbers is slow.
            counts[bin] = counts[bin] < 1e-9f ? 0 : (float) (counts[bin] * FADE);
        }
        counts[from + Knots.indexBelow(EDGES, z)]++;
        isSummed = false;
    }

    /** Says how young the model is, from 1 to 0. This is not stored. */
    public void setYouth(double share) {
        youth = share;
        isSummed = false;
    }

    /** A forecast plus these errors. It is rounded as it is stored, so that an error is measured from what was published. */
    public Around around(Scale scale, double expected, double width) {
        return new Around(this, scale, (float) expected, scale.to((float) expected), width);
    }

    /**
     * The distribution of a forecast's outcome.
     *
     * @param centre the expected value on the scale
     * @param width the mean absolute error that is expected, likewise
     */
    public record Around(ErrorHistogram errors, Scale scale, double expected, double centre, double width)
            implements Distribution {
        /** The share of outcomes on each side of the 80% interval. */
        private static final double TAIL = 0.1;

        /** On the scale, that interval reaches at least this share of the width to both sides of the expected value. */
        private static final double LEAST_MARGIN = 0.02;

        @Override
        public double quantile(double probability) {
            double error = Knots.interpolate(errors.cumulative(), edge -> EDGES[edge], probability);
            // Errors of exactly zero all fall on one side of the histogram, as when a series repeats one value.
            if (probability <= TAIL) {
                error = Math.min(error, -LEAST_MARGIN);
            } else if (probability >= 1 - TAIL) {
                error = Math.max(error, LEAST_MARGIN);
            }
            return scale.from(centre + width * error);
        }

        @Override
        public double probabilityAbove(double threshold) {
            double[] below = errors.cumulative();
            return Math.max(
                    0, 1 - Knots.interpolate(EDGES, edge -> below[edge], (scale.to(threshold) - centre) / width));
        }
    }

    /** The share of errors below each edge, from 0 to 1. */
    private double[] cumulative() {
        if (!isSummed) {
            // Errors of neighbouring origins overlap, so it takes more of them to outweigh the prior at a long horizon.
            double priorErrors = 20 + 2.0 * horizon;
            double youngErrors = youth * youth * youth * youth * YOUNG_ERRORS * (horizon + 1);
            double sum = 0;
            for (int bin = 0; bin < BINS; bin++) {
                sum = sum + counts[from + bin] + priorErrors * PRIOR[bin];
                if (youngErrors != 0) {
                    sum += youngErrors * YOUNG_PRIOR[bin];
                }
                below[bin + 1] = sum;
            }
            double share = 1 / below[BINS];
            for (int edge = 1; edge <= BINS; edge++) {
                below[edge] *= share;
            }
            isSummed = true;
        }
        return below;
    }
}
