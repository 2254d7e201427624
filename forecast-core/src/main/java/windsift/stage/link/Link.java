package windsift.stage.link;

import windsift.stage.Stage;
import windsift.targets.Distribution;
import windsift.targets.Observation;
import windsift.targets.Scale;
import windsift.targets.Target;

/** What a target usually is at a given speed, as learned at one site. */
public interface Link {
    Target target();

    /** Takes the target's value in the next step, which is NaN if there was none, and says whether it is fit to learn from. */
    boolean learn(float value, Observation speed);

    /** That value, or NaN if it is not believed. */
    default float believed(float value) {
        return value;
    }

    double at(double speed);

    /** Its mean over the speeds that may come. */
    double expected(Distribution speed);

    Scale scale();

    /** The stage that comes last, for what the wind does not explain. */
    default Stage limits() {
        return Stage.NONE;
    }
}
