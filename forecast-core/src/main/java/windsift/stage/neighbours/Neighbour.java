package windsift.stage.neighbours;

import windsift.targets.Prediction;

/**
 * A member whose step can be trusted, as the others see it. Its values are scaled to a common mean, so that a mast on a ridge,
 * one in a valley and a meter can be compared.
 *
 * @param key stands for its id
 * @param forecast its own, by horizon from 1
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Neighbour(long key, Conditions conditions, double[] forecast) {
    private static final double COMMON_MEAN = 6;

    public static Neighbour of(String id, Conditions conditions, Prediction own) {
        return new Neighbour(keyOf(id), conditions, own.expected());
    }

    double scaled(double value) {
        return value * COMMON_MEAN / (conditions.usual() + 0.01);
    }

    public double value() {
        return scaled(conditions.value());
    }

    /** The value that it expects at a horizon, or at the last if it has fewer. */
    public double expectedAt(int horizon) {
        return scaled(forecast[Math.min(horizon, forecast.length) - 1]);
    }

    /** The FNV-1a hash, which is never 0 here, since that marks a free place. */
    private static long keyOf(String id) {
        long hash = 0xCBF29CE484222325L;
        for (int i = 0; i < id.length(); i++) {
            hash = (hash ^ id.charAt(i)) * 0x100000001B3L;
        }
        return hash | Long.MIN_VALUE;
    }
}
