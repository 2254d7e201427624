package windsift.step;

import java.util.ArrayList;
import java.util.List;
import windsift.step.Coverage.Share;

/** Makes a step of its samples' shares. They come in time order, so the sums do not depend on the order of arrival. */
final class StepSummary {
    private StepSummary() {}

    /** A sample of the step before may be among the shares. It counts for the means, but its gust was that step's. */
    static Step of(long index, StepLength length, List<Share> all) {
        List<Share> shares = new ArrayList<>(all);
        shares.removeIf(share -> !share.sample().hasSpeed());
        float gust = Float.NaN;
        float limit = Float.NaN;
        double energy = 0;
        double weightWithPower = 0;
        boolean hasOwnSpeed = false;
        for (Share share : all) {
            Sample sample = share.sample();
            if (sample.millis() >= length.startMillis(index)) {
                hasOwnSpeed |= sample.hasSpeed();
                gust = Float.isNaN(gust) || sample.gust() > gust ? sample.gust() : gust;
                limit = Float.isNaN(limit) || sample.limitKw() < limit ? sample.limitKw() : limit;
            }
            if (sample.hasPower()) {
                energy += share.weight() * sample.powerKw();
                weightWithPower += share.weight();
            }
        }
        float power = (float) (energy / weightWithPower);
        return hasOwnSpeed
                ? ofSpeeds(index, shares, gust, power, limit)
                : new Step(index, Float.NaN, Float.NaN, Float.NaN, Float.NaN, Float.NaN, 0, Float.NaN, power, limit);
    }

    private static Step ofSpeeds(long index, List<Share> shares, float gust, float powerKw, float limitKw) {
        double mean = meanOfLast(shares, 1);
        double weight = 0;
        double squares = 0;
        double weightWithDirection = 0;
        double east = 0;
        double north = 0;
        for (Share share : shares) {
            Sample sample = share.sample();
            weight += share.weight();
            squares += share.weight() * (sample.speed() - mean) * (sample.speed() - mean);
            if (!Float.isNaN(sample.direction())) {
                double radians = Math.toRadians(sample.direction());
                weightWithDirection += share.weight();
                east += share.weight() * sample.speed() * StrictMath.sin(radians);
                north += share.weight() * sample.speed() * StrictMath.cos(radians);
            }
        }
        return new Step(
                index,
                (float) mean,
                (float) (east / weightWithDirection),
                (float) (north / weightWithDirection),
                (float) meanOfLast(shares, 10),
                (float) meanOfLast(shares, 3),
                (float) Math.sqrt(squares / weight),
                gust,
                powerKw,
                limitKw);
    }

    /** The mean speed over the last tenth of the covered time, if {@code parts} is 10. That time is rounded down to a whole weight. */
    private static double meanOfLast(List<Share> shares, int parts) {
        double total = 0;
        for (Share share : shares) {
            total += share.weight();
        }
        double part = Math.max(1, Math.floor(total / parts));
        double toSkip = total - part;
        double sum = 0;
        for (Share share : shares) {
            double skipped = Math.min(toSkip, share.weight());
            toSkip -= skipped;
            sum += (share.weight() - skipped) * share.sample().speed();
        }
        return sum / part;
    }
}
