package windsift.farm;

import windsift.learn.Averages;
import windsift.state.Memory;

/**
 * How a member's power compares with the sum of all the others'. For a farm's grid meter that is the share which is left after the
 * losses. A meter that follows that sum closely is such a one under another name.
 */
final class GridShare {
    private static final int MEMORY_STEPS = 1000;

    /** A short memory lets a meter that has only seemed to be the sum go back to being a part. */
    private static final int RECENT_STEPS = 24;

    // A grid meter gives between these shares of the sum, and departs from its usual share by no more than this.
    private static final double LEAST_SHARE = 0.85;
    private static final double MOST_SHARE = 1.05;
    private static final double MOST_DEPARTURE = 0.04;

    // Places in the stored state.
    private static final int COUNT = 0;
    private static final int OWN = 1;
    private static final int OTHERS = 2;
    private static final int DEPARTURE = 3;

    private static final String NAME = "grid";

    private final Memory memory;

    GridShare(Memory memory) {
        this.memory = memory;
    }

    /** Takes a step in which the others gave a telling part of what they can. */
    void learn(double kilowatts, double othersKw) {
        double[] state = memory.doubles(NAME, 4);
        double count = ++state[COUNT];
        Averages.update(state, OWN, kilowatts, count, MEMORY_STEPS);
        Averages.update(state, OTHERS, othersKw, count, MEMORY_STEPS);
        Averages.update(
                state,
                DEPARTURE,
                Math.min(4 * MOST_DEPARTURE, Math.abs(kilowatts / othersKw - share())),
                count,
                RECENT_STEPS);
    }

    /** 1 until it is known. */
    double share() {
        return memory.has(NAME) ? Math.max(0, memory.doubles(NAME, 4)[OWN] / memory.doubles(NAME, 4)[OTHERS]) : 1;
    }

    boolean isSumOfOthers() {
        return memory.has(NAME)
                && share() >= LEAST_SHARE
                && share() <= MOST_SHARE
                && memory.doubles(NAME, 4)[DEPARTURE] <= MOST_DEPARTURE;
    }

    void clear() {
        memory.remove(NAME);
    }
}
