package windsift.pipeline;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import windsift.learn.Averages;
import windsift.learn.Correction;
import windsift.learn.HorizonRegressions;
import windsift.learn.Inputs;
import windsift.learn.KeptHorizons;
import windsift.stage.Residual;
import windsift.stage.hold.Restraints;
import windsift.stage.site.DeferredSite;
import windsift.stage.spread.RelativeSpread;
import windsift.state.Memory;
import windsift.step.ClosedStep;
import windsift.step.Health;
import windsift.step.StepLength;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Scale;
import windsift.targets.Series;
import windsift.targets.Target;

/**
 * The delivered power of a plant that is often curtailed. It starts from a model of that power's own past, so it is never much worse
 * than a plain meter's. That is moved towards the forecast from the wind and the hold by its merit, and corrected for the power that is held in reserve.
 */
final class CurtailedModel {
    private static final int INPUTS = 8;

    /** From this share on, the forecast from the wind and the hold has proved itself, and keeps its two modes. */
    private static final double PROVEN = 0.8;

    private static final int SPARE_STEPS = 6;

    private final Restraints restraints;
    private final SeriesModel own;
    private final Series series;
    private final KeptHorizons kept;
    private final Correction whileFree;
    private final Correction whileHeld;
    private final HorizonRegressions reserve;
    private final RelativeSpread spread;
    private final int horizons;

    /** What the wind would have given in the step before, and by how much that has lately been above the power. */
    private final double[] recent;

    CurtailedModel(Restraints restraints, Blueprint blueprint, DeferredSite site, Memory memory) {
        this.restraints = restraints;
        StepLength step = blueprint.settings().step();
        horizons = blueprint.settings().horizon();
        own = new SeriesModel(Target.POWER, blueprint, site, false, memory);
        series = own.past().series();
        kept = Residual.horizonsUpTo(horizons);
        whileFree = new Correction(series, kept, 0, Correction.EVEN, step, memory.part("free"));
        whileHeld = new Correction(series, kept, 0, Correction.EVEN, step, memory.part("held"));
        reserve = new HorizonRegressions(series, horizons, INPUTS, step, memory.part("reserve"));
        spread = new RelativeSpread(series, blueprint.settings().forPrior(), memory.part("final"));
        recent = memory.doubles("recent", 2);
    }

    /** Takes a step that nothing is forecast from. */
    void learn(ClosedStep closed, Scale scale) {
        advanceOwn(closed, series.value(series.now()), scale);
        proposeNothing();
    }

    /** During a long stop or an announced limit it learns nothing, and leaves the other forecast as it is. */
    Prediction advance(ClosedStep closed, double windKw, Prediction held) {
        Scale scale = held.scale();
        Prediction first = advanceOwn(closed, held.expected()[0], scale);
        if (!series.newest().isTrusted()) {
            proposeNothing();
            return held;
        }
        (restraints.isHeld() ? whileFree : whileHeld).propose(place -> null);
        double[] shares = (restraints.isHeld() ? whileHeld : whileFree).propose(place -> {
            int i = kept.at(place) - 1;
            return new double[] {
                first.expected()[i], (held.distributions().get(i).expected() - first.expected()[i]) / scale.highest()
            };
        });
        IntToDoubleFunction share = i -> kept.interpolate(i + 1, place -> shares[place]);
        double[] mixed = first.expecting(i -> first.expected()[i]
                        + share.applyAsDouble(i) * (held.distributions().get(i).expected() - first.expected()[i]))
                .expected();
        Inputs inputs = inputs(windKw, scale.highest());
        double[] means = reserve.forecast(mixed, horizon -> inputs);
        Prediction learned = spread.forecast(first.expecting(i -> scale.possible(means[i])));
        return held.heldBack(IntStream.range(0, horizons)
                .mapToObj(i -> (share.applyAsDouble(i) >= PROVEN ? held : learned)
                        .distributions()
                        .get(i))
                .toList());
    }

    /** After a trip, the power comes back as far as the wind allows. One that has begun to rise goes on. */
    private Inputs inputs(double windKw, double highestKw) {
        double kilowatts = series.newest().value();
        double spare = Double.isNaN(windKw) ? 0 : windKw - kilowatts;
        double change = own.past().trends().change();
        double rise = Double.isNaN(windKw) ? 0 : windKw - recent[0];
        recent[0] = Double.isNaN(windKw) ? recent[0] : windKw;
        Averages.update(recent, 1, spare, series.stretch(), SPARE_STEPS);
        double sudden = spare - recent[1];
        return new Inputs()
                .add(spare, sudden, restraints.isHeld() ? 0 : rise, restraints.isHeld() ? spare : 0)
                .add(spare * Math.abs(spare) / highestKw, sudden * Math.abs(sudden) / highestKw)
                .add(
                        Math.max(0, sudden) * Math.max(0, change) / highestKw,
                        Math.max(0, sudden) * Math.min(0, change) / highestKw);
    }

    private Prediction advanceOwn(ClosedStep closed, double standInKw, Scale scale) {
        boolean isOut = Float.isNaN(restraints.wholeKw()) || restraints.isLongStopped(scale.highest());
        float value = (float) Math.max(0, isOut ? standInKw : restraints.wholeKw());
        var judged = new ClosedStep(closed.step(), isOut ? Health.DOUBTFUL : Health.SOUND, closed.periodSteps());
        Prediction first =
                own.advance(judged, value, Observation.Detail.none(value), scale, filled -> proposeNothing());
        for (Correction correction : List.of(whileFree, whileHeld)) {
            correction.learn((horizon, base) -> (value - base) / scale.highest(), (place, left) -> {});
        }
        reserve.learn();
        spread.learn(series.newest());
        return first;
    }

    private void proposeNothing() {
        whileFree.propose(place -> null);
        whileHeld.propose(place -> null);
        double[] none = reserve.forecast(new double[horizons], horizon -> null);
        spread.forecast(Prediction.of(Target.POWER, series.newest().scale(), Float.NaN, none, new double[horizons]));
    }
}
