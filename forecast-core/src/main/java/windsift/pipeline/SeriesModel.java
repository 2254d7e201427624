package windsift.pipeline;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.journal.JournalEntry;
import windsift.model.Explanation;
import windsift.model.ModelSettings;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.model.Recipe;
import windsift.stage.Score;
import windsift.stage.TrackRecord;
import windsift.stage.blend.WeatherStage;
import windsift.stage.link.GustAndPower;
import windsift.stage.own.Catalogue;
import windsift.stage.own.SpeedPrior;
import windsift.stage.spread.Spread;
import windsift.state.Memory;
import windsift.step.Health;
import windsift.step.Step;
import windsift.targets.Distribution;
import windsift.targets.Scale;
import windsift.targets.Series;
import windsift.targets.Status;
import windsift.weather.RunLog;

/**
 * Forecasts one series from its own past and from weather runs: a sensor's speeds, or a meter's powers in their place. It
 * fills short gaps, and lets the model that the settings name learn.
 */
final class SeriesModel {
    // Places in the stored state.
    private static final int LAST_INDEX = 0;
    private static final int WAS_STUCK = 1;
    private static final int LEARNED_STEPS = 2;
    private static final int AFTER_GAP_STEPS_LEFT = 3;
    // How long the status is AFTER_GAP once the window has started again. After a filled gap it is the gap's length.
    private static final int AFTER_RESTART_STEPS = 12;
    /** Bounds the work for one reading of a very slow sensor. */
    private static final int MOST_FILLED_STEPS = 288;

    private static final String STATE = "progress";

    private final ModelSettings settings;
    private final long[] state;
    private final Memory memory;
    private final RunLog runs;
    private final boolean isMeter;
    private final Past past;
    private final Series series;
    private final Predictor predictor;
    private final Spread uncertainty;
    private final TrackRecord trackRecord;
    private final GustAndPower targets;
    private List<Distribution> distributions = List.of();
    private boolean isSpike;
    private @Nullable WeatherStage weather;

    SeriesModel(Past past, Memory memory, RunLog runs, boolean isMeter) {
        this.past = past;
        this.memory = memory;
        this.runs = runs;
        this.isMeter = isMeter;
        settings = past.settings();
        series = past.series();
        state = memory.longs(STATE, 4);
        Recipe recipe = Catalogue.named(settings.model()).recipe();
        Predictor own = recipe.build(past, memory.part("point"));
        predictor = recipe.startsFromPrior() && !isMeter ? SpeedPrior.around(own, past, memory.part("prior")) : own;
        uncertainty = new Spread(past, series, memory.part("spread"));
        trackRecord = new TrackRecord(series, settings.horizon(), memory.part("record"));
        weather = WeatherStage.isIn(memory) ? new WeatherStage(past, memory, runs, uncertainty, isMeter) : null;
        targets = new GustAndPower(past, memory);
    }

    static boolean isIn(Memory memory) {
        return memory.has(STATE);
    }

    /**
     * Takes in the next measured step.
     *
     * @param row its row of the journal, which tells what weather runs had come by then
     * @throws ArithmeticException if the model has failed; it is then of no further use
     */
    void learn(JournalEntry entry, Scale scale, long row) {
        Step step = entry.step();
        Health health = entry.health();
        isSpike = health == Health.SPIKE;
        long missing = series.now() < 0 ? 0 : step.index() - state[LAST_INDEX] - 1;
        // A sensor that is slower than the step is not expected to fill every one.
        long unexpected = Math.max(0, missing - (entry.periodSteps() - 1));
        boolean followsLongGap = missing < 0 || unexpected > settings.maxGap();
        boolean isStuck = health == Health.SPIKE ? state[WAS_STUCK] != 0 : health == Health.STUCK;
        boolean cameUnstuck = state[WAS_STUCK] != 0 && !isStuck;
        boolean startsAgain = followsLongGap || cameUnstuck || missing > MOST_FILLED_STEPS;
        if (!startsAgain) {
            for (long index = step.index() - missing; index < step.index(); index++) {
                advance(Step.of(index, series.value(series.now())), false, false, scale, row);
            }
        }
        advance(step, health == Health.SOUND, startsAgain, scale, row);
        state[LAST_INDEX] = step.index();
        state[WAS_STUCK] = isStuck ? 1 : 0;
        state[LEARNED_STEPS] += health == Health.SOUND ? 1 + Math.max(0, missing - unexpected) : 0;
        state[AFTER_GAP_STEPS_LEFT] = Math.max(
                state[AFTER_GAP_STEPS_LEFT] - 1,
                followsLongGap ? AFTER_RESTART_STEPS : (unexpected + entry.periodSteps() - 1) / entry.periodSteps());
    }

    Status status() {
        if (state[WAS_STUCK] != 0 || isSpike) {
            return Status.SENSOR_SUSPECT;
        }
        if (state[AFTER_GAP_STEPS_LEFT] > 0) {
            return Status.AFTER_GAP;
        }
        boolean isUnfitted = standIn().filter(Catalogue.PERSISTENCE::equals).isPresent();
        return isUnfitted || state[LEARNED_STEPS] < settings.window() ? Status.WARMING_UP : Status.GOOD;
    }

    /** See {@link Predictor#standIn}. */
    Optional<String> standIn() {
        return predictor.standIn();
    }

    /** The forecast from the step just learned, by horizon from 1. */
    List<Distribution> distributions() {
        return distributions;
    }

    Forecast.@Nullable Weather weatherAt(int horizon) {
        return weather == null ? null : weather.at(horizon);
    }

    GustAndPower targets() {
        return targets;
    }

    Past past() {
        return past;
    }

    long lastStep() {
        return state[LAST_INDEX];
    }

    boolean isTrusted() {
        return series.isTrusted(series.now());
    }

    List<Score> scores() {
        return trackRecord.scores(Score::new);
    }

    void explain(Explanation explanation) {
        past.explain(explanation);
        predictor.explain(explanation);
    }

    private void advance(Step step, boolean trusted, boolean startsRun, Scale scale, long row) {
        series.append(step, trusted, startsRun);
        past.advance();
        double[] values = predictor.advance();
        Arrays.setAll(values, i -> scale.possible(step.speed() + values[i]));
        distributions = uncertainty.advance(values, scale);
        if (weather == null && runs.hasRunFor(step.index(), row)) {
            weather = new WeatherStage(past, memory, runs, uncertainty, isMeter);
        }
        if (weather != null) {
            distributions = weather.advance(distributions, scale, row);
        }
        trackRecord.advance(distributions);
        targets.advance(distributions, horizon -> weatherAt(horizon) != null);
    }
}
