package windsift.targets;

import java.util.Arrays;

/** A distribution of equally likely values, which may have any shape. */
public final class Slices implements Distribution {
    /** How many values are enough for the quantiles that are published. */
    public static final int COUNT = 200;

    private final double[] ascending;

    /** The values are sorted in place. */
    public Slices(double[] values) {
        Arrays.sort(values);
        ascending = values;
    }

    @Override
    public double expected() {
        return Arrays.stream(ascending).average().orElseThrow();
    }

    @Override
    public double quantile(double probability) {
        int above = (int) Math.round(probability * ascending.length);
        return (ascending[Math.max(0, above - 1)] + ascending[Math.min(above, ascending.length - 1)]) / 2;
    }

    @Override
    public double probabilityAbove(double threshold) {
        return (double) Arrays.stream(ascending)
                        .filter(value -> value > threshold)
                        .count()
                / ascending.length;
    }
}
