package windsift.alert;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.targets.Target;

/**
 * How likely an event is at any time in a window, by a forecast's quantiles and the usual {@link ErrorPaths}.
 *
 * @param inOneStep how likely it is in its likeliest step
 * @param likeliest the start of that step; null if no course has the event
 */
public record Chance(
        float probability, float inOneStep, @Nullable Instant likeliest) {

    /** Errors have heavier tails than the normal distribution. */
    private static final double TAILS = 1.05;

    private static final double[] SCORES = ErrorPaths.SCORES;

    /** That of a speed or a gust passing one of a forecast's thresholds within all its steps. It is at least that of any single step. */
    public static Chance ofExceeding(Forecast forecast, Target target, int threshold) {
        ToDoubleFunction<Forecast.Horizon> inStep =
                at -> at.of(target).exceedances().get(threshold).probability();
        Forecast.Horizon likeliest = Collections.max(forecast.horizons(), Comparator.comparingDouble(inStep));
        float highest = (float) inStep.applyAsDouble(likeliest);
        Chance drawn = of(
                forecast,
                target,
                Event.ABOVE,
                likeliest.of(target).exceedances().get(threshold).threshold(),
                1,
                forecast.horizons().size());
        return new Chance(
                Math.max(highest, drawn.probability), highest, drawn.likeliest == null ? null : likeliest.target());
    }

    /** The span and the window are in steps. */
    static Chance of(Forecast forecast, Target target, Event event, double value, int span, int window) {
        float[][] places = ErrorPaths.of(forecast.step().nominal(), window);
        double[][] knots = forecast.horizons().stream()
                .limit(window)
                .map(at -> knotsOf(at, target, forecast.basis().capacityKw()))
                .toArray(double[][]::new);
        var course = new float[window + 1];
        course[0] = forecast.measured().of(target);
        var byStep = new int[window];
        int anywhere = 0;
        for (int path = 0; path < ErrorPaths.COUNT; path++) {
            boolean hasIt = false;
            for (int i = 0; i < window; i++) {
                int below = (int) places[i][path];
                course[i + 1] =
                        (float) (knots[i][below] + (places[i][path] - below) * (knots[i][below + 1] - knots[i][below]));
                boolean happens = event.happensAt(course, i + 1, value, span);
                byStep[i] += happens ? 1 : 0;
                hasIt |= happens;
            }
            anywhere += hasIt ? 1 : 0;
        }
        int likeliest = IntStream.range(0, window)
                .reduce((first, other) -> byStep[other] > byStep[first] ? other : first)
                .orElseThrow();
        return new Chance(
                (float) anywhere / ErrorPaths.COUNT,
                (float) byStep[likeliest] / ErrorPaths.COUNT,
                anywhere == 0 ? null : forecast.horizons().get(likeliest).target());
    }

    /** The tails go on as the outer quantiles lie, as far as the target can. */
    private static double[] knotsOf(Forecast.Horizon at, Target target, float capacityKw) {
        float[] quantiles = at.of(target).quantiles().toArray();
        int last = SCORES.length - 1;
        var knots = new double[SCORES.length];
        IntStream.range(0, quantiles.length).forEach(i -> knots[i + 1] = quantiles[i]);
        double reach = TAILS * (SCORES[last] - SCORES[last - 1]) / (SCORES[last - 1] - SCORES[last - 3]);
        double most = target != Target.POWER ? Double.NaN : Float.isNaN(at.ceilingKw()) ? capacityKw : at.ceilingKw();
        double top = knots[last - 1] + reach * (knots[last - 1] - knots[last - 3]);
        knots[last] = top > most ? Math.max(most, knots[last - 1]) : top;
        knots[0] = Math.max(Math.min(0, knots[1]), knots[1] - reach * (knots[3] - knots[1]));
        return knots;
    }
}
