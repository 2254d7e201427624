package windsift.stage.spread;

import java.util.function.IntToDoubleFunction;
import windsift.prior.FadingCorrection;
import windsift.targets.Prediction;

/** Corrects the size of the errors that a young {@link Spread} expects. All sizes are on the target's scale, by horizon from 1. */
interface WidthPrior {
    /** See {@link FadingCorrection#youth}. */
    double youth();

    /** Learns the absolute errors of the earlier forecasts for the newest row. They are NaN where there is none. */
    void learn(IntToDoubleFunction errorAt);

    /**
     * Returns what to add to the mean absolute errors that the model expects of a forecast.
     *
     * @param usualAt the mean absolute error so far
     */
    double[] forecast(Prediction before, double[] widths, IntToDoubleFunction usualAt);
}
