package windsift.learn;

/**
 * Running means for the models' statistics. Each is a plain mean until it has as many values as its memory, and an
 * exponential mean after that, so that it is not biased towards its initial zero.
 */
public final class Averages {
    /** The memory, in steps, of what counts as usual at a site. */
    public static final int LONG = 2000;

    private Averages() {}

    /**
     * Updates {@code means[at]} with a value, and returns the new mean.
     *
     * @param count how many values there have been, this one included
     * @param memory about how many of the latest values the mean reflects
     */
    public static double update(double[] means, int at, double value, double count, double memory) {
        means[at] += (value - means[at]) / Math.min(count, memory);
        return means[at];
    }
}
