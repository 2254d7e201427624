package windsift.stage;

import windsift.targets.Observation;
import windsift.targets.Prediction;

/**
 * One part of a {@link Pipeline}. It learns every row of its series in turn, and forecasts once from
 * each. All that it remembers is in the {@link windsift.state.Memory} that it was given, so it knows nothing of storage.
 */
public interface Stage {
    /** For a stage that has nothing to do. */
    Stage NONE = before -> before;

    /** Learns from the newest row, which is the outcome of its earlier forecasts. */
    default void learn(Observation newest) {}

    /**
     * Improves on the forecast from that row which the stage before has made, and keeps what it needs to learn from its own.
     *
     * @throws ArithmeticException if it has failed, and is of no further use
     */
    Prediction forecast(Prediction before);
}
