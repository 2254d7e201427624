package windsift.model;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import windsift.learn.Inputs;
import windsift.learn.Nearest;
import windsift.learn.Scaler;
import windsift.state.Memory;
import windsift.state.Table;
import windsift.targets.Series;

/**
 * Corrects another model's forecast by the errors that it made at the past times whose weather was most like the
 * present: a kNN on its errors.
 *
 * <p>To keep the state small, only every third origin is kept, and only the horizons 1, 2, 4 and so on, and the last.
 * The correction is smooth enough to be interpolated between them.
 */
final class AnalogueCorrector {
    private static final int STRIDE = 3;
    private static final int KEPT_ORIGINS = 1000;
    private static final int NEIGHBOURS = 25;
    // The mean of a few errors is itself noisy, so only part of it is applied.
    private static final double APPLIED_SHARE = 0.75;

    private final Series series;
    private final int[] keptHorizons;
    private final Supplier<Inputs> weather;
    private final int weatherInputs;
    private final Scaler scaler;
    private final Table origins; // the weather, then the other model's forecast at each kept horizon

    AnalogueCorrector(Past past, Memory memory, int weatherInputs, Supplier<Inputs> weather) {
        this.weather = weather;
        this.weatherInputs = weatherInputs;
        series = past.series();
        int last = past.settings().horizon();
        keptHorizons = IntStream.concat(
                        IntStream.iterate(1, horizon -> horizon < last, horizon -> 2 * horizon), IntStream.of(last))
                .toArray();
        scaler = new Scaler(memory, weatherInputs);
        origins = memory.table("past", weatherInputs + keptHorizons.length, KEPT_ORIGINS);
    }

    /** Takes the other model's forecast from the newest row, and returns it corrected. */
    double[] correct(double[] change) {

        double[] row = Arrays.copyOf(scaler.scale(weather.get(), series.newest().isTrusted()), origins.width());
        for (int kept = 0; kept < keptHorizons.length; kept++) {
            row[forecastColumn(kept)] = change[keptHorizons[kept] - 1];
        }
        if (series.now() % STRIDE == 0) {
            origins.append(row);
        }
        long[] neighbours = nearestTo(row);
        double[] corrected = change.clone();
        double previousError = 0;
        for (int kept = 0, horizon = 1; kept < keptHorizons.length; kept++) {
            double error = meanError(neighbours, kept);
            for (int from = horizon - 1; horizon <= keptHorizons[kept]; horizon++) {
                corrected[horizon - 1] += APPLIED_SHARE
                        * (previousError + (error - previousError) * (horizon - from) / (keptHorizons[kept] - from));
            }
            previousError = error;
        }
        return corrected;
    }

    private long[] nearestTo(double[] row) {
        var nearest = new Nearest(NEIGHBOURS);
        long newest = Math.floorDiv(series.now() - keptHorizons[keptHorizons.length - 1], STRIDE);
        // No neighbours are taken until there are enough origins: among a few, the nearest are not especially similar.
        if (newest >= 4L * NEIGHBOURS) {
            origins.visitSquaredDistances(newest, row, weatherInputs, nearest::offer);
        }
        return nearest.drain();
    }

    /**
     * The other model's mean error at a kept horizon. A neighbour whose outcome is missing counts as an error of zero.
     */
    private double meanError(long[] neighbours, int kept) {
        double sum = 0;
        for (long neighbour : neighbours) {
            long origin = neighbour * STRIDE;
            if (series.hasOutcome(origin, keptHorizons[kept])) {
                sum += series.value(origin + keptHorizons[kept])
                        - series.value(origin)
                        - origins.get(neighbour, forecastColumn(kept));
            }
        }
        return sum / NEIGHBOURS;
    }

    private int forecastColumn(int kept) {
        return weatherInputs + kept;
    }
}
