package windsift.model;

import java.util.Arrays;
import windsift.learn.Pacf;
import windsift.targets.Series;

/** Something with a value at every row of the series: the speed itself, or one of its modes. */
@FunctionalInterface
public interface Signal {
    double at(long row);

    /**
     * The value {@code lag} steps before a row, or the first value of the row's stretch if the stretch is too short for that.
     */
    default double lagged(Series series, long row, int lag) {
        return at(row - Math.min(lag, series.stretchAt(row) - 1));
    }

    /** The latest values, oldest first. */
    default double[] latest(Series series, int most) {
        var values = new double[(int) Math.min(most, series.now() + 1 - series.oldest())];
        Arrays.setAll(values, i -> at(series.now() + 1 - values.length + i));
        return values;
    }

    /** The partial autocorrelation at lag one, over at most so many of the latest values. */
    default double lagOnePacf(Series series, int most) {
        return Pacf.of(latest(series, most), 1)[0];
    }
}
