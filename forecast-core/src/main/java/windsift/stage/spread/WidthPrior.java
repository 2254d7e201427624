package windsift.stage.spread;

import java.util.function.IntToDoubleFunction;
import windsift.targets.Scale;

/** Corrects the size of the errors that a young {@link Spread} expects. All values are on the target's scale. */
interface WidthPrior {
    /**
     * What the model knows of its errors, by horizon.
     *
     * @param usualAt the mean absolute error so far
     * @param newestAt the absolute error of the forecast that was made so many steps before; NaN if there is none
     */
    record Errors(IntToDoubleFunction usualAt, IntToDoubleFunction newestAt) {}

    /** See {@link windsift.prior.FadingCorrection#youth}. */
    double youth();

    /**
     * Learns from the series' newest row, and returns what to add to the widths. The arrays go by horizon from 1.
     *
     * @param values those that are forecast; NaN stands for no forecast
     * @param widths the mean absolute errors that the model expects
     */
    double[] advance(double[] values, double[] widths, Errors errors, Scale scale);
}
