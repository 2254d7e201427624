package windsift.stage.spread;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import windsift.learn.Averages;
import windsift.learn.Inputs;
import windsift.prior.FadingCorrection;
import windsift.prior.PriorPart;
import windsift.prior.PriorSettings;
import windsift.state.Memory;
import windsift.targets.Prediction;
import windsift.targets.Scale;
import windsift.targets.Series;

/** A young model's few errors far ahead say little, but how restless its series has been says much, and in the same way at every site. */
final class SpreadPrior implements WidthPrior {
    private static final int[] SPANS = {4, 12, 48, Averages.LONG};

    private static final int RECENT_ERRORS = 24;

    // Places in the stored state.
    private static final int COUNT = 0;
    private static final int JUMP_COUNT = 1;

    private final Series series;
    private final FadingCorrection correction;
    private final double[] state;

    // Means over each span: of the value, of its absolute change in a step, and of its absolute departure from that
    // mean.
    private final double[] levels;
    private final double[] jumps;
    private final double[] departures;
    // By horizon from 1.
    private final double[] recentErrors;
    private final double[] errorCounts;

    private SpreadPrior(Series series, int horizons, FadingCorrection correction, Memory memory) {
        this.series = series;
        this.correction = correction;
        state = memory.doubles("counts", 2);
        levels = memory.doubles("levels", SPANS.length);
        jumps = memory.doubles("jumps", SPANS.length);
        departures = memory.doubles("departures", SPANS.length);
        recentErrors = memory.doubles("recent", horizons);
        errorCounts = memory.doubles("recent.counts", horizons);
    }

    /** See {@link FadingCorrection#open}. */
    static @Nullable WidthPrior open(PriorSettings settings, Series series, Memory memory, boolean isNew) {
        FadingCorrection correction = FadingCorrection.open(PriorPart.SPREAD, settings, series, memory, isNew);
        return correction == null ? null : new SpreadPrior(series, settings.horizon(), correction, memory);
    }

    @Override
    public double youth() {
        return correction.youth();
    }

    @Override
    public double[] forecast(Prediction before, double[] widths, IntToDoubleFunction usualAt) {
        Scale scale = before.scale();
        double[] values = before.expected();
        double value = scale.to(series.newest().value());
        int longest = SPANS.length - 1;
        double[] present = new Inputs()
                .add(1, value - levels[0], value - levels[longest])
                .add(Math.abs(value - levels[0]), Math.abs(value - levels[1]), Math.abs(value - levels[longest]))
                .add(jumps)
                .add(departures[1], departures[2], departures[longest])
                .values();
        return correction.forecast(
                widths,
                horizon -> Double.isNaN(values[horizon - 1])
                        ? null
                        : errorsUpTo(horizon, usualAt)
                                .add(widths[horizon - 1], Math.abs(scale.to(values[horizon - 1]) - value))
                                .add(present)
                                .values());
    }

    /** Errors at shorter horizons overlap less, so they are known sooner. */
    private Inputs errorsUpTo(int horizon, IntToDoubleFunction usualAt) {
        var inputs = new Inputs();
        for (int shorter : new int[] {horizon, (horizon + 1) / 2, (horizon + 3) / 4, 1}) {
            double usual = usualAt.applyAsDouble(shorter);
            inputs.add(usual, errorCounts[shorter - 1] == 0 ? usual : recentErrors[shorter - 1]);
        }
        return inputs;
    }

    @Override
    public void learn(IntToDoubleFunction errorAt) {
        correction.learn(errorAt);
        if (!series.newest().isTrusted()) {
            return;
        }
        Scale scale = series.newest().scale();
        double value = scale.to(series.newest().value());
        double count = ++state[COUNT];
        for (int i = 0; i < SPANS.length; i++) {
            double level = Averages.update(levels, i, value, count, SPANS[i]);
            Averages.update(departures, i, Math.abs(value - level), count, SPANS[i]);
        }
        if (series.stretch() > 1) {
            double jump = Math.abs(value - scale.to(series.value(series.now() - 1)));
            double jumpCount = ++state[JUMP_COUNT];
            for (int i = 0; i < SPANS.length; i++) {
                Averages.update(jumps, i, jump, jumpCount, SPANS[i]);
            }
        }
        for (int i = 0; i < recentErrors.length; i++) {
            double error = errorAt.applyAsDouble(i + 1);
            if (!Double.isNaN(error)) {
                Averages.update(recentErrors, i, error, ++errorCounts[i], RECENT_ERRORS);
            }
        }
    }
}
