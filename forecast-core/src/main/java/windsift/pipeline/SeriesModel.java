package windsift.pipeline;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import windsift.model.Explanation;
import windsift.model.ModelSettings;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.stage.Pipeline;
import windsift.stage.Score;
import windsift.stage.TrackRecord;
import windsift.stage.neighbours.Conditions;
import windsift.stage.own.OwnModel;
import windsift.stage.site.DeferredSite;
import windsift.state.Memory;
import windsift.step.ClosedStep;
import windsift.step.Health;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Scale;
import windsift.targets.Series;
import windsift.targets.Status;
import windsift.targets.Target;

/** Takes an id's first target through its stages, step by step. It fills short gaps, and knows how far to trust the forecast. */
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

    private final Target target;
    private final ModelSettings settings;
    private final Past past;
    private final long[] state;
    private final Pipeline pipeline;
    private boolean isSpike;

    SeriesModel(Target target, Blueprint blueprint, DeferredSite site, boolean isOfWind, Memory memory) {
        this.target = target;
        settings = blueprint.settings();
        past = new Past(blueprint.id(), settings, memory, blueprint.hindsight());
        state = memory.longs(STATE, 4);
        pipeline = Stages.own(target, past, site, isOfWind, memory);
    }

    static boolean isIn(Memory memory) {
        return memory.has(STATE);
    }

    /**
     * Takes in the next measured step, and returns the forecast from it.
     *
     * @param afterFilled hears the forecast from each step that is filled in before it
     */
    Prediction advance(
            ClosedStep closed, float value, Observation.Detail detail, Scale scale, Consumer<Prediction> afterFilled) {
        Series series = past.series();
        Health health = closed.health();
        isSpike = health == Health.SPIKE;
        long missing = series.now() < 0 ? 0 : closed.index() - state[LAST_INDEX] - 1;
        // A sensor that is slower than the step is not expected to fill every one.
        long unexpected = Math.max(0, missing - (closed.periodSteps() - 1));
        boolean followsLongGap = missing < 0 || unexpected > settings.maxGap();
        boolean isStuck = isSpike ? state[WAS_STUCK] != 0 : health == Health.STUCK;
        boolean cameUnstuck = state[WAS_STUCK] != 0 && !isStuck;
        boolean startsAgain = followsLongGap || cameUnstuck || missing > MOST_FILLED_STEPS;

        state[LAST_INDEX] = closed.index();
        state[WAS_STUCK] = isStuck ? 1 : 0;
        state[LEARNED_STEPS] += health == Health.SOUND ? 1 + Math.max(0, missing - unexpected) : 0;
        state[AFTER_GAP_STEPS_LEFT] = Math.max(
                state[AFTER_GAP_STEPS_LEFT] - 1,
                followsLongGap ? AFTER_RESTART_STEPS : (unexpected + closed.periodSteps() - 1) / closed.periodSteps());

        for (long index = closed.index() - missing; index < closed.index() && !startsAgain; index++) {
            float last = (float) series.value(series.now());
            afterFilled.accept(
                    advance(new Observation(target, scale, index, last, false, false, Observation.Detail.none(last))));
        }
        return advance(
                new Observation(target, scale, closed.index(), value, health == Health.SOUND, startsAgain, detail));
    }

    Status status() {
        if (state[WAS_STUCK] != 0 || isSpike) {
            return Status.SENSOR_SUSPECT;
        }
        if (state[AFTER_GAP_STEPS_LEFT] > 0) {
            return Status.AFTER_GAP;
        }
        return Predictor.PERSISTENCE.equals(standIn()) || state[LEARNED_STEPS] < settings.window()
                ? Status.WARMING_UP
                : Status.GOOD;
    }

    /** See {@link Predictor#standIn}. */
    @Nullable
    String standIn() {
        return pipeline.stage(OwnModel.class).predictor().standIn().orElse(null);
    }

    /** Null unless the newest step can be trusted. */
    @Nullable
    Conditions conditions(double gustiness, double surplus) {
        return past.series().newest().isTrusted() ? Conditions.of(past.trends(), gustiness, surplus) : null;
    }

    Past past() {
        return past;
    }

    long lastStep() {
        return state[LAST_INDEX];
    }

    List<Score> scores() {
        return pipeline.stage(TrackRecord.class).scores();
    }

    void explain(Explanation explanation) {
        past.explain(explanation);
        pipeline.stage(OwnModel.class).predictor().explain(explanation);
    }

    private Prediction advance(Observation next) {
        return pipeline.advance(next, Prediction.persisting(next, settings.horizon()));
    }
}
