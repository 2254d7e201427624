package windsift.stage.spread;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.learn.Averages;
import windsift.learn.Inputs;
import windsift.learn.IssuedValues;
import windsift.learn.IssuedValues.Order;
import windsift.learn.KalmanRegression;
import windsift.learn.KalmanRegression.Prior;
import windsift.learn.KeptHorizons;
import windsift.learn.Scaler;
import windsift.model.Past;
import windsift.model.Trends;
import windsift.model.Trends.Span;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.targets.ErrorHistogram;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Scale;
import windsift.targets.Series;

/**
 * Learns how far off a model's forecasts are, from those whose outcomes have arrived. For each horizon it tracks the
 * usual size of the error, a factor by which the present weather changes that size, and the distribution of the errors
 * divided by the size that was predicted for them.
 */
public final class Spread implements Stage {
    private static final Prior PRIOR = new Prior(3e-3, 1e-7);
    private static final int INPUTS = 14;
    private static final int MEMORY_STEPS = 2000;
    private static final double LEAST_ERROR = 1e-3;
    private static final double LEAST_FACTOR = 0.3;

    /** Of wind anywhere, one step ahead. */
    private static final double TYPICAL_ERROR = 0.09;

    /** A prior may narrow an interval to no less than this share. */
    private static final double LEAST_SHARE = 0.2;

    // What is issued at each horizon.
    private static final int VALUE = 0;
    private static final int WIDTH = 1;

    private final Past past;
    private final Series series;
    private final KeptHorizons kept;
    private final IssuedValues issued;
    private final double[] usualError;
    private final double[] outcomeCounts;
    private final Scaler scaler;
    private final KalmanRegression sizeFactor;
    private final List<ErrorHistogram> shapes;
    private final @Nullable Spread uncorrected;
    private final Supplier<double[]> moreInputs;
    private final IntToDoubleFunction doubtAt;
    private final @Nullable WidthPrior prior;

    /**
     * For forecasts of a series that is measured at a site. It starts from errors that are typical of wind anywhere.
     *
     * @param doubtAt gives for a horizon of the newest forecast a factor on its width, from what is known of that very step
     */
    public static Spread of(Past past, Series series, IntToDoubleFunction doubtAt, Memory memory) {
        return new Spread(past, series, memory, null, 0, () -> new double[0], doubtAt);
    }

    private Spread(
            Past past,
            Series series,
            Memory memory,
            @Nullable Spread uncorrected,
            int moreInputCount,
            Supplier<double[]> moreInputs,
            IntToDoubleFunction doubtAt) {
        this.doubtAt = doubtAt;
        this.past = past;
        this.uncorrected = uncorrected;
        this.moreInputs = moreInputs;
        this.series = series;
        kept = new KeptHorizons(past.settings().horizon());
        issued = new IssuedValues(series, kept, 2, Order.BY_FIELD, memory);
        usualError = memory.doubles("usual", kept.count());
        outcomeCounts = memory.doubles("outcomes", kept.count());
        scaler = new Scaler(memory, INPUTS + moreInputCount);
        sizeFactor = new KalmanRegression(
                memory, PRIOR.forInputs(INPUTS + moreInputCount), 1, KeptHorizons.all(kept.last()));
        shapes = ErrorHistogram.at(kept.all(), memory);
        prior = uncorrected == null
                ? SpreadPrior.open(past.settings().forPrior(), series, memory.part("prior"), issued.count() == 0)
                : BlendSpreadPrior.open(uncorrected, past.settings().forPrior(), series, memory.part("prior"));
    }

    /** One for the same forecasts after a correction. It starts from this one's errors, and has some more inputs. */
    public Spread forCorrected(Memory memory, int moreInputCount, Supplier<double[]> more, IntToDoubleFunction doubt) {
        return new Spread(past, series, memory, this, moreInputCount, more, doubt);
    }

