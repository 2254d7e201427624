package windsift.stage.link;

import windsift.targets.Distribution;
import windsift.targets.Scale;

/** What a target usually is at a given speed, as learned at one site. */
interface Link {
    double at(double speed);

    /** Its mean over the speeds that may come. */
    double expected(Distribution speed);

    Scale scale();
}
