package windsift.pipeline;

import java.util.List;
import java.util.Map;
import windsift.stage.link.PowerRange;
import windsift.state.Memory;
import windsift.step.ClosedStep;
import windsift.step.Health;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Target;
import windsift.weather.RunLog;

/** The power of an id that has no speed. */
record MeterModel(SeriesModel power, PowerRange range) {
    static MeterModel open(Blueprint blueprint, RunLog runs, Memory memory) {
        return new MeterModel(new SeriesModel(Target.POWER, blueprint, runs, memory), new PowerRange(memory));
    }

    /** A power that is not believed counts as a spike, and the last one that was stands in. */
    Draft advance(ClosedStep closed) {
        float sent = closed.step().powerKw();
        boolean isBelieved = !Float.isNaN(sent) && range.admit(sent);
        float measured = isBelieved ? sent : Float.NaN;
        // What a plant draws while it stands still is no part of the wind's series.
        float value = (float) Math.max(0, range.lastBelieved());
        var judged = new ClosedStep(closed.step(), isBelieved ? Health.SOUND : Health.SPIKE, closed.periodSteps());
        Prediction prediction =
                power.advance(judged, value, Observation.Detail.none(value), range.scale(), filled -> {});
        return new Draft(
                power.status(),
                power.standIn(),
                Map.of(Target.POWER, measured),
                List.of(prediction.measuring(measured)),
                power.conditions(0, 0),
                Output.measured(measured, range.scale()));
    }
}
