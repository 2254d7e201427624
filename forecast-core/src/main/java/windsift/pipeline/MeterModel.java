package windsift.pipeline;

import java.util.List;
import java.util.Map;
import windsift.model.Predictor;
import windsift.plant.Terms;
import windsift.stage.hold.Restraints;
import windsift.stage.hold.Restraints.Shortfall;
import windsift.stage.hold.Standstill;
import windsift.stage.link.PowerRange;
import windsift.stage.site.DeferredSite;
import windsift.state.Memory;
import windsift.step.ClosedStep;
import windsift.step.Health;
import windsift.step.Step;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Target;

/** The power of an id that has no speed. */
final class MeterModel {
    private final SeriesModel power;
    private final DeferredSite site;
    private final PowerRange range;
    private final Restraints restraints;
    private final Standstill standstill;
    private final Delivery delivery;
    private final boolean onlyRepeats;

    /** What the last forecast expected the wind to give in the next step. */
    private final double[] nextKw;

    MeterModel(Blueprint blueprint, DeferredSite site, Memory memory) {
        power = new SeriesModel(Target.POWER, blueprint, site, true, memory);
        this.site = site;
        range = new PowerRange(memory);
        restraints = new Restraints(blueprint.settings().step(), memory);
        standstill = new Standstill(blueprint.settings().step(), memory);
        delivery = new Delivery(restraints, blueprint, site, memory);
        onlyRepeats = blueprint.settings().model().equals(Predictor.PERSISTENCE);
        nextKw = memory.doubles("next", 1);
    }

    SeriesModel power() {
        return power;
    }

    PowerRange range() {
        return range;
    }

    Plant plant() {
        return new Plant(range.scale(), range.hasCapacity(), restraints, null);
    }

    /** A power that is not believed counts as a spike. In place of one that was held back, the model goes on from its own forecast. */
    Draft advance(ClosedStep closed, Terms terms) {
        Step step = closed.step();
        range.rate(terms.capacityKw());
        boolean isBelieved = !Float.isNaN(step.powerKw()) && range.admit(step.powerKw());
        double highest = range.scale().highest();
        isBelieved = isBelieved && !restraints.isFrozen(step.powerKw(), step, terms, highest);
        float measured = isBelieved ? step.powerKw() : Float.NaN;
        double byRunsKw =
                site.ifMade().map(it -> it.expected(Target.POWER, step.index())).orElse(Double.NaN);
        boolean isFree = restraints.judge(
                measured,
                step,
                terms,
                highest,
                kilowatts -> standstill.isStop(kilowatts, byRunsKw, highest) ? Shortfall.EVIDENT : Shortfall.NONE);
        boolean isLearned = isFree || (onlyRepeats && !Float.isNaN(restraints.wholeKw()));
        float seen = isLearned ? restraints.wholeKw() : Float.NaN;
        // What a plant draws while it stands still is no part of the wind's series.
        float value = (float)
                Math.max(0, isLearned ? seen : isBelieved ? Math.max(measured, nextKw[0]) : range.lastBelieved());
        Health health = isLearned ? Health.SOUND : isBelieved ? Health.DOUBTFUL : Health.SPIKE;
        Prediction available = power.advance(
                        new ClosedStep(step, health, closed.periodSteps()),
                        value,
                        Observation.Detail.none(value),
                        range.scale(),
                        filled -> {})
                .measuring(seen);
        nextKw[0] = available.expected()[0];

        return new Draft(
                power.status(),
                power.standIn(),
                Map.of(Target.POWER, measured),
                List.of(onlyRepeats ? available : delivery.advance(closed, Double.NaN, available)),
                power.conditions(0, 0),
                Output.measured(measured, range.scale(), range.hasCapacity(), terms),
                restraints.amended(terms, highest));
    }
}
