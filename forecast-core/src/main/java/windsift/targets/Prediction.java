package windsift.targets;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One target's forecast from one step, as it passes from stage to stage. The arrays and lists go by horizon from 1, and must
 * not be modified.
 *
 * @param measured the target's value in that step; NaN unless it may be learned from
 * @param widths the mean absolute errors that are expected, on the scale; empty until a stage has added the spread
 * @param distributions likewise. They hold only until their model takes the next step
 * @param runs with null where no weather run covers the step; empty if none covers any
 * @param isHeldBack whether the distributions allow for a stop or a curtailment that may last or come. The expected values and
 *     the widths are always of what the wind would give
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Prediction(
        Target target,
        Scale scale,
        float measured,
        double[] expected,
        double[] widths,
        List<Distribution> distributions,
        List<@Nullable RunBasis> runs,
        boolean isHeldBack) {
    /** One that has no distributions and rests on no run. */
    public static Prediction of(Target target, Scale scale, float measured, double[] expected, double[] widths) {
        return new Prediction(target, scale, measured, expected, widths, List.of(), List.of(), false);
    }

    /** The forecast that an observation's value will stay. */
    public static Prediction persisting(Observation newest, int horizons) {
        var expected = new double[horizons];
        Arrays.fill(expected, newest.value());
        return of(newest.target(), newest.scale(), newest.measured(), expected, new double[0]);
    }

    public int horizons() {
        return expected.length;
    }

    /** What was measured in the step that it was made from, for a pipeline that goes on from it. */
    public Observation origin(long step, boolean startsStretch) {
        float value = Float.isNaN(measured) ? 0 : measured;
        return new Observation(
                target, scale, step, value, !Float.isNaN(measured), startsStretch, Observation.Detail.none(value));
    }

    /** The last horizon that a weather run covers; 0 if none does. */
    public int runReach() {
        int horizon = runs.size();
        while (horizon > 0 && runs.get(horizon - 1) == null) {
            horizon--;
        }
        return horizon;
    }

    public @Nullable RunBasis runAt(int horizon) {
        return runs.isEmpty() ? null : runs.get(horizon - 1);
    }

    /** With other expected values, which a function gives by their index. */
    public Prediction expecting(IntToDoubleFunction byIndex) {
        var values = new double[horizons()];
        Arrays.setAll(values, byIndex);
        return new Prediction(target, scale, measured, values, widths, List.of(), runs, isHeldBack);
    }

    /** With a correction that is given on the scale. */
    public Prediction movedBy(IntToDoubleFunction byHorizon) {
        return expecting(i -> scale.moved(expected[i], byHorizon.applyAsDouble(i + 1)));
    }

    /** With distributions, whose expected values and widths take the place of its own. */
    public Prediction spreadAs(IntFunction<ErrorHistogram.Around> byHorizon) {
        var values = new double[horizons()];
        var errors = new double[horizons()];
        var all = new Distribution[horizons()];
        for (int i = 0; i < all.length; i++) {
            ErrorHistogram.Around one = byHorizon.apply(i + 1);
            values[i] = one.expected();
            errors[i] = one.width();
            all[i] = one;
        }
        return new Prediction(target, scale, measured, values, errors, Arrays.asList(all), runs, isHeldBack);
    }

    public Prediction restingOn(List<@Nullable RunBasis> byHorizon) {
        return new Prediction(target, scale, measured, expected, widths, distributions, byHorizon, isHeldBack);
    }

    public Prediction heldBack(List<Distribution> byHorizon) {
        return new Prediction(target, scale, measured, expected, widths, byHorizon, runs, true);
    }

    public Prediction measuring(float value) {
        return new Prediction(target, scale, value, expected, widths, distributions, runs, isHeldBack);
    }

    /** What a farm needs of it, rounded as it is stored. */
    public Prediction reported() {
        var rounded = new double[widths.length];
        Arrays.setAll(rounded, i -> (float) widths[i]);
        return new Prediction(
                target,
                target.scale((float) scale.lowest(), (float) scale.highest()),
                measured,
                expected,
                rounded,
                List.of(),
                List.of(),
                isHeldBack);
    }
}
