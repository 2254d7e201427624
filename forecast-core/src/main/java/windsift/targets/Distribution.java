package windsift.targets;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** The predictive distribution of one target in one step. */
public interface Distribution {
    double expected();

    /** The value at a probability. It is within the target's range, and never falls as the probability rises. */
    double quantile(double probability);

    double probabilityAbove(double threshold);

    /** Whether its outcomes fall into two groups, as when a turbine may or may not stop. */
    default boolean hasTwoModes() {
        return false;
    }

    /** So many equally likely values, ascending. */
    default double[] slices(int count) {
        var values = new double[count];
        Arrays.setAll(values, slice -> quantile((slice + 0.5) / count));
        return values;
    }

    /** This distribution, raised to another wherever that is higher. */
    default Distribution atLeast(Distribution floor) {
        Distribution own = this;
        return new Distribution() {
            @Override
            public double expected() {
                return Math.max(own.expected(), floor.expected());
            }

            @Override
            public double quantile(double probability) {
                return Math.max(own.quantile(probability), floor.quantile(probability));
            }

            @Override
            public double probabilityAbove(double threshold) {
                return Math.max(own.probabilityAbove(threshold), floor.probabilityAbove(threshold));
            }
        };
    }

    /** This distribution, with each quantile moved by some share of the way to another's. */
    default Distribution movedTowards(Distribution other, double share) {
        Distribution own = this;
        return new Distribution() {
            @Override
            public double expected() {
                return between(Distribution::expected);
            }

            @Override
            public double quantile(double probability) {
                return between(it -> it.quantile(probability));
            }

            @Override
            public double probabilityAbove(double threshold) {
                return new Slices(slices(Slices.COUNT)).probabilityAbove(threshold);
            }

            private double between(ToDoubleFunction<Distribution> figure) {
                return (1 - share) * figure.applyAsDouble(own) + share * figure.applyAsDouble(other);
            }
        };
    }
}
