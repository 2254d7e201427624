package windsift.step;

import java.time.Instant;

/**
 * One measurement of an anemometer, a turbine or a meter.
 *
 * @param speed in m/s; NaN where the sensor reported none
 * @param direction where the wind comes from, in degrees clockwise from north; NaN where unknown
 * @param periodSeconds the time that the reading averages; 0 where unknown
 * @param gust the highest speed in that time, in m/s; NaN where unknown
 * @param powerKw the mean power in that time, which may be negative; NaN where unknown
 * @param limitKw the setpoint in force, which is the most power that the plant may give; NaN where there is none
 * @param periodIsInferred whether that period is only the least time between the rows of a file. It then tells when
 *     the next reading may come, and not how long this one counts
 */
public record Reading(
        Instant time,
        double speed,
        double direction,
        double periodSeconds,
        boolean periodIsInferred,
        double gust,
        double powerKw,
        double limitKw) {
    /** Above any sustained wind that has been measured, and below the 99 and 999 that loggers write for "missing". */
    public static final double MAX_SPEED = 90;

    /** Above any gust that has been measured. */
    public static final double MAX_GUST = 120;
    /** A terawatt. */
    private static final double MAX_KILOWATTS = 1e9;

    /** A reading whose period, if it has one, is the sensor's own word. */
    public Reading(Instant time, double speed, double direction, double periodSeconds) {
        this(time, speed, direction, periodSeconds, false, Double.NaN, Double.NaN, Double.NaN);
    }

    /** A reading of speed alone. */
    public static Reading of(Instant time, double speed) {
        return new Reading(time, speed, Double.NaN, 0);
    }

    /** This reading as the row of a file. */
    public Reading withInferredPeriod() {
        return new Reading(time, speed, direction, periodSeconds, true, gust, powerKw, limitKw);
    }

    /** This reading with a gust in m/s and a power in kW. NaN stands for none. */
    public Reading withGustAndPower(double otherGust, double otherPowerKw) {
        return new Reading(time, speed, direction, periodSeconds, periodIsInferred, otherGust, otherPowerKw, limitKw);
    }

    /** This reading with a setpoint in kW. One that is negative, as a logger's mark for "missing" is, counts as none. */
    public Reading withLimit(double kilowatts) {
        return new Reading(
                time,
                speed,
                direction,
                periodSeconds,
                periodIsInferred,
                gust,
                powerKw,
                kilowatts >= 0 && kilowatts <= MAX_KILOWATTS ? kilowatts : Double.NaN);
    }

    /**
     * Whether the gust cannot go with the speed, like the 0 that some loggers write for none, or a full register. The speed is still used.
     */
    public boolean hasImpossibleGust() {
        return isImpossibleGust(gust, speed);
    }

    static boolean isImpossibleGust(double gust, double speed) {
        return gust < 0 || gust > MAX_GUST || gust < 0.9 * speed - 0.5 || gust > 2 * speed + 25;
    }

    /** Whether the power is beyond any plant's, or is a logger's mark for "missing". */
    public boolean hasImpossiblePower() {
        return Math.abs(powerKw) > MAX_KILOWATTS || powerKw == -999 || powerKw == -9999;
    }

    boolean hasImpossibleSpeed() {
        return speed < 0 || speed > MAX_SPEED;
    }

    /**
     * Whether the direction is outside 0 to 360. The speed is still used, so a broken vane does not stop the forecasts.
     */
    public boolean hasImpossibleDirection() {
        return direction < 0 || direction > 360;
    }
}
