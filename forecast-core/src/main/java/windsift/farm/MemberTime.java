package windsift.farm;

import windsift.state.Memory;
import windsift.step.StepCloser;
import windsift.step.StepLength;

/**
 * How far a member has got, and when its next report can be expected. Times are wall-clock epoch milliseconds.
 *
 * <p>A report that skips steps may follow an outage, or come from a wrong clock. Unless it is live, the skipped steps stay in
 * doubt for as long as the sensor's time can still go back to them.
 */
final class MemberTime {
    static final long NEVER = Long.MIN_VALUE;

    /** A sensor's time does not go back from a leap of so few steps. */
    private static final int SHORT_LEAP_STEPS = 2;

    /** Ends the doubt about a member that has one gap after another. */
    private static final int MOST_REPORTS_IN_DOUBT = 64;

    // Places in the stored state. The pace is the time between its last two reports. The steps in doubt lie within the
    // leap.
    private static final int LAST_STEP = 0;
    private static final int HEARD_MILLIS = 1;
    private static final int PACE_MILLIS = 2;
    private static final int LEAP_FROM = 3;
    private static final int LEAP_TO = 4;
    private static final int REPORTS_IN_DOUBT = 5;

    private final StepLength length;
    private final long[] state;

    MemberTime(StepLength length, Memory memory) {
        this.length = length;
        boolean isNew = !memory.has("time");
        state = memory.longs("time", 6);
        if (isNew) {
            clear();
        }
    }

    /** The step of its newest report; {@link #NEVER} if it has made none. */
    long lastStep() {
        return state[LAST_STEP];
    }

    long heardMillis() {
        return state[HEARD_MILLIS];
    }

    void advance(long step, int periodSteps, long nowMillis) {
        boolean leaps = state[LAST_STEP] < step - Math.max(SHORT_LEAP_STEPS, periodSteps);
        if (leaps) {
            state[LEAP_FROM] = state[REPORTS_IN_DOUBT] == 0 ? state[LAST_STEP] : state[LEAP_FROM];
            state[LEAP_TO] = step;
        }
        boolean isInDoubt = (leaps || state[REPORTS_IN_DOUBT] > 0)
                && step >= state[LEAP_TO]
                && step - state[LEAP_TO] < StepCloser.STEPS_TO_UNDO_LEAP
                && state[REPORTS_IN_DOUBT] < MOST_REPORTS_IN_DOUBT
                && !isLive(step, nowMillis);
        state[REPORTS_IN_DOUBT] = isInDoubt ? state[REPORTS_IN_DOUBT] + 1 : 0;
        state[PACE_MILLIS] = state[HEARD_MILLIS] == NEVER ? 0 : Math.min(stepMillis(), nowMillis - state[HEARD_MILLIS]);
        state[LAST_STEP] = step;
        state[HEARD_MILLIS] = nowMillis;
    }

    /** Whether no report of a step is still to come. */
    boolean hasPassed(long step) {
        return state[LAST_STEP] >= step
                && !(state[REPORTS_IN_DOUBT] > 0 && step > state[LEAP_FROM] && step < state[LEAP_TO]);
    }

    /** When its next report would come at its latest pace. */
    long nextMillis() {
        return state[HEARD_MILLIS] == NEVER ? NEVER : state[HEARD_MILLIS] + state[PACE_MILLIS];
    }

    /** When it would report a later step, if nothing is wrong with it. */
    long dueMillis(long step) {
        if (state[HEARD_MILLIS] == NEVER) {
            return endOf(step);
        }
        if (isLive(state[LAST_STEP], state[HEARD_MILLIS])) {
            return state[HEARD_MILLIS] + endOf(step) - endOf(state[LAST_STEP]);
        }
        // A feed of the past may pause, and that must not let another member's leap through.
        return Math.max(
                endOf(step),
                step - state[LAST_STEP] > SHORT_LEAP_STEPS ? state[HEARD_MILLIS] + stepMillis() : nextMillis());
    }

    /** Whether a time is during a step or shortly after it. */
    boolean isLive(long step, long millis) {
        return millis >= endOf(step - 1) && millis <= endOf(step + 2);
    }

    void forgetHearing() {
        state[HEARD_MILLIS] = NEVER;
    }

    void clear() {
        state[LAST_STEP] = NEVER;
        state[HEARD_MILLIS] = NEVER;
        state[REPORTS_IN_DOUBT] = 0;
    }

    private long endOf(long step) {
        return length.startOf(step + 1).toEpochMilli();
    }

    private long stepMillis() {
        return length.nominal().toMillis();
    }
}
