package windsift.schedule;

import java.util.List;
import java.util.NavigableMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import windsift.state.In;
import windsift.state.Out;

/**
 * By how much a plant's forecasts have missed in its last hours. Quantiles add neither over time nor over plants, and these say how far the errors cancel.
 *
 * @param values in any unit, from the last hour back; NaN where none is known
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Misses(long lastHour, float[] values) {
    public static final int MOST_HOURS = 720;
    public static final Misses NONE = new Misses(0, new float[0]);

    /** Until the misses show otherwise, so much of the variance is taken to stay in a sum. That belief counts as so many hours. */
    private static final double USUAL_SHARE = 0.8;

    private static final double PRIOR_HOURS = 24;

    /** The variance within an hour, as a share of that of its mean's error a day ahead. */
    private static final double WITHIN_HOUR = 0.15;

    /** Those of some hours, by their numbers. */
    public static Misses of(NavigableMap<Long, Double> byHour) {
        long last = byHour.isEmpty() ? 0 : byHour.lastKey();
        var values = new float[byHour.isEmpty() ? 0 : (int) Math.min(MOST_HOURS, last - byHour.firstKey() + 1)];
        for (int back = 0; back < values.length; back++) {
            values[back] = byHour.getOrDefault(last - back, Double.NaN).floatValue();
        }
        return new Misses(last, values);
    }

    /** The spread of the mean over so many hours, relative to that of one. */
    public double spreadOver(double hours) {
        if (hours < 1.5) {
            return Math.sqrt(1 + WITHIN_HOUR * Math.max(0, 1 - hours));
        }
        List<Misses> shifted = LongStream.range(0, Math.round(hours))
                .mapToObj(by -> new Misses(lastHour - by, values))
                .toList();
        return sum(shifted, i -> 1).spread();
    }

    /**
     * Several plants' misses together.
     *
     * @param spread that of their sum, relative to the sum of their spreads
     */
    public record Sum(Misses misses, double spread) {}

    /** Adds up some, each scaled to a spread. */
    public static Sum sum(List<Misses> parts, IntToDoubleFunction spreadOf) {
        long last = parts.stream().mapToLong(Misses::lastHour).max().orElseThrow();
        var sums = new float[MOST_HOURS];
        var weights = new double[MOST_HOURS];
        for (int i = 0; i < parts.size(); i++) {
            Misses part = parts.get(i);
            double weight = spreadOf.applyAsDouble(i);
            double size = part.rootMeanSquare();
            long behind = last - part.lastHour;
            for (int back = 0; size > 0 && back < part.values.length && behind + back < MOST_HOURS; back++) {
                if (!Float.isNaN(part.values[back])) {
                    sums[(int) (behind + back)] += (float) (weight * part.values[back] / size);
                    weights[(int) (behind + back)] += weight;
                }
            }
        }
        double all = IntStream.range(0, parts.size()).mapToDouble(spreadOf).sum();
        double together = PRIOR_HOURS * USUAL_SHARE;
        double apart = PRIOR_HOURS;
        for (int back = 0; back < MOST_HOURS; back++) {
            if (weights[back] > 0) {
                together += sums[back] / all * sums[back] / all;
                apart += weights[back] / all * weights[back] / all;
            } else {
                sums[back] = Float.NaN;
            }
        }
        return new Sum(new Misses(last, sums), parts.size() == 1 ? 1 : Math.min(1, Math.sqrt(together / apart)));
    }

    void write(Out out) {
        out.number(lastHour).number(values.length).floats(values);
    }

    static Misses read(In in) {
        return new Misses(in.number(), in.floats(in.count()));
    }

    private double rootMeanSquare() {
        return Math.sqrt(IntStream.range(0, values.length)
                .mapToDouble(back -> (double) values[back] * values[back])
                .filter(Double::isFinite)
                .average()
                .orElse(0));
    }
}
