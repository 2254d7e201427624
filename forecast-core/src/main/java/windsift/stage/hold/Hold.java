package windsift.stage.hold;

import java.util.Arrays;
import java.util.stream.IntStream;
import windsift.learn.Averages;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Distribution;
import windsift.targets.Prediction;
import windsift.targets.Scale;
import windsift.targets.Slices;

/**
 * A stop or a curtailment that nobody announced: the most that the plant may give, and how likely that is at each horizon. One that has
 * lasted for some time is taken to be as likely as not to last as long again, unless a {@link Habit} says otherwise.
 */
final class Hold implements Stage {
    /** A power is still under the limit unless it exceeds it by this share of the highest power. */
    static final double TOLERANCE = 0.03;

    /** A hold cannot be seen in a wind too light to reach its limit. It is given up after so many times its own length. */
    private static final int PATIENCE = 4;

    /** A hold that is less likely than this at every horizon is left out. */
    private static final double LEAST_PROBABILITY = 0.02;

    private static final int WAVER_STEPS = 200;

    /** Its multiples fill the range from 0 to 1 evenly. */
    private static final double GOLDEN_SHARE = 0.618;

    // Places in the stored state.
    private static final int LIMIT_KW = 0;
    private static final int STEPS_SEEN = 1;
    private static final int STEPS_UNSEEN = 2;

    // Places in the stored record. The waver is the mean change of the power between two steps of a hold, as a share of
    // the highest.
    private static final int WAVER_COUNT = 0;
    private static final int WAVER = 1;
    private static final int STEPS_AGAINST_HABIT = 2;

    private final double stepsADay;
    private final double[] state;
    private final double[] record;
    private final Habit habit;
    private long step;

    Hold(StepLength length, Memory memory) {
        stepsADay = 24 * length.stepsAnHour();
        state = memory.doubles("hold", 3);
        record = memory.doubles("holds", 3);
        habit = new Habit(length, memory);
    }

    /** Takes a step that was evidently held at a level. So were some steps before it, which could not be told then. */
    void advanceHeld(long index, double levelKw, int earlierSteps, double highest) {
        step = index;
        if ((levelKw <= TOLERANCE * highest) != (state[LIMIT_KW] <= TOLERANCE * highest)) {
            // The age of a cap says nothing about that of a stop.
            end();
        }
        if (isOn() && state[STEPS_UNSEEN] == 0 && levelKw > TOLERANCE * highest) {
            Averages.update(
                    record,
                    WAVER,
                    Math.min(TOLERANCE, Math.abs(levelKw - state[LIMIT_KW]) / highest),
                    ++record[WAVER_COUNT],
                    WAVER_STEPS);
        }
        for (int back = isOn() ? 0 : earlierSteps; back >= 0; back--) {
            if (++state[STEPS_SEEN] <= stepsADay) {
                habit.learnHeld(index - back, levelKw, TOLERANCE * highest);
            }
        }
        state[LIMIT_KW] = levelKw;
        state[STEPS_UNSEEN] = 0;
        record[STEPS_AGAINST_HABIT] = 0;
    }

    /** Takes any other step's power, which is NaN if it is unknown. */
    void advance(long index, double kilowatts, double highest) {
        step = index;
        double margin = TOLERANCE * highest;
        boolean isAgainstHabit = habit.probabilityAt(index) > 0 && kilowatts > habit.levelAt(index) + margin;
        record[STEPS_AGAINST_HABIT] = isAgainstHabit ? record[STEPS_AGAINST_HABIT] + 1 : 0;
        habit.learnFree(index, kilowatts, margin);
        if (kilowatts > state[LIMIT_KW] + margin || ++state[STEPS_UNSEEN] > PATIENCE * state[STEPS_SEEN]) {
            end();
        }
    }

    void end() {
        Arrays.fill(state, 0);
    }

    boolean isOn() {
        return state[STEPS_SEEN] > 0;
    }

