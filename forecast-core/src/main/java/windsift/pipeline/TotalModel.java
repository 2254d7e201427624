package windsift.pipeline;

import windsift.prior.PriorSettings;
import windsift.stage.Pipeline;
import windsift.state.Memory;
import windsift.targets.Prediction;

/** Puts a spread around a farm's summed forecast. */
public final class TotalModel {
    // Places in the stored state.
    private static final int LEARNED_STEPS = 0;
    private static final int LAST_STEP = 1;
    private static final int PRODUCERS = 2;

    private final long[] state;
    private final Pipeline pipeline;

    public TotalModel(PriorSettings settings, Memory memory) {
        state = memory.longs("progress", 3);
        pipeline = Stages.total(settings, memory);
    }

    /**
     * Learns from the next step's sum, and returns the forecast from it.
     *
     * @param producers stands for the members that the sum is of. When they change, earlier forecasts have no outcome
     */
    public Prediction advance(long step, Prediction sum, int producers) {
        long missing = step - state[LAST_STEP] - 1;
        boolean startsStretch = pipeline.series().now() < 0
                || missing < 0
                || missing >= sum.horizons()
                || state[PRODUCERS] != producers;
        for (long skipped = step - missing; skipped < step && !startsStretch; skipped++) {
            pipeline.skip(sum.target(), skipped, sum.horizons(), false);
        }
        state[LEARNED_STEPS] += Float.isNaN(sum.measured()) ? 0 : 1;
        state[LAST_STEP] = step;
        state[PRODUCERS] = producers;
        return pipeline.advance(sum.origin(step, startsStretch), sum);
    }

    /** How many steps it has taken, those of short gaps included. */
    public long rows() {
        return pipeline.series().now() + 1;
    }

    /** Of those, the ones with a known power. */
    public long learnedSteps() {
        return state[LEARNED_STEPS];
    }
}
