package windsift.learn;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.linsol.chol.LinearSolverChol_DDRB;

/**
 * An LS-SVM for many examples (Suykens' fixed-size form). Only m of them are centres, so that f(x) = b + Σ α_j K(c_j, x), and
 * (K_nmᵀ W K_nm + λ K_mm) α = K_nmᵀ W y. A fit takes n m² / 2 products. The kernel is K(c, x) = (1 + ‖c − x‖² / 2)⁻², which does as well as
 * the Gaussian and needs no exponential.
 *
 * <p>The inner loops run over the centres and sum nothing across them, so the compiler turns them into vector instructions, with the same bits on
 * every machine.
 *
 * @param centres for each input, its value at each centre; then each centre's squared length
 * @param weights for each output, α and then b
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FixedSizeLsSvm(float[][] centres, float[][] weights) {

    /** So many examples go through the normal equations in one pass, which then wait less for memory. */
    private static final int BLOCK = 16;

    /** The most rows that the compiler adds up in one vector loop. */
    private static final int AT_ONCE = 4;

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
        int width = inputs[0].length;
        var centres = new float[width + 1][count];
        var chosen = new float[count][];
        for (int centre = 0; centre < count; centre++) {
            chosen[centre] = inputs[(int) ((centre + 0.5) * inputs.length / count)];
            for (int input = 0; input < width; input++) {
                centres[input][centre] = chosen[centre][input];
            }
            centres[width][centre] = (float) dot(chosen[centre], chosen[centre], width);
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
        Arrays.setAll(outputs, output -> weights[output][count] + dot(weights[output], kernels, count));
        return outputs;
    }

    /** ‖c − x‖² = ‖c‖² − 2 c·x + ‖x‖². */
    private static float[] kernelsAt(float[][] centres, float[] inputs, float[] into) {
        int count = centres[0].length;
        System.arraycopy(centres[inputs.length], 0, into, 0, count);
        var factors = new float[inputs.length + AT_ONCE];
        for (int input = 0; input < inputs.length; input++) {
            factors[input] = -2 * inputs[input];
        }
        for (int input = 0; input < inputs.length; input += AT_ONCE) {
            addMultiples(into, count, centres, factors, input);
        }
        float rest = 2 + (float) dot(inputs, inputs, inputs.length);
        for (int centre = 0; centre < count; centre++) {
            into[centre] = 4 / ((rest + into[centre]) * (rest + into[centre]));
        }
        return into;
    }

    /** Adds r rᵀ for each example's row r, on and below the diagonal. */
    private static void addProducts(DMatrixRMaj sums, int from, int until, ObjIntConsumer<float[]> writer) {
        var part = new float[sums.numRows][];
        Arrays.setAll(part, row -> new float[row + 1]);
        var block = new float[BLOCK][sums.numRows];
        var factors = new float[BLOCK];
        for (int first = from; first < until; first += block.length) {
            for (int i = 0; i < block.length; i++) {
                if (first + i < until) {
                    writer.accept(block[i], first + i);
                } else {
                    Arrays.fill(block[i], 0);
                }
            }
            for (int row = 0; row < part.length; row++) {
                for (int i = 0; i < BLOCK; i++) {
                    factors[i] = block[i][row];
                }
                for (int i = 0; i < BLOCK; i += AT_ONCE) {
                    addMultiples(part[row], row + 1, block, factors, i);
                }
            }
        }
        for (int row = 0; row < part.length; row++) {
            for (int column = 0; column <= row; column++) {
                sums.add(row, column, part[row][column]);
            }
        }
    }

    /** Adds multiples of four rows to the first sums. Past the last row, the factors must be zero. */
    private static void addMultiples(float[] sums, int length, float[][] rows, float[] factors, int first) {
        int last = rows.length - 1;
        float[] a = rows[first];
        float[] b = rows[Math.min(last, first + 1)];
        float[] c = rows[Math.min(last, first + 2)];
        float[] d = rows[Math.min(last, first + 3)];
        float ofA = factors[first];
        float ofB = factors[first + 1];
        float ofC = factors[first + 2];
        float ofD = factors[first + 3];
        for (int i = 0; i < length; i++) {
            sums[i] += (ofA * a[i] + ofB * b[i]) + (ofC * c[i] + ofD * d[i]);
        }
    }

    /** Each addition waits for the one before, so there are two sums, of pairs. */
    private static double dot(float[] a, float[] b, int length) {
        double first = 0;
        double second = 0;
        int i = 0;
        for (; i + 3 < length; i += 4) {
            first += a[i] * b[i] + a[i + 1] * b[i + 1];
            second += a[i + 2] * b[i + 2] + a[i + 3] * b[i + 3];
        }
        for (; i < length; i++) {
            first += a[i] * b[i];
        }
        return first + second;
    }

    private static float[][] solve(DMatrixRMaj sums, float[] usual) {
        int size = usual.length + 1;
        DMatrixRMaj system = CommonOps_DDRM.extract(sums, 0, size, 0, size);
        CommonOps_DDRM.symmLowerToFull(system);
        DMatrixRMaj sides = CommonOps_DDRM.transpose(CommonOps_DDRM.extract(sums, size, sums.numRows, 0, size), null);
        var cholesky = new LinearSolverChol_DDRB();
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
