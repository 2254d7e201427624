package windsift.schedule;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import windsift.plant.Allowance;
import windsift.state.In;
import windsift.state.Out;
import windsift.targets.Distribution;
import windsift.targets.Knots;

/**
 * The distribution of a plant's mean power over some time, in kW, as quantiles that lie closer together in the tails.
 *
 * @param knots those quantiles, ascending
 * @param available the expected power without stops and limits
 * @param ceiling the most that the limits allow
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Band(float[] knots, float expected, float available, float ceiling) {
    private static final int KNOTS = 33;

    /** The first and the last stand for the outcomes beyond all others. */
    private static final double[] LEVELS = IntStream.range(0, KNOTS)
            .mapToDouble(knot -> 0.5 - 0.4995 * StrictMath.cos(Math.PI * knot / (KNOTS - 1)))
            .toArray();

    /** That of a distribution which nothing limits but the plant's size. */
    public static Band of(Distribution power, double availableKw, double highestKw) {
        return new Band(
                knotsBy(knot -> Math.min(highestKw, power.quantile(LEVELS[knot]))),
                (float) Math.min(highestKw, power.expected()),
                (float) Math.min(highestKw, Math.max(availableKw, power.expected())),
                (float) highestKw);
    }

    /** A weighted sum, as if all of them missed by the same rank. */
    public static Band sum(List<Band> bands, IntToDoubleFunction weight) {
        var sums = new double[KNOTS + 3];
        for (int i = 0; i < bands.size(); i++) {
            Band band = bands.get(i);
            double factor = weight.applyAsDouble(i);
            for (int knot = 0; knot < KNOTS; knot++) {
                sums[knot] += factor * band.knots[knot];
            }
            sums[KNOTS] += factor * band.expected;
            sums[KNOTS + 1] += factor * band.available;
            sums[KNOTS + 2] += factor * band.ceiling;
        }
        return new Band(
                knotsBy(knot -> sums[knot]), (float) sums[KNOTS], (float) sums[KNOTS + 1], (float) sums[KNOTS + 2]);
    }

    public double quantile(double probability) {
        return Knots.interpolate(LEVELS, knot -> knots[knot], probability);
    }

    /** With so many times its spread. The probabilities move and not the powers, so a calm stays at zero, and nothing passes a limit. */
    public Band spreadBy(double factor) {
        if (factor == 1) {
            return this;
        }
        float[] moved = knotsBy(knot -> quantile(1 / (1 + StrictMath.pow(1 / LEVELS[knot] - 1, factor))));
        double keepsMean = factor < 1 ? ratioOf(knots, moved) : 1;
        return new Band(knotsBy(knot -> within(knots, keepsMean * moved[knot])), expected, available, ceiling);
    }

    /** Under the limits of a plant of some size. */
    public Band under(Allowance allowance, double highestKw) {
        double most = Math.min(Math.min(ceiling, highestKw), allowance.applyTo(highestKw, highestKw));
        double sharedKw = Allowance.sharedKw(highestKw, expected, available);
        float[] limited = knotsBy(knot -> Math.min(most, allowance.applyTo(knots[knot], sharedKw)));
        double mean = Arrays.equals(limited, knots)
                ? Math.min(most, expected)
                : within(limited, expected * ratioOf(limited, knots));
        return new Band(limited, (float) mean, (float) Math.min(highestKw, available), (float) most);
    }

    void write(Out out) {
        out.floats(knots).floats(expected, available, ceiling);
    }

    static Band read(In in) {
        return new Band(in.floats(KNOTS), in.real(), in.real(), in.real());
    }

    /** That of two means, or 1 if there is next to no power. */
    private static double ratioOf(float[] these, float[] those) {
        double divisor = meanOf(those);
        return divisor > 1e-6 ? Math.max(0, meanOf(these)) / divisor : 1;
    }

    private static double meanOf(float[] knots) {
        double mean = 0;
        for (int knot = 1; knot < KNOTS; knot++) {
            mean += (LEVELS[knot] - LEVELS[knot - 1]) * (knots[knot] + knots[knot - 1]) / 2;
        }
        return mean;
    }

    private static double within(float[] knots, double kilowatts) {
        return Math.max(knots[0], Math.min(knots[KNOTS - 1], kilowatts));
    }

    private static float[] knotsBy(IntToDoubleFunction value) {
        var knots = new float[KNOTS];
        for (int knot = 0; knot < KNOTS; knot++) {
            knots[knot] = (float) value.applyAsDouble(knot);
        }
        return knots;
    }
}
