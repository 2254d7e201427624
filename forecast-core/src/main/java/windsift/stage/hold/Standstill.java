package windsift.stage.hold;

import windsift.learn.Averages;
import windsift.state.Memory;
import windsift.step.StepLength;

/** Tells a meter's stop from a calm. No anemometer says which it is, but in a calm the weather runs expect little. */
public final class Standstill {
    /** Below this share of the highest power, a plant stands still. */
    private static final double STILL = 0.005;

    /** The wind does not fall from this share of the highest power to nothing within one step. */
    private static final double LEAST_FALL = 0.3;

    /** It has stopped once it has missed the energy of so many hours at its highest power, or has stood for so many. */
    private static final double MOST_MISSED_HOURS = 3;

    private static final double LONGEST_CALM_HOURS = 72;

    /** Without runs, a plant that stands still is taken to miss this share of its mean power, since it may well be a calm. */
    private static final double SHARE_OF_MEAN = 0.35;

    // Places in the stored state.
    private static final int LAST_KW = 0;
    private static final int MISSED_HOURS = 1;
    private static final int HOURS = 2;
    private static final int MEAN_KW = 3;
    private static final int COUNT = 4;

    private final double stepsAnHour;
    private final double[] state;

    public Standstill(StepLength step, Memory memory) {
        stepsAnHour = step.stepsAnHour();
        state = memory.doubles("standstill", 5);
    }

    /**
     * Takes the next step's power, and says whether the plant has stopped.
     *
     * @param expectedKw what the runs say of that step; NaN if nothing
     */
    public boolean isStop(double kilowatts, double expectedKw, double highest) {
        boolean isStill = highest > 0 && kilowatts <= STILL * highest && stepsAnHour >= 1;
        boolean hasFallen = state[LAST_KW] >= LEAST_FALL * highest;
        double missedKw = Double.isNaN(expectedKw) ? SHARE_OF_MEAN * state[MEAN_KW] : expectedKw;
        double missed = hasFallen ? MOST_MISSED_HOURS : missedKw / highest / stepsAnHour;
        if (!Double.isNaN(kilowatts)) {
            Averages.update(state, MEAN_KW, kilowatts, ++state[COUNT], Averages.LONG * stepsAnHour);
        }
        state[MISSED_HOURS] = isStill ? state[MISSED_HOURS] + missed : 0;
        state[HOURS] = isStill ? state[HOURS] + 1 / stepsAnHour : 0;
        state[LAST_KW] = kilowatts;
        return state[MISSED_HOURS] >= MOST_MISSED_HOURS || state[HOURS] >= LONGEST_CALM_HOURS;
    }
}
