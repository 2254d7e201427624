package windsift.model;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.decompose.Decomposition;
import windsift.decompose.Method;
import windsift.state.Memory;
import windsift.step.EvenSeries;
import windsift.targets.Series;

/** What the parts of one model share: its series, and the trends and modes that are derived from it at each step. */
public final class Past {
    private static final String HANDOVER = "handover";

    private final ModelSettings settings;
    private final Memory memory;
    private final int retrainingOffset;
    private final Series series;
    private final Trends trends;
    private final @Nullable Hindsight hindsight;
    private final Map<String, Object> used;
    /** Itself, unless it is a view from {@link #sinceHandover}. */
    private final Past whole;

    private @Nullable Modes modes;
    private long retrainings;

    /**
     * Selects the papers' protocol, which is impossible live: the modes come from the whole series, future included,
     * and the models are fitted once.
     *
     * @param lastTrainingStep the number of the step at which they are fitted
     */
    public record Hindsight(EvenSeries whole, long lastTrainingStep) {}

    public Past(String sensorId, ModelSettings settings, Memory memory, @Nullable Hindsight hindsight) {
        this.hindsight = hindsight;
        this.settings = settings;
        this.memory = memory;
        whole = this;
        used = new TreeMap<>(
                Map.of("model", settings.model(), "horizon", settings.horizon(), "max.gap", settings.maxGap()));
        // Ids such as mast-1 and mast-2 hash to neighbours; the multiplier spreads them.
        retrainingOffset = (sensorId.hashCode() * 0x9E3779B9) >>> 8;
        series = new Series(memory);
        trends = new Trends(memory.part("wind"), series, settings.step());
    }

    private Past(Past whole, long firstRow) {
        this.whole = whole;
        settings = whole.settings;
        memory = whole.memory;
        retrainingOffset = whole.retrainingOffset;
        series = whole.series.since(firstRow);
        trends = whole.trends;
        hindsight = whole.hindsight;
        used = whole.used;
    }

    /** Notes in a model's memory that its rows so far were learned by a quicker model, which now hands over. */
    public static void markHandover(Memory memory) {
        memory.longs(HANDOVER, 1)[0] = new Series(memory).now() + 1;
    }

    /** The past of the predictors that such a quicker model did not have. */
    public Past sinceHandover() {
        return memory.has(HANDOVER) ? new Past(this, memory.longs(HANDOVER, 1)[0]) : this;
    }

    public Series series() {
        return series;
    }

    public Trends trends() {
        return trends;
    }

    public ModelSettings settings() {
        return settings;
    }

    /** Updates the trends and the modes with the row that was just appended to the series. */
    public void advance() {
        trends.advance();
        if (modes != null) {
            modes.advance();
        }
    }

    /**
     * The settings that the stored state of this model depends on, as text in a fixed order. They are those that every
     * model uses, and those that this one asked for while it was built.
     */
    public String settingsUsed() {
        return used.toString();
    }

    /** The setting {@code seed}. A model must get it here, so that it counts as used. */
    public long seed() {
        used.put("seed", settings.decomposition().seed());
        return settings.decomposition().seed();
    }

    /** The setting {@code learner}, likewise. */
    ModelSettings.FastLearner fastLearner() {
        used.put("learner", settings.fastLearner());
        return settings.fastLearner();
    }

    public void explain(Explanation explanation) {
        if (modes != null) {
            modes.explain(explanation);
        }
    }

    /** The modes, which are computed only for a model that has asked for them. */
    public Modes modes(Method method) {
        return modes(method, () -> new double[0]);
    }

    /** The same, with each window continued by a guess at the next steps, which steadies its newest values. */
    Modes modes(Method method, Supplier<double[]> continuation) {
        if (whole.modes == null) {
            Decomposition decomposition = settings.decomposition().by(method);
            used.putAll(Map.of(
                    "method",
                    method,
                    "window",
                    settings.window(),
                    "modes",
                    decomposition.modes(),
                    "stop",
                    decomposition.stop(),
                    "sifts",
                    decomposition.sifts()));
            if (method != Method.EMD) {
                used.putAll(Map.of(
                        "trials",
                        decomposition.trials(),
                        "noise",
                        Math.round(1e6 * decomposition.noise()),
                        "seed",
                        decomposition.seed()));
            }
            whole.modes = hindsight == null
                    ? Modes.sliding(memory.part("modes"), series, decomposition, settings.window(), continuation)
                    : Modes.inHindsight(memory.part("modes"), series, decomposition, hindsight.whole());
        }
        return whole.modes;
    }

    /**
     * Whether models are to be fitted again at this row. Retraining falls due by step count, and more often while the
     * history is short. Each sensor has its own offset, so that a fleet's fits are spread out.
     *
     * @param intervalFactor multiplies the configured interval, for a model that is costly to fit
     */
    public boolean isRetrainingDue(int intervalFactor) {
        if (hindsight != null) {
            return series.newest().step() == hindsight.lastTrainingStep();
        }
        long interval = Math.min(
                (long) intervalFactor * settings.retrainSteps(), Math.max(32, Long.highestOneBit(series.now()) / 2));
        boolean due = (series.now() + retrainingOffset) % interval == 0;
        whole.retrainings += due ? 1 : 0;
        return due;
    }

    /** How often a fit has fallen due since this object was made. */
    public long retrainings() {
        return retrainings;
    }
}
