package windsift.stage;

import java.util.List;
import java.util.NoSuchElementException;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Series;
import windsift.targets.Target;

/** A series, and the stages that forecast it, in their order. */
public record Pipeline(Series series, List<Stage> stages) {
    public static Pipeline of(Series series, Stage... stages) {
        return new Pipeline(series, List.of(stages));
    }

    /** Lets all stages learn the next row, and then passes a first forecast from that row through them. */
    public Prediction advance(Observation next, Prediction first) {
        series.append(next);
        stages.forEach(stage -> stage.learn(next));
        Prediction prediction = first;
        for (Stage stage : stages) {
            prediction = stage.forecast(prediction);
        }
        return prediction;
    }

    /** Adds a row for a step that has neither a value nor a forecast. */
    public void skip(Target target, long step, int horizons, boolean startsStretch) {
        var blank = Prediction.of(target, target.scale(0, 0), Float.NaN, new double[horizons], new double[horizons]);
        advance(blank.origin(step, startsStretch), blank);
    }

    /** Its stage of some kind, which it must have. */
    public <S extends Stage> S stage(Class<S> kind) {
        for (Stage stage : stages) {
            if (kind.isInstance(stage)) {
                return kind.cast(stage);
            }
        }
        throw new NoSuchElementException(kind.getName());
    }
}
