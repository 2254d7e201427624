package windsift.training;

import java.util.Arrays;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.jspecify.annotations.Nullable;
import windsift.prior.PriorWeights;

/** The sums XᵀX and Xᵀy of one source's examples, for each horizon of a prior's grid. X has the inputs once for each age of the grid. */
final class NormalEquations {
    // The ridge penalty is a share of an input's sum of squares at that age, plus a share of that at all ages. The
    // second
    // keeps the weight of an input small at an age where it is nearly always zero.
    private static final double PENALTY = 0.012;
    private static final double PENALTY_OF_ALL_AGES = 0.001;

    private static final int HORIZONS = PriorWeights.HORIZONS.size();
    private static final int AGES = PriorWeights.AGES.size();

    private double[][][] squares = {}; // only the lower halves
    private double[][] products = {};
    private int inputCount;
    private long examples;

    void add(int horizonPlace, double age, double[] inputs, double left, double weight) {
        if (examples++ == 0) {
            inputCount = inputs.length;
            squares = new double[HORIZONS][AGES * inputCount][AGES * inputCount];
            products = new double[HORIZONS][AGES * inputCount];
        }
        double[] shares = PriorWeights.sharesAt(age);
        var x = new double[AGES * inputCount];
        Arrays.setAll(x, i -> shares[i / inputCount] * inputs[i % inputCount]);
        for (int i = 0; i < x.length; i++) {
            double weighted = weight * x[i];
            double[] row = squares[horizonPlace][i];
            for (int j = 0; j <= i && weighted != 0; j++) {
                row[j] += weighted * x[j];
            }
            products[horizonPlace][i] += weighted * left;
        }
    }

    /**
     * The ridge regression on several sources, each of which counts by its weight, however many examples it has.
     *
     * @param caution multiplies the penalty
     * @param fallback gives the weights of the inputs that were always zero
     */
    static PriorWeights solve(
            Map<NormalEquations, Double> weightBySource, double caution, @Nullable PriorWeights fallback) {
        int inputs = weightBySource.keySet().iterator().next().inputCount;
        var weights = new double[HORIZONS][AGES][inputs];
        for (int horizon = 0; horizon < HORIZONS; horizon++) {
            var system = new DMatrixRMaj(AGES * inputs, AGES * inputs);
            var right = new DMatrixRMaj(AGES * inputs, 1);
            for (var source : weightBySource.entrySet()) {
                source.getKey().addTo(system, right, horizon, source.getValue());
            }
            var ofAllAges = new double[inputs];
            for (int i = 0; i < system.numRows; i++) {
                ofAllAges[i % inputs] += system.get(i, i);
            }
            for (int i = 0; i < system.numRows; i++) {
                boolean isUnseen = ofAllAges[i % inputs] == 0;
                system.add(
                        i,
                        i,
                        isUnseen
                                ? 1
                                : caution * (PENALTY * system.get(i, i) + PENALTY_OF_ALL_AGES * ofAllAges[i % inputs]));
                if (isUnseen && fallback != null) {
                    right.set(i, fallback.at(horizon, i / inputs)[i % inputs]);
                }
            }

            var cholesky = LinearSolverFactory_DDRM.chol(system.numRows);
            if (!cholesky.setA(system)) {
                throw new ArithmeticException("The prior's system is not positive definite");
            }
            var solved = new DMatrixRMaj(system.numRows, 1);
            cholesky.solve(right, solved);
            for (int age = 0; age < AGES; age++) {
                weights[horizon][age] = Arrays.copyOfRange(solved.data, age * inputs, (age + 1) * inputs);
            }
        }
        return new PriorWeights(weights);
    }

    private void addTo(DMatrixRMaj system, DMatrixRMaj right, int horizon, double weight) {
        double factor = weight / (double) examples;
        for (int i = 0; i < system.numRows; i++) {
            for (int j = 0; j < system.numRows; j++) {
                system.add(i, j, factor * squares[horizon][Math.max(i, j)][Math.min(i, j)]);
            }
            right.add(i, 0, factor * products[horizon][i]);
        }
    }
}
