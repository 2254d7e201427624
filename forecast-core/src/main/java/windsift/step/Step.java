package windsift.step;

/**
 * What a sensor measured over one closed step. Speeds are in m/s.
 *
 * @param speed the mean of the readings, each counted by the time that it covers; NaN if they have only power
 * @param east the mean of speed × sin(direction), positive for wind from the east; NaN without a direction
 * @param north the mean of speed × cos(direction), positive for wind from the north; NaN without a direction
 * @param lastTenth the mean over the last tenth of the step, or the last reading
 * @param lastThird the same for the last third
 * @param spread the readings' standard deviation
 * @param gust the highest of the readings' gusts; NaN without any
 * @param powerKw the mean of their powers; NaN without any
 * @param limitKw the lowest of their setpoints; NaN without any
 */
public record Step(
        long index,
        float speed,
        float east,
        float north,
        float lastTenth,
        float lastThird,
        float spread,
        float gust,
        float powerKw,
        float limitKw) {

    public boolean hasSpeed() {
        return !Float.isNaN(speed);
    }

    /** A step of one reading without a direction. */
    public static Step of(long index, double speed) {
        return of(index, speed, Float.NaN);
    }

    static Step of(long index, double speed, float powerKw) {
        return new Step(
                index,
                (float) speed,
                Float.NaN,
                Float.NaN,
                (float) speed,
                (float) speed,
                0,
                Float.NaN,
                powerKw,
                Float.NaN);
    }

    /** The mean direction in degrees; NaN without a vane, and in a dead calm. */
    public double direction() {
        return east == 0 && north == 0 ? Double.NaN : (Math.toDegrees(StrictMath.atan2(east, north)) + 360) % 360;
    }
}
