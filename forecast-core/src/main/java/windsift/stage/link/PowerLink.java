package windsift.stage.link;

import windsift.plant.Terms;
import windsift.stage.hold.Restraints;
import windsift.stage.hold.Restraints.Shortfall;
import windsift.state.Memory;
import windsift.step.Step;
import windsift.step.StepLength;
import windsift.targets.Distribution;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Scale;
import windsift.targets.Target;

/** A turbine's power curve, and what keeps the steps of a stop, a curtailment or a faulty register out of it. */
public final class PowerLink implements Link {
    /** Below this share of its highest power, a turbine may be standing still. */
    private static final double LEAST_PROOF = 0.05;

    private final PowerRange range;
    private final LearnedCurve curve;
    private final ShortfallCheck shortfall;
    private final Restraints restraints;
    private boolean isBelieved;

    public PowerLink(StepLength step, Memory memory) {
        range = new PowerRange(memory);
        curve = new LearnedCurve(memory.part("curve"), range);
        shortfall = new ShortfallCheck(memory);
        restraints = new Restraints(step, memory);
    }

    @Override
    public Target target() {
        return Target.POWER;
    }

    @Override
    public float learn(Step step, Observation speed, Terms terms) {
        boolean hadCapacity = range.hasCapacity();
        boolean isRerated = range.rate(terms.capacityKw());
        float sent = step.powerKw();
        isBelieved = !Float.isNaN(sent) && range.admit(sent);
        if (isRerated || hadCapacity != range.hasCapacity()) {
            curve.draw();
        }
        isBelieved = isBelieved && !restraints.isFrozen(sent, step, terms, curve.highest());
        if (speed.startsStretch()) {
            restraints.startAgain();
        }
        boolean isFree = restraints.judge(
                believed(sent), step, terms, curve.highest(), kilowatts -> shortfallOf(kilowatts, speed));
        // The wind would have given at least what was delivered. Without this, a plant that is held in every strong
        // wind would never learn those.
        boolean provesMore = speed.isTrusted()
                && !curve.belies(speed.value(), sent)
                && restraints.wholeKw() > Math.max(curve.at(speed.value()), LEAST_PROOF * curve.highest());
        if (!isFree && !provesMore) {
            return Float.NaN;
        }
        curve.learn(speed.value(), restraints.wholeKw());
        return restraints.wholeKw();
    }

    /** Lets the restraints judge a step that has no speed. A standstill then counts as a stop. */
    public void judgeWithoutSpeed(Step step, Terms terms) {
        boolean isSound = !Float.isNaN(step.powerKw())
                && isPlausible(step.powerKw())
                && !restraints.isFrozen(step.powerKw(), step, terms, curve.highest());
        restraints.judge(
                isSound ? step.powerKw() : Float.NaN,
                step,
                terms,
                curve.highest(),
                kilowatts -> kilowatts <= 0 ? Shortfall.EVIDENT : Shortfall.UNKNOWN);
    }

    private Shortfall shortfallOf(double kilowatts, Observation speed) {
        boolean canJudge = speed.isTrusted() && !Double.isNaN(kilowatts) && !curve.belies(speed.value(), kilowatts);
        boolean fallsShort = canJudge && curve.fallsShort(speed.value(), kilowatts);
        if (shortfall.isHold(fallsShort, kilowatts, curve.at(speed.value()))) {
            return Shortfall.EVIDENT;
        }
        return fallsShort ? Shortfall.EXPLAINED : canJudge ? Shortfall.NONE : Shortfall.UNKNOWN;
    }

    @Override
    public float believed(float value) {
        return isBelieved ? value : Float.NaN;
    }

    @Override
    public double at(double speed) {
        return curve.at(speed);
    }

    @Override
    public double expected(Distribution speed) {
        return curve.expected(speed);
    }

    @Override
    public Scale scale() {
        return curve.scale();
    }

    public Restraints restraints() {
        return restraints;
    }

    public boolean hasCapacity() {
        return range.hasCapacity();
    }

    /** A forecast of its power with two modes, wherever the speed's says that a storm may stop it. */
    public Prediction withCutOut(Prediction power, Prediction speed) {
        return CutOut.allowedFor(power, speed, curve);
    }

    /** Whether the turbine could have given a power. */
    public boolean isPlausible(double kilowatts) {
        return !range.isOutside(kilowatts);
    }
}
