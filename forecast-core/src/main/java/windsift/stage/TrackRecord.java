package windsift.stage;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import windsift.learn.Averages;
import windsift.learn.IssuedValues;
import windsift.learn.KeptHorizons;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.Series;

/** Scores each forecast when its outcome arrives. The scores are for display, and affect no forecast. */
public final class TrackRecord {
    private static final int MEMORY_STEPS = 1000;
    private static final int FEWEST_OUTCOMES = 30;

    // What a row of issued forecasts holds for each horizon.
    private static final int SPEED = 0;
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
        issued = new IssuedValues(memory, kept, COLUMNS_PER_HORIZON);
        outcomeCounts = memory.doubles("outcomes", kept.count());
        squares = memory.doubles("squares", kept.count());
        persistenceSquares = memory.doubles("persistence", kept.count());
        covered = memory.doubles("covered", kept.count());
    }

    public void advance(List<Distribution> newest) {
        double[] row = issued.newRow();
        for (int place = 0; place < kept.count(); place++) {
            score(place);
            Distribution forecast = newest.get(kept.at(place) - 1);
            row[issued.columnOf(place, SPEED)] = forecast.expected();
            row[issued.columnOf(place, Q10)] = forecast.quantile(0.1);
            row[issued.columnOf(place, Q90)] = forecast.quantile(0.9);
        }
        issued.add(row);
    }

    /** Each horizon's skill and coverage, in percent. Both are NaN while there are too few outcomes. */
    public <T> List<T> scores(BiFunction<Float, Float, T> score) {
        return IntStream.rangeClosed(1, kept.last())
                .mapToObj(horizon -> score.apply((float) kept.interpolate(horizon, this::skill), (float)
                        kept.interpolate(horizon, this::coverage)))
                .toList();
    }

    private void score(int place) {
        int horizon = kept.at(place);
        long origin = series.now() - horizon;
        if (series.hasOutcome(origin, horizon)) {
            double count = ++outcomeCounts[place];
            double outcome = series.value(series.now());
            double error = outcome - issued.get(horizon, place, SPEED);
            double change = outcome - series.value(origin);
            boolean inInterval =
                    issued.get(horizon, place, Q10) <= outcome && outcome <= issued.get(horizon, place, Q90);
            Averages.update(squares, place, error * error, count, MEMORY_STEPS);
            Averages.update(persistenceSquares, place, change * change, count, MEMORY_STEPS);
            Averages.update(covered, place, inInterval ? 1 : 0, count, MEMORY_STEPS);
        }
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
