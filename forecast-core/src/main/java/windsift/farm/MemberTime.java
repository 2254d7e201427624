package windsift.farm;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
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

    private final StepLength length;
    private long lastStep = NEVER;
    private long heardMillis = NEVER;

    /** The time between its last two reports. */
    private long paceMillis;

    // The steps in doubt lie between these two.
    private long leapFrom;
    private long leapTo;
    private long reportsInDoubt;

    MemberTime(StepLength length) {
        this.length = length;
    }

    /** The step of its newest report; {@link #NEVER} if it has made none. */
    long lastStep() {
        return lastStep;
    }

    long heardMillis() {
        return heardMillis;
    }

    void advance(long step, int periodSteps, long nowMillis) {
        boolean leaps = lastStep < step - Math.max(SHORT_LEAP_STEPS, periodSteps);
        if (leaps) {
            leapFrom = reportsInDoubt == 0 ? lastStep : leapFrom;
            leapTo = step;
        }
        boolean isInDoubt = (leaps || reportsInDoubt > 0)
                && step >= leapTo
                && step - leapTo < StepCloser.STEPS_TO_UNDO_LEAP
                && reportsInDoubt < MOST_REPORTS_IN_DOUBT
                && !isLive(step, nowMillis);
        reportsInDoubt = isInDoubt ? reportsInDoubt + 1 : 0;
        paceMillis = heardMillis == NEVER ? 0 : Math.min(stepMillis(), nowMillis - heardMillis);
        lastStep = step;
        heardMillis = nowMillis;
    }

    /** Whether no report of a step is still to come. */
    boolean hasPassed(long step) {
        return lastStep >= step && !(reportsInDoubt > 0 && step > leapFrom && step < leapTo);
    }

    /** When its next report would come at its latest pace. */
    long nextMillis() {
        return heardMillis == NEVER ? NEVER : heardMillis + paceMillis;
    }

    /** When it would report a later step, if nothing is wrong with it. */
    long dueMillis(long step) {
        if (heardMillis == NEVER) {
            return endOf(step);
        }
        if (isLive(lastStep, heardMillis)) {
            return heardMillis + endOf(step) - endOf(lastStep);
        }
        // A feed of the past may pause, and that must not let another member's leap through.
        return Math.max(endOf(step), step - lastStep > SHORT_LEAP_STEPS ? heardMillis + stepMillis() : nextMillis());
    }

    /** Whether a time is during a step or shortly after it. */
    boolean isLive(long step, long millis) {
        return millis >= endOf(step - 1) && millis <= endOf(step + 2);
    }

    void forgetHearing() {
        heardMillis = NEVER;
    }

    void clear() {
        lastStep = NEVER;
        heardMillis = NEVER;
        reportsInDoubt = 0;
    }

    void write(DataOutput out) throws IOException {
        for (long field : new long[] {lastStep, heardMillis, paceMillis, leapFrom, leapTo, reportsInDoubt}) {
            out.writeLong(field);
        }
    }

    void read(DataInput in, int format) throws IOException {
        lastStep = in.readLong();
        heardMillis = in.readLong();
        if (format > 2) {
            paceMillis = in.readLong();
            leapFrom = in.readLong();
            leapTo = in.readLong();
            reportsInDoubt = in.readLong();
        }
    }

    private long endOf(long step) {
        return length.startOf(step + 1).toEpochMilli();
    }

    private long stepMillis() {
        return length.nominal().toMillis();
    }
}
