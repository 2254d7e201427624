package windsift.stage.spread;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import windsift.prior.FadingCorrection;
import windsift.prior.PriorPart;
import windsift.prior.PriorSettings;
import windsift.state.Memory;
import windsift.targets.Prediction;
import windsift.targets.Series;

/** Starts the spread of a blend with weather runs from that of the sensor's own forecast, narrowed by what runs usually gain. */
record BlendSpreadPrior(Spread own, FadingCorrection correction) implements WidthPrior {
    /** See {@link FadingCorrection#open}. */
    static @Nullable WidthPrior open(Spread own, PriorSettings settings, Series series, Memory memory) {
        FadingCorrection correction = FadingCorrection.open(PriorPart.WEATHER_SPREAD, settings, series, memory, true);
        return correction == null ? null : new BlendSpreadPrior(own, correction);
    }

    @Override
    public double youth() {
        return correction.youth();
    }

    @Override
    public void learn(IntToDoubleFunction errorAt) {
        correction.learn(errorAt);
    }

    @Override
    public double[] forecast(Prediction before, double[] widths, IntToDoubleFunction usualAt) {
        return correction.forecast(widths, horizon -> {
            double ownWidth = own.widthAt(horizon);
            double usual = usualAt.applyAsDouble(horizon);
            return Double.isNaN(before.expected()[horizon - 1])
                    ? null
                    : new double[] {widths[horizon - 1], usual, ownWidth, ownWidth * usual / own.usualErrorAt(horizon)};
        });
    }
}
