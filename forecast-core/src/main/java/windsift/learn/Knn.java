package windsift.learn;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The mean target of the k nearest examples. One search serves every target. */
public record Knn(int k) implements Learner {
    // The arrays of a model.
    private static final int INPUTS = 0;
    private static final int TARGETS = 1;

    @Override
    public float[][] fit(double[][] inputs, double[][] targets) {
        return new float[][] {PackedRows.pack(inputs), PackedRows.pack(targets)};
    }

    @Override
    public double[] predict(float[][] model, double[] inputs) {
        return average(model, inputs, k, rank -> 1);
    }

    /**
     * The weighted mean of the k nearest examples' targets. The first two arrays of the model must be the examples'
     * inputs and targets. The nearest example has rank one.
     */
    static double[] average(float[][] model, double[] point, int k, IntToDoubleFunction weightOfRank) {
        var distances = new double[model[INPUTS].length / point.length];
        Arrays.setAll(distances, i -> PackedRows.squaredDistance(model[INPUTS], i, point));
        double[] prediction = averageAmong(example -> true, distances, model[TARGETS], k, weightOfRank);

        // A target that one of those lacks has a search of its own.
        for (int i = 0; i < prediction.length; i++) {
            int target = i;
            if (Double.isNaN(prediction[target])) {
                IntPredicate hasIt = example -> !Float.isNaN(model[TARGETS][example * prediction.length + target]);
                prediction[target] = averageAmong(hasIt, distances, model[TARGETS], k, weightOfRank)[target];
            }
        }
        return prediction;
    }

    private static double[] averageAmong(
            IntPredicate isCandidate, double[] distances, float[] targets, int k, IntToDoubleFunction weightOfRank) {
        var nearest = new Nearest(k);
        for (int i = distances.length - 1; i >= 0; i--) {
            if (isCandidate.test(i)) {
                nearest.offer(i, distances[i]);
            }
        }

        long[] neighbours = nearest.drain();
        double total = IntStream.rangeClosed(1, neighbours.length)
                .mapToDouble(weightOfRank)
                .sum();
        var prediction = new double[targets.length / distances.length];
        for (int rank = 1; rank <= neighbours.length; rank++) {
            PackedRows.addScaled(
                    prediction, weightOfRank.applyAsDouble(rank) / total, targets, (int) neighbours[rank - 1]);
        }
        return prediction;
    }
}
