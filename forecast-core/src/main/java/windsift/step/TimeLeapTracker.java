package windsift.step;

import windsift.state.Memory;

/**
 * Remembers a sensor's last long leap in time, so that it can be undone if the clock turns out to have been wrong.
 * Otherwise two bad stamps in a row would make every good reading late until time caught up with them.
 */
final class TimeLeapTracker {
    /** A leap is long when it advances by more steps than this. It can be undone for this many steps after it. */
    static final int LONG_LEAP_STEPS = 12;

    // Places in the stored state.
    private static final int FROM_STEP = 0; // the newest step before the leap
    private static final int LANDING_STEP = 1; // the first step after it
    private static final int EARLIER_READINGS = 2; // consecutive readings for steps that it skipped
    private static final int LAST_EARLIER_STEP = 3; // the step of the last of those
    private static final int CHAINED_LEAPS = 4; // further leaps that were merged into it

    private static final int MOST_CHAINED_LEAPS = 4;

    private final long[] state;
    /** The steps that were published under a clock that was or may have been wrong. */
    private final StepRanges published;

    TimeLeapTracker(Memory memory) {
        state = memory.longs("leap", 5);
        published = new StepRanges(memory.longs("leap.published", StepRanges.LENGTH));
    }

    /**
     * Notes that the sensor's time has moved on. The first reading leaps from {@code Long.MIN_VALUE}.
     *
     * @param intoFuture whether it has moved past the wall clock, which makes even a short leap doubtful
     */
    void onTimeAdvanced(long fromStep, long toStep, boolean intoFuture) {
        if (fromStep > state[LANDING_STEP] + LONG_LEAP_STEPS) {
            // The last leap stands, so the sensor's time will not go back from here.
            published.dropBefore(fromStep);
        }
        if (fromStep >= toStep - (intoFuture ? 2 : LONG_LEAP_STEPS)) {
            return;
        }
        // A few leaps in quick succession are undone as one.
        boolean chained = fromStep != Long.MIN_VALUE
                && state[FROM_STEP] != Long.MIN_VALUE
                && fromStep - state[LANDING_STEP] < LONG_LEAP_STEPS
                && state[CHAINED_LEAPS] < MOST_CHAINED_LEAPS;
        if (chained) {
            published.add(state[LANDING_STEP], fromStep + 1);
        }
        state[FROM_STEP] = chained ? state[FROM_STEP] : fromStep;
        state[CHAINED_LEAPS] = chained ? state[CHAINED_LEAPS] + 1 : 0;
        state[LANDING_STEP] = toStep;
    }

    /**
     * Notes a reading that was admitted. If it came out of order and lies before the step where the leap landed, its
     * step becomes the landing step.
     */
    void onReadingAdmitted(long step) {
        state[EARLIER_READINGS] = 0;
        if (step > state[FROM_STEP]) {
            state[LANDING_STEP] = Math.min(state[LANDING_STEP], step);
        }
    }

    /**
     * Whether a reading for a step that the last leap skipped shows that the leap was wrong. It does if it continues
     * the sensor's time from before the leap, or if such readings have come in time order and are as many as the steps
     * since the leap. The reading is counted towards that number.
     *
     * @param inFuture whether the sensor's time is past the wall clock
     */
    boolean isDisprovedBy(long step, long newestStep, boolean inFuture) {
        long stepsSince = newestStep - state[LANDING_STEP] + 1;
        if (stepsSince > LONG_LEAP_STEPS
                || step <= state[FROM_STEP]
                || step >= state[LANDING_STEP] - (inFuture ? 0 : LONG_LEAP_STEPS)
                || wasPublished(step)) {
            return false;
        }
        state[EARLIER_READINGS] =
                state[EARLIER_READINGS] > 0 && step >= state[LAST_EARLIER_STEP] ? state[EARLIER_READINGS] + 1 : 1;
        state[LAST_EARLIER_STEP] = step;
        return step - stepsSince - state[CHAINED_LEAPS] - 1 <= state[FROM_STEP]
                || state[EARLIER_READINGS] >= stepsSince;
    }

    /** Goes back to an earlier step, and remembers the steps since the leap so that they are not published twice. */
    void undo(long newestStep, long toStep) {
        published.add(state[LANDING_STEP], newestStep + 1);
        state[LANDING_STEP] = toStep;
        state[EARLIER_READINGS] = 0;
        state[CHAINED_LEAPS] = MOST_CHAINED_LEAPS;
    }

    boolean wasPublished(long step) {
        return published.contains(step);
    }
}
