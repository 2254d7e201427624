package windsift.forecast;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import windsift.stage.link.PowerCurve;
import windsift.targets.Distribution;

/** Puts one sensor's horizons together from the distributions of their targets. It is public for the farm's stage. */
public final class ForecastMaker {
    private static final int POWER_SLICES = 200;

    private final List<Float> thresholds;
    private final @Nullable PowerCurve curve;

    public ForecastMaker(String sensorId, Settings settings) {
        thresholds = settings.thresholds();
        curve = settings.powerCurveOf(sensorId);
    }

    /**
     * Makes a horizon.
     *
     * @param power as learned from measurements. Without it, the sensor's power curve is used if it has one
     */
    public Forecast.Horizon make(
            Instant target,
            Distribution speed,
            @Nullable Distribution gust,
            Forecast.@Nullable Power power,
            Forecast.@Nullable Weather weather) {
        Forecast.Quantiles quantiles = Forecast.Quantiles.of(speed::quantile);
        return new Forecast.Horizon(
                target,
                (float) speed.expected(),
                quantiles,
                power == null && curve != null ? powerBy(curve, speed) : power,
                exceedances(speed::probabilityAbove),
                weather,
                gust == null ? null : gustAbove(speed, quantiles, gust));
    }

    public static Forecast.Power powerOf(Distribution power) {
        return new Forecast.Power((float) power.expected(), Forecast.Quantiles.of(power::quantile));
    }

    /** Of equally likely values, which are sorted in place. */
    public static Forecast.Power powerOfSlices(double[] kilowatts) {
        Arrays.sort(kilowatts);
        return new Forecast.Power(
                (float) Arrays.stream(kilowatts).average().orElseThrow(), Forecast.Quantiles.of(probability -> {
                    int above = (int) Math.round(probability * kilowatts.length);
                    return (kilowatts[above - 1] + kilowatts[above]) / 2;
                }));
    }

    @Nullable
    public PowerCurve curve() {
        return curve;
    }

    /**
     * Power falls to zero past cut-out, so a quantile of power is not the power at that quantile of speed. Instead,
     * equally likely slices of the distribution are converted to power and sorted.
     */
    private static Forecast.Power powerBy(PowerCurve curve, Distribution speed) {
        return powerOfSlices(Arrays.stream(speed.slices(POWER_SLICES))
                .map(curve::kilowattsAt)
                .toArray());
    }

    /** A gust is never below its step's mean speed, although the two are learned apart. */
    private Forecast.Gust gustAbove(Distribution speed, Forecast.Quantiles ofSpeed, Distribution gust) {
        return new Forecast.Gust(
                (float) Math.max(speed.expected(), gust.expected()),
                Forecast.Quantiles.of(gust::quantile).atLeast(ofSpeed),
                exceedances(
                        threshold -> Math.max(speed.probabilityAbove(threshold), gust.probabilityAbove(threshold))));
    }

    private List<Forecast.Exceedance> exceedances(DoubleUnaryOperator probabilityAbove) {
        var exceedances = new Forecast.Exceedance[thresholds.size()];
        Arrays.setAll(
                exceedances,
                i -> new Forecast.Exceedance(
                        thresholds.get(i), (float) probabilityAbove.applyAsDouble(thresholds.get(i))));
        return List.of(exceedances);
    }
}
