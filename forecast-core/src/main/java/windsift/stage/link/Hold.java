package windsift.stage.link;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.Prediction;
import windsift.targets.Slices;

/**
 * A stop or a curtailment that is under way: the most that the turbine may give, and how likely that is to last. One that has
 * lasted for some time is taken to be as likely as not to last as long again.
 */
final class Hold implements Stage {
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

    @Override
    public Prediction forecast(Prediction available) {
        return isOn()
                ? available.heldBack(IntStream.rangeClosed(1, available.horizons())
                        .mapToObj(horizon -> limited(available, horizon))
                        .toList())
                : available;
    }

    private Distribution limited(Prediction available, int horizon) {
        Distribution free = available.distributions().get(horizon - 1);
        double limit = available.scale().clamp(state[LIMIT_KW]);
        double age = state[STEPS_SEEN] + 1;
        int held = (int) Math.round(Slices.COUNT * age / (age + horizon + state[STEPS_UNSEEN]));
        return new Slices(DoubleStream.concat(
                        Arrays.stream(free.slices(held)).map(kilowatts -> Math.min(kilowatts, limit)),
                        Arrays.stream(free.slices(Slices.COUNT - held)))
                .toArray());
    }
}
