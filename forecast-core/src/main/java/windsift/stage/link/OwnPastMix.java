package windsift.stage.link;

import java.util.Arrays;
import java.util.function.IntPredicate;
import windsift.learn.Averages;
import windsift.learn.IssuedValues;
import windsift.learn.KeptHorizons;
import windsift.model.ModelSettings;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.stage.Residual;
import windsift.stage.own.Catalogue;
import windsift.state.Memory;
import windsift.step.Step;
import windsift.targets.Scale;
import windsift.targets.Series;

/**
 * Forecasts a target from its own past as if it were a speed, and moves another forecast towards that, as far as doing so
 * has paid at each horizon.
 */
final class OwnPastMix {
    private static final int MEMORY_STEPS = 4000;

    /** The belief that both forecasts are equally good weighs as much as so many outcomes for each step of the horizon. */
    private static final int BELIEF_OUTCOMES = 200;

    private static final double EVEN = 0.5;

    // What is issued at each horizon.
    private static final int OTHER = 0;
    private static final int GAP = 1;

    private final Past past;
    private final Predictor predictor;
    private final KeptHorizons kept;
    private final IssuedValues issued;
    private final double[] outcomeCounts;
    private final double[] products;
    private final double[] squaredGaps;

    OwnPastMix(ModelSettings settings, Memory memory) {
        past = new Past("", settings, memory, null);
        predictor = Catalogue.steadyKalman(past, memory.part("point"));
        kept = Residual.horizonsUpTo(settings.horizon());
        issued = new IssuedValues(memory, kept, 2);
        outcomeCounts = memory.doubles("outcomes", kept.count());
        products = memory.doubles("products", kept.count());
        squaredGaps = memory.doubles("gaps", kept.count());
    }

    /**
     * Takes the newest row of the target's series, and returns the combined forecast from it.
     *
     * @param wind the sensor's step, for its number and its direction
     * @param other by horizon from 1
     * @param knowsMore the horizons at which the other forecast rests on a weather run, and so stands as it is
     */
    double[] advance(Step wind, Series target, double[] other, IntPredicate knowsMore, Scale scale) {
        float own = (float) Math.max(0, target.value(target.now()));
        float ratio = wind.speed() > 0 ? own / wind.speed() : 0;
        past.series()
                .append(
                        new Step(wind.index(), own, ratio * wind.east(), ratio * wind.north(), own, own, 0),
                        target.isTrusted(target.now()),
                        target.run() == 1);
        past.advance();
        double[] changes = predictor.advance();
        var gaps = new double[other.length];
        Arrays.setAll(gaps, i -> knowsMore.test(i + 1) ? 0 : scale.possible(own + changes[i]) - other[i]);
        double[] row = issued.newRow();
        for (int place = 0; place < kept.count(); place++) {
            learn(place, scale);
            row[issued.columnOf(place, OTHER)] = other[kept.at(place) - 1];
            row[issued.columnOf(place, GAP)] = gaps[kept.at(place) - 1];
        }
        issued.add(row);
        var combined = new double[other.length];
        Arrays.setAll(combined, i -> other[i] + gaps[i] * kept.interpolate(i + 1, this::weight));
        return combined;
    }

    private void learn(int place, Scale scale) {
        int horizon = kept.at(place);
        Series series = past.series();
        if (series.hasOutcome(series.now() - horizon, horizon) && issued.get(horizon, place, GAP) != 0) {
            double other = issued.get(horizon, place, OTHER);
            double gap = issued.get(horizon, place, GAP) / scale.slopeAt(other);
            double left = (series.value(series.now()) - other) / scale.slopeAt(other);
            double count = ++outcomeCounts[place];
            Averages.update(products, place, gap * left, count, MEMORY_STEPS);
            Averages.update(squaredGaps, place, gap * gap, count, MEMORY_STEPS);
        }
    }

    /** From 0 for the other forecast alone to 1 for its own. */
    private double weight(int place) {
        double best = Math.max(0, Math.min(1, products[place] / (squaredGaps[place] + 1e-15)));
        double trust = outcomeCounts[place] / (outcomeCounts[place] + BELIEF_OUTCOMES * kept.at(place));
        return trust * best + (1 - trust) * EVEN;
    }
}
