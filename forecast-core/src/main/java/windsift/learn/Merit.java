package windsift.learn;

import windsift.state.Memory;

/**
 * How much of a correction to apply at each kept horizon: the factor from 0 to 1 that would have scaled the earlier ones best. It
 * starts from a belief, which weighs more far ahead, where outcomes overlap.
 */
public final class Merit {
    public static final int MEMORY_STEPS = 4000;

    /** The factor to start from, and as how many outcomes it counts for each step of the horizon. */
    public record Belief(double factor, int outcomes) {}

    private final KeptHorizons kept;
    private final Belief belief;
    private final double[] counts;
    private final double[] products;
    private final double[] squares;

    /** The corrections' mean squares are stored under their name. */
    public Merit(KeptHorizons kept, Belief belief, Memory memory, String name) {
        this.kept = kept;
        this.belief = belief;
        counts = memory.doubles("outcomes", kept.count());
        products = memory.doubles("products", kept.count());
        squares = memory.doubles(name, kept.count());
    }

    /** Scores a correction against what the other forecast turned out to leave. */
    public void add(int place, double correction, double left) {
        double count = ++counts[place];
        Averages.update(products, place, correction * left, count, MEMORY_STEPS);
        Averages.update(squares, place, correction * correction, count, MEMORY_STEPS);
    }

    public double at(int place) {
        double best = Math.max(0, Math.min(1, products[place] / (squares[place] + 1e-15)));
        double trust = counts[place] / (counts[place] + belief.outcomes() * kept.at(place));
        return trust * best + (1 - trust) * belief.factor();
    }
}
