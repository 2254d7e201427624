package windsift.stage;

import java.util.Arrays;
import java.util.List;
import windsift.learn.Averages;
import windsift.learn.IssuedValues;
import windsift.learn.IssuedValues.Order;
import windsift.learn.KeptHorizons;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Series;

/** Scores each forecast when its outcome arrives. The scores are for display, and affect no forecast. */
public final class TrackRecord implements Stage {
    private static final int MEMORY_STEPS = 1000;
    private static final int FEWEST_OUTCOMES = 30;

    // What a row of issued forecasts holds for each horizon.
    private static final int EXPECTED = 0;
    private static final int Q10 = 1;
    private static final int Q90 = 2;
    private static final int COLUMNS_PER_HORIZON = 3;

    private final Series series;
    private final KeptHorizons kept;
    private final IssuedValues issued;
    private final double[] outcomeCounts;
    private final double[] squares;
    private final double[] persistenceSquares;
    private final double[] covered;

    public TrackRecord(Series series, int horizons, Memory memory) {
        this.series = series;
        kept = new KeptHorizons(horizons);
        issued = new IssuedValues(series, kept, COLUMNS_PER_HORIZON, Order.BY_HORIZON, memory);
        outcomeCounts = memory.doubles("outcomes", kept.count());
        squares = memory.doubles("squares", kept.count());
        persistenceSquares = memory.doubles("persistence", kept.count());
        covered = memory.doubles("covered", kept.count());
    }

    @Override
    public void learn(Observation newest) {
        double outcome = newest.value();
        issued.forEachOutcome(place -> {
            double count = ++outcomeCounts[place];
            double error = outcome - issued.due(place, EXPECTED);
            double change = outcome - series.value(series.now() - kept.at(place));
            boolean inInterval = issued.due(place, Q10) <= outcome && outcome <= issued.due(place, Q90);
            Averages.update(squares, place, error * error, count, MEMORY_STEPS);
            Averages.update(persistenceSquares, place, change * change, count, MEMORY_STEPS);
            Averages.update(covered, place, inInterval ? 1 : 0, count, MEMORY_STEPS);
        });
    }

    @Override
    public Prediction forecast(Prediction before) {
        issued.add(place -> {
            Distribution at = before.distributions().get(kept.at(place) - 1);
            return new double[] {at.expected(), at.quantile(0.1), at.quantile(0.9)};
        });
        return before;
    }

    /** By horizon from 1. */
    public List<Score> scores() {
        var scores = new Score[kept.last()];
        Arrays.setAll(
                scores,
                i -> new Score(
                        (float) kept.interpolate(i + 1, this::skill), (float) kept.interpolate(i + 1, this::coverage)));
        return List.of(scores);
    }

    private double skill(int place) {
        return isKnown(place) ? 100 * (1 - Math.sqrt(squares[place] / persistenceSquares[place])) : Double.NaN;
    }

    private double coverage(int place) {
        return isKnown(place) ? 100 * covered[place] : Double.NaN;
    }

    private boolean isKnown(int place) {
        return outcomeCounts[place] >= FEWEST_OUTCOMES && persistenceSquares[place] != 0;
    }
}
