package windsift.stage.link;

import java.util.Arrays;
import java.util.stream.IntStream;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.Scale;

/**
 * A turbine's power curve, learned from the steps in which it ran freely. It is linear between knots. A knot whose speed has
 * not been seen yet follows from the nearest that has, by the shape of a usual curve.
 */
final class LearnedCurve {
    private static final double KNOT_SPACING = 0.5;
    private static final int KNOTS = 81;
    private static final int MEMORY_OUTCOMES = 300;
    /** A knot with less weight than this has not been seen. */
    private static final double LEAST_WEIGHT = 0.5;

    private static final int SLICES = 12;

    /** Above this speed a turbine may have stopped itself, so a low power is learned like any other. */
    static final double STORM_SPEED = 20;

    private static final double USUAL_CUT_IN = 3;
    private static final double USUAL_CUT_OUT = 25;

    /** No plant gives this share of its highest power below the usual cut-in. */
    private static final double MOST_IN_CALM = 0.4;

    // A knot in a storm is steady if it has this weight, and scatters by less than this share of the highest power.
    private static final double STEADY_WEIGHT = 5;
    private static final double STEADY_SCATTER = 0.03;
    // A step is held back if its power is below the curve by all of these: a share of the curve's value, a share of the
    // highest power, and a multiple of the usual scatter.
    private static final double SHORTFALL_OF_CURVE = 0.15;
    private static final double SHORTFALL_OF_HIGHEST = 0.05;
    private static final double SHORTFALL_OF_SCATTER = 5;
    /** Below this share of the highest power, a turbine stands still. */
    private static final double STANDSTILL = 0.005;

    private final PowerRange range;
    private final double[] weights;
    private final double[] means;
    private final double[] scatters;
    private final double[] curve = new double[KNOTS];
    private double highest;
    private boolean hasSeenRatedWind;

    LearnedCurve(Memory memory, PowerRange range) {
        this.range = range;
        weights = memory.doubles("weights", KNOTS);
        means = memory.doubles("means", KNOTS);
        scatters = memory.doubles("scatters", KNOTS);
        draw();
    }

    /** Whether a power is too far below the curve to be the wind's doing. */
    boolean fallsShort(double speed, double kilowatts) {
        if (speed > STORM_SPEED || speed < USUAL_CUT_IN) {
            return false;
        }
        double usual = at(speed);
        boolean standsStill = kilowatts <= STANDSTILL * highest;
        double byScatter = standsStill ? 0 : SHORTFALL_OF_SCATTER * scatters[(int) Math.round(speed / KNOT_SPACING)];
        boolean isKnown = standsStill || weights[(int) Math.round(speed / KNOT_SPACING)] >= LEAST_WEIGHT;
        // Where the curve is only a guess, a power is held back if it is less than a lighter wind has given.
        double bar = isKnown ? usual : Math.min(usual, range.highest());
        return bar - kilowatts > Math.max(byScatter, Math.max(SHORTFALL_OF_CURVE * bar, SHORTFALL_OF_HIGHEST * highest))
                || (standsStill && highest == 0 && usualShare(speed) > 2 * SHORTFALL_OF_HIGHEST);
    }

    /** Whether a power shows that the anemometer has failed. */
    boolean belies(double speed, double kilowatts) {
        return speed < USUAL_CUT_IN
                && kilowatts > MOST_IN_CALM * highest()
                && (hasSeenRatedWind || range.hasCapacity());
    }

    void learn(double speed, double kilowatts) {
        double position = Math.min(KNOTS - 1.001, speed / KNOT_SPACING);
        int below = (int) position;
        double error = kilowatts - at(speed);
        // A power far above the curve shows that the curve was learned while the turbine was held back.
        boolean disproves = error > Math.max(SHORTFALL_OF_SCATTER * scatters[below], SHORTFALL_OF_CURVE * highest);
        for (int knot = below; knot <= below + 1; knot++) {
            double share = 1 - Math.abs(position - knot);
            weights[knot] = Math.min(MEMORY_OUTCOMES, (disproves ? weights[knot] / 2 : weights[knot]) + share);
            double rate = share / Math.max(weights[knot], 1e-9);
            means[knot] = curve[knot] + rate * error;
            scatters[knot] +=
                    rate * (Math.min(Math.abs(error), SHORTFALL_OF_HIGHEST * range.highest()) - scatters[knot]);
        }
        draw();
    }

    /** Its capacity, or else the most that it has given. Until it has run in a rated wind, it is what the curve promises if that is more. */
    double highest() {
        if (range.hasCapacity()) {
            return range.scale().highest();
        }
        return hasSeenRatedWind ? range.highest() : Math.max(highest, range.highest());
    }

    double at(double speed) {
        double position = Math.min(KNOTS - 1.001, speed / KNOT_SPACING);
        int below = (int) position;
        return curve[below] + (position - below) * (curve[below + 1] - curve[below]);
    }

    /** The same if no storm stops it. A turbine that winds down smoothly in a storm shows that by its small scatter. */
    double whileRunning(double speed) {
        int knot = (int) Math.min(KNOTS - 1, Math.round(speed / KNOT_SPACING));
        boolean windsDown = weights[knot] >= STEADY_WEIGHT
                && scatters[knot] < STEADY_SCATTER * highest
                && curve[knot] > SHORTFALL_OF_CURVE * highest;
        return speed <= STORM_SPEED || windsDown ? at(speed) : Math.max(at(speed), at(STORM_SPEED));
    }

    double expected(Distribution speed) {
        double[] speeds = speed.slices(SLICES);
        // The slices are moved onto the expected speed, which is what the model was fitted for.
        double shift = speed.expected() - Arrays.stream(speeds).sum() / SLICES;
        double sum = 0;
        for (double slice : speeds) {
            sum += at(Math.max(0, slice + shift));
        }
        return scale().clamp(sum / SLICES);
    }

    Scale scale() {
        return Scale.ofPower(range.lowest(), highest());
    }

    /** Works out the curve from the knots and the capacity. */
    void draw() {
        int seen = IntStream.range(0, KNOTS)
                .filter(knot -> weights[knot] >= LEAST_WEIGHT)
                .findFirst()
                .orElse(0);
        highest = 0;
        for (int knot = 0; knot < KNOTS; knot++) {
            if (weights[knot] >= LEAST_WEIGHT) {
                seen = knot;
                curve[knot] = means[knot];
            } else {
                double ratedPower =
                        Math.max(0, means[seen]) / Math.max(SHORTFALL_OF_HIGHEST, usualShare(seen * KNOT_SPACING));
                double usual = usualShare(knot * KNOT_SPACING);
                double rest = 1 - usualShare(seen * KNOT_SPACING);
                double guess = range.hasCapacity() && knot > seen && rest > 0
                        ? range.scale().highest() - (range.scale().highest() - means[seen]) * (1 - usual) / rest
                        : ratedPower * usual;
                curve[knot] = knot * KNOT_SPACING > USUAL_CUT_OUT ? 0 : guess;
            }
            highest = Math.max(highest, curve[knot]);
        }
        hasSeenRatedWind = usualShare(seen * KNOT_SPACING) == 1;
    }

    /** The share of its rated power that a usual turbine gives, which starts at 3 m/s and is rated at 12. */
    private static double usualShare(double speed) {
        double x = Math.max(0, Math.min(1, (speed - USUAL_CUT_IN) / 9));
        return x * x * (3 - 2 * x);
    }
}
