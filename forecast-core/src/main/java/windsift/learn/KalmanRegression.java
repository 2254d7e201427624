package windsift.learn;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;
import windsift.state.Table;

/**
 * Linear models whose weights a Kalman filter tracks: one for each output and kept horizon, all on the same inputs. Without
 * drift they are ridge regressions. An origin is a step that forecasts are made from.
 *
 * <p>The gain depends on the inputs alone, so one covariance serves all the models. The gain is computed when an origin
 * is added, and kept with its inputs until its last outcome has arrived. Variances are relative to the outcome's noise,
 * R = 1. The weights drift, but also shrink towards zero by a factor ρ at each step: under a plain random walk, the
 * variance of a weight whose input never moves would grow without bound.
 */
public final class KalmanRegression {
    /**
     * The prior belief about a weight, for an input of unit spread. Q / P₀ must be the same for all weights of a regression.
     *
     * @param variance P₀, its variance before any outcome
     * @param drift Q, the variance of its change in one step
     */
    public record Prior(double variance, double drift) {
        /** The belief in a weight of zero counts as so many examples, and the weight drifts by a share of P₀ in a step. */
        public static Prior ofPenalty(double examples, double driftShare) {
            return new Prior(1 / examples, driftShare / examples);
        }

        public List<Prior> forInputs(int count) {
            return Collections.nCopies(count, this);
        }
    }

    private final Memory memory;
    private final int outputs;
    private final KeptHorizons kept;
    private final double rho;
    private List<Prior> priors;
    private int inputs;
    private double[] covarianceTriangle; // the lower half of the symmetric P, row by row
    private float[] weights;
    private @Nullable Table origins; // a row for each origin: its inputs f, then its gain g

    // Scratch space, so that a step allocates nothing.
    private double[] pf;
    private double[] originRow;

    /** One model, whose inputs and outcome come together. */
    public KalmanRegression(Memory memory, List<Prior> priors) {
        this(memory, priors, 1, new KeptHorizons(0));
    }

    /** Models whose outcomes come some steps after their inputs. There is a prior for each input. */
    public KalmanRegression(Memory memory, List<Prior> priors, int outputs, KeptHorizons kept) {
        this.memory = memory;
        this.outputs = outputs;
        this.kept = kept;
        rho = Math.sqrt(1 - priors.get(0).drift() / priors.get(0).variance());
        open(priors);
    }

    private void open(List<Prior> byInput) {
        boolean isNew = !memory.has("covariance");
        priors = byInput;
        inputs = priors.size();
        covarianceTriangle = memory.doubles("covariance", rowStart(inputs));
        weights = memory.floats("weights", kept.count() * outputs * inputs);
        origins = kept.last() == 0 ? null : memory.table("origins", 2 * inputs, kept.last() + 1);
        pf = new double[inputs];
        originRow = new double[2 * inputs];
        for (int i = 0; i < inputs && isNew; i++) {
            covarianceTriangle[rowStart(i) + i] = priors.get(i).variance();
        }
    }

    /** Takes further inputs after its own, whose weights stay. It must have its memory to itself. Outcomes that are awaited teach nothing. */
    public void widenTo(List<Prior> byInput) {
        double[] covariance = covarianceTriangle;
        float[] narrow = weights;
        int known = inputs;
        memory.remove("");
        open(byInput);
        System.arraycopy(covariance, 0, covarianceTriangle, 0, covariance.length);
        for (int model = 0; model < kept.count() * outputs; model++) {
            System.arraycopy(narrow, model * known, weights, model * inputs, known);
        }
    }

    /** Forgets all about one input, which is to mean something else. */
    public void forget(int input) {
        for (int other = 0; other < inputs; other++) {
            covarianceTriangle[rowStart(Math.max(input, other)) + Math.min(input, other)] =
                    other == input ? priors.get(input).variance() : 0;
        }
        for (int at = input; at < weights.length; at += inputs) {
            weights[at] = 0;
        }
    }

