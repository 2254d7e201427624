package windsift.farm;

import java.util.Arrays;
import windsift.forecast.Report;
import windsift.pipeline.Output;
import windsift.state.Memory;

/** How much power a member usually gives, relative to the mean of the members that report with it. */
final class Share {
    private static final int MEMORY_STEPS = 1000;

    /** Keeps the ratio near 1 while nothing has been produced. */
    private static final double LEAST_KILOWATTS = 1e-3;

    // Places in the stored state.
    private static final int COUNT = 0;
    private static final int OWN_MEAN = 1;
    private static final int FARM_MEAN = 2;
    private static final int LOWEST = 3;
    private static final int HIGHEST = 4;
    private static final int IS_KNOWN = 5;
    private static final int GIVES_POWER = 6;

    private final float[] state;

    Share(Memory memory) {
        state = memory.floats("share", 7);
    }

    /** Notes what its latest report says of it, if that has a forecast. */
    void describe(Report report) {
        if (report.predictions().isEmpty() && !report.isTotal()) {
            return;
        }
        Output output = report.output();
        state[IS_KNOWN] = 1;
        state[GIVES_POWER] = output == null ? 0 : 1;
        state[LOWEST] = output == null ? 0 : output.lowest();
        state[HIGHEST] = output == null ? 0 : output.highest();
    }

    void learn(double kilowatts, double meanOfMembers) {
        state[COUNT] = Math.min(MEMORY_STEPS, state[COUNT] + 1);
        state[OWN_MEAN] += (float) ((Math.max(0, kilowatts) - state[OWN_MEAN]) / state[COUNT]);
        state[FARM_MEAN] += (float) ((Math.max(0, meanOfMembers) - state[FARM_MEAN]) / state[COUNT]);
    }

    /** Whether it has had a forecast. */
    boolean isKnown() {
        return state[IS_KNOWN] != 0;
    }

    boolean givesPower() {
        return state[GIVES_POWER] != 0;
    }

    /** 1 for an average member. */
    double weight() {
        return (state[OWN_MEAN] + LEAST_KILOWATTS) / (state[FARM_MEAN] + LEAST_KILOWATTS);
    }

    float lowest() {
        return state[LOWEST];
    }

    float highest() {
        return state[HIGHEST];
    }

    /** Takes it out of the total until its next forecast. */
    void rest() {
        state[IS_KNOWN] = 0;
    }

    void clear() {
        Arrays.fill(state, 0);
    }
}
