package windsift.learn;

import java.util.Arrays;

/** Wraps a learner so that it sees inputs and targets of zero mean and unit standard deviation. */
public record Standardised(Learner learner) implements Learner {
    // A model is the other learner's arrays, then the inputs' scales, then the targets' scales.
    private static final int INPUT_SCALES = 0;
    private static final int TARGET_SCALES = 1;
    private static final int OWN_ARRAYS = 2;

    @Override
    public float[][] fit(double[][] inputs, double[][] targets) {
        var inputScales = ColumnScales.of(inputs);
        var targetScales = ColumnScales.of(targets);
        float[][] inner = learner.fit(inputScales.standardise(inputs), targetScales.standardise(targets));
        float[][] model = Arrays.copyOf(inner, inner.length + OWN_ARRAYS);
        model[inner.length + INPUT_SCALES] = inputScales.packed;
        model[inner.length + TARGET_SCALES] = targetScales.packed;
        return model;
    }

    @Override
    public double[] predict(float[][] model, double[] inputs) {
        float[][] inner = Arrays.copyOf(model, model.length - OWN_ARRAYS);
        var inputScales = new ColumnScales(model[inner.length + INPUT_SCALES]);
        var targetScales = new ColumnScales(model[inner.length + TARGET_SCALES]);
        double[] prediction = learner.predict(inner, inputScales.standardise(inputs));
        Arrays.setAll(prediction, i -> targetScales.mean(i) + targetScales.deviation(i) * prediction[i]);
        return prediction;
    }

    /** Each column's mean and standard deviation, as a view of the array that a model stores them in. */
    private static final class ColumnScales {
        private static final int MEAN = 0;
        private static final int DEVIATION = 1;
        private static final int FIELDS = 2;

        private final float[] packed;

        ColumnScales(float[] packed) {
            this.packed = packed;
        }

        static ColumnScales of(double[][] rows) {
            var packed = new float[FIELDS * rows[0].length];
            for (int column = 0; column < rows[0].length; column++) {
                double sum = 0;
                double squares = 0;
                int count = 0;
                for (double[] row : rows) {
                    if (!Double.isNaN(row[column])) {
                        count++;
                        sum += row[column];
                        squares += row[column] * row[column];
                    }
                }
                double variance = (squares - sum * sum / count) / count;
                packed[FIELDS * column + MEAN] = (float) (sum / count);
                packed[FIELDS * column + DEVIATION] = (float) Math.sqrt(Math.max(1e-10, variance));
            }
            return new ColumnScales(packed);
        }

        float mean(int column) {
            return packed[FIELDS * column + MEAN];
        }

        float deviation(int column) {
            return packed[FIELDS * column + DEVIATION];
        }

        double[][] standardise(double[][] rows) {
            return Arrays.stream(rows).map(this::standardise).toArray(double[][]::new);
        }

        double[] standardise(double[] row) {
            var standardised = new double[row.length];
            Arrays.setAll(standardised, i -> (row[i] - mean(i)) / deviation(i));
            return standardised;
        }
    }
}
