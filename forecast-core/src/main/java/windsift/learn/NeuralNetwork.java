package windsift.learn;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * A three-layer network for standardised data: inputs, a tanh layer, and one linear output for each target.
 *
 * <p>It is trained by resilient backpropagation once for each of five folds, stopping when the error on that fold no
 * longer falls, and the network with the smallest such error is kept.
 */
public record NeuralNetwork(int hidden, long seed) implements Learner {
    private static final int MOST_EPOCHS = 150;
    private static final int MOST_EPOCHS_SINCE_BEST = 12;
    private static final int WEIGHTS = 0; // the only array of a model

    @SuppressWarnings("ArrayRecordComponent") // Local to one fit.
    private record Trained(double[] weights, double error) {}

    @Override
    public float[][] fit(double[][] inputs, double[][] targets) {
        var random = new Random(seed);
        Trained best = Fold.of(inputs.length).stream()
                .map(fold -> train(inputs, targets, fold, random))
                .min(Comparator.comparingDouble(Trained::error))
                .orElseThrow();
        return new float[][] {PackedRows.pack(best.weights())};
    }

    @Override
    public double[] predict(float[][] model, double[] inputs) {
        var weights = new double[model[WEIGHTS].length];
        PackedRows.addScaled(weights, 1, model[WEIGHTS], 0);
        var outputs = new double[(weights.length - hidden * (inputs.length + 1)) / (hidden + 1)];
        forward(weights, inputs, new double[hidden], outputs);
        return outputs;
    }

    private Trained train(double[][] inputs, double[][] targets, Fold fold, Random random) {
        int firstLayer = hidden * (inputs[0].length + 1);
        var weights = new double[firstLayer + targets[0].length * (hidden + 1)];
        Arrays.setAll(weights, i -> i < firstLayer ? 0.5 * random.nextGaussian() / Math.sqrt(inputs[0].length) : 0);
        var steps = new double[weights.length];
        Arrays.fill(steps, 0.02);
        var previous = new double[weights.length];
        int[] training = fold.training();
        int[] heldOut = fold.heldOut();
        var best = new Trained(weights.clone(), error(weights, inputs, targets, heldOut, null));
        for (int epoch = 0, epochsSinceBest = 0;
                epoch < MOST_EPOCHS && epochsSinceBest++ < MOST_EPOCHS_SINCE_BEST;
                epoch++) {
            var gradient = new double[weights.length];
            error(weights, inputs, targets, training, gradient);
            for (int i = 0; i < weights.length; i++) {
                // Rprop: a weight's step grows while its gradient keeps its sign. When the sign changes, the step is
                // halved and the weight stays as it is for one epoch.
                double agreement = gradient[i] * previous[i];
                steps[i] = Math.min(0.5, steps[i] * (agreement > 0 ? 1.2 : agreement < 0 ? 0.5 : 1));
                previous[i] = agreement < 0 ? 0 : gradient[i];
                weights[i] -= Math.signum(previous[i]) * steps[i];
            }
            double error = error(weights, inputs, targets, heldOut, null);
            if (error < best.error()) {
                best = new Trained(weights.clone(), error);
                epochsSinceBest = 0;
            }
        }
        return best;
    }

    /** The mean squared error over some examples. Adds a multiple of its gradient to {@code gradient}, unless null. */
    private double error(
            double[] weights, double[][] inputs, double[][] targets, int[] examples, double @Nullable [] gradient) {
        var activations = new double[hidden];
        var errors = new double[targets[0].length];
        double squares = 0;
        for (int example : examples) {
            forward(weights, inputs[example], activations, errors);
            for (int output = 0; output < errors.length; output++) {
                double target = targets[example][output];
                errors[output] = Double.isNaN(target) ? 0 : errors[output] - target;
                squares += errors[output] * errors[output];
            }
            if (gradient != null) {
                backward(weights, inputs[example], activations, errors, gradient);
            }
        }
        return squares / examples.length;
    }

    /**
     * The array holds the hidden neurons and then the output neurons: for each, its input weights and then its bias.
     */
    private void forward(double[] weights, double[] inputs, double[] activations, double[] outputs) {
        int at = layer(weights, 0, inputs, activations);
        for (int neuron = 0; neuron < hidden; neuron++) {
            activations[neuron] = 1 - 2 / (1 + StrictMath.exp(2 * activations[neuron]));
        }
        layer(weights, at, activations, outputs);
    }

    private static int layer(double[] weights, int from, double[] inputs, double[] sums) {
        int at = from;
        for (int neuron = 0; neuron < sums.length; neuron++) {
            double sum = 0;
            for (double input : inputs) {
                sum += weights[at++] * input;
            }
            sums[neuron] = sum + weights[at++];
        }
        return at;
    }

    private void backward(double[] weights, double[] inputs, double[] activations, double[] errors, double[] gradient) {
        int second = hidden * (inputs.length + 1);
        for (int neuron = 0; neuron < hidden; neuron++) {
            double delta = 0;
            for (int output = 0; output < errors.length; output++) {
                int at = second + output * (hidden + 1) + neuron;
                gradient[at] += errors[output] * activations[neuron];
                delta += errors[output] * weights[at];
            }
            delta *= 1 - activations[neuron] * activations[neuron];
            int first = neuron * (inputs.length + 1);
            for (int input = 0; input < inputs.length; input++) {
                gradient[first + input] += delta * inputs[input];
            }
            gradient[first + inputs.length] += delta;
        }
        for (int output = 0; output < errors.length; output++) {
            gradient[second + output * (hidden + 1) + hidden] += errors[output];
        }
    }
}
