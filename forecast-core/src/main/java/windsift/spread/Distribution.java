package windsift.spread;

import java.util.Arrays;

/** The predictive distribution of one target in one step: the point forecast plus past errors, which lie on the target's {@link Scale}. It holds until its model takes the next step. */
public final class Distribution {
    private final Scale scale;
    private final double expected;
    private final double centre;
    private final double width;
    private final ErrorHistogram errors;

    Distribution(Scale scale, double expected, double width, ErrorHistogram errors) {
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
        return scale.from(centre + width * errors.quantile(probability));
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
