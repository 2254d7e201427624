package windsift.prior;

/** What a prior corrects. Each part is trained with those before it in place. */
public enum PriorPart {
    /** A model's forecast of the speed, in m/s. */
    SPEED,
    /** The size of the error that is expected, on the target's scale. */
    SPREAD,
    /** The blend with weather runs, in m/s. */
    WEATHER,
    /** The size of that blend's errors. */
    WEATHER_SPREAD,
    /** The speed or the gust of a farm's member, on its scale. */
    NEIGHBOURS,
    /** The same for a turbine's power. */
    NEIGHBOURS_POWER;

    /** Whether its horizons and ages are hours whatever the step, since a weather model knows nothing finer. */
    public boolean goesByHours() {
        return this == WEATHER || this == WEATHER_SPREAD;
    }
}
