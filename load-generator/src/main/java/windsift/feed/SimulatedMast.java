package windsift.feed;

import java.time.Duration;
import java.time.Instant;
import java.util.SplittableRandom;
import windsift.avro.WindReading;

/**
 * A simulated anemometer and vane. The speed is a Gaussian process made of weather, eddies and a daily cycle, mapped
 * onto a Weibull distribution. The direction wanders, and does so faster in light wind.
 */
public final class SimulatedMast {
    private static final double WEATHER_HOURS = 20;
    private static final double EDDY_HOURS = 0.6;
    private static final double TURNING_HOURS = 4;
    private static final double DAY_SECONDS = 86_400;
    // Shares of the variance, which sum to one.
    private static final double WEATHER_SHARE = 0.83;
    private static final double EDDY_SHARE = 0.07;
    private static final double DAILY_SHARE = 0.10;

    private final String id;
    private final Duration period;
    private final double periodHours;
    private final SplittableRandom random;
    private final double scale;
    private final double shape;
    private double weather;
    private double eddy;
    private double turning;
    private double direction;

    public SimulatedMast(String id, Duration period, long seed) {
        this.id = id;
        this.period = period;
        periodHours = period.toMillis() / 3.6e6;
        random = new SplittableRandom(31 * seed + id.hashCode());
        scale = random.nextDouble(7, 10);
        shape = random.nextDouble(1.9, 2.4);
        weather = random.nextGaussian();
        direction = random.nextDouble(360);
    }

    /** The next reading; call it once a period. */
    public WindReading next(Instant time) {
        weather = revertToMean(weather, WEATHER_HOURS);
        eddy = revertToMean(eddy, EDDY_HOURS);
        turning = revertToMean(turning, TURNING_HOURS);
        double afternoon = Math.cos(2 * Math.PI * (time.getEpochSecond() / DAY_SECONDS - 14.0 / 24));
        double z = Math.sqrt(WEATHER_SHARE) * weather
                + Math.sqrt(EDDY_SHARE) * eddy
                + Math.sqrt(2 * DAILY_SHARE) * afternoon;
        // With the normal distribution's logistic approximation for F, the Weibull quantile is λ (−ln(1 − F))^(1/k).
        double speed = scale * Math.pow(Math.log1p(Math.exp(1.5976 * z + 0.070566 * z * z * z)), 1 / shape);
        direction +=
                (8 * turning * periodHours + 12 * random.nextGaussian() * Math.sqrt(periodHours)) * 8 / (2 + speed);
        direction -= 360 * Math.floor(direction / 360);
        return new WindReading(
                id,
                time,
                Math.round(100 * speed) / 100.0,
                Math.floor(direction),
                period.toMillis() / 1000.0,
                null,
                null,
                null);
    }

    /** One step of an Ornstein-Uhlenbeck process of unit variance. */
    private double revertToMean(double value, double memoryHours) {
        double kept = Math.exp(-periodHours / memoryHours);
        return kept * value + Math.sqrt(1 - kept * kept) * random.nextGaussian();
    }
}
