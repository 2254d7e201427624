package windsift.weather;

import windsift.learn.Averages;
import windsift.state.Memory;

/**
 * How well one source has followed the site, beside the mix of all sources in the same hours. That gives its weight in the mix, and the factor
 * that brings its speeds to the mix's level.
 */
final class SourceRecord {
    private static final int MEMORY_HOURS = 2000;

    /** Its first weight and factor count as much as so many hours. */
    private static final int BELIEF_HOURS = 24;

    /** A source that leaves a fifth more of the site's variance unexplained has half the weight. */
    private static final double SHARPNESS = 4;

    private static final double LEAST_UNEXPLAINED = 0.02;

    // Places in the stored state. Each of the three series has a mean, a variance, and its covariance with the site.
    private static final int SOURCE = 0;
    private static final int MIX = 3;
    private static final int SITE = 6;
    private static final int VARIANCE = 1;
    private static final int COVARIANCE = 2;
    private static final int COUNT = 9;
    private static final int FIRST_FACTOR = 10;
    private static final int FACTOR = 11;
    private static final int WEIGHT = 12;

    private final double[] state;

    SourceRecord(Memory memory) {
        state = memory.doubles("record", 13);
    }

    void start(double factor) {
        state[FIRST_FACTOR] = factor;
        state[FACTOR] = factor;
        state[WEIGHT] = 1;
    }

    /** Takes an hour's speeds, and what the site measured. Neither its weight nor its factor changes before it is {@link #settle settled}. */
    void learn(double speed, double mixed, double measured) {
        double count = ++state[COUNT];
        double ofSite = measured - Averages.update(state, SITE, measured, count, MEMORY_HOURS);
        Averages.update(state, SITE + VARIANCE, ofSite * ofSite, count, MEMORY_HOURS);
        learn(SOURCE, speed, ofSite);
        learn(MIX, mixed, ofSite);
    }

    private void learn(int series, double value, double ofSite) {
        double departure = value - Averages.update(state, series, value, state[COUNT], MEMORY_HOURS);
        Averages.update(state, series + VARIANCE, departure * departure, state[COUNT], MEMORY_HOURS);
        Averages.update(state, series + COVARIANCE, departure * ofSite, state[COUNT], MEMORY_HOURS);
    }

    /**
     * Works out its weight and its factor.
     *
     * @param bestCorrelation of any source. One that follows the site under half as well has no say, even where no other reaches
     */
    void settle(double bestCorrelation) {
        double trust = state[COUNT] / (state[COUNT] + BELIEF_HOURS);
        if (state[SOURCE] > 0) {
            state[FACTOR] = state[FIRST_FACTOR] + trust * (state[MIX] / state[SOURCE] - state[FIRST_FACTOR]);
        }
        state[WEIGHT] = state[COUNT] >= 2 * BELIEF_HOURS
                        && correlation() < bestCorrelation / 2
                        && correlation() < bestCorrelation
                ? 0
                : StrictMath.pow(unexplainedBy(MIX) / unexplainedBy(SOURCE), SHARPNESS * trust);
    }

    double weight() {
        return state[WEIGHT];
    }

    double factor() {
        return state[FACTOR];
    }

    /** With the site; -1 until a day has shown it. */
    double correlation() {
        return state[COUNT] < BELIEF_HOURS ? -1 : correlationOf(SOURCE);
    }

    private double correlationOf(int series) {
        return state[series + COVARIANCE] / Math.sqrt(state[series + VARIANCE] * state[SITE + VARIANCE] + 1e-12);
    }

    private double unexplainedBy(int series) {
        double correlation = Math.max(0, correlationOf(series));
        return Math.max(LEAST_UNEXPLAINED, 1 - correlation * correlation);
    }
}
