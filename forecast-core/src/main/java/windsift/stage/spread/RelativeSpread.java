package windsift.stage.spread;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import windsift.learn.Averages;
import windsift.learn.IssuedValues;
import windsift.learn.KeptHorizons;
import windsift.prior.PriorSettings;
import windsift.prior.PriorWeights;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.ErrorHistogram;
import windsift.targets.Scale;
import windsift.targets.Series;

/**
 * The spread of forecasts that come with a guess at it, as a farm's do from its members' own. Each horizon learns by what
 * factor that guess is off, and the shape of the errors, from the forecasts' own outcomes.
 */
public final class RelativeSpread {
    private static final int MEMORY_STEPS = 2000;
    private static final double LEAST_WIDTH = 1e-4;
    private static final double LEAST_FACTOR = 0.05;
    // What is issued at each horizon.
    private static final int VALUE = 0;
    private static final int GUESS = 1;

    private final boolean hasPrior;
    private final Series series;
    private final KeptHorizons kept;
    private final IssuedValues issued;
    private final double[] meanRatios;
    private final double[] outcomeCounts;
    private final ErrorHistogram[] shapes;

    public RelativeSpread(Series series, PriorSettings settings, Memory memory) {
        hasPrior = settings.hasPrior();
        this.series = series;
        kept = new KeptHorizons(settings.horizon());
        issued = new IssuedValues(memory, kept, 2);
        meanRatios = memory.doubles("ratios", kept.count());
        outcomeCounts = memory.doubles("outcomes", kept.count());
        float[] counts = memory.floats("shapes", kept.count() * ErrorHistogram.BINS);
        shapes = new ErrorHistogram[kept.count()];
        Arrays.setAll(shapes, place -> new ErrorHistogram(counts, place, kept.at(place)));
    }

    /**
     * Learns from the series' newest row, and returns a distribution around each value. NaN stands for no forecast.
     *
     * @param guesses of each value's mean absolute error, on the scale
     */
    public List<Distribution> advance(double[] values, double[] guesses, Scale scale) {
        double[] row = issued.newRow();
        for (int place = 0; place < kept.count(); place++) {
            learn(place, scale);
            shapes[place].setYouth(youth(place));
            row[issued.columnOf(place, VALUE)] = values[kept.at(place) - 1];
            row[issued.columnOf(place, GUESS)] = Math.max(LEAST_WIDTH, guesses[kept.at(place) - 1]);
        }
        issued.add(row);
        return IntStream.rangeClosed(1, kept.last())
                .mapToObj(horizon -> new Distribution(
                        scale,
                        (float) values[horizon - 1],
                        Math.max(LEAST_WIDTH, guesses[horizon - 1]) * kept.interpolate(horizon, this::factor),
                        shapes[kept.placeOf(horizon)]))
                .toList();
    }

    private void learn(int place, Scale scale) {
        int horizon = kept.at(place);
        if (series.hasOutcome(series.now() - horizon, horizon) && !Double.isNaN(issued.get(horizon, place, VALUE))) {
            double error = scale.to(series.value(series.now())) - scale.to(issued.get(horizon, place, VALUE));
            double ratio = error / issued.get(horizon, place, GUESS);
            shapes[place].add(ratio / factor(place));
            Averages.update(meanRatios, place, Math.min(10, Math.abs(ratio)), ++outcomeCounts[place], MEMORY_STEPS);
        }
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
