package windsift.model;

import windsift.state.Memory;

/** How to put a model together for one sensor. */
@FunctionalInterface
public interface Recipe {
    Predictor build(Past past, Memory memory);

    /**
     * Counts the changes to what this model forecasts or stores, from 1. A stored model is continued only by the revision
     * that wrote it; any other rebuilds it from the sensor's steps.
     */
    default int revision() {
        return 3;
    }

    /** Whether it is {@code light}, or that and more. Its speeds then start from the prior, which was trained for those. */
    default boolean extendsLight() {
        return false;
    }
}
