package windsift.alert;

import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import windsift.targets.Knots;

/**
 * Equally likely courses of a forecast's errors over its steps, each as its place among the {@link #SCORES}. An error builds on the one before and fades
 * over hours, with some noise of its own on top. So a window's steps are neither independent nor all alike.
 */
final class ErrorPaths {
    static final int COUNT = 512;

    /** The normal scores of the published quantiles, and of one point beyond each end. */
    static final double[] SCORES = {-5, -1.6449, -1.2816, -0.6745, 0, 0.6745, 1.2816, 1.6449, 5};

    private static final double FADING_HOURS = 12;

    /** The noise's variance, as a share of that which one step adds. */
    private static final double NOISE = 0.2;

    private static final Map<Duration, float[][]> BY_STEP = new ConcurrentHashMap<>();

    private ErrorPaths() {}

    /** By horizon from 0, and then by path. It may have more horizons. The caller must not modify it. */
    static float[][] of(Duration step, int horizons) {
        return BY_STEP.compute(
                step, (same, known) -> known != null && known.length >= horizons ? known : draw(step, horizons));
    }

    /** Each horizon's scores are the same however many follow, and the second half of the paths mirrors the first. */
    private static float[][] draw(Duration step, int horizons) {
        double kept = StrictMath.exp(-(double) step.toSeconds() / 3600 / FADING_HOURS);
        var random = new Random(1);
        var lasting = new double[COUNT / 2];
        var scores = new float[horizons][COUNT];
        for (float[] atHorizon : scores) {
            Arrays.setAll(lasting, path -> kept * lasting[path] + random.nextGaussian());
            double[] errors = Arrays.stream(lasting)
                    .map(error -> error + Math.sqrt(NOISE) * random.nextGaussian())
                    .toArray();
            double size = Math.sqrt(
                    Arrays.stream(errors).map(error -> error * error).average().orElseThrow());
            for (int path = 0; path < errors.length; path++) {
                atHorizon[path] = placeOf(errors[path] / size);
                atHorizon[errors.length + path] = placeOf(-errors[path] / size);
            }
        }
        return scores;
    }

    /** It is short of the last. */
    private static float placeOf(double score) {
        return (float) Knots.interpolate(SCORES, place -> place, Math.min(4.99, score));
    }
}
