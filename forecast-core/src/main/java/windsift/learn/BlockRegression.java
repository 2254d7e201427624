package windsift.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;
import windsift.targets.Target;

/**
 * Linear models on the same inputs, as in {@link KalmanRegression}, whose inputs come in blocks that can be added and
 * replaced. What has been learned of the other blocks stays. Each model is named by an output, which is a target's code, and a place, such as a horizon's.
 */
public final class BlockRegression {
    /** The share of its prior variance by which a weight's variance grows in a step. It remembers some 10,000 steps. */
    private static final double DRIFT = 1e-5;

    private static final double RHO = Math.sqrt(1 - DRIFT);

    private static final int OUTPUTS = Target.values().length;

    private final Memory memory;
    private final int places;
    private final int ages;
    private final long[] originCount;
    private final List<Block> blocks = new ArrayList<>();
    private int inputs;

    /**
     * Opens the models. Their blocks must then be {@link #open opened} in the order that they had.
     *
     * @param mostAge how many origins later an outcome may come
     */
    public BlockRegression(Memory memory, int places, int mostAge) {
        this.memory = memory;
        this.places = places;
        ages = mostAge + 1;
        originCount = memory.longs("origins", 1);
    }

    /**
     * Opens the next block of inputs.
     *
     * @param penalty for a new block: as how many examples the belief counts that its weights are zero
     */
    public void open(int size, double penalty) {
        var block = new Block(memory.part("block" + blocks.size()), inputs, size);
        blocks.add(block);
        inputs += size;
        if (block.priorVariance[0] == 0) {
            reset(blocks.size() - 1, penalty);
        }
    }

    /** Forgets all about one block, whose inputs are to mean something else. */
    public void reset(int number, double penalty) {
        Block block = blocks.get(number);
        block.priorVariance[0] = 1 / penalty;
        for (Block later : blocks.subList(number + 1, blocks.size())) {
            for (int i = 0; i < later.size; i++) {
                Arrays.fill(
                        later.covariance,
                        later.rowStart(i) + block.first,
                        later.rowStart(i) + block.first + block.size,
                        0);
            }
        }
        Arrays.fill(block.covariance, 0);
        for (int i = 0; i < block.size; i++) {
            block.covariance[block.rowStart(i) + block.first + i] = (float) block.priorVariance[0];
        }
        Arrays.fill(block.origins, 0);
        for (int output = 0; output < OUTPUTS; output++) {
            if (block.hasWeights(output)) {
                Arrays.fill(block.weights(output), 0);
            }
        }
    }

    /** Adds the next origin with its inputs f. If it will not be learned from, the covariance is left as it is. */
    public void addOrigin(double[] f, boolean willBeLearned) {
        originCount[0]++;
        var pf = new double[inputs];
        double s = 1;
        if (willBeLearned) {
            multiplyDrifted(f, pf);
            for (int i = 0; i < inputs; i++) {
                s += f[i] * pf[i];
            }
        }
        // g = P f / s, where s = fᵀ P f + 1
        for (Block block : blocks) {
            int origin = block.originAt(0);
            for (int i = 0; i < block.size; i++) {
                double gain = pf[block.first + i] / s;
                block.origins[origin + i] = (float) f[block.first + i];
                block.origins[origin + block.size + i] = (float) gain;
                if (willBeLearned) {
                    block.updateRow(i, gain, pf);
                }
            }
        }
    }

    /** Learns the outcome of the origin that lies {@code age} before the newest: w ← ρ w + g (y − fᵀ ρ w). */
    public void learn(int output, int place, int age, double y) {
        double innovation = y - RHO * predictAt(output, place, age);
        for (Block block : blocks) {
            float[] weights = block.weights(output);
            int gains = block.originAt(age) + block.size;
            for (int i = 0, at = place * block.size; i < block.size; i++, at++) {
                weights[at] = (float) (RHO * weights[at] + block.origins[gains + i] * innovation);
            }
        }
    }

    /** The prediction from the newest origin. */
    public double predict(int output, int place) {
        return predictAt(output, place, 0);
    }

    private double predictAt(int output, int place, int age) {
        double sum = 0;
        for (Block block : blocks) {
            float[] weights = block.weights(output);
            int origin = block.originAt(age);
            for (int i = 0; i < block.size; i++) {
                sum += (double) block.origins[origin + i] * weights[place * block.size + i];
            }
        }
        return sum;
    }

    /** (ρ² P + Q) f, which leaves P as it is. Each value below the diagonal also stands for its mirror image. */
    private void multiplyDrifted(double[] f, double[] pf) {
        for (Block block : blocks) {
            float[] covariance = block.covariance;
            for (int i = block.first, at = 0; i < block.first + block.size; i++) {
                double own = f[i];
                // Each addition to a sum waits for the one before, so two sums take half as long as one.
                double even = 0;
                double odd = 0;
                int j = 0;
                for (; j + 1 < i; j += 2) {
                    double first = covariance[at + j];
                    double second = covariance[at + j + 1];
                    even += first * f[j];
                    odd += second * f[j + 1];
                    pf[j] += first * own;
                    pf[j + 1] += second * own;
                }
                if (j < i) {
                    even += covariance[at + j] * f[j];
                    pf[j] += covariance[at + j] * own;
                }
                pf[i] = even + odd + covariance[at + i] * own;
                at += i + 1;
            }
        }
        for (Block block : blocks) {
            for (int i = block.first; i < block.first + block.size; i++) {
                pf[i] = (1 - DRIFT) * pf[i] + DRIFT * block.priorVariance[0] * f[i];
            }
        }
    }

    /** The stored numbers of some consecutive inputs. */
    private final class Block {

        final int first;
        final int size;
        final double[] priorVariance;
        // Its rows of the lower half of the symmetric P. Floats will do, since the drift keeps P far from singular.
        final float[] covariance;
        final float[] origins; // a ring of the latest origins, each with its inputs f and then its gain g
        private final Memory part;
        private final float[] @Nullable [] weights = new float[OUTPUTS][];

        Block(Memory part, int first, int size) {
            this.part = part;
            this.first = first;
            this.size = size;
            priorVariance = part.doubles("prior", 1);
            covariance = part.floats("covariance", rowStart(size));
            origins = part.floats("origins", ages * 2 * size);
        }

        /** P ← ρ² P + Q − g (P f)ᵀ for one row, with P f from {@link #multiplyDrifted}. */
        void updateRow(int row, double gain, double[] pf) {
            int at = rowStart(row);
            int diagonal = first + row;
            for (int j = 0; j < diagonal; j++) {
                covariance[at + j] = (float) ((1 - DRIFT) * covariance[at + j] - gain * pf[j]);
            }
            covariance[at + diagonal] =
                    (float) ((1 - DRIFT) * covariance[at + diagonal] + DRIFT * priorVariance[0] - gain * pf[diagonal]);
        }

        int rowStart(int row) {
            return row * first + row * (row + 1) / 2;
        }

        int originAt(int age) {
            return Math.floorMod(originCount[0] - age, ages) * 2 * size;
        }

        boolean hasWeights(int output) {
            return part.has("weights" + output);
        }

        /** An output that is never used takes no room. */
        float[] weights(int output) {
            float[] known = weights[output];
            if (known == null) {
                known = part.floats("weights" + output, places * size);
                weights[output] = known;
            }
            return known;
        }
    }
}
