package windsift.prior;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A linear model whose weights depend on the horizon and on the sensor's age. They are given on a grid of both, and lie on
 * straight lines in between. After the grid's last age they fall to zero, so a sensor that is old enough is on its own.
 */
public final class PriorWeights implements PriorModel {
    /** The horizons of the grid. Training needs their outcomes, so each is one at which a model keeps its forecasts. */
    public static final List<Integer> HORIZONS = List.of(1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 42);

    /** The ages of the grid. */
    public static final List<Integer> AGES = List.of(1, 40, 400, 1000);

    /** The age from which every weight is zero.  */
    public static final int OUTGROWN_AGE = 2000;

    private static final double[] AGE_POSITIONS = IntStream.concat(
                    AGES.stream().mapToInt(age -> age), IntStream.of(OUTGROWN_AGE))
            .mapToDouble(PriorWeights::positionOf)
            .toArray();

    private final double[][][] weights;

    /** Takes the weights by the grid's horizon, then by its age, then by input. */
    public PriorWeights(double[][][] weights) {
        this.weights = weights;
    }

    /** How much the weights of each of the grid's ages count at some age. */
    public static double[] sharesAt(double age) {
        var shares = new double[AGES.size()];
        double position = positionOf(Math.max(AGES.get(0), age));
        for (int i = 0; i < shares.length; i++) {
            double towardsNext = (position - AGE_POSITIONS[i]) / (AGE_POSITIONS[i + 1] - AGE_POSITIONS[i]);
            if (towardsNext >= 0 && towardsNext < 1) {
                shares[i] = 1 - towardsNext;
                if (i + 1 < shares.length) {
                    shares[i + 1] = towardsNext;
                }
            }
        }
        return shares;
    }

    /** Outside the grid's horizons it is that of the nearest, shrunk by the ratio of the two. */
    @Override
    public double correction(double horizon, double age, double[] inputs) {
        double[] shares = sharesAt(age);
        int last = HORIZONS.size() - 1;
        if (horizon >= HORIZONS.get(last)) {
            return predict(last, shares, inputs) * HORIZONS.get(last) / horizon;
        }
        if (horizon <= HORIZONS.get(0)) {
            return predict(0, shares, inputs) * horizon / HORIZONS.get(0);
        }
        int after = 1;
        while (HORIZONS.get(after) < horizon) {
            after++;
        }
        double towardsAfter = (horizon - HORIZONS.get(after - 1)) / (HORIZONS.get(after) - HORIZONS.get(after - 1));
        return (1 - towardsAfter) * predict(after - 1, shares, inputs) + towardsAfter * predict(after, shares, inputs);
    }

    /** The weights at a place of the grid, by input. The caller must not modify them. */
    public double[] at(int horizonPlace, int agePlace) {
        return weights[horizonPlace][agePlace];
    }

    private double predict(int horizonPlace, double[] shares, double[] inputs) {
        double sum = 0;
        for (int age = 0; age < shares.length; age++) {
            double[] row = weights[horizonPlace][age];
            if (row.length != inputs.length) {
                throw new IllegalStateException(
                        inputs.length + " inputs for a prior of " + row.length + ". Train it again with tools/prior.");
            }
            for (int i = 0; i < row.length && shares[age] > 0; i++) {
                sum += shares[age] * row[i] * inputs[i];
            }
        }
        return sum;
    }

    /** A sensor learns most in its first steps, so ages are spaced by their logarithms. */
    private static double positionOf(double age) {
        return StrictMath.log(age + 4);
    }
}
