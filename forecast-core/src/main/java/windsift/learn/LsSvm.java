package windsift.learn;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Least-squares support vector regression (Suykens): [0 1ᵀ; 1 K + I/C] [b; α] = [0; y], with
 * K_ij = exp(−‖s_i − s_j‖² / σ²). One Cholesky factor serves every target.
 *
 * @param c the weight of the errors against smoothness
 * @param sigmaSquared the kernel's width
 */
public record LsSvm(double c, double sigmaSquared) implements Learner {
    // The arrays of a model.
    static final int SUPPORT = 0;
    static final int ALPHA = 1;
    static final int BIAS = 2;

    /** A missing target starts at zero. Each round shrinks its pull by about the share of examples that lack it. */
    private static final int ROUNDS_WITH_MISSING = 5;

    @SuppressWarnings("ArrayRecordComponent") // Local to one fit.
    private record Solution(double[][] alpha, double[] bias) {}

    /**
     * An example whose target equals the fit has α = 0, and so has no say. A missing target is therefore set to the fit, and
     * the system solved again, which is far cheaper than a factor for each target.
     */
    @Override
    public float[][] fit(double[][] inputs, double[][] targets) {
        float[] support = PackedRows.pack(inputs);
        LinearSolverDense<DMatrixRMaj> cholesky = factor(support, inputs);
        double[][] filled = Arrays.stream(targets)
                .map(row -> Arrays.stream(row).map(y -> Double.isNaN(y) ? 0 : y).toArray())
                .toArray(double[][]::new);

        Solution solution = solve(cholesky, filled);
        int rounds = Arrays.deepEquals(filled, targets) ? 0 : ROUNDS_WITH_MISSING;
        for (int round = 0; round < rounds; round++) {
            for (int i = 0; i < inputs.length; i++) {
                for (int output = 0; output < filled[i].length; output++) {
                    filled[i][output] -= Double.isNaN(targets[i][output]) ? solution.alpha()[i][output] / c : 0;
                }
            }
            solution = solve(cholesky, filled);
        }
        return new float[][] {support, PackedRows.pack(solution.alpha()), PackedRows.pack(solution.bias())};
    }

    @Override
    public double[] predict(float[][] model, double[] inputs) {
        return RadialKernel.expand(model[SUPPORT], model[ALPHA], model[BIAS], sigmaSquared, inputs);
    }

    /** Of H = K + I/C. */
    private LinearSolverDense<DMatrixRMaj> factor(float[] support, double[][] inputs) {
        var system = new DMatrixRMaj(inputs.length, inputs.length);
        for (int i = 0; i < inputs.length; i++) {
            for (int j = 0; j < i; j++) {
                double kernel = RadialKernel.at(support, j, inputs[i], sigmaSquared);
                system.unsafe_set(i, j, kernel);
                system.unsafe_set(j, i, kernel);
            }
            system.unsafe_set(i, i, 1 + 1 / c);
        }
        var cholesky = LinearSolverFactory_DDRM.chol(inputs.length);
        if (!cholesky.setA(system)) {
            throw new ArithmeticException("The LS-SVM system is not positive definite");
        }
        return cholesky;
    }

    /** With ν = H⁻¹ y and η = H⁻¹ 1: b = 1ᵀν / 1ᵀη and α = ν − b η. */
    private static Solution solve(LinearSolverDense<DMatrixRMaj> cholesky, double[][] targets) {
        int count = targets.length;
        int outputs = targets[0].length;
        int onesColumn = outputs; // the right-hand sides are the targets, then a column of ones
        var rightHandSides = new DMatrixRMaj(count, outputs + 1);
        for (int i = 0; i < count; i++) {
            System.arraycopy(targets[i], 0, rightHandSides.data, i * (outputs + 1), outputs);
            rightHandSides.unsafe_set(i, onesColumn, 1);
        }

        var solved = new DMatrixRMaj(count, outputs + 1);
        cholesky.solve(rightHandSides, solved);
        double[] sums = CommonOps_DDRM.sumCols(solved, null).data;
        var bias = new double[outputs];
        Arrays.setAll(bias, output -> sums[output] / sums[onesColumn]);
        var alpha = new double[count][outputs];
        for (int i = 0; i < count; i++) {
            for (int output = 0; output < outputs; output++) {
                alpha[i][output] = solved.get(i, output) - bias[output] * solved.get(i, onesColumn);
            }
        }
        return new Solution(alpha, bias);
    }
}
