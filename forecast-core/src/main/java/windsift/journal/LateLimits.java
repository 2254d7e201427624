package windsift.journal;

import java.util.Arrays;
import windsift.plant.Allowance;
import windsift.plant.Limit;
import windsift.state.Memory;
import windsift.step.StepLength;

/**
 * Decides when a model must learn again because limits were reported after the steps that they held back. That takes seconds, so
 * it is done only for limits that held back many steps, and not again soon. The others wait for the next rebuild.
 */
final class LateLimits {
    private static final int LEAST_HELD_STEPS = 12;
    private static final int STEPS_BETWEEN_REBUILDS = 2048;

    private static final String NAME = "late";

    /** Several may be due, since a model can be far behind its steps. */
    private static final int MOST_DUE = 8;

    private final Memory memory;

    LateLimits(Memory memory) {
        this.memory = memory;
    }

    /**
     * Takes a limit that has come as a step closes.
     *
     * @param share the id's share of that limit's farm, or 1
     * @param capacityKw the id's, or NaN
     */
    void judge(KnownLimit known, double share, double capacityKw, Archive archive, StepLength length) {
        Limit limit = known.limit();
        long first = Math.max(length.indexOf(limit.from()), known.cameStep() - Rebuild.MOST_STEPS);
        long until = Math.min(length.indexOf(limit.to()), known.cameStep());
        double maxKw = share * limit.maxKw();
        if (first > until - LEAST_HELD_STEPS || maxKw == Limit.LIFTED || Allowance.isAtCap(maxKw, capacityKw)) {
            return;
        }
        long held = archive.stepsFrom(first)
                .takeWhile(entry -> entry.index() < until)
                .map(entry -> entry.step().powerKw())
                .filter(kilowatts -> (limit.kind() == Limit.Kind.CAP && maxKw > 0)
                        ? Allowance.isAtCap(kilowatts, maxKw)
                        : !kilowatts.isNaN())
                .limit(LEAST_HELD_STEPS)
                .count();
        if (held == LEAST_HELD_STEPS) {
            schedule(known.cameStep());
        }
    }

    /** Whether a model that knew the limits up to one step must learn again before it forecasts from another. */
    boolean isDue(long knownStep, long step) {
        return memory.has(NAME)
                && Arrays.stream(memory.longs(NAME, MOST_DUE)).anyMatch(due -> due > knownStep && due <= step);
    }

    private void schedule(long step) {
        boolean isFirst = !memory.has(NAME);
        long[] due = memory.longs(NAME, MOST_DUE);
        if (isFirst) {
            Arrays.fill(due, step);
        } else if (due[0] < step) {
            System.arraycopy(due, 0, due, 1, MOST_DUE - 1);
            due[0] = Math.max(step, due[1] + STEPS_BETWEEN_REBUILDS);
        }
    }
}
