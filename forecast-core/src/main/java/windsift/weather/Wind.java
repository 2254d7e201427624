package windsift.weather;

import org.jspecify.annotations.Nullable;

/**
 * What runs expect at one time, in m/s.
 *
 * @param issuedMillis of the newest of those runs
 * @param east speed × sin(direction); NaN without a direction
 * @param north the same with the cosine
 * @param revision by how much the runs before them expected more; NaN where there were none
 */
public record Wind(long issuedMillis, double speed, double east, double north, double revision) {

    /** A weighted mean of winds. Each field leaves out those that lack it. */
    public static final class Mean {
        private final double[] sums = new double[4];
        private final double[] weights = new double[4];
        private long issuedMillis = Long.MIN_VALUE;

        public void add(@Nullable Wind wind) {
            add(wind, 1, 1);
        }

        /** Adds a wind that is made stronger by a factor. */
        public void add(@Nullable Wind wind, double weight, double factor) {
            if (wind != null) {
                issuedMillis = Math.max(issuedMillis, wind.issuedMillis);
                add(0, factor * wind.speed, weight);
                add(1, factor * wind.east, weight);
                add(2, factor * wind.north, weight);
                add(3, factor * wind.revision, weight);
            }
        }

        private void add(int field, double value, double weight) {
            if (!Double.isNaN(value)) {
                sums[field] += weight * value;
                weights[field] += weight;
            }
        }

        /** Null if none was added. */
        public @Nullable Wind get() {
            return weights[0] == 0
                    ? null
                    : new Wind(
                            issuedMillis,
                            sums[0] / weights[0],
                            sums[1] / weights[1],
                            sums[2] / weights[2],
                            sums[3] / weights[3]);
        }
    }
}
