package windsift.learn;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The kNN of Ren and Suganthan (2014): the jth nearest example weighs 1/j, and k and the number of lags are those with
 * the least leave-one-out error on the first target.
 *
 * @param inputsPerLag how many inputs each lag has; a row holds the newest lag's first, then the next older lag's
 */
public record RankedKnn(int inputsPerLag) implements Learner {
    private static final int MOST_NEIGHBOURS = 30;

    // A model is Knn's two arrays and then the choice, which holds k and the number of inputs used.
    static final int CHOICE = 2;
    private static final int CHOSEN_K = 0;
    static final int CHOSEN_INPUTS = 1;

    @Override
    public float[][] fit(double[][] inputs, double[][] targets) {
        int count = inputs.length;
        int lags = inputs[0].length / inputsPerLag;
        int[] measured = IntStream.range(0, count)
                .filter(i -> !Double.isNaN(targets[i][0]))
                .toArray();
        int mostK = Math.min(MOST_NEIGHBOURS, measured.length - 1);
        var squaredErrors = new double[lags][mostK];
        for (int leftOut : measured) {
            var distances = new double[count];
            for (int lag = 0; lag < lags; lag++) {
                var nearest = new Nearest(mostK);
                for (int other : measured) {
                    for (int column = lag * inputsPerLag; column < (lag + 1) * inputsPerLag; column++) {
                        double difference = inputs[leftOut][column] - inputs[other][column];
                        distances[other] += difference * difference;
                    }
                    if (other != leftOut) {
                        nearest.offer(other, distances[other]);
                    }
                }
                addErrorOfEachK(nearest.drain(), targets, leftOut, squaredErrors[lag]);
            }
        }
        int best = IntStream.range(0, lags * mostK)
                .boxed()
                .min(Comparator.comparingDouble(i -> squaredErrors[i / mostK][i % mostK]))
                .orElseThrow();
        int inputsUsed = (best / mostK + 1) * inputsPerLag;
        double[][] kept =
                Arrays.stream(inputs).map(row -> Arrays.copyOf(row, inputsUsed)).toArray(double[][]::new);
        var choice = new float[2];
        choice[CHOSEN_K] = best % mostK + 1;
        choice[CHOSEN_INPUTS] = inputsUsed;
        return new float[][] {PackedRows.pack(kept), PackedRows.pack(targets), choice};
    }

    @Override
    public double[] predict(float[][] model, double[] inputs) {
        double[] point = Arrays.copyOf(inputs, (int) model[CHOICE][CHOSEN_INPUTS]);
        return Knn.average(model, point, (int) model[CHOICE][CHOSEN_K], rank -> 1.0 / rank);
    }

    private static void addErrorOfEachK(long[] neighbours, double[][] targets, int leftOut, double[] squaredErrors) {
        double sum = 0;
        double weight = 0;
        for (int rank = 1; rank <= neighbours.length; rank++) {
            sum += targets[(int) neighbours[rank - 1]][0] / rank;
            weight += 1.0 / rank;
            double error = sum / weight - targets[leftOut][0];
            squaredErrors[rank - 1] += error * error;
        }
    }
}
