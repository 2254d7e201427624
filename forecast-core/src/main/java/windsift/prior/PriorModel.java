package windsift.prior;

/** One part of a prior, as one sensor uses it. The methods that hear of examples are for training. */
public interface PriorModel {
    /**
     * What to add to a forecast.
     *
     * @param horizon may lie between two steps
     * @param age how many steps the sensor has learned from
     */
    double correction(double horizon, double age, double[] inputs);

    /** Hears a forecast from a row of the sensor's series, with its inputs. */
    default void onForecast(long row, int horizon, double age, double uncorrected, double[] inputs) {}

    /** Hears by how much the outcome of that forecast was above it, as it stood without the correction. */
    default void onOutcome(long row, int horizon, double left) {}
}
