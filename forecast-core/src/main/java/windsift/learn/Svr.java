package windsift.learn;

import java.util.Arrays;
import java.util.stream.IntStream;
import libsvm.svm;
import libsvm.svm_model;
import libsvm.svm_node;
import libsvm.svm_parameter;
import libsvm.svm_problem;

/**
 * Epsilon support vector regression by LIBSVM, for standardised data. The radial kernel's width and C are chosen by
 * five-fold validation on the first target. LIBSVM is handed the kernel matrix, which all targets share.
 */
public final class Svr implements Learner {
    private static final double EPSILON = 0.1;
    private static final double[] WIDTHS_PER_INPUT = {20, 3};
    private static final double[] COSTS = {0.3, 3};

    // The arrays of a model.
    private static final int SUPPORT = 0;
    private static final int COEFFICIENTS = 1;
    private static final int BIAS = 2;
    private static final int WIDTH = 3;

    static {
        svm.svm_set_print_string_function(chatter -> {});
    }

    /** The function fitted to one target, with a coefficient for each row of the kernel matrix. */
    @SuppressWarnings("ArrayRecordComponent") // Local to one fit.
    private record Solution(double[] coefficients, double bias) {}

    private static Solution solve(svm_node[][] kernel, double[][] targets, int target, int[] examples, double cost) {
        var problem = new svm_problem();
        problem.l = examples.length;
        problem.x = Arrays.stream(examples).mapToObj(i -> kernel[i]).toArray(svm_node[][]::new);
        problem.y = Arrays.stream(examples).mapToDouble(i -> targets[i][target]).toArray();
        var parameters = new svm_parameter();
        parameters.svm_type = svm_parameter.EPSILON_SVR;
        parameters.kernel_type = svm_parameter.PRECOMPUTED;
        parameters.C = cost;
        parameters.p = EPSILON;
        parameters.eps = 0.01;
        parameters.cache_size = 16;
        svm_model model = svm.svm_train(problem, parameters);
        var coefficients = new double[kernel.length];
        for (int i = 0; i < model.l; i++) {
            coefficients[examples[model.sv_indices[i] - 1]] = model.sv_coef[0][i];
        }
        return new Solution(coefficients, -model.rho[0]);
    }

    @Override
    public float[][] fit(double[][] inputs, double[][] targets) {
        int count = inputs.length;
        float[] support = PackedRows.pack(inputs);
        record Choice(double width, double cost, double error) {}
        var best = new Choice(WIDTHS_PER_INPUT[0] * inputs[0].length, COSTS[0], Double.POSITIVE_INFINITY);
        for (double perInput : WIDTHS_PER_INPUT) {
            double width = perInput * inputs[0].length;
            svm_node[][] kernel = kernelMatrix(support, inputs, width);
            for (double cost : COSTS) {
                double error = validationError(kernel, targets, cost);
                best = error < best.error() ? new Choice(width, cost, error) : best;
            }
        }
        svm_node[][] kernel = kernelMatrix(support, inputs, best.width());
        var coefficients = new double[count][targets[0].length];
        var bias = new double[targets[0].length];
        for (int target = 0; target < bias.length; target++) {
            Solution solution = solve(kernel, targets, target, measured(targets, target), best.cost());
            for (int i = 0; i < count; i++) {
                coefficients[i][target] = solution.coefficients()[i];
            }
            bias[target] = solution.bias();
        }
        return new float[][] {support, PackedRows.pack(coefficients), PackedRows.pack(bias), {(float) best.width()}};
    }

    @Override
    public double[] predict(float[][] model, double[] inputs) {
        return RadialKernel.expand(model[SUPPORT], model[COEFFICIENTS], model[BIAS], model[WIDTH][0], inputs);
    }

    private static double validationError(svm_node[][] kernel, double[][] targets, double cost) {
        double squares = 0;
        int[] examples = measured(targets, 0);
        for (Fold fold : Fold.of(examples.length)) {
            Solution solution = solve(
                    kernel,
                    targets,
                    0,
                    Arrays.stream(fold.training()).map(i -> examples[i]).toArray(),
                    cost);
            for (int place : fold.heldOut()) {
                int i = examples[place];
                double error = solution.bias() - targets[i][0];
                for (int j = 0; j < kernel.length; j++) {
                    error += solution.coefficients()[j] * kernel[i][j + 1].value;
                }
                squares += error * error;
            }
        }
        return squares;
    }

    private static int[] measured(double[][] targets, int target) {
        return IntStream.range(0, targets.length)
                .filter(i -> !Double.isNaN(targets[i][target]))
                .toArray();
    }

    /** The kernel matrix in LIBSVM's layout: each row starts with its own number, counted from one. */
    private static svm_node[][] kernelMatrix(float[] support, double[][] inputs, double width) {
        var matrix = new svm_node[inputs.length][inputs.length + 1];
        for (int i = 0; i < inputs.length; i++) {
            for (int j = 0; j <= inputs.length; j++) {
                matrix[i][j] = new svm_node();
                matrix[i][j].index = j;
                matrix[i][j].value = j == 0 ? i + 1 : RadialKernel.at(support, j - 1, inputs[i], width);
            }
        }
        return matrix;
    }
}