    @Override
    public void learn(Observation newest) {
        sizeFactor.addOrigin(scaler.scale(inputs(), newest.isTrusted()), newest.isTrusted());
        issued.forEachOutcome(place -> {
            double error = errorAt(place);
            shapes.get(place).add(error / issued.due(place, WIDTH));
            Averages.update(usualError, place, Math.abs(error), ++outcomeCounts[place], MEMORY_STEPS);
            sizeFactor.learn(kept.at(place), 0, Math.min(10, Math.abs(error) / usualError(place)) - 1);
        });
        if (prior != null && prior.youth() > 0) {
            prior.learn(horizon -> Math.abs(errorAt(kept.placeOf(horizon))));
        }
    }

    /** Puts a distribution around each expected value. NaN stands for no forecast. */
    @Override
    public Prediction forecast(Prediction before) {
        var widths = new double[kept.count()];
        for (int place = 0; place < kept.count(); place++) {
            widths[place] = usualError(place) * Math.max(LEAST_FACTOR, 1 + sizeFactor.predict(kept.at(place), 0));
            if (!Double.isFinite(widths[place])) {
                throw new ArithmeticException("The error scale is not finite");
            }
        }
        if (prior != null && prior.youth() > 0) {
            applyPrior(prior, before, widths);
        }
        issued.add(place -> new double[] {
            before.expected()[kept.at(place) - 1], widths[place] * doubtAt.applyAsDouble(kept.at(place))
        });
        return before.spreadAs(horizon -> around(before, horizon));
    }

    /** The distribution at one horizon of the forecast that has just passed through. */
    public ErrorHistogram.Around around(Prediction newest, int horizon) {
        return shapes.get(kept.placeOf(horizon))
                .around(newest.scale(), newest.expected()[horizon - 1], widthAt(horizon));
    }

    /** That of the newest forecast. */
    double widthAt(int horizon) {
        return horizon == kept.at(kept.placeOf(horizon))
                ? issued.latest(kept.placeOf(horizon), WIDTH)
                : doubtAt.applyAsDouble(horizon)
                        * kept.interpolate(
                                horizon, place -> issued.latest(place, WIDTH) / doubtAt.applyAsDouble(kept.at(place)));
    }

    double usualErrorAt(int horizon) {
        return kept.interpolate(horizon, this::usualError);
    }

    /** Corrects the widths in place, and holds the shapes steady. */
    private void applyPrior(WidthPrior young, Prediction before, double[] widths) {
        var byHorizon = new double[before.horizons()];
        Arrays.setAll(byHorizon, i -> kept.interpolate(i + 1, place -> widths[place]));
        double[] added = young.forecast(before, byHorizon, this::usualErrorAt);
        for (int place = 0; place < kept.count(); place++) {
            widths[place] = Math.max(LEAST_SHARE * widths[place], widths[place] + added[kept.at(place) - 1]);
            shapes.get(place).setYouth(young.youth());
        }
    }

    /** The error of the forecast for the newest row at a kept horizon; NaN if there was none, or the row cannot be trusted. */
    private double errorAt(int place) {
        Scale scale = series.newest().scale();
        return issued.hasOutcome(place)
                ? scale.to(series.newest().value()) - scale.to(issued.due(place, VALUE))
                : Double.NaN;
    }

    /** The mean absolute error on the target's scale, blended with the first guess, which weighs as much as {@code horizon + 10} outcomes. */
    private double usualError(int place) {
        int horizon = kept.at(place);

        double weight = outcomeCounts[place] / (outcomeCounts[place] + horizon + 10);
        double firstGuess =
                uncorrected == null ? TYPICAL_ERROR * Math.sqrt(Math.sqrt(horizon)) : uncorrected.usualError(place);
        return Math.max(LEAST_ERROR, weight * usualError[place] + (1 - weight) * firstGuess);
    }

    private Inputs inputs() {
        Trends trends = past.trends();
        double usual = trends.usualJump() + 0.01;
        return new Inputs()
                .add(1, trends.standardLevel(), trends.value() - trends.mean(Span.S12))
                .add(Math.abs(trends.value() - trends.mean(Span.S4)) / usual - 1)
                .add(
                        trends.jump(Span.S4) / usual - 1,
                        trends.jump(Span.S12) / usual - 1,
                        trends.jump(Span.S48) / usual - 1)
                .add(trends.harmonics())
                .add(trends.directionSin(), trends.directionCos())
                .add(past.series().newest().detail().spread())
                .add(moreInputs.get());
    }
}
