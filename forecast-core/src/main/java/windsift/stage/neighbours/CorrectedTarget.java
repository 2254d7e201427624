package windsift.stage.neighbours;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Settings;
import windsift.learn.BlockRegression;
import windsift.learn.Correction;
import windsift.learn.Inputs;
import windsift.prior.PriorSettings;
import windsift.stage.Residual;
import windsift.stage.spread.RelativeSpread;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.Projection;
import windsift.targets.Scale;
import windsift.targets.Series;
import windsift.targets.Target;

/** One of a member's targets in the farm's stage: its own forecast, plus what the neighbours add, with a spread of its own. */
public final class CorrectedTarget {
    private static final String AHEAD = "ahead";

    private final Memory memory;
    private final Settings settings;
    private final Series series;
    private final Residual residual;
    private final RelativeSpread spread;
    private final @Nullable NeighbourPrior prior;
    private @Nullable Correction ahead;
    private Scale scale = Scale.SPEED;
    private List<Distribution> distributions = List.of();

    public CorrectedTarget(Target target, Settings settings, int reach, BlockRegression regression, Memory memory) {
        this.memory = memory;
        this.settings = settings;
        series = new Series(memory, settings.horizon() + 1);
        residual = new Residual(series, reach, regression, target, memory.part("residual"));
        PriorSettings priorSettings = priorSettingsOf(settings);
        spread = new RelativeSpread(series, priorSettings, memory.part("spread"));
        prior = NeighbourPrior.open(target, priorSettings, series, memory.part("prior"));
        ahead = memory.part(AHEAD).has("issued") ? openAhead() : null;
    }

    public static PriorSettings priorSettingsOf(Settings settings) {
        return new PriorSettings(settings.priors(), settings.step(), settings.horizon());
    }

    public static boolean isIn(Memory memory) {
        return memory.has("series");
    }

    /**
     * Learns from the next step, whose origin the regression must have, and forecasts from it.
     *
     * @param own null if the member has no forecast of this target from that step
     * @param pooled gives what its neighbours see on average; null if it has none in that step
     * @param inputsAhead gives the inputs of each horizon; null unless the member uses weather runs
     */
    public void advance(
            @Nullable Projection own,
            boolean startsRun,
            @Nullable Supplier<double[]> pooled,
            @Nullable IntFunction<Inputs> inputsAhead) {
        boolean isTrusted = own != null && !Float.isNaN(own.measured());
        series.append(own != null && isTrusted ? own.measured() : 0, isTrusted, startsRun);
        var base = new double[settings.horizon()];
        var widths = new double[base.length];
        if (own != null) {
            scale = own.scale();
            Arrays.setAll(base, i -> own.values()[i]);
            Arrays.setAll(widths, i -> own.widths()[i]);
        }
        boolean isCorrected = own != null && pooled != null;
        double[] values = residual.advance(base, scale, isCorrected);
        if (ahead == null && isCorrected && inputsAhead != null) {
            ahead = openAhead();
        }
        if (ahead != null) {
            double[] further = ahead.advance(
                    values, horizon -> isCorrected && inputsAhead != null ? inputsAhead.apply(horizon) : null);
            Arrays.setAll(values, i -> Double.isNaN(further[i]) ? values[i] : scale.possible(further[i]));
        }
        distributions = spread.advance(
                prior == null ? values : prior.advance(values, scale, isCorrected ? pooled : null), widths, scale);
    }

    /** By horizon from 1. They mean nothing if the last step had no forecast. */
    public List<Distribution> distributions() {
        return distributions;
    }

    public Series series() {
        return series;
    }

    private Correction openAhead() {
        return new Correction(
                series,
                settings.horizon(),
                memory.part(AHEAD),
                NeighbourInputs.AHEAD_COUNT,
                settings.step().stepsAnHour());
    }
}
