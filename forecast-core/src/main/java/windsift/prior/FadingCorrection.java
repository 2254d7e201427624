package windsift.prior;

import java.time.Duration;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import windsift.learn.Averages;
import windsift.learn.Correction;
import windsift.learn.KeptHorizons;
import windsift.state.Memory;
import windsift.targets.Series;

/**
 * Applies one part of the prior to a young sensor's forecasts. The prior's weights fall to zero with age. They count less
 * before that where their corrections turn out not to help, as at a site that is unlike those they were trained on.
 */
public final class FadingCorrection {
    private static final String AGE = "age";

    // The prior was trained on sensors that measure nearly every step. It rests while they have lately measured less.
    private static final double LEAST_MEASURED_SHARE = 0.6;
    private static final int RECENT_STEPS = 48;

    private final PriorModel model;
    private final Series series;
    private final double stepsPerUnit; // the steps in one of the part's horizons and ages
    private final boolean needsMostSteps;
    private final double[] measuredShare;
    private final KeptHorizons kept;
    private final Correction correction;
    private final long[] steps;

    private FadingCorrection(
            PriorPart part,
            PriorModel model,
            Series series,
            PriorSettings settings,
            double stepsPerUnit,
            Memory memory) {
        this.model = model;
        this.series = series;
        this.stepsPerUnit = stepsPerUnit;
        kept = new KeptHorizons(settings.horizon());
        correction = new Correction(series, kept, 0, Correction.SOUND, settings.step(), memory);
        needsMostSteps = !part.goesByHours();
        measuredShare = memory.doubles("measured", 1);
        steps = memory.longs(AGE, 1);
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
                        .map(model -> new FadingCorrection(part, model, series, settings, stepsPerUnit, memory))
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
        correction.learn(
                (horizon, base) -> outcomeAt.applyAsDouble(horizon) - base,
                (place, left) -> model.onOutcome(series.now() - kept.at(place), kept.at(place), left));
        Averages.update(
                measuredShare, 0, series.newest().isTrusted() ? 1 : 0, (double) correction.count() + 1, RECENT_STEPS);
    }

    /**
     * Returns what to add to a forecast from that row, by horizon from 1.
     *
     * @param inputsAt gives a horizon's inputs, or null if it is to stay as it is
     */
    public double[] forecast(double[] base, IntFunction<double @Nullable []> inputsAt) {

        boolean isResting = needsMostSteps && measuredShare[0] < LEAST_MEASURED_SHARE;
        var fields = new double[base.length][];
        var corrections = new double[base.length];
        boolean hasInputs = false;
        for (int horizon = 1; horizon <= base.length; horizon++) {
            double[] offered = inputsAt.apply(horizon);
            hasInputs |= offered != null;
            double[] inputs = isResting ? null : offered;
            if (inputs != null) {
                corrections[horizon - 1] = model.correction(horizon / stepsPerUnit, age(), inputs);
                fields[horizon - 1] = new double[] {base[horizon - 1], corrections[horizon - 1]};
                model.onForecast(series.now(), horizon, age(), base[horizon - 1], inputs);
            }
        }
        double[] shares = correction.propose(place -> fields[kept.at(place) - 1]);
        Arrays.setAll(corrections, i -> corrections[i] * kept.interpolate(i + 1, place -> shares[place]));
        steps[0] += hasInputs && series.newest().isTrusted() ? 1 : 0;
        return corrections;
    }

    private double age() {
        return (double) steps[0] / stepsPerUnit;
    }
}
