package windsift.model;

import java.util.Optional;

/** A point forecaster. It is called once for every row of its series, so it sees nothing later than that row. */
public interface Predictor {
    /**
     * Learns from the newest row as the outcome of earlier forecasts, and returns the change of speed expected at each
     * horizon.
     */
    double[] advance();

    /** The name of the simpler model that made the last forecast, because this one is not fitted; empty if it made it itself. */
    default Optional<String> standIn() {
        return Optional.empty();
    }

    /** Reports the model's choices, such as weights and learners, for display. */
    default void explain(Explanation explanation) {}
}
