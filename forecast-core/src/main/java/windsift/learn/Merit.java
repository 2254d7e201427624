package windsift.learn;

import windsift.state.Memory;

/**
 * How much of a correction to apply at each kept horizon, by how the earlier ones did. Their merit is the factor that would have
 * scaled them best: near 1 for sound corrections, and near 0 for noise. It starts from a belief, which weighs more far ahead,
 * where outcomes overlap.
 */
final class Merit {

    private static final double LONG_HOURS = 1500;

    /** A source that turns bad must be dropped within days, which the long memory cannot do. */
    private static final double SHORT_HOURS = 150;

    /** The short memory is noisy, so it asks for less: the share rises from none to all between these merits. */
    private static final double LEAST_RECENT = 0.1;

    private static final double FULL_RECENT = 0.55;

    /** The belief weighs as much as so many corrections of an error's size, for each step of the horizon. */
    private static final double BELIEF = 10;

    // Places in a horizon's stored means. Each product of a correction and what was left is followed by the
    // correction's square.
    private static final int COUNT = 0;
    private static final int SQUARED_ERROR = 1;
    private static final int LONG_PRODUCT = 2;
    private static final int SHORT_PRODUCT = 4;
    private static final int MEANS = 6;

    private final KeptHorizons kept;
    private double believed;
    private final double longSteps;
    private final double shortSteps;
    private final double[] means;

    Merit(KeptHorizons kept, double believed, double stepsAnHour, Memory memory) {
        this.kept = kept;
        this.believed = believed;
        longSteps = LONG_HOURS * stepsAnHour;
        shortSteps = SHORT_HOURS * stepsAnHour;
        means = memory.doubles("merit", MEANS * kept.count());
    }

    void believe(double share) {
        believed = share;
    }

    /** Scores a correction against what the other forecast turned out to leave. */
    void add(int place, double correction, double left) {
        int at = MEANS * place;
        double count = ++means[at + COUNT];
        Averages.update(means, at + SQUARED_ERROR, (left - correction) * (left - correction), count, longSteps);
        Averages.update(means, at + LONG_PRODUCT, correction * left, count, longSteps);
        Averages.update(means, at + LONG_PRODUCT + 1, correction * correction, count, longSteps);
        Averages.update(means, at + SHORT_PRODUCT, correction * left, count, shortSteps);
        Averages.update(means, at + SHORT_PRODUCT + 1, correction * correction, count, shortSteps);
    }

    /** The root mean square of the errors that the full corrections left. It is never zero. */
    double usualError(int place) {
        return Math.sqrt(means[MEANS * place + SQUARED_ERROR] + 1e-6);
    }

    /** From 0 to 1, by place. One without outcomes, as between a slow sensor's readings, goes by the next that has some, or else by the one before. */
    double[] shares() {
        var shares = new double[kept.count()];
        double borrowed = believed;
        for (int place = 0; place < shares.length; place++) {
            borrowed = means[MEANS * place + COUNT] > 0 ? share(place) : borrowed;
            shares[place] = borrowed;
        }
        for (int place = shares.length - 2; place >= 0; place--) {
            shares[place] = means[MEANS * place + COUNT] > 0 ? shares[place] : shares[place + 1];
        }
        return shares;
    }

    private double share(int place) {
        double usual = merit(place, LONG_PRODUCT, longSteps, believed);
        double recent = merit(place, SHORT_PRODUCT, shortSteps, usual);
        return Math.max(0, Math.min(1, Math.min(usual, (recent - LEAST_RECENT) / (FULL_RECENT - LEAST_RECENT))));
    }

    private double merit(int place, int product, double memorySteps, double belief) {
        int at = MEANS * place;

        double weight =
                BELIEF * kept.at(place) * means[at + SQUARED_ERROR] / Math.min(memorySteps, means[at + COUNT]) + 1e-12;
        return (means[at + product] + weight * belief) / (means[at + product + 1] + weight);
    }
}
