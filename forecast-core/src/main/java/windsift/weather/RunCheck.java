package windsift.weather;

import windsift.learn.Averages;
import windsift.state.Memory;

/**
 * Holds back a source's runs that are in another unit. Knots, the nearest, make a run nearly twice as strong as the earlier ones were for the
 * same hours, from its first hours on. A storm that is newly expected leaves those as they were. Where none overlaps, only a run that is far stronger than any before can be told.
 */
final class RunCheck {
    private static final double MOST_RATIO = 1.5;
    private static final int LEAST_SHARED_HOURS = 12;

    private static final int FIRST_HOURS = 6;
    private static final double MOST_FIRST_RATIO = 1.2;

    /** After so many held runs in a row, their own level says more than an old run does. */
    private static final int TELLING_STREAK = 3;

    /** In m/s. It is added to both speeds of a ratio. */
    private static final double SLACK = 0.7;

    /** So many runs show what is usual. */
    private static final int TELLING_RUNS = 20;

    private static final int MEMORY_RUNS = 200;
    private static final double MOST_ABOVE_HIGHEST = 1.5;

    // Places in the stored state. Each speed is a run's mean, and the held runs are those since the last that was
    // believed.
    private static final int BELIEVED = 0;
    private static final int USUAL_SPEED = 1;
    private static final int HIGHEST_SPEED = 2;
    private static final int HELD = 3;
    private static final int HELD_SPEED = 4;

    private final double[] state;
    private final SourceRuns held;

    RunCheck(Memory memory, SourceRuns held) {
        state = memory.doubles("check", 5);
        this.held = held;
    }

    /** Judges the source's next run, and keeps it if it is held back. */
    boolean believes(long position, RunCurve run, SourceRuns believed, long now) {
        double speed = run.meanSpeed();
        if (isBad(run, speed, believed)) {
            Averages.update(state, HELD_SPEED, speed, ++state[HELD], MEMORY_RUNS);
            held.add(position, run, now);
            return false;
        }
        state[HELD] = 0;
        held.dropBefore(Long.MAX_VALUE);
        Averages.update(state, USUAL_SPEED, speed, ++state[BELIEVED], MEMORY_RUNS);
        state[HIGHEST_SPEED] = Math.max(state[HIGHEST_SPEED], speed);
        return true;
    }

    /** How many runs it has held back since the last that it believed. */
    int heldRuns() {
        return (int) state[HELD];
    }

    private boolean isBad(RunCurve run, double speed, SourceRuns believed) {
        double ratio = run.ratioTo(believed::at, LEAST_SHARED_HOURS, Integer.MAX_VALUE, SLACK);
        double first = run.ratioTo(believed::at, FIRST_HOURS, FIRST_HOURS, SLACK);
        if (isOff(ratio) && (ratio > 1 ? first : 1 / first) > MOST_FIRST_RATIO) {
            return true;
        }
        return state[BELIEVED] >= TELLING_RUNS
                && (Double.isNaN(ratio)
                        ? speed > MOST_ABOVE_HIGHEST * state[HIGHEST_SPEED] || continuesStreak(run, speed)
                        : state[HELD] >= TELLING_STREAK && continuesStreak(run, speed));
    }

    /** A source that stays in another unit outlasts its believed runs. One that returns disagrees with its held ones. */
    private boolean continuesStreak(RunCurve run, double speed) {
        double toHeld = run.ratioTo(held::at, LEAST_SHARED_HOURS, Integer.MAX_VALUE, SLACK);
        double ofStreak = (state[HELD] * state[HELD_SPEED] + speed) / (state[HELD] + 1);
        return !Double.isNaN(toHeld) && !isOff(toHeld) && isOff(ofStreak / state[USUAL_SPEED]);
    }

    private static boolean isOff(double ratio) {
        return ratio > MOST_RATIO || ratio < 1 / MOST_RATIO;
    }
}
