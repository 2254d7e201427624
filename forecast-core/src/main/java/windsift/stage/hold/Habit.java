package windsift.stage.hold;

import windsift.state.Memory;
import windsift.step.StepLength;

/** Learns the holds that come at the same time of each day, as for noise at night. One occasion, however long, makes no habit. */
final class Habit {
    private static final int MOST_SLOTS = 144;

    /** How much one day counts. */
    private static final double RATE = 0.2;

    // The shares of recent days between which the probability rises from 0 to 1.
    private static final double CHANCE = 0.3;
    private static final double CERTAIN = 0.9;

    private static final String NAME = "habit";

    private final StepLength length;
    private final Memory memory;
    private final int slots;
    private final double rate;

    /** For each slot of the day the share of days with a hold, and then for each its level. Empty before the first hold. */
    private float[] days;

    Habit(StepLength length, Memory memory) {
        this.length = length;
        this.memory = memory;
        double stepsADay = 24 * length.stepsAnHour();
        slots = (int) Math.max(1, Math.min(MOST_SLOTS, Math.round(stepsADay)));
        rate = slots == 1 ? 0 : RATE * slots / stepsADay;
        days = memory.has(NAME) ? memory.floats(NAME, 2 * slots) : new float[0];
    }

    /** A stop does not count towards a habit of caps, nor the other way round. The margin tells the two apart. */
    void learnHeld(long step, double levelKw, double marginKw) {
        days = memory.floats(NAME, 2 * slots);
        int slot = slotOf(step);
        if (isLike(step, levelKw, marginKw)) {
            days[slot] += (float) (rate * (1 - days[slot]));
        } else if (days[slot] > CHANCE) {
            days[slot] *= (float) (1 - rate);
            return;
        } else {
            days[slot] = (float) rate;
        }
        days[slots + slot] = (float) levelKw;
    }

    /** Whether the usual hold at a step and one at some level are both stops, or both caps. */
    boolean isLike(long step, double levelKw, double marginKw) {
        return (levelKw <= marginKw) == (levelAt(step) <= marginKw);
    }

    /** A power says that the usual hold did not come only if it is above that hold's level by a margin. */
    void learnFree(long step, double kilowatts, double marginKw) {
        if (days.length > 0 && kilowatts > levelAt(step) + marginKw) {
            int slot = slotOf(step);
            days[slot] = days[slot] < 1e-3 ? 0 : (float) (days[slot] * (1 - rate));
        }
    }

    double probabilityAt(long step) {
        return days.length == 0 ? 0 : Math.max(0, Math.min(1, (days[slotOf(step)] - CHANCE) / (CERTAIN - CHANCE)));
    }

    double levelAt(long step) {
        return days.length == 0 ? 0 : days[slots + slotOf(step)];
    }

    private int slotOf(long step) {
        return Math.floorMod((int) Math.floor(length.phaseOf(step) * slots + 1e-6), slots);
    }
}
