package windsift.stage.spread;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import windsift.learn.Averages;
import windsift.learn.IssuedValues;
import windsift.learn.IssuedValues.Order;
import windsift.learn.KeptHorizons;
import windsift.prior.PriorSettings;
import windsift.prior.PriorWeights;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.targets.ErrorHistogram;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Series;

/**
 * The spread of forecasts that come with a guess at it, as a farm's do from its members' own. Each horizon learns by what
 * factor that guess is off, and the shape of the errors, from the forecasts' own outcomes.
 */
public final class RelativeSpread implements Stage {
    private static final int MEMORY_STEPS = 2000;
    private static final double LEAST_WIDTH = 1e-4;
    private static final double LEAST_FACTOR = 0.05;
    // What is issued at each horizon.
    private static final int VALUE = 0;
    private static final int GUESS = 1;

    private final boolean hasPrior;

    private final KeptHorizons kept;
    private final IssuedValues issued;
    private final double[] meanRatios;
    private final double[] outcomeCounts;
    private final List<ErrorHistogram> shapes;

    public RelativeSpread(Series series, PriorSettings settings, Memory memory) {
        hasPrior = settings.hasPrior();

        kept = new KeptHorizons(settings.horizon());
        issued = new IssuedValues(series, kept, 2, Order.BY_HORIZON, memory);
        meanRatios = memory.doubles("ratios", kept.count());
        outcomeCounts = memory.doubles("outcomes", kept.count());
        shapes = ErrorHistogram.at(kept.all(), memory);
    }

    @Override
    public void learn(Observation newest) {
        issued.forEachOutcome(place -> {
            double error = newest.scale().to(newest.value()) - newest.scale().to(issued.due(place, VALUE));
            double ratio = error / issued.due(place, GUESS);
            shapes.get(place).add(ratio / factor(place));
            Averages.update(meanRatios, place, Math.min(10, Math.abs(ratio)), ++outcomeCounts[place], MEMORY_STEPS);
        });
    }

    /** The widths that the forecast comes with are the guess. */
    @Override
    public Prediction forecast(Prediction before) {
        IntToDoubleFunction guess = horizon -> Math.max(LEAST_WIDTH, before.widths()[horizon - 1]);
        for (int place = 0; place < kept.count(); place++) {
            shapes.get(place).setYouth(youth(place));
        }
        issued.add(place -> new double[] {before.expected()[kept.at(place) - 1], guess.applyAsDouble(kept.at(place))});
        return before.spreadAs(horizon -> shapes.get(kept.placeOf(horizon))
                .around(
                        before.scale(),
                        before.expected()[horizon - 1],
                        guess.applyAsDouble(horizon) * kept.interpolate(horizon, this::factor)));
    }

    /** It starts at 1, which weighs as much as {@code horizon + 20} outcomes, and more while it is young. */
    private double factor(int place) {
        double weight = outcomeCounts[place] / (outcomeCounts[place] + (1 + 4 * youth(place)) * kept.at(place) + 20);
        return Math.max(LEAST_FACTOR, weight * meanRatios[place] + 1 - weight);
    }

    /** From 1 to 0, as for the prior. It is 0 at a step that the prior does not cover. */
    private double youth(int place) {
        return hasPrior ? Math.max(0, 1 - outcomeCounts[place] / PriorWeights.OUTGROWN_AGE) : 0;
    }
}
