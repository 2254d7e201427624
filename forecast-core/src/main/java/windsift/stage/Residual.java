package windsift.stage;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import windsift.learn.Averages;
import windsift.learn.BlockRegression;
import windsift.learn.IssuedValues;
import windsift.learn.IssuedValues.Order;
import windsift.learn.KeptHorizons;
import windsift.learn.Merit;
import windsift.state.Memory;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Series;

/**
 * Learns what a target's forecast leaves, as one output of a regression, and adds it. Errors count relative to their usual size at
 * that level, so that neither storms nor the steep part of a power curve decide the weights alone.
 */
public final class Residual implements Stage {
    /** Neighbouring horizons want nearly the same weights. */
    private static final int ALL_HORIZONS_UNTIL = 6;

    /** An outcome counts as no further off than so many of the usual errors. */
    private static final double MOST_ERRORS = 4;

    private static final Merit.Belief DOUBT = new Merit.Belief(0, 10);

    // What is issued at each horizon.
    private static final int BASE = 0;
    private static final int CORRECTION = 1;

    private final KeptHorizons kept;
    private final BlockRegression regression;
    private final BooleanSupplier hasInputs;
    private final IssuedValues issued;
    private final double[] outcomeCounts;
    private final double[] squaredErrors;
    private final Merit merit;

    /**
     * Opens the stage. Beyond its reach, a forecast stays as it is.
     *
     * @param regression one from {@link #regressionUpTo}, with the same reach. The caller adds each row's inputs to it before this learns that row
     * @param hasInputs whether the newest origin has anything to correct a forecast by
     */
    public Residual(Series series, int reach, BlockRegression regression, BooleanSupplier hasInputs, Memory memory) {
        this.regression = regression;
        this.hasInputs = hasInputs;
        kept = horizonsUpTo(reach);
        issued = new IssuedValues(series, kept, 2, Order.BY_HORIZON, memory);
        outcomeCounts = memory.doubles("outcomes", kept.count());
        squaredErrors = memory.doubles("errors", kept.count());
        merit = new Merit(kept, DOUBT, memory, "corrections");
    }

    /** A regression that the residuals of all targets can share, up to some horizon. */
    public static BlockRegression regressionUpTo(int reach, Memory memory) {
        return new BlockRegression(memory, horizonsUpTo(reach).count(), reach);
    }

    /** The horizons that have a place in such a regression. */
    public static KeptHorizons horizonsUpTo(int reach) {
        return new KeptHorizons(reach, ALL_HORIZONS_UNTIL);
    }

    @Override
    public void learn(Observation newest) {
        issued.forEachOutcome(place -> {
            double base = issued.due(place, BASE);
            double left = (newest.value() - base) / newest.scale().slopeAt(base);
            double most = MOST_ERRORS
                    * Math.sqrt(Averages.update(
                            squaredErrors, place, left * left, outcomeCounts[place] + 1, Merit.MEMORY_STEPS));
            left = Math.max(-most, Math.min(most, left));
            merit.add(place, issued.due(place, CORRECTION), left);
            regression.learn(newest.target().code(), place, kept.at(place), left);
        });
    }

    @Override
    public Prediction forecast(Prediction before) {
        if (!hasInputs.getAsBoolean()) {
            issued.add(place -> new double[] {Double.NaN, 0});
            return before;
        }
        var full = new double[kept.count()];
        Arrays.setAll(full, place -> regression.predict(before.target().code(), place));
        double[] base = before.expected();
        issued.add(place -> new double[] {base[kept.at(place) - 1], full[place]});
        return before.expecting(i -> i >= kept.last()
                ? base[i]
                : before.scale().moved(base[i], kept.interpolate(i + 1, place -> merit.at(place) * full[place])));
    }
}
