package windsift.targets;

import windsift.step.Reading;

/**
 * The range of a target, and a transformation on which its errors are of about the same size at every level. Errors are
 * learned on that scale, and corrections too.
 */
@SuppressWarnings("ClassInitializationDeadlock") // RootScale has no state of its own.
public interface Scale {
    Scale SPEED = new RootScale(Reading.MAX_SPEED);
    Scale GUST = new RootScale(Reading.MAX_GUST);

    /** That of a plant whose power in kW has been seen to lie between two values. */
    static Scale ofPower(double lowest, double highest) {
        return new PowerScale(lowest, highest);
    }

    double lowest();

    double highest();

    double to(double value);

    /** The possible value at a point of the scale. It never falls as the point rises. */
    double from(double point);

    /** By how much a value changes for each unit of the scale. */
    double slopeAt(double value);

    /** The nearest value within the range. */
    double clamp(double value);

    /**
     * The same for a forecast.
     *
     * @throws ArithmeticException if it is no number, which means that the model has failed
     */
    default double possible(double forecast) {
        if (!Double.isFinite(forecast)) {
            throw new ArithmeticException("The forecast is not finite");
        }
        return clamp(forecast);
    }

    /** A forecast with a correction that is given on the scale. */
    default double moved(double forecast, double correction) {
        return possible(forecast + slopeAt(forecast) * correction);
    }
}
