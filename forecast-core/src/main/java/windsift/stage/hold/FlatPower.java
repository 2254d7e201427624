package windsift.stage.hold;

import windsift.state.Memory;
import windsift.step.StepLength;

/**
 * Notices a power that no longer moves, which the wind never gives below the rated power. A plant that follows a setpoint
 * wavers a little or keeps to a round number. A meter whose link has failed repeats its last value to the digit.
 */
final class FlatPower {
    /** The steps of a plateau, and the least time that they must cover. */
    static final int PLATEAU_STEPS = 3;

    private static final int FROZEN_STEPS = 4;
    private static final double LEAST_HOURS = 0.5;

    /** A plateau stays within this share of the highest power. */
    private static final double WAVER = 0.003;

    /** And within this share of its level, since a light wind's power moves little too. */
    private static final double WAVER_OF_LEVEL = 0.015;

    // A flat power is the wind's doing outside these shares of the highest.
    private static final double NEAR_ZERO = 0.02;
    private static final double NEAR_RATED = 0.9;

    // Places in the stored state.
    private static final int LAST_KW = 0;
    private static final int EQUAL_STEPS = 1;
    private static final int LEVEL_KW = 2;
    private static final int FLAT_STEPS = 3;
    private static final int EARLIER_FROZEN_KW = 4;
    private static final int LEAST_CHANGE_KW = 5;

    private final double leastSteps;
    private final double[] state;

    FlatPower(StepLength step, Memory memory) {
        leastSteps = LEAST_HOURS * step.stepsAnHour();
        state = memory.doubles("flat", 6);
    }

    void advance(double kilowatts, double highest) {
        boolean isBetween = kilowatts > NEAR_ZERO * highest && kilowatts < NEAR_RATED * highest;
        if (kilowatts != state[LAST_KW] && isFrozen()) {
            state[EARLIER_FROZEN_KW] = state[LAST_KW];
        }
        state[EQUAL_STEPS] = !isBetween ? 0 : kilowatts == state[LAST_KW] ? state[EQUAL_STEPS] + 1 : 1;
        double change = Math.abs(kilowatts - state[LAST_KW]);
        if (change > 0 && (change < state[LEAST_CHANGE_KW] || state[LEAST_CHANGE_KW] == 0)) {
            state[LEAST_CHANGE_KW] = change;
        }
        state[LAST_KW] = kilowatts;
        if (!isAt(kilowatts, state[LEVEL_KW], highest)) {
            state[LEVEL_KW] = kilowatts;
            state[FLAT_STEPS] = 0;
        }
        state[FLAT_STEPS] = isBetween ? state[FLAT_STEPS] + 1 : 0;
    }

    static boolean isAt(double kilowatts, double levelKw, double highest) {
        return Math.abs(kilowatts - levelKw) <= Math.min(WAVER * highest, WAVER_OF_LEVEL * levelKw);
    }

    boolean isPlateau() {
        return state[FLAT_STEPS] >= Math.max(PLATEAU_STEPS, leastSteps);
    }

    /** A value that comes back on another occasion is a setpoint, however odd. */
    boolean isFrozen() {
        return state[EQUAL_STEPS] >= Math.max(FROZEN_STEPS, leastSteps)
                && !isRound(state[LAST_KW])
                && state[LAST_KW] != state[EARLIER_FROZEN_KW];
    }

    /** Whether it has two digits, or a third that is a 5, as far as the meter can show that. */
    private boolean isRound(double kilowatts) {
        double unit = StrictMath.pow(10, Math.floor(StrictMath.log10(kilowatts)) - 1) / 2;
        return Math.abs(Math.IEEEremainder(kilowatts, unit)) <= state[LEAST_CHANGE_KW] / 2 + 1e-6 * kilowatts;
    }
}
