package windsift.targets;

import java.util.Arrays;

/** The predictive distribution of one target in one step: the point forecast plus past errors, which lie on the target's {@link Scale}. It holds until its model takes the next step. */
public final class Distribution {
    /** The share of outcomes on each side of the 80% interval. */
    private static final double TAIL = 0.1;

    /** On the scale, that interval reaches at least this share of the width to both sides of the expected value. */
    private static final double LEAST_MARGIN = 0.02;

    private final Scale scale;
    private final double expected;
    private final double centre;
    private final double width;
    private final ErrorHistogram errors;

    public Distribution(Scale scale, double expected, double width, ErrorHistogram errors) {
        this.scale = scale;
        this.expected = expected;
        this.centre = scale.to(expected);
        this.width = width;
        this.errors = errors;
    }

    public double expected() {
        return expected;
    }

    /** The mean absolute error that is expected, on the target's scale. */
    public double width() {
        return width;
    }

    /** The value at a probability. It is within the target's range, and never falls as the probability rises. */
    public double quantile(double probability) {
        double error = errors.quantile(probability);
        // Errors of exactly zero all fall on one side of the histogram, as when a series repeats one value.
        if (probability <= TAIL) {
            error = Math.min(error, -LEAST_MARGIN);
        } else if (probability >= 1 - TAIL) {
            error = Math.max(error, LEAST_MARGIN);
        }
        return scale.from(centre + width * error);
    }

    public double probabilityAbove(double threshold) {
        return Math.max(0, 1 - errors.shareBelow((scale.to(threshold) - centre) / width));
    }

    /** So many equally likely values, ascending. */
    public double[] slices(int count) {
        var values = new double[count];
        Arrays.setAll(values, slice -> quantile((slice + 0.5) / count));
        return values;
    }
}
