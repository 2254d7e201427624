package windsift.stage.link;

import windsift.plant.Terms;
import windsift.step.Step;
import windsift.targets.Distribution;
import windsift.targets.Observation;
import windsift.targets.Scale;
import windsift.targets.Target;

/** What a target usually is at a given speed, as learned at one site. */
public interface Link {
    Target target();

    /**
     * Takes the next step, and returns the target's value in it as far as that follows from the wind; NaN unless it is fit to learn from.
     *
     * @param step has no values if it was filled in
     */
    float learn(Step step, Observation speed, Terms terms);

    /** Its value in that step, or NaN if that is not believed. */
    default float believed(float value) {
        return value;
    }

    double at(double speed);

    /** Its mean over the speeds that may come. */
    double expected(Distribution speed);

    Scale scale();
}
