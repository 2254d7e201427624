package windsift.stage.spread;

import org.jspecify.annotations.Nullable;
import windsift.prior.FadingCorrection;
import windsift.prior.PriorPart;
import windsift.prior.PriorSettings;
import windsift.state.Memory;
import windsift.targets.Scale;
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
    public double[] advance(double[] values, double[] widths, Errors errors, Scale scale) {
        return correction.advance(
                widths,
                horizon -> {
                    double ownWidth = own.widthAt(horizon);
                    double usual = errors.usualAt().applyAsDouble(horizon);
                    return Double.isNaN(values[horizon - 1])
                            ? null
                            : new double[] {
                                widths[horizon - 1], usual, ownWidth, ownWidth * usual / own.usualErrorAt(horizon)
                            };
                },
                errors.newestAt());
    }
}
