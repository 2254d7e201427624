package windsift.model;

import java.util.Optional;
import windsift.targets.Observation;

/** A point forecaster. It learns every row of its series in turn, and forecasts once from each, so it sees nothing later. */
public interface Predictor {
    /** The name of the model that repeats the last step. */
    String PERSISTENCE = "persistence";

    /** The name of the quick model that needs no decomposition. */
    String LIGHT = "light";

    /** Learns from the newest row, which is the outcome of earlier forecasts. */
    default void learn(Observation newest) {}

    /** The change from that row that is expected at each horizon. */
    double[] forecast();

    /** The name of the simpler model that made the last forecast, because this one is not fitted; empty if it made it itself. */
    default Optional<String> standIn() {
        return Optional.empty();
    }

    /** Reports the model's choices, such as weights and learners, for display. */
    default void explain(Explanation explanation) {}
}
