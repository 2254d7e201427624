package windsift.pipeline;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.model.ModelSettings;
import windsift.model.Past;
import windsift.model.Predictor;
import windsift.plant.Allowance;
import windsift.plant.FarmPlan;
import windsift.plant.Terms;
import windsift.stage.link.PowerCurve;

/**
 * What one id's model is made from, besides its steps and its weather runs.
 *
 * @param curve the power curve that was supplied for it, if any
 * @param farms gives the farms and capacities as they are planned now
 * @param hindsight null but for the papers' protocol
 */
public record Blueprint(
        String id,
        ModelSettings settings,
        @Nullable PowerCurve curve,
        Supplier<FarmPlan> farms,
        Past.@Nullable Hindsight hindsight) {
    /** Its terms at a step, given what its limits allow. */
    public Terms termsAt(long step, List<Map<String, Allowance>> allowances) {
        return new Terms(id, farms.get().at(settings.step().startOf(step)), allowances);
    }

    /** The same with the model that repeats the last step. */
    public Blueprint ofPersistence() {
        return with(Predictor.PERSISTENCE, settings.horizon());
    }

    /** The same with a model that is quick enough to learn months of steps again. */
    public Blueprint quick() {
        return settings.model().equals(Predictor.PERSISTENCE) ? this : with(Predictor.LIGHT, settings.horizon());
    }

    /** The same with no more than it takes to tell which steps the site model may learn. */
    public Blueprint forSiteAlone() {
        return with(quick().settings().model(), 1);
    }

    private Blueprint with(String model, int horizon) {
        ModelSettings it = settings;
        return new Blueprint(
                id,
                new ModelSettings(
                        model,
                        it.step(),
                        horizon,
                        it.window(),
                        it.decomposition(),
                        it.fastLearner(),
                        it.retrainSteps(),
                        it.maxGap(),
                        it.priors()),
                curve,
                farms,
                null);
    }
}
