package windsift.targets;

import java.util.List;

/**
 * One target's forecast from one step, in the form that a later stage can correct.
 *
 * @param measured its value in that step; NaN unless that may be learned from
 * @param values those that are expected, by horizon from 1
 * @param widths the mean absolute errors that are expected, on the target's scale
 * @param lowest for power, the least that the plant has given, in kW
 * @param highest likewise the most
 * @param isHeldBack whether the turbine is stopped or curtailed, so that the values are only what the wind would allow
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Projection(
        Target target,
        float measured,
        float[] values,
        float[] widths,
        float lowest,
        float highest,
        boolean isHeldBack) {
    public static Projection of(Target target, double measured, List<Distribution> distributions) {
        var values = new float[distributions.size()];
        var widths = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) distributions.get(i).expected();
            widths[i] = (float) distributions.get(i).width();
        }
        return new Projection(target, (float) measured, values, widths, 0, 0, false);
    }

    /** The same for a power. */
    public Projection within(double lowestKw, double highestKw, boolean held) {
        return new Projection(target, measured, values, widths, (float) lowestKw, (float) highestKw, held);
    }

    public Scale scale() {
        return switch (target) {
            case SPEED -> Scale.SPEED;
            case GUST -> Scale.GUST;
            case POWER -> Scale.ofPower(lowest, highest);
        };
    }
}
