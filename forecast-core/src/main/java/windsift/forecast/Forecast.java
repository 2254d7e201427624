package windsift.forecast;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import windsift.plant.Allowance;
import windsift.step.StepLength;
import windsift.targets.RunBasis;
import windsift.targets.Status;
import windsift.targets.Target;

/**
 * What is published for a sensor, a meter or a farm when a step has closed. Speeds and gusts are in m/s, and power in kW.
 *
 * @param cutoff the start of the last step used
 * @param periodSteps the most steps until the next forecast is due: 1, unless the sensor is slower than the step
 * @param horizons one step ahead, two steps ahead, and so on. All have the same targets
 */
public record Forecast(
        String id,
        Instant cutoff,
        StepLength step,
        int periodSteps,
        Status status,
        Basis basis,
        Measured measured,
        List<Horizon> horizons) {
    /** The speed for a sensor, and the power for a meter or a farm. */
    public Target firstTarget() {
        return has(Target.SPEED) ? Target.SPEED : Target.POWER;
    }

    public boolean has(Target target) {
        return horizons.get(0).estimates().containsKey(target);
    }

    public Forecast with(List<Horizon> others) {
        return new Forecast(id, cutoff, step, periodSteps, status, basis, measured, others);
    }

    public Forecast with(StepLength other) {
        return new Forecast(id, cutoff, other, periodSteps, status, basis, measured, horizons);
    }

    public Forecast with(Status other) {
        return new Forecast(id, cutoff, step, periodSteps, other, basis, measured, horizons);
    }

    /**
     * What a forecast was made by, and from.
     *
     * @param standsInFor the model that was chosen, while that is not fitted and {@code model} is a simpler one; otherwise null. A
     *     total has it while any member does
     * @param weatherIssued when the newest weather run that it used was issued; null if it used none
     * @param neighbours how many other members of its farm it used
     * @param members how many members a farm's total stands for; otherwise 0
     * @param missing those of them that gave no usable forecast of their power
     * @param capacityKw NaN unless it is stated, and the readings agree with it
     */
    public record Basis(
            String model,
            @Nullable String standsInFor,
            @Nullable Instant weatherIssued,
            int neighbours,
            int members,
            List<String> missing,
            float capacityKw) {}

    /**
     * What was measured in the cutoff step.
     *
     * @param direction the mean, in degrees; NaN if unknown
     * @param isSpike whether the step had only spikes. Its speed then repeats the last one that was believed
     */
    public record Measured(Map<Target, Float> values, float direction, boolean isSpike) {
        /** It leaves out the values that are NaN. */
        public Measured {
            Map<Target, Float> known = new EnumMap<>(Target.class);
            known.putAll(values);
            known.values().removeIf(value -> value.isNaN());
            values = known;
        }

        /** That of a meter or a farm. */
        public static Measured ofPower(float kilowatts) {
            return new Measured(Map.of(Target.POWER, kilowatts), Float.NaN, false);
        }

        /** NaN if it is unknown, as is a farm's power unless all of it was measured. */
        public float of(Target target) {
            return values.getOrDefault(target, Float.NaN);
        }
    }

    /**
     * The forecast for one step.
     *
     * @param target the start of that step
     * @param estimates a sensor has one of the gust if it reports gusts, and one of power if it reports that or has a power curve
     * @param weather null if no weather run covers that step
     * @param restraint null if nothing holds the power back
     */
    public record Horizon(
            Instant target,
            Map<Target, Estimate> estimates,
            @Nullable RunBasis weather,
            @Nullable Restraint restraint) {
        /** The power that the wind would give without stops and limits; NaN unless the forecast has power. */
        public float availableKw() {
            return restraint == null ? expected(Target.POWER) : restraint.availableKw();
        }

        /** The most power that announced limits leave; NaN if there are none. */
        public float ceilingKw() {
            return restraint == null ? Float.NaN : restraint.ceilingKw();
        }

        /** By the ids that they are for. */
        public Map<String, Allowance> limits() {
            return restraint == null ? Map.of() : restraint.limits();
        }

        /** The same with another forecast of the power. */
        public Horizon delivering(Estimate power, @Nullable Restraint why) {
            Map<Target, Estimate> all = new EnumMap<>(estimates);
            all.put(Target.POWER, power);
            return new Horizon(target, all, weather, why);
        }

        /** The mean speed that is expected; NaN for a meter or a farm. */
        public float speed() {
            return expected(Target.SPEED);
        }

        /** NaN unless the forecast has the target. */
        public float expected(Target what) {
            return estimates.containsKey(what) ? of(what).expected() : Float.NaN;
        }

        /** The estimate of a target that the forecast {@link Forecast#has has}. */
        public Estimate of(Target what) {
            return requireNonNull(estimates.get(what), what::name);
        }
    }
}
