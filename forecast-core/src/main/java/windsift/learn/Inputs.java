package windsift.learn;

import java.util.Arrays;

/**
 * A row of inputs to a model, each with the spread (root mean square) that {@link Scaler} is to give it. An input with
 * a smaller spread has less influence.
 */
public final class Inputs {
    private double[] values = new double[20];
    private double[] spreads = new double[20];
    private int size;

    public Inputs add(double... more) {
        return weighted(1, more);
    }

    public Inputs weighted(double spread, double... more) {
        if (size + more.length > values.length) {
            values = Arrays.copyOf(values, 2 * (size + more.length));
            spreads = Arrays.copyOf(spreads, values.length);
        }
        System.arraycopy(more, 0, values, size, more.length);
        Arrays.fill(spreads, size, size + more.length, spread);
        size += more.length;
        return this;
    }

    /** The values as they are, for a model that does not scale them. */
    public double[] values() {
        return Arrays.copyOf(values, size);
    }

    int size() {
        return size;
    }

    double value(int i) {
        return values[i];
    }

    double spread(int i) {
        return spreads[i];
    }
}
