package windsift.journal;

/** Why a sensor's model is built again from its stored steps. */
public enum RebuildCause {
    /** A setting that the model uses has changed, or the model itself is another. */
    SETTINGS,
    /** The stored model is from a release in which it forecast differently. */
    REVISION,

    /** Limits were reported for steps that the model had already learned. */
    LIMITS,
    /** The model failed numerically. */
    FAILURE,
    /** A part of the stored model is missing. */
    DAMAGE,
    /** Steps have arrived that are older than its checkpoint. */
    HISTORY
}
