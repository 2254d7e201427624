package windsift.prior;

import java.time.Duration;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import windsift.learn.Averages;
import windsift.learn.IssuedValues;
import windsift.learn.IssuedValues.Order;
import windsift.learn.KeptHorizons;
import windsift.state.Memory;
import windsift.targets.Series;

/**
 * Applies one part of the prior to a young sensor's forecasts. The prior's weights fall to zero with age. They count less
 * before that where their corrections turn out not to help, as at a site that is unlike those they were trained on.
 */
public final class FadingCorrection {
    private static final String AGE = "age";

    /** The belief that the prior fits weighs as much as so many corrections of an error's size, one step ahead. */
    private static final double BELIEF = 8;

    // The prior was trained on sensors that measure nearly every step. It rests while they have lately measured less.
    private static final double LEAST_MEASURED_SHARE = 0.6;
    private static final int RECENT_STEPS = 48;

    // What is issued at each horizon. The base is NaN if there were no inputs.
    private static final int BASE = 0;
    private static final int CORRECTION = 1;

    private final PriorModel model;
    private final Series series;
    private final double stepsPerUnit; // the steps in one of the part's horizons and ages
    private final boolean needsMostSteps;
    private final double[] measuredShare;
    private final KeptHorizons kept;
    private final IssuedValues issued;
    private final long[] steps;
    private final double[] outcomeCounts;
    private final double[] squaredErrors;
    private final double[] products;
    private final double[] squaredCorrections;

    private FadingCorrection(
            PriorPart part, PriorModel model, Series series, int horizons, double stepsPerUnit, Memory memory) {
        this.model = model;
        this.series = series;
        this.stepsPerUnit = stepsPerUnit;
        kept = new KeptHorizons(horizons);
        issued = new IssuedValues(series, kept, 2, Order.BY_HORIZON, memory);
        needsMostSteps = !part.goesByHours();
        measuredShare = memory.doubles("measured", 1);
        steps = memory.longs(AGE, 1);
        outcomeCounts = memory.doubles("outcomes", kept.count());
        squaredErrors = memory.doubles("errors", kept.count());
        products = memory.doubles("products", kept.count());
        squaredCorrections = memory.doubles("corrections", kept.count());
    }

    /**
     * Opens a part for the forecasts of a series. Returns null if the prior does not cover the step, or has been outgrown.
     *
     * @param isNew whether what it corrects has yet to forecast. A model that was stored without a prior goes on without
     */
    public static @Nullable FadingCorrection open(
            PriorPart part, PriorSettings settings, Series series, Memory memory, boolean isNew) {
        Duration step = settings.step().nominal();

        boolean isByHours = part.goesByHours() && settings.hasPrior();
        double stepsPerUnit = isByHours ? settings.step().stepsAnHour() : 1;
        boolean isYoung =
                memory.has(AGE) ? (double) memory.longs(AGE, 1)[0] < stepsPerUnit * PriorWeights.OUTGROWN_AGE : isNew;
        return !isYoung
                ? null
                : settings.priors()
                        .open(part, isByHours ? Duration.ofHours(1) : step)
                        .map(model ->
                                new FadingCorrection(part, model, series, settings.horizon(), stepsPerUnit, memory))
                        .orElse(null);
    }

    /** The share of its youth that is left, from 1 to 0. At 0 it must not be used again. */
    public double youth() {
        return Math.max(0, 1 - age() / PriorWeights.OUTGROWN_AGE);
    }

    /**
     * Learns from the series' newest row.
     *
     * @param outcomeAt gives what that has brought for the forecast that was made so many steps before
     */
    public void learn(IntToDoubleFunction outcomeAt) {
        issued.forEachOutcome(place -> learn(place, outcomeAt.applyAsDouble(kept.at(place)) - issued.due(place, BASE)));
        Averages.update(
                measuredShare, 0, series.newest().isTrusted() ? 1 : 0, (double) issued.count() + 1, RECENT_STEPS);
    }

    /**
     * Returns what to add to a forecast from that row, by horizon from 1.
     *
     * @param inputsAt gives a horizon's inputs, or null if it is to stay as it is
     */
    public double[] forecast(double[] base, IntFunction<double @Nullable []> inputsAt) {
        double[] merits = merits();
        boolean isResting = needsMostSteps && measuredShare[0] < LEAST_MEASURED_SHARE;
        var fields = new double[base.length][];
        var corrections = new double[base.length];
        boolean hasInputs = false;
        for (int horizon = 1; horizon <= base.length; horizon++) {
            double[] offered = inputsAt.apply(horizon);
            hasInputs |= offered != null;
            double[] inputs = isResting ? null : offered;
            double full = inputs == null ? 0 : model.correction(horizon / stepsPerUnit, age(), inputs);
            fields[horizon - 1] = new double[] {inputs == null ? Double.NaN : base[horizon - 1], full};
            if (inputs != null) {
                model.onForecast(series.now(), horizon, age(), base[horizon - 1], inputs);
            }
            corrections[horizon - 1] = full * kept.interpolate(horizon, at -> merits[at]);
        }
        issued.add(place -> fields[kept.at(place) - 1]);
        steps[0] += hasInputs && series.newest().isTrusted() ? 1 : 0;
        return corrections;
    }

    private double age() {
        return (double) steps[0] / stepsPerUnit;
    }

    private void learn(int place, double left) {
        if (!Double.isNaN(left)) {
            double correction = issued.due(place, CORRECTION);
            outcomeCounts[place]++;
            squaredErrors[place] += left * left;
            products[place] += correction * left;
            squaredCorrections[place] += correction * correction;
            model.onOutcome(series.now() - kept.at(place), kept.at(place), left);
        }
    }

    /** By place. One without outcomes, as between a slow sensor's readings, goes by the next that has some, or else by the one before. */
    private double[] merits() {
        var merits = new double[kept.count()];
        double borrowed = 1;
        for (int place = 0; place < merits.length; place++) {
            borrowed = outcomeCounts[place] > 0 ? merit(place) : borrowed;
        }
        for (int place = merits.length - 1; place >= 0; place--) {
            borrowed = outcomeCounts[place] > 0 ? merit(place) : borrowed;
            merits[place] = borrowed;
        }
        return merits;
    }

    /** The factor from 0 to 1 that would have scaled the corrections best. Outcomes overlap, so far ahead they count less. */
    private double merit(int place) {
        int horizon = kept.at(place);
        double belief = BELIEF * horizon * Math.sqrt(horizon) * squaredErrors[place] / outcomeCounts[place] + 1e-12;
        return Math.max(0, Math.min(1, (products[place] + belief) / (squaredCorrections[place] + belief)));
    }
}
