package windsift.targets;

import windsift.step.Step;

/**
 * One target in one step, as the models see it.
 *
 * @param value in m/s or kW; a stand-in unless it is trusted
 * @param isTrusted whether it may be learned from. A filled-in value may not, nor a doubtful sensor's
 * @param startsStretch whether it does not follow on from the last, as after a long gap
 */
public record Observation(
        Target target, Scale scale, long step, float value, boolean isTrusted, boolean startsStretch, Detail detail) {
    /** What is known of the step besides its mean, in the value's unit. {@link Step} explains the fields. */
    public record Detail(float east, float north, float lastTenth, float lastThird, float spread) {
        public static Detail of(Step step) {
            return new Detail(step.east(), step.north(), step.lastTenth(), step.lastThird(), step.spread());
        }

        /** That of a single reading without a direction. */
        public static Detail none(float value) {
            return new Detail(Float.NaN, Float.NaN, value, value, 0);
        }
    }

    /** The value if it is trusted, and otherwise NaN. */
    public float measured() {
        return isTrusted ? value : Float.NaN;
    }
}
