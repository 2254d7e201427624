package windsift.learn;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/**
 * An LS-SVM for many examples (Suykens' fixed-size form). Only m of them are centres, so that f(x) = b + Σ α_j K(c_j, x), and
 * (K_nmᵀ W K_nm + λ K_mm) α = K_nmᵀ W y. A fit takes n m² / 2 products. The kernel is K(c, x) = (1 + ‖c − x‖² / 2)⁻², which does as well as
 * the Gaussian and needs no exponential.
 *
 * <p>The inner loops run over the centres and sum nothing across them, so the compiler turns them into vector instructions, with the same bits on
 * every machine.
 *
 *
 *
 * @param centres for each input, its value at each centre
 * @param weights for each output, α and then b
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FixedSizeLsSvm(float[][] centres, float[][] weights) {

    /** So many examples go through the normal equations in one pass, which then wait less for memory. */
    private static final int BLOCK = 8;

    /** Sums of floats are moved to doubles after so many examples. */
    private static final int EXAMPLES_IN_FLOATS = 2048;

    /** For each example, what is added to the diagonal to outweigh the rounding of those sums. */
    private static final double JITTER = 1e-6;

    /**
     * Fits one, with centres that are spread evenly over the examples' order.
     *
     * @param outputs for each output, its value in each example
     * @param importance the weight of each example
     * @param penalty λ
     * @throws ArithmeticException if the inputs are not finite
     */
    public static FixedSizeLsSvm fit(
            float[][] inputs, float[][] outputs, float[] importance, int mostCentres, double penalty) {
        int count = Math.min(mostCentres, inputs.length);
        var centres = new float[inputs[0].length][count];
        var chosen = new float[count][];
        for (int centre = 0; centre < count; centre++) {
            chosen[centre] = inputs[(int) ((centre + 0.5) * inputs.length / count)];
            for (int input = 0; input < centres.length; input++) {
                centres[input][centre] = chosen[centre][input];
            }
        }
        // The unknowns are α and b. The outputs follow as further columns, so that one product gives both sides.
        int size = count + 1;
        var sums = new DMatrixRMaj(size + outputs.length, size + outputs.length);
        var usual = new float[count];
        for (int centre = 0; centre < count; centre++) {
            float[] kernels = kernelsAt(centres, chosen[centre], new float[count]);
            for (int other = 0; other < count; other++) {
                sums.set(centre, other, penalty * kernels[other]);
                usual[other] += kernels[other] / (float) count;
            }
            sums.add(centre, centre, JITTER * (inputs.length + 1000));
        }
        for (int from = 0; from < inputs.length; from += EXAMPLES_IN_FLOATS) {
            addProducts(sums, from, Math.min(inputs.length, from + EXAMPLES_IN_FLOATS), (row, example) -> {
                // Taking off the usual values keeps the sums small.
                kernelsAt(centres, inputs[example], row);
                float root = (float) Math.sqrt(importance[example]);
                for (int centre = 0; centre < count; centre++) {
                    row[centre] = root * (row[centre] - usual[centre]);
                }
                row[count] = root;
                for (int output = 0; output < outputs.length; output++) {
                    row[size + output] = root * outputs[output][example];
                }
            });
        }
        return new FixedSizeLsSvm(centres, solve(sums, usual));
    }

    /** Each output at some inputs. */
    public double[] predict(float[] inputs) {
        int count = centres[0].length;
        float[] kernels = kernelsAt(centres, inputs, new float[count]);
        var outputs = new double[weights.length];
        for (int output = 0; output < outputs.length; output++) {
            float[] alpha = weights[output];
            double sum = alpha[count];
            for (int centre = 0; centre < count; centre++) {
                sum += alpha[centre] * kernels[centre];
            }
            outputs[output] = sum;
        }
        return outputs;
    }

    private static float[] kernelsAt(float[][] centres, float[] inputs, float[] into) {
        int count = centres[0].length;
        Arrays.fill(into, 0);
        for (int input = 0; input < inputs.length; input++) {
            float[] values = centres[input];
            float x = inputs[input];
            for (int centre = 0; centre < count; centre++) {
                into[centre] += (values[centre] - x) * (values[centre] - x);
            }
        }
        for (int centre = 0; centre < count; centre++) {
            into[centre] = 4 / ((2 + into[centre]) * (2 + into[centre]));
        }
        return into;
    }

    /** Adds r rᵀ for each example's row r, on and below the diagonal. */
    private static void addProducts(DMatrixRMaj sums, int from, int until, ObjIntConsumer<float[]> writer) {
        var part = new float[sums.numRows][];
        Arrays.setAll(part, row -> new float[row + 1]);
        var block = new float[BLOCK][sums.numRows];
        for (int first = from; first < until; first += block.length) {
            for (int i = 0; i < block.length; i++) {
                if (first + i < until) {
                    writer.accept(block[i], first + i);
                } else {
                    Arrays.fill(block[i], 0);
                }
            }
            for (int row = 0; row < part.length; row++) {
                addProducts(part[row], row, block[0], block[1], block[2], block[3]);
                addProducts(part[row], row, block[4], block[5], block[6], block[7]);
            }
        }
        for (int row = 0; row < part.length; row++) {
            for (int column = 0; column <= row; column++) {
                sums.add(row, column, part[row][column]);
            }
        }
    }

    private static void addProducts(float[] sums, int row, float[] a, float[] b, float[] c, float[] d) {
        float ofA = a[row];
        float ofB = b[row];
        float ofC = c[row];
        float ofD = d[row];
        for (int i = 0; i <= row; i++) {
            sums[i] += (ofA * a[i] + ofB * b[i]) + (ofC * c[i] + ofD * d[i]);
        }
    }

    private static float[][] solve(DMatrixRMaj sums, float[] usual) {
        int size = usual.length + 1;
        DMatrixRMaj system = CommonOps_DDRM.extract(sums, 0, size, 0, size);
        CommonOps_DDRM.symmLowerToFull(system);
        DMatrixRMaj sides = CommonOps_DDRM.transpose(CommonOps_DDRM.extract(sums, size, sums.numRows, 0, size), null);
        var cholesky = LinearSolverFactory_DDRM.chol(size);
        if (!cholesky.setA(system)) {
            throw new ArithmeticException("The LS-SVM system is not positive definite");
        }
        var solved = new DMatrixRMaj(size, sides.numCols);
        cholesky.solve(sides, solved);
        var weights = new float[sides.numCols][size];
        for (int output = 0; output < weights.length; output++) {
            double bias = solved.get(usual.length, output);
            for (int centre = 0; centre < usual.length; centre++) {
                weights[output][centre] = (float) solved.get(centre, output);
                bias -= (double) weights[output][centre] * usual[centre];
            }
            weights[output][usual.length] = (float) bias;
        }
        return weights;
    }
}
