package windsift.weather;

/**
 * What the runs expect for one step, and around it. Speeds are in m/s. An hour here is a step, where steps are longer.
 *
 * @param issuedMillis of the newest run that covers the step
 * @param speed that run's, for the step itself
 * @param near the mean over ±2 hours, which forgives errors of timing
 * @param wide the mean over ±6 hours
 * @param nearRise the mean of the next 2 hours less that of the 2 before
 * @param wideRise the same for the 3rd to 6th hours
 * @param revision by how much the runs before expected more over ±2 hours; 0 where there were none
 * @param east the mean of speed × sin(direction) over ±2 hours; 0 without a direction
 * @param north the same with the cosine
 */
public record Expectation(
        long issuedMillis,
        double speed,
        double near,
        double wide,
        double nearRise,
        double wideRise,
        double revision,
        double east,
        double north) {

    /** The sine of the direction; 0 without one. */
    public double sin() {
        return hasDirection() ? east / vectorSpeed() : 0;
    }

    public double cos() {
        return hasDirection() ? north / vectorSpeed() : 0;
    }

    /** How much of the mean speed is lost in the mean vector, which is much while the wind turns. */
    public double turning() {
        return hasDirection() ? near - vectorSpeed() : 0;
    }

    private boolean hasDirection() {
        return vectorSpeed() > 1e-6;
    }

    private double vectorSpeed() {
        return Math.sqrt(east * east + north * north);
    }
}
