package windsift.forecast;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import windsift.step.StepLength;
import windsift.targets.Status;

/**
 * One sensor's forecast for every horizon, made when a step closed. Speeds are in m/s.
 *
 * @param cutoff the start of the last step used
 * @param speed the mean speed measured in that step
 * @param direction its mean direction in degrees, or NaN
 * @param horizons one step ahead, two steps ahead, and so on
 * @param periodSteps the most steps until the next forecast is due: 1, unless the sensor is slower than the step
 * @param measured false if the step had only spikes; its speed then repeats the last one that was believed
 * @param gust the highest gust in that step, or NaN
 * @param powerKw the mean power measured in that step, or NaN
 * @param neighbours how many other members of its farm it used
 * @param standsInFor the model that was chosen, while that is not fitted and {@code model} is a simpler one; otherwise null
 */
public record Forecast(
        String sensorId,
        Instant cutoff,
        StepLength step,
        String model,
        Status status,
        float speed,
        float direction,
        List<Horizon> horizons,
        int periodSteps,
        boolean measured,
        float gust,
        float powerKw,
        int neighbours,
        @Nullable String standsInFor) {

    /** This forecast after a correction from some neighbours. */
    public Forecast corrected(List<Horizon> otherHorizons, int neighbourCount) {
        return new Forecast(
                sensorId,
                cutoff,
                step,
                model,
                status,
                speed,
                direction,
                otherHorizons,
                periodSteps,
                measured,
                gust,
                powerKw,
                neighbourCount,
                standsInFor);
    }

    public Forecast with(Status other) {
        return new Forecast(
                sensorId,
                cutoff,
                step,
                model,
                other,
                speed,
                direction,
                horizons,
                periodSteps,
                measured,
                gust,
                powerKw,
                neighbours,
                standsInFor);
    }

    /** When the newest weather run that it used was issued; empty if it used none. */
    public Optional<Instant> weatherIssued() {
        return horizons.stream()
                .map(Horizon::weather)
                .filter(Objects::nonNull)
                .map(Weather::issued)
                .max(Comparator.naturalOrder());
    }

    /**
     * The forecast for one step.
     *
     * @param target the start of that step
     * @param speed its expected mean speed
     * @param power null unless power is measured, or there is a power curve
     * @param exceedances one for each threshold
     * @param weather null if no weather run covers that step
     * @param gust null unless the sensor reports gusts
     */
    public record Horizon(
            Instant target,
            float speed,
            Quantiles quantiles,
            @Nullable Power power,
            List<Exceedance> exceedances,
            @Nullable Weather weather,
            @Nullable Gust gust) {}

    /**
     * The two sources that a horizon's speed was made from.
     *
     * @param issued of the newest weather run that covers the step
     * @param runSpeed what that run expects, as it is
     * @param ownSpeed what the model expects from the sensor's own past
     */
    public record Weather(Instant issued, float runSpeed, float ownSpeed) {}

    /** The highest gust within a step, with the probability that it is above each threshold. */
    public record Gust(float expected, Quantiles quantiles, List<Exceedance> exceedances) {}

    /** A plant's output in kW. */
    public record Power(float expected, Quantiles quantiles) {}

    /** The probability, from 0 to 1, that a step's mean speed, or its gust, is above a threshold. */
    public record Exceedance(float threshold, float probability) {}

    /** The values that the outcome stays under with a probability of 5%, 10% and so on. */
    public record Quantiles(float q05, float q10, float q25, float q50, float q75, float q90, float q95) {
        static Quantiles of(DoubleUnaryOperator quantile) {
            return new Quantiles(
                    (float) quantile.applyAsDouble(0.05),
                    (float) quantile.applyAsDouble(0.10),
                    (float) quantile.applyAsDouble(0.25),
                    (float) quantile.applyAsDouble(0.50),
                    (float) quantile.applyAsDouble(0.75),
                    (float) quantile.applyAsDouble(0.90),
                    (float) quantile.applyAsDouble(0.95));
        }

        Quantiles atLeast(Quantiles other) {
            return new Quantiles(
                    Math.max(q05, other.q05),
                    Math.max(q10, other.q10),
                    Math.max(q25, other.q25),
                    Math.max(q50, other.q50),
                    Math.max(q75, other.q75),
                    Math.max(q90, other.q90),
                    Math.max(q95, other.q95));
        }

        /** In ascending order. */
        public float[] toArray() {
            return new float[] {q05, q10, q25, q50, q75, q90, q95};
        }
    }
}
