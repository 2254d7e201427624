package windsift.stage.link;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.Scale;

/**
 * A stop or a curtailment that is under way: the most that the turbine may give, and how likely that is to last. One that has
 * lasted for some time is taken to be as likely as not to last as long again.
 */
final class Hold {
    /** A power is still under the limit unless it exceeds it by this share of the highest power. */
    private static final double TOLERANCE = 0.03;
    /** A hold cannot be seen in a wind too light to reach its limit. It is given up after so many times its own length. */
    private static final int PATIENCE = 4;

    // Places in the stored state.
    private static final int LIMIT_KW = 0;
    private static final int STEPS_SEEN = 1;
    private static final int STEPS_UNSEEN = 2;

    private final double[] state;

    Hold(Memory memory) {
        state = memory.doubles("hold", 3);
    }

    /** Takes a step's power, which is NaN if it is unknown, and whether it was evidently held back. */
    void advance(double kilowatts, boolean isEvident, double highest) {
        if (isEvident) {
            state[LIMIT_KW] = kilowatts;
            state[STEPS_SEEN]++;
            state[STEPS_UNSEEN] = 0;
        } else if (kilowatts > state[LIMIT_KW] + TOLERANCE * highest
                || ++state[STEPS_UNSEEN] > PATIENCE * state[STEPS_SEEN]) {
            end();
        }
    }

    void end() {
        Arrays.fill(state, 0);
    }

    boolean isOn() {
        return state[STEPS_SEEN] > 0;
    }

    /** So many equally likely powers at a horizon, given what the wind would allow. */
    double[] slices(Distribution available, Scale scale, int horizon, int count) {
        double limit = scale.clamp(state[LIMIT_KW]);
        double age = state[STEPS_SEEN] + 1;
        int held = (int) Math.round(count * age / (age + horizon + state[STEPS_UNSEEN]));
        return DoubleStream.concat(
                        Arrays.stream(available.slices(held)).map(kilowatts -> Math.min(kilowatts, limit)),
                        Arrays.stream(available.slices(count - held)))
                .toArray();
    }
}
