package windsift.stage.link;

import windsift.learn.Averages;
import windsift.state.Memory;

/**
 * Tells a power curve that has moved down, as after an anemometer was replaced, from a stop or a curtailment. Both give steps whose power is far below the
 * learned curve, but only in the first does the power still rise and fall with the wind.
 */
final class ShortfallCheck {
    private static final int MEMORY_STEPS = 48;
    private static final int LEAST_STEPS = 24;

    /** By how much the power must move, for each kW that the curve does, to count as following the wind. */
    private static final double LEAST_SLOPE = 0.5;

    // Places in the stored state.
    private static final int WAS_SHORT = 0;
    private static final int LAST_KW = 1;
    private static final int LAST_CURVE_KW = 2;
    private static final int COUNT = 3;
    private static final int PRODUCT = 4;
    private static final int SQUARE = 5;

    private final double[] state;

    ShortfallCheck(Memory memory) {
        state = memory.doubles("shortfall", 6);
    }

    /** Takes the next step, and says whether a stop or a curtailment explains its shortfall. */
    boolean isHold(boolean fallsShort, double kilowatts, double curveKw) {
        boolean followsWind = false;
        if (fallsShort && state[WAS_SHORT] != 0) {
            double change = kilowatts - state[LAST_KW];
            double curveChange = curveKw - state[LAST_CURVE_KW];
            double count = ++state[COUNT];
            double product = Averages.update(state, PRODUCT, change * curveChange, count, MEMORY_STEPS);
            double square = Averages.update(state, SQUARE, curveChange * curveChange, count, MEMORY_STEPS);
            // This step must follow too, so that a real hold is not learned from for the sake of an earlier shift.
            followsWind = count >= LEAST_STEPS
                    && product > LEAST_SLOPE * square
                    && change * curveChange > LEAST_SLOPE * curveChange * curveChange;
        }
        state[WAS_SHORT] = fallsShort ? 1 : 0;
        state[LAST_KW] = fallsShort ? kilowatts : 0;
        state[LAST_CURVE_KW] = curveKw;
        return fallsShort && !followsWind;
    }
}
