package windsift.schedule;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import windsift.targets.Distribution;
import windsift.targets.Slices;
import windsift.weather.Source;

/** What a buyer could make of a weather run without a forecaster: a typical turbine's curve, on the wind at a typical hub. */
public final class PlainCurve {
    private static final double CUT_IN = 3;
    private static final double RATED = 12;
    private static final double CUT_OUT = 25;
    private static final double SHEAR = 1.0 / 7;

    // The standard deviation of the hub's wind around a run that nobody has calibrated, in m/s and as a share of the
    // speed.
    private static final double LEAST_ERROR = 1.4;
    private static final double ERROR_SHARE = 0.17;

    /** Equally likely values of a logistic distribution with a standard deviation of 1. */
    private static final double[] ERRORS = IntStream.range(0, Slices.COUNT)
            .mapToDouble(slice -> StrictMath.log((slice + 0.5) / (Slices.COUNT - slice - 0.5)) * Math.sqrt(3) / Math.PI)
            .toArray();

    private PlainCurve() {}

    /** A source's speed at that hub. */
    public static double atHub(Source source, double speed) {
        return source.heightMetres() > 0
                ? speed * StrictMath.pow(Source.USUAL_HEIGHT_METRES / source.heightMetres(), SHEAR)
                : speed;
    }

    /** The share of capacity at a speed there. */
    public static double shareAt(double speed) {
        double x = Math.max(0, Math.min(1, (speed - CUT_IN) / (RATED - CUT_IN)));
        return speed > CUT_OUT ? 0 : x * x * (3 - 2 * x);
    }

    /** The powers that a curve may give where runs expect a speed, and nothing is known yet of how they fit the site. */
    public static Distribution around(double speed, DoubleUnaryOperator curve) {
        return new Slices(Arrays.stream(ERRORS)
                .map(error -> curve.applyAsDouble(Math.max(0, speed + error * (LEAST_ERROR + ERROR_SHARE * speed))))
                .toArray());
    }
}
