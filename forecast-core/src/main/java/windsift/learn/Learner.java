package windsift.learn;

/** A regression from inputs to several targets that is fitted in one go. A model is plain arrays, and never changes. */
public interface Learner {
    /**
     * Fits a model to examples, oldest first: one row of inputs and one of targets each. A target that was not measured is NaN,
     * and its example then teaches only the other targets. Each target must have some twenty values.
     *
     * @throws ArithmeticException if the numbers do not allow it
     */
    float[][] fit(double[][] inputs, double[][] targets);

    /** One prediction for each target. */
    double[] predict(float[][] model, double[] inputs);
}
