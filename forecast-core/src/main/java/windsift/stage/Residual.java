package windsift.stage;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import windsift.learn.Correction;
import windsift.learn.KalmanRegression;
import windsift.learn.KalmanRegression.Prior;
import windsift.learn.KeptHorizons;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Series;
import windsift.targets.Target;

/**
 * Learns what a target's forecast leaves, as one output of a regression, and adds it. Errors count relative to their usual size at
 * that level, so that neither storms nor the steep part of a power curve decide the weights alone.
 */
public final class Residual implements Stage {
    /** Neighbouring horizons want nearly the same weights. */
    private static final int ALL_HORIZONS_UNTIL = 6;

    /** A weight remembers some 10,000 steps. */
    private static final double DRIFT = 1e-5;

    private final KeptHorizons kept;
    private final KalmanRegression regression;
    private final BooleanSupplier hasInputs;
    private final IntSupplier runReach;
    private final Correction correction;

    /**
     * Opens the stage. Beyond its reach, a forecast stays as it is.
     *
     * @param regression one from {@link #regressionUpTo}, with the same reach. The caller adds each row's inputs to it before this learns that row
     * @param believed see {@link Correction}
     * @param hasInputs whether the newest origin has anything to correct a forecast by
     * @param runReach gives the last horizon that weather runs cover. They leave far less to correct, so the same proposals have another merit there
     */
    public Residual(
            Series series,
            int reach,
            StepLength step,
            KalmanRegression regression,
            double believed,
            BooleanSupplier hasInputs,
            IntSupplier runReach,
            Memory memory) {
        this.runReach = runReach;
        this.regression = regression;
        this.hasInputs = hasInputs;
        kept = horizonsUpTo(reach);
        correction = new Correction(series, kept, 0, believed, step, memory);
    }

    /** A regression that the residuals of all targets can share, up to some horizon. A target's code names its output. */
    public static KalmanRegression regressionUpTo(int reach, List<Prior> priors, Memory memory) {
        return new KalmanRegression(memory, priors, Target.values().length, horizonsUpTo(reach));
    }

    /** The priors of some inputs of such a regression. */
    public static List<Prior> priors(int inputs, double penalty) {
        return Prior.ofPenalty(penalty, DRIFT).forInputs(inputs);
    }

    /** The horizons at which it learns. */
    public static KeptHorizons horizonsUpTo(int reach) {
        return new KeptHorizons(reach, ALL_HORIZONS_UNTIL);
    }

    @Override
    public void learn(Observation newest) {
        correction.learn(
                (horizon, base) -> (newest.value() - base) / newest.scale().slopeAt(base),
                (place, left) ->
                        regression.learn(kept.at(place), newest.target().code(), left));
    }

    @Override
    public Prediction forecast(Prediction before) {
        if (!hasInputs.getAsBoolean()) {
            correction.propose(place -> null);
            return before;
        }
        var full = new double[kept.count()];
        Arrays.setAll(
                full,
                place -> regression.predict(kept.at(place), before.target().code()));
        double[] base = before.expected();
        double[] shares =
                correction.propose(place -> new double[] {base[kept.at(place) - 1], full[place]}, runReach.getAsInt());
        return before.expecting(i -> i >= kept.last()
                ? base[i]
                : before.scale().moved(base[i], kept.interpolate(i + 1, place -> shares[place] * full[place])));
    }
}