    double hours() {
        return 24 * state[STEPS_SEEN] / stepsADay;
    }

    double levelKw() {
        return state[LIMIT_KW];
    }

    /** Whether a power is at the level of the hold that is on, or of the one that is usual at a step. */
    boolean isAtKnownLevel(long index, double kilowatts, double highest) {
        return (isOn() && FlatPower.isAt(kilowatts, state[LIMIT_KW], highest)) || isUsual(index, kilowatts, highest);
    }

    /** Whether a hold at some level is the one that is usual at a step. */
    boolean isUsual(long index, double kilowatts, double highest) {
        return habit.probabilityAt(index) > 0 && FlatPower.isAt(kilowatts, habit.levelAt(index), highest);
    }

    @Override
    public Prediction forecast(Prediction available) {
        double margin = TOLERANCE * available.scale().highest();
        return IntStream.rangeClosed(1, available.horizons())
                        .allMatch(horizon -> probabilityAt(horizon, margin) < LEAST_PROBABILITY)
                ? available
                : available.heldBack(IntStream.rangeClosed(1, available.horizons())
                        .mapToObj(horizon ->
                                limited(available.distributions().get(horizon - 1), available.scale(), horizon))
                        .toList());
    }

    /** The same for any step after the last that was measured. A restored one has yet to hear which that was. */
    Distribution at(long last, long later, Distribution free, Scale scale) {
        step = last;
        int horizon = horizonOf(last, later);
        return probabilityAt(horizon, TOLERANCE * scale.highest()) < LEAST_PROBABILITY
                ? free
                : limited(free, scale, horizon);
    }

    /** The same with the present hold alone, which gives way to another forecast as it ends. */
    Distribution before(Distribution afterwards, long last, long later, Distribution free) {
        return Slices.either(
                afterwards,
                isOn() ? lastingAt(horizonOf(last, later)) : 0,
                count -> Arrays.stream(free.slices(count))
                        .map(kilowatts -> Math.min(kilowatts, levelKw()))
                        .toArray());
    }

    private static int horizonOf(long last, long later) {
        return (int) Math.max(1, Math.min(Integer.MAX_VALUE, later - last));
    }

    /** The habit's probability, and the part of the present departure from the habit that lasts. */
    private double probabilityAt(int horizon, double marginKw) {
        boolean mayBeUsual = state[STEPS_SEEN] < stepsADay && habit.isLike(step, state[LIMIT_KW], marginKw);
        double usual = !isOn() || mayBeUsual ? habit.probabilityAt(step) : 0;
        return Math.max(
                0, Math.min(1, habit.probabilityAt(step + horizon) + lastingAt(horizon) * ((isOn() ? 1 : 0) - usual)));
    }

    private double lastingAt(int horizon) {
        double age = isOn() ? state[STEPS_SEEN] + 1 : record[STEPS_AGAINST_HABIT];
        return age / (age + horizon + state[STEPS_UNSEEN]);
    }

    /** As far as the present hold lasts, it keeps its level. Otherwise the habit's counts. */
    private Distribution limited(Distribution free, Scale scale, int horizon) {
        double marginKw = TOLERANCE * scale.highest();
        double probability = probabilityAt(horizon, marginKw);
        double ofPresent = isOn() ? Math.min(1, lastingAt(horizon) / probability) : 0;
        return Slices.either(free, probability, count -> {
            double[] values = free.slices(count);
            for (int i = 0; i < count; i++) {
                // The levels come in an order that has nothing to do with the wind's.
                double level = i * GOLDEN_SHARE % 1 < ofPresent ? state[LIMIT_KW] : habit.levelAt(step + horizon);
                double waver = level > marginKw ? record[WAVER] * scale.highest() * (i * 3 % 5 - 2) : 0;
                values[i] = Math.min(values[i], scale.clamp(level + waver));
            }
            return values;
        });
    }
}
