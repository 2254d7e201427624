package windsift.stage.link;

import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.Observation;
import windsift.targets.Scale;
import windsift.targets.Target;

/** A turbine's power curve, and what keeps the steps of a stop, a curtailment or a faulty register out of it. */
public final class PowerLink implements Link {
    private final PowerRange range;
    private final LearnedCurve curve;
    private final ShortfallCheck shortfall;
    private final Hold hold;
    private boolean isBelieved;

    public PowerLink(Memory memory) {
        range = new PowerRange(memory);
        curve = new LearnedCurve(memory.part("curve"), range);
        shortfall = new ShortfallCheck(memory);
        hold = new Hold(memory);
    }

    @Override
    public Target target() {
        return Target.POWER;
    }

    @Override
    public boolean learn(float value, Observation speed) {
        isBelieved = !Float.isNaN(value) && range.admit(value);
        double kilowatts = believed(value);
        boolean canJudge = speed.isTrusted() && isBelieved;
        boolean fallsShort = canJudge && curve.fallsShort(speed.value(), kilowatts);
        boolean isHeld = shortfall.isHold(fallsShort, kilowatts, curve.at(speed.value()));
        if (speed.startsStretch() || (fallsShort && !isHeld)) {
            hold.end();
        }
        hold.advance(kilowatts, isHeld, curve.highest());
        boolean ranFreely = canJudge && !hold.isOn();
        if (ranFreely) {
            curve.learn(speed.value(), kilowatts);
        }
        return ranFreely;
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

    @Override
    public Stage limits() {
        return hold;
    }

    /** Whether the turbine could have given a power. */
    public boolean isPlausible(double kilowatts) {
        return !range.isOutside(kilowatts);
    }
}
