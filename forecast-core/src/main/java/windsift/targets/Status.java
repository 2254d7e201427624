package windsift.targets;

/** How far to trust a forecast. Where several apply, the one that comes last here is given. */
public enum Status {
    GOOD,
    /** The model has learned from less than one window of steps, or repeats the last step until it is fitted. */
    WARMING_UP,
    /** Steps shortly before this one are missing. */
    AFTER_GAP,
    /** The anemometer looks stuck or iced, or has just sent a spike. */
    SENSOR_SUSPECT,
    /** The model failed numerically, and this forecast repeats the last step. If it was a farm's, the member's own forecast stands. */
    FALLBACK
}
