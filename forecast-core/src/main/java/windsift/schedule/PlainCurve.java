package windsift.schedule;

import windsift.weather.Source;

/** What a buyer could make of a weather run without a forecaster: a typical turbine's curve, on the wind at a typical hub. */
public final class PlainCurve {
    private static final double CUT_IN = 3;
    private static final double RATED = 12;
    private static final double CUT_OUT = 25;
    private static final double SHEAR = 1.0 / 7;

    private PlainCurve() {}

    /** The share of capacity at a source's speed. */
    public static double shareAt(Source source, double speed) {
        double atHub = source.heightMetres() > 0
                ? speed * StrictMath.pow(Source.USUAL_HEIGHT_METRES / source.heightMetres(), SHEAR)
                : speed;
        double x = Math.max(0, Math.min(1, (atHub - CUT_IN) / (RATED - CUT_IN)));
        return atHub > CUT_OUT ? 0 : x * x * (3 - 2 * x);
    }
}
