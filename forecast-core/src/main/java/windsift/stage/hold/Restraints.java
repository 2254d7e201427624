package windsift.stage.hold;

import java.util.Optional;
import java.util.function.DoubleFunction;
import windsift.learn.Averages;
import windsift.plant.Terms;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.step.Step;
import windsift.step.StepLength;
import windsift.targets.Distribution;
import windsift.targets.Prediction;
import windsift.targets.Scale;

/**
 * Judges each step of a turbine or a meter: whether its power is what the wind would give, or was held back by an announced limit, a
 * setpoint, or something that nobody announced. As a stage, it allows for the last two in a forecast.
 */
public final class Restraints implements Stage {
    /** A plant with less than this share in service says too little about the whole. */
    private static final double LEAST_IN_SERVICE = 0.45;

    /** A farm may spread its cap unevenly, so a member counts as limited from this part of its share on. */
    private static final double OF_FARMS_CAP = 0.8;

    private static final int MEMORY_STEPS = 2000;

    /** Curtailment has its seasons, so the highest share is remembered for longer. */
    private static final int FORGETTING_STEPS = 10_000;

    /** A plant is often curtailed once this share of its recent steps were, on more than a few occasions. */
    private static final double OFTEN = 0.05;

    private static final int SOME_OCCASIONS = 4;

    /** Caps are erratic if, over so many capped steps, a level has lasted under so many hours on average. */
    private static final int CAPPED_STEPS = 500;

    private static final double ERRATIC_HOURS = 12;

    private static final double LONG_STOP_HOURS = 6;

    // Places in the stored state.
    private static final int COUNT = 0;
    private static final int CURTAILED_SHARE = 1;
    private static final int OCCASIONS = 2;
    private static final int HIGHEST_SHARE = 3;
    private static final int CURTAILED_STEPS = 4;
    private static final int FORESEEN_SHARE = 5;
    private static final int MOVED_SHARE = 6;

    /** What the plant's model makes of a power that no announced limit explains. */
    public enum Shortfall {
        NONE,

        /** The power is far below what the wind should give. */
        EVIDENT,

        /** It is, but only because the model is out of date. */
        EXPLAINED,

        /** Nothing can be said, and the step is not to be learned from. */
        UNKNOWN
    }

    private final FlatPower flat;
    private final Hold hold;

    private final double stepsAnHour;
    private final double[] state;

    private float wholeKw;

    public Restraints(StepLength step, Memory memory) {
        flat = new FlatPower(step, memory);
        hold = new Hold(step, memory);

        state = memory.doubles("curtailed", 7);
        stepsAnHour = step.stepsAnHour();
    }

    /** Takes a measured power before it is judged, and says whether it only repeats that of a meter which has frozen. */
    public boolean isFrozen(float kilowatts, Step step, Terms terms, double highest) {
        flat.advance(kilowatts, highest * terms.own().shareOf(highest));
        boolean isOrdered =
                FlatPower.isAt(kilowatts, step.limitKw(), highest) || isAnnounced(kilowatts, terms, highest);
        return flat.isFrozen() && !isOrdered;
    }

    /**
     * Judges the next step, and says whether its power is what the wind would give.
     *
     * @param kilowatts NaN unless it is believed
     * @param shortfall is asked once, about the power of the whole plant; about NaN if that is unknown
     */
    public boolean judge(float kilowatts, Step step, Terms terms, double highest, DoubleFunction<Shortfall> shortfall) {
        double inService = terms.own().shareOf(highest);
        boolean isKnown = inService >= LEAST_IN_SERVICE && !isAnnounced(kilowatts, terms, highest);
        wholeKw = isKnown ? (float) Math.min(Math.max(highest, kilowatts), kilowatts / inService) : Float.NaN;
        Shortfall found = shortfall.apply(wholeKw);
        if (found == Shortfall.EXPLAINED) {
            hold.end();
        }
        boolean wasOn = hold.isOn();
        double levelBefore = hold.levelKw();
        boolean wasForeseen = hold.isUsual(step.index(), wholeKw, highest);
        boolean isHeld = advanceHold(step, found, inService, highest);
        double margin = Hold.TOLERANCE * highest;
        boolean isFree = !isHeld
                && !Float.isNaN(wholeKw)
                && found != Shortfall.UNKNOWN
                && (!hold.isOn() || wholeKw < hold.levelKw() - margin);
        if (isFree || (hold.isOn() && !isStopped(highest) && !Float.isNaN(wholeKw))) {
            Averages.update(state, CURTAILED_SHARE, isFree ? 0 : 1, ++state[COUNT], MEMORY_STEPS);
            state[HIGHEST_SHARE] =
                    Math.max(state[CURTAILED_SHARE], state[HIGHEST_SHARE] * (1 - 1.0 / FORGETTING_STEPS));
            state[OCCASIONS] += isFree || wasOn ? 0 : 1;
            if (!isFree) {
                Averages.update(state, FORESEEN_SHARE, wasForeseen ? 1 : 0, ++state[CURTAILED_STEPS], CAPPED_STEPS);
                Averages.update(
                        state,
                        MOVED_SHARE,
                        Math.abs(hold.levelKw() - levelBefore) > margin ? 1 : 0,
                        state[CURTAILED_STEPS],
                        CAPPED_STEPS);
            }
        }
        return isFree;
    }

