package windsift.stage;

import windsift.learn.Averages;
import windsift.learn.BlockRegression;
import windsift.learn.IssuedValues;
import windsift.learn.KeptHorizons;
import windsift.state.Memory;
import windsift.targets.Scale;
import windsift.targets.Series;
import windsift.targets.Target;

/**
 * Learns what a target's forecast leaves, as one output of a regression, and adds it. Errors count relative to their usual
 * size at that level, so that neither storms nor the steep part of a power curve decide the weights alone.
 */
public final class Residual {
    /** Neighbouring horizons want nearly the same weights. */
    private static final int ALL_HORIZONS_UNTIL = 6;

    private static final int MEMORY_STEPS = 4000;
    /** An outcome counts as no further off than so many of the usual errors. */
    private static final double MOST_ERRORS = 4;
    /** The doubt about a correction's merit weighs as much as so many outcomes. */
    private static final int DOUBT_OUTCOMES = 10;

    // What is issued at each horizon.
    private static final int BASE = 0;
    private static final int CORRECTION = 1;

    private final Series series;
    private final KeptHorizons kept;
    private final BlockRegression regression;
    private final int output;
    private final IssuedValues issued;
    private final double[] outcomeCounts;
    private final double[] squaredErrors;
    private final double[] products;
    private final double[] squaredCorrections;

    /** The regression is one from {@link #regressionUpTo}, with the same reach. */
    public Residual(Series series, int reach, BlockRegression regression, Target target, Memory memory) {
        this.series = series;
        this.regression = regression;
        kept = horizonsUpTo(reach);
        output = target.code();
        issued = new IssuedValues(memory, kept, 2);
        outcomeCounts = memory.doubles("outcomes", kept.count());
        squaredErrors = memory.doubles("errors", kept.count());
        products = memory.doubles("products", kept.count());
        squaredCorrections = memory.doubles("corrections", kept.count());
    }

    /** A regression that the residuals of all targets can share, up to some horizon. */
    public static BlockRegression regressionUpTo(int reach, Memory memory) {
        return new BlockRegression(memory, horizonsUpTo(reach).count(), reach);
    }

    /** The horizons that have a place in such a regression. */
    public static KeptHorizons horizonsUpTo(int reach) {
        return new KeptHorizons(reach, ALL_HORIZONS_UNTIL);
    }

    /**
     * Learns from the series' newest row, and returns the corrected forecast from it. The regression must have that row's origin.
     *
     * @param base by horizon from 1. It is returned as it is beyond the reach
     * @param isCorrected false if this origin has nothing to correct it by
     */
    public double[] advance(double[] base, Scale scale, boolean isCorrected) {
        double[] row = issued.newRow();
        var corrections = new double[kept.count()];
        for (int place = 0; place < kept.count(); place++) {
            learn(place, scale);
            double correction = isCorrected ? regression.predict(output, place) : 0;
            row[issued.columnOf(place, BASE)] = isCorrected ? base[kept.at(place) - 1] : Double.NaN;
            row[issued.columnOf(place, CORRECTION)] = correction;
            corrections[place] = merit(place) * correction;
        }
        issued.add(row);
        double[] corrected = base.clone();
        for (int i = 0; i < kept.last() && isCorrected; i++) {
            corrected[i] = scale.possible(
                    base[i] + scale.slopeAt(base[i]) * kept.interpolate(i + 1, place -> corrections[place]));
        }
        return corrected;
    }

    private void learn(int place, Scale scale) {
        int horizon = kept.at(place);
        if (!series.hasOutcome(series.now() - horizon, horizon) || Double.isNaN(issued.get(horizon, place, BASE))) {
            return;
        }
        double base = issued.get(horizon, place, BASE);
        double correction = issued.get(horizon, place, CORRECTION);
        double left = (series.value(series.now()) - base) / scale.slopeAt(base);
        double count = ++outcomeCounts[place];
        double most = MOST_ERRORS * Math.sqrt(Averages.update(squaredErrors, place, left * left, count, MEMORY_STEPS));
        left = Math.max(-most, Math.min(most, left));
        Averages.update(products, place, correction * left, count, MEMORY_STEPS);
        Averages.update(squaredCorrections, place, correction * correction, count, MEMORY_STEPS);
        regression.learn(output, place, horizon, left);
    }

    /** The factor that would have scaled the earlier corrections best, from 0 for noise to 1 for sound ones. */
    private double merit(int place) {
        double trust = outcomeCounts[place] / (outcomeCounts[place] + DOUBT_OUTCOMES * kept.at(place));
        return trust * Math.max(0, Math.min(1, products[place] / (squaredCorrections[place] + 1e-15)));
    }
}