    /** Adds the next origin with its inputs f. If it will not be learned from, the covariance is left as it is. */
    public void addOrigin(double[] f, boolean willBeLearned) {
        System.arraycopy(f, 0, originRow, 0, inputs);
        Arrays.fill(originRow, inputs, 2 * inputs, 0);
        if (willBeLearned) {
            findGain(f);
        }
        requireNonNull(origins).append(originRow);
    }

    /** Learns the outcome of the origin that lies {@code horizon} before the newest: w ← ρ w + g (y − fᵀ ρ w). */
    public void learn(int horizon, int output, double y) {
        Table table = requireNonNull(origins);
        long origin = table.newest() - horizon;
        if (origin < 0) {
            return;
        }
        float[] row = table.chunkOf(origin);
        int f = table.offsetOf(origin);
        int w = offset(horizon, output);
        double innovation = y - rho * dot(row, f, w);
        for (int i = 0; i < inputs; i++) {
            weights[w + i] = (float) (rho * weights[w + i] + row[f + gainColumn(i)] * innovation);
        }
    }

    /** The same where the inputs f and the outcome come together. */
    public void learn(double[] f, double y) {
        findGain(f);
        double innovation = y - rho * predict(f);
        for (int i = 0; i < inputs; i++) {
            weights[i] = (float) (rho * weights[i] + originRow[gainColumn(i)] * innovation);
        }
    }

    /** The prediction from the newest origin. */
    public double predict(int horizon, int output) {
        Table table = requireNonNull(origins);
        return predict(horizon, output, table, table.newest());
    }

    /** What the present weights predict from a row of a table whose first columns are the inputs. */
    public double predict(int horizon, int output, Table table, long row) {
        return dot(table.chunkOf(row), table.offsetOf(row), offset(horizon, output));
    }

    /** What the first model predicts from some inputs. */
    public double predict(double[] f) {
        double sum = 0;
        for (int i = 0; i < inputs; i++) {
            sum += f[i] * weights[i];
        }
        return sum;
    }

    /** The weights of one model. */
    public double[] weights(int horizon, int output) {
        var copy = new double[inputs];
        Arrays.setAll(copy, i -> weights[offset(horizon, output) + i]);
        return copy;
    }

    private double dot(float[] f, int from, int w) {
        double sum = 0;
        for (int i = 0; i < inputs; i++) {
            sum += (double) f[from + i] * weights[w + i];
        }
        return sum;
    }

    private int gainColumn(int input) {
        return inputs + input;
    }

    private int offset(int horizon, int output) {
        return (kept.placeOf(horizon) * outputs + output) * inputs;
    }

    private static int rowStart(int row) {
        return row * (row + 1) / 2;
    }

    /** Puts g = P f / s into the origin's row, where s = fᵀ P f + R, and updates P. */
    private void findGain(double[] f) {
        driftAndMultiply(f);
        double s = 0;
        for (int i = 0; i < inputs; i++) {
            s += f[i] * pf[i];
        }
        s += 1;
        double root = Math.sqrt(s);
        for (int i = 0; i < inputs; i++) {
            originRow[gainColumn(i)] = pf[i] / s;
            pf[i] /= root;
        }

        // P ← (I − g fᵀ) P (I − g fᵀ)ᵀ + R g gᵀ, which for this g is P − b bᵀ with b = P f / √s.
        double[] b = pf;
        double[] p = covarianceTriangle;
        for (int i = 0, at = 0; i < b.length; at += ++i) {
            double own = b[i];
            for (int j = 0; j <= i; j++) {
                p[at + j] -= own * b[j];
            }
        }
    }

    /** P ← ρ² P + Q, and then P f. Each value below the diagonal also stands for its mirror image. */
    private void driftAndMultiply(double[] f) {
        double shrink = rho * rho;
        double[] p = covarianceTriangle;
        double[] product = pf;
        for (int i = 0, at = 0; i < product.length; at += ++i) {
            double own = f[i];
            double sum = 0;
            for (int j = 0; j < i; j++) {
                double shrunk = shrink * p[at + j];
                p[at + j] = shrunk;
                sum += shrunk * f[j];
                product[j] += shrunk * own;
            }
            p[at + i] = shrink * p[at + i] + priors.get(i).drift();
            product[i] = sum + p[at + i] * own;
        }
    }
}