    /** Returns whether the step was evidently held back. */
    private boolean advanceHold(Step step, Shortfall found, double inService, double highest) {
        double margin = Hold.TOLERANCE * highest;
        double setpoint = step.limitKw() / inService;
        boolean hasSetpoint = setpoint < highest - margin;
        boolean isAtSetpoint = hasSetpoint && wholeKw >= setpoint - margin;
        boolean isFlat = !Float.isNaN(wholeKw)
                && (flat.isPlateau() || (wholeKw > margin && hold.isAtKnownLevel(step.index(), wholeKw, highest)));
        boolean isHeld = isAtSetpoint || found == Shortfall.EVIDENT || (isFlat && Double.isNaN(setpoint));
        if (isHeld) {
            hold.advanceHeld(step.index(), wholeKw, flat.isPlateau() ? FlatPower.PLATEAU_STEPS - 1 : 0, highest);
        } else if (hasSetpoint && !Float.isNaN(wholeKw)) {
            hold.advanceHeld(step.index(), setpoint, 0, highest);
        } else {
            // A setpoint at the rated power says that nothing holds the plant back.
            hold.advance(
                    step.index(),
                    setpoint >= highest - margin && hold.levelKw() > margin ? setpoint + margin : wholeKw,
                    highest);
        }
        return isHeld;
    }

    /** A power that is well above its own cap was not held back by that. */
    private static boolean isAnnounced(float kilowatts, Terms terms, double highest) {
        if (terms.at(0).isEmpty()) {
            return false;
        }
        double margin = Hold.TOLERANCE * highest;
        double own = terms.own().leastCapKw();
        double ofFarm = terms.shareOfFarmsCapKw();
        return (own < highest - margin
                        && kilowatts >= own - margin
                        && kilowatts <= terms.own().applyTo(highest, highest) + margin)
                || (ofFarm < highest - margin && kilowatts >= OF_FARMS_CAP * ofFarm - margin);
    }

    /** A plant that is held at a level above its announced cap shows that the cap's figure is wrong. That level then takes its place. */
    public Terms amended(Terms terms, double highest) {
        double capKw = terms.own().leastCapKw();
        return hold.isOn() && hold.levelKw() > capKw + Hold.TOLERANCE * highest && capKw > 0
                ? terms.withCap(capKw, hold.levelKw())
                : terms;
    }

    /** Forgets a hold that is on, as after a long gap. */
    public void startAgain() {
        hold.end();
    }

    /** The last step's power as it would have been with all of the plant in service; NaN if that is unknown. */
    public float wholeKw() {
        return wholeKw;
    }

    public boolean isHeld() {
        return hold.isOn();
    }

    public boolean isOftenCurtailed() {
        return state[HIGHEST_SHARE] > OFTEN && state[OCCASIONS] >= SOME_OCCASIONS;
    }

    /** Whether it is often capped at levels that neither last nor follow a {@link Habit}. */
    public boolean hasErraticCaps() {
        return state[HIGHEST_SHARE] > OFTEN
                && state[CURTAILED_STEPS] > SOME_OCCASIONS * ERRATIC_HOURS * stepsAnHour
                && state[MOVED_SHARE] * ERRATIC_HOURS * stepsAnHour > 1
                && state[FORESEEN_SHARE] < 0.5;
    }

    /** The {@link #wholeKw} of a step in which it may have been capped, but was not stopped; else NaN. */
    public float runningKw(double highest) {
        return isStopped(highest) ? Float.NaN : wholeKw;
    }

    /** Whether it has been stopped without notice for longer than a curtailment lasts. */
    public boolean isLongStopped(double highest) {
        return isStopped(highest) && hold.hours() > LONG_STOP_HOURS;
    }

    private boolean isStopped(double highest) {
        return hold.isOn() && hold.levelKw() <= Hold.TOLERANCE * highest;
    }

    @Override
    public Prediction forecast(Prediction available) {
        return hold.forecast(available);
    }

    /**
     * The same for any step after the cutoff.
     *
     * @param free what the wind would give
     * @param capped the same under the caps that are usual, if that is known. It counts only where those are erratic
     */
    public Distribution at(long cutoff, long step, Distribution free, Optional<Distribution> capped, Scale scale) {
        return capped.filter(it -> hasErraticCaps())
                .map(it -> isStopped(scale.highest()) ? hold.before(it, cutoff, step, free) : it)
                .orElseGet(() -> hold.at(cutoff, step, free, scale));
    }
}
