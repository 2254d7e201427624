package windsift.pipeline;

import org.jspecify.annotations.Nullable;
import windsift.plant.Terms;
import windsift.stage.hold.Restraints;
import windsift.stage.link.PowerLink;
import windsift.stage.site.DeferredSite;
import windsift.state.Memory;
import windsift.step.ClosedStep;
import windsift.targets.Prediction;
import windsift.targets.Scale;

/**
 * Turns a forecast of what the wind would give into one of what a turbine or a meter will deliver, as far as nothing is announced.
 *
 * <p>A hold that is on, or usual at that hour, gives the forecast a second mode. Where curtailment is the normal state, its
 * level moves too often for that. A second model then learns the delivered power as it is, and the first forecast counts only by its merit.
 */
final class Delivery {
    static final String PART = "delivered";

    private final Restraints restraints;
    private final Blueprint blueprint;
    private final DeferredSite site;
    private final Memory memory;
    private @Nullable CurtailedModel curtailed;

    Delivery(Restraints restraints, Blueprint blueprint, DeferredSite site, Memory plant) {
        this.restraints = restraints;
        this.blueprint = blueprint;
        this.site = site;
        memory = plant.part(PART);
        curtailed = SeriesModel.isIn(memory) ? open() : null;
    }

    /**
     * Takes the forecast from the step that the restraints have just judged.
     *
     * @param windKw what the wind would have given in that step; NaN if that is unknown
     */
    Prediction advance(ClosedStep closed, double windKw, Prediction available) {
        if (restraints.hasErraticCaps()) {
            Scale scale = available.scale();
            site.ifMade().ifPresent(it -> it.learnDelivery(restraints.runningKw(scale.highest()), scale));
        }
        Prediction held = restraints.forecast(available);
        if (!restraints.isOftenCurtailed()) {
            return held;
        }

        curtailed = curtailed == null ? open() : curtailed;
        return curtailed.advance(closed, windKw, held);
    }

    /** Lets the second model learn a turbine's step that has no speed, as a meter would. */
    void learnWithoutSpeed(ClosedStep closed, PowerLink turbine, Terms terms) {
        if (curtailed != null && restraints.isOftenCurtailed()) {
            turbine.judgeWithoutSpeed(closed.step(), terms);
            curtailed.learn(closed, turbine.scale());
        }
    }

    private CurtailedModel open() {
        return new CurtailedModel(restraints, blueprint.quick(), site, memory);
    }
}
