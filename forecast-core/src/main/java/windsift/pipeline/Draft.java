package windsift.pipeline;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import windsift.plant.Terms;
import windsift.stage.neighbours.Conditions;
import windsift.targets.Prediction;
import windsift.targets.Status;
import windsift.targets.Target;

/**
 * All that an id's model makes of one step. It holds until the model takes the next.
 *
 * @param standIn the simpler model that forecast because the chosen one is not fitted; otherwise null
 * @param measured the values in that step that are believed; NaN for the others
 * @param predictions the first target's, and then those that follow from it; none if a turbine's speed is briefly missing
 * @param conditions null if the step is not to be trusted
 * @param output null unless it gives power
 */
public record Draft(
        Status status,
        @Nullable String standIn,
        Map<Target, Float> measured,
        List<Prediction> predictions,
        @Nullable Conditions conditions,
        @Nullable Output output,
        Terms terms) {
    /** The same from persistence, where it replaces a model that has failed. */
    public Draft asFallback() {
        return new Draft(Status.FALLBACK, null, measured, predictions, null, output, terms);
    }
}
