package windsift.poller;

import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.weather.Run;

/**
 * The wind over one location at several heights and times, from which that at any other height is estimated.
 *
 * <p>An hour's estimate does not depend on where the reply's window starts or ends, as long as the window holds the hour
 * at which a height turned null. So the same run gives the same values in the next poll.
 */
final class WindProfile {
    /** The usual exponent of the power law over open land, for when only one height is known. */
    private static final double USUAL_SHEAR = 1.0 / 7;

    private static final double MOST_SHEAR = 0.5;

    /** Below this speed in m/s, the ratio between two heights says little. */
    private static final double CALM = 2;

    private static final double MOST_SCALING = 2;

    /** The wind at one height, in m/s and degrees. Both lists have a value for each time, which is NaN if unknown. */
    record Level(int heightMetres, List<Double> speeds, List<Double> directions) {
        double speed(int hour) {
            return speeds.get(hour);
        }

        boolean hasSpeed(int hour) {
            return !Double.isNaN(speed(hour));
        }
    }

    private final List<Instant> times;
    private final List<Level> levels;

    WindProfile(List<Instant> times, List<Level> levels) {
        this.times = times;
        this.levels = levels;
    }

    /** The values at a height, for the times at which any height has a speed. */
    List<Run.Value> at(double height) {
        double[] speeds = speedsAt(height);
        return hours().filter(hour -> !Double.isNaN(speeds[hour]))
                .mapToObj(hour ->
                        new Run.Value(times.get(hour), Math.rint(100 * speeds[hour]) / 100, directionAt(height, hour)))
                .toList();
    }

    private double[] speedsAt(double height) {
        double[] speeds = new double[times.size()];
        Arrays.fill(speeds, Double.NaN);
        List<Level> best = sourcesFor(height, level -> hours().anyMatch(level::hasSpeed));
        if (best.isEmpty()) {
            return speeds;
        }
        Arrays.setAll(speeds, hour -> estimate(best, height, hour));
        int first =
                hours().filter(hour -> !Double.isNaN(speeds[hour])).findFirst().orElse(0);
        for (int hour = first; hour < speeds.length; hour++) {
            fillFromOtherHeights(speeds, height, hour, -1);
        }
        for (int hour = first - 1; hour >= 0; hour--) {
            fillFromOtherHeights(speeds, height, hour, 1);
        }
        return speeds;
    }

    /**
     * Estimates a missing hour from the heights that it does have. So that there is no jump, the estimate is scaled to
     * agree with the nearest windy hour that is already filled, which lies in the direction of {@code towardsFilled}.
     */
    private void fillFromOtherHeights(double[] speeds, double height, int hour, int towardsFilled) {
        List<Level> sources = sourcesFor(height, level -> level.hasSpeed(hour));
        if (!Double.isNaN(speeds[hour]) || sources.isEmpty()) {
            return;
        }
        double scaling = 1;
        for (int other = hour + towardsFilled; other >= 0 && other < speeds.length; other += towardsFilled) {
            double unscaled = estimate(sources, height, other);
            if (unscaled >= CALM && !Double.isNaN(speeds[other])) {
                scaling = clamp(speeds[other] / unscaled, 1 / MOST_SCALING, MOST_SCALING);
                break;
            }
        }
        speeds[hour] = scaling * estimate(sources, height, hour);
    }

    /** The level at the height itself, or else the two around it, or else the nearest two. The nearest comes first. */
    private List<Level> sourcesFor(double height, Predicate<Level> usable) {
        List<Level> byDistance = nearestFirst(height).filter(usable).toList();
        if (byDistance.isEmpty()) {
            return byDistance;
        }
        Level nearest = byDistance.get(0);
        if (byDistance.size() == 1 || nearest.heightMetres() == height) {
            return List.of(nearest);
        }
        Level second = byDistance.stream()
                .filter(level -> (level.heightMetres() > height) != (nearest.heightMetres() > height))
                .findFirst()
                .orElse(byDistance.get(1));
        return List.of(nearest, second);
    }

    /** NaN if one of the sources has no speed at that hour. */
    private static double estimate(List<Level> sources, double height, int hour) {
        Level near = sources.get(0);
        double heightRatio = height / near.heightMetres();
        if (sources.size() == 1) {
            return near.speed(hour) * StrictMath.pow(heightRatio, USUAL_SHEAR);
        }
        Level far = sources.get(1);
        if (!far.hasSpeed(hour)) {
            return Double.NaN;
        }
        double logSpan = StrictMath.log((double) far.heightMetres() / near.heightMetres());
        double share = StrictMath.log(heightRatio) / logSpan;
        if (share > 0) {
            // Between the two, the log law: speed is linear in ln(height).
            return near.speed(hour) + share * (far.speed(hour) - near.speed(hour));
        }
        // Beyond them, the power law v = v1 (z / z1)^shear, which cannot turn negative.
        double shear = StrictMath.log(far.speed(hour) / near.speed(hour)) / logSpan;
        return near.speed(hour) * StrictMath.pow(heightRatio, Double.isNaN(shear) ? 0 : clamp(shear, 0, MOST_SHEAR));
    }

    private double directionAt(double height, int hour) {
        return nearestFirst(height)
                .map(level -> level.directions().get(hour))
                .filter(direction -> !direction.isNaN())
                .findFirst()
                .orElse(Double.NaN);
    }

    private Stream<Level> nearestFirst(double height) {
        return levels.stream()
                .sorted(Comparator.comparingDouble(level -> Math.abs(StrictMath.log(level.heightMetres() / height))));
    }

    private IntStream hours() {
        return IntStream.range(0, times.size());
    }

    private static double clamp(double value, double least, double most) {
        return Math.max(least, Math.min(most, value));
    }
}
