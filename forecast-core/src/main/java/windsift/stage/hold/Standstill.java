package windsift.stage.hold;

import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Prediction;

/** Tells a meter's stop from a calm. No anemometer says which it is, but in a calm the forecast soon expects little. */
public final class Standstill {
    /** Below this share of the highest power, a plant stands still. */
    private static final double STILL = 0.005;

    /** The wind does not fall from this share of the highest power to nothing within one step. */
    private static final double LEAST_FALL = 0.3;

    /** It has stopped once it has missed the energy of so many hours at its highest power, or has stood for so many. */
    private static final double MOST_MISSED_HOURS = 3;

    private static final double LONGEST_CALM_HOURS = 72;

    /** What it would give is taken from this far ahead, where its present power says little. */
    private static final double LEAD_HOURS = 6;

    // Places in the stored state.
    private static final int LAST_KW = 0;
    private static final int MISSED_HOURS = 1;
    private static final int HOURS = 2;
    private static final int EXPECTED_KW = 3;

    private final double stepsAnHour;
    private final double[] state;

    public Standstill(StepLength step, Memory memory) {
        stepsAnHour = step.stepsAnHour();
        state = memory.doubles("standstill", 4);
    }

    /** Takes the next step's power, and says whether the plant has stopped. */
    public boolean isStop(double kilowatts, double highest) {
        boolean isStill = highest > 0 && kilowatts <= STILL * highest && stepsAnHour >= 1;
        boolean hasFallen = state[LAST_KW] >= LEAST_FALL * highest;
        double missed = hasFallen ? MOST_MISSED_HOURS : state[EXPECTED_KW] / highest / stepsAnHour;
        state[MISSED_HOURS] = isStill ? state[MISSED_HOURS] + missed : 0;
        state[HOURS] = isStill ? state[HOURS] + 1 / stepsAnHour : 0;
        state[LAST_KW] = kilowatts;
        return state[MISSED_HOURS] >= MOST_MISSED_HOURS || state[HOURS] >= LONGEST_CALM_HOURS;
    }

    /** Takes the forecast from that step of what the wind would give. */
    public void expect(Prediction available) {
        state[EXPECTED_KW] =
                available.expected()[(int) Math.max(1, Math.min(available.horizons(), LEAD_HOURS * stepsAnHour)) - 1];
    }
}
