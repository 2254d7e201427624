package windsift.targets;

import java.util.Arrays;
import java.util.function.IntFunction;

/** A distribution of equally likely values, which may have any shape. */
public final class Slices implements Distribution {
    /** How many values are enough for the quantiles that are published. */
    public static final int COUNT = 200;

    private final double[] ascending;
    private final double expected;
    private final boolean hasTwoModes;

    /** The values are sorted in place. */
    public Slices(double[] values) {
        this(values, Arrays.stream(values).average().orElseThrow(), false);
    }

    private Slices(double[] values, double expected, boolean hasTwoModes) {
        Arrays.sort(values);
        ascending = values;
        this.expected = expected;
        this.hasTwoModes = hasTwoModes;
    }

    /**
     * One distribution's outcome, or with some probability another's.
     *
     * @param other gives so many equally likely values
     */
    public static Distribution either(Distribution usual, double probability, IntFunction<double[]> other) {
        int count = (int) Math.round(COUNT * probability);
        if (count == 0) {
            return usual;
        }
        double[] others = other.apply(count);
        double[] values = Arrays.copyOf(others, COUNT);
        System.arraycopy(usual.slices(COUNT - count), 0, values, count, COUNT - count);
        return new Slices(
                values,
                (Arrays.stream(others).sum() + (COUNT - count) * usual.expected()) / COUNT,
                count < COUNT || usual.hasTwoModes());
    }

    @Override
    public double expected() {
        return expected;
    }

    @Override
    public boolean hasTwoModes() {
        return hasTwoModes;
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
