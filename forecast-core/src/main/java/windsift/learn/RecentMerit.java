package windsift.learn;

import windsift.state.Memory;

/**
 * How much of a correction to apply, by how the earlier ones did. Their merit is the factor that would have scaled them best:
 * near 1 for sound corrections, and near 0 for noise.
 */
final class RecentMerit {
    private static final double LONG_HOURS = 1500;

    /** A source that turns bad must be dropped within days, which the long memory cannot do. */
    private static final double SHORT_HOURS = 150;

    // The merits between which the share rises from none to all. The short memory is noisy, so it asks for less.
    private static final double LONG_LEAST_MERIT = 0.3;
    private static final double LONG_FULL_MERIT = 0.75;
    private static final double SHORT_LEAST_MERIT = 0.1;
    private static final double SHORT_FULL_MERIT = 0.55;

    // Places in the stored means.
    private static final int COUNT = 0;
    private static final int SQUARED_ERROR = 1;
    private static final int LONG_PRODUCT = 2;
    private static final int LONG_SQUARE = 3;
    private static final int SHORT_PRODUCT = 4;
    private static final int SHORT_SQUARE = 5;

    private final double stepsAnHour;
    private final double[] means;

    RecentMerit(Memory memory, double stepsAnHour) {
        this.stepsAnHour = stepsAnHour;
        means = memory.doubles("usefulness", 6);
    }

    /** Scores a correction against what the other forecast turned out to leave. */
    void add(double correction, double left) {
        means[COUNT]++;
        update(SQUARED_ERROR, (left - correction) * (left - correction), LONG_HOURS);
        update(LONG_PRODUCT, correction * left, LONG_HOURS);
        update(LONG_SQUARE, correction * correction, LONG_HOURS);
        update(SHORT_PRODUCT, correction * left, SHORT_HOURS);
        update(SHORT_SQUARE, correction * correction, SHORT_HOURS);
    }

    /** From 0 to 1. */
    double share() {
        return Math.min(
                ramp(means[LONG_PRODUCT] / (means[LONG_SQUARE] + 1e-12), LONG_LEAST_MERIT, LONG_FULL_MERIT),
                ramp(means[SHORT_PRODUCT] / (means[SHORT_SQUARE] + 1e-12), SHORT_LEAST_MERIT, SHORT_FULL_MERIT));
    }

    /** The root mean square of the errors that the full corrections left. It is never zero. */
    double usualError() {
        return Math.sqrt(means[SQUARED_ERROR] + 1e-6);
    }

    private void update(int at, double value, double hours) {
        Averages.update(means, at, value, means[COUNT], hours * stepsAnHour);
    }

    private static double ramp(double merit, double least, double full) {
        return Math.max(0, Math.min(1, (merit - least) / (full - least)));
    }
}
