package windsift.stage.link;

import windsift.state.Memory;
import windsift.targets.Scale;

/** The least and the most power that a plant has lately given, in kW, and its capacity. A lone value far outside them is not believed. */
public final class PowerRange {
    /** An extreme is kept for between one and two times so many steps, which is half a year of ten-minute steps. */
    private static final int EPOCH_STEPS = 26_000;
    /** A plant that has been seen only in a light wind can truly leap, so the bound is wider until so many steps have passed. */
    private static final int EARLY_STEPS = 500;

    private static final double EARLY_LEAP = 10;
    private static final double LEAP = 2;

    /** A plant that stands still draws no more than this share of its highest power. */
    private static final double MOST_OWN_USE = 0.1;

    // The readings contradict a capacity if their highest is above this multiple of it, or after some steps below this
    // share.
    private static final double MOST_OF_CAPACITY = 1.5;
    private static final double LEAST_OF_CAPACITY = 0.005;
    private static final int STEPS_TO_CONTRADICT = 100;

    // Places in the stored state.
    private static final int COUNT = 0;
    private static final int LOWEST = 1;
    private static final int HIGHEST = 2;
    private static final int EARLIER_LOWEST = 3;
    private static final int EARLIER_HIGHEST = 4;
    private static final int LAST_BELIEVED = 5;
    private static final int DOUBTED = 6;

    private final double[] state;
    private final double[] capacity;

    public PowerRange(Memory memory) {
        state = memory.doubles("range", 7);
        capacity = memory.doubles("capacity", 1);
    }

    /** Whether a capacity cannot be that of a plant whose highest power in so many steps is known, as when it is given in MW or in W. */
    public static boolean contradicts(double highestKw, double steps, double capacityKw) {
        return highestKw > MOST_OF_CAPACITY * capacityKw
                || (steps >= STEPS_TO_CONTRADICT && highestKw > 0 && highestKw < LEAST_OF_CAPACITY * capacityKw);
    }

    /** Takes the capacity that is stated, or NaN, and says whether that is news. */
    public boolean rate(double capacityKw) {
        double before = capacity[0];
        capacity[0] = Double.isNaN(capacityKw) ? 0 : capacityKw;
        return capacity[0] != before;
    }

    /** Whether one is stated that the readings do not contradict. */
    public boolean hasCapacity() {
        return capacity[0] > 0 && !contradicts(highest(), state[COUNT], capacity[0]);
    }

    /** Takes the next measurement, and says whether it is believed. One outside the range is if the one before was outside too, and differs. */
    public boolean admit(double kilowatts) {

        // A full register repeats itself exactly, and a plant that has grown does not.
        if (isOutside(kilowatts) && (state[DOUBTED] == 0 || state[DOUBTED] == kilowatts)) {
            state[DOUBTED] = kilowatts;
            return false;
        }
        if (++state[COUNT] % EPOCH_STEPS == 0) {
            state[EARLIER_LOWEST] = state[LOWEST];
            state[EARLIER_HIGHEST] = state[HIGHEST];
            state[LOWEST] = 0;
            state[HIGHEST] = 0;
        }
        state[LOWEST] = Math.min(state[LOWEST], kilowatts);
        state[HIGHEST] = Math.max(state[HIGHEST], kilowatts);
        state[LAST_BELIEVED] = kilowatts;
        state[DOUBTED] = 0;
        return true;
    }

    /** Takes in what is known of the same plant from elsewhere. */
    public void widenTo(Scale known) {
        state[LOWEST] = Math.min(state[LOWEST], known.lowest());
        state[HIGHEST] = Math.max(state[HIGHEST], known.highest());
    }

    boolean isOutside(double kilowatts) {
        if (highest() <= 0 || (hasCapacity() && kilowatts >= 0 && kilowatts <= capacity[0])) {
            return false;
        }
        return state[COUNT] < EARLY_STEPS
                ? Math.abs(kilowatts) > EARLY_LEAP * highest()
                : kilowatts > LEAP * highest() || kilowatts < Math.min(LEAP * lowest(), -MOST_OWN_USE * highest());
    }

    public double lastBelieved() {
        return state[LAST_BELIEVED];
    }

    public double lowest() {
        return Math.min(state[LOWEST], state[EARLIER_LOWEST]);
    }

    public double highest() {
        return Math.max(state[HIGHEST], state[EARLIER_HIGHEST]);
    }

    public Scale scale() {
        return Scale.ofPower(lowest(), hasCapacity() ? capacity[0] : highest());
    }
}
