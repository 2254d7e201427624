package windsift.farm;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.ForecastMaker;
import windsift.forecast.Limiter;
import windsift.forecast.Settings;
import windsift.model.Predictor;
import windsift.state.In;
import windsift.state.Out;
import windsift.targets.Prediction;
import windsift.targets.Scale;
import windsift.targets.Status;
import windsift.targets.Target;

/**
 * A farm's power in one step and the sum of its members' forecasts, in kW. It always stands for every member that gives power:
 * one that is missing is taken to give its usual share, or less while it is measured to.
 *
 * @param producers a hash of those members' ids, which tells when the total has come to mean something else
 * @param outcome the power to learn from; NaN if too much of it had to be estimated
 * @param measured the same, but NaN unless all of it was measured
 * @param expected by horizon from 1
 * @param errors the sums of the members' mean absolute errors, likewise
 * @param isFallback whether no member had a forecast, so that the measured power is repeated
 * @param standIn the simpler model that made some member's forecast; null if none did
 * @param isRated whether the highest power is the farm's capacity
 * @param restrained by horizon from 1; empty if nothing holds any member back
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Sum(
        int producers,
        int members,
        List<String> missing,
        float outcome,
        float measured,
        float[] expected,
        float[] errors,
        float lowest,
        float highest,
        boolean silent,
        int periodSteps,
        @Nullable Instant weatherIssued,
        boolean isFallback,
        @Nullable String standIn,
        boolean isRated,
        List<Restrained> restrained) {

    /** The first forecast of the total, whose widths are a guess. */
    Prediction prediction() {
        Scale scale = Scale.ofPower(lowest, highest);
        var values = new double[expected.length];
        Arrays.setAll(values, i -> scale.possible(expected[i]));
        var widths = new double[values.length];
        Arrays.setAll(widths, i -> errors[i] / scale.slopeAt(values[i]));
        return Prediction.of(Target.POWER, scale, outcome, values, widths);
    }

    /** The total under its own limits, from its spread's forecast and whether that has learned enough. */
    Forecast forecast(String farmId, long step, Settings settings, Prediction spread, boolean isWarm) {
        float capacityKw = isRated ? highest : Float.NaN;
        List<Forecast.Horizon> horizons =
                new ArrayList<>(new ForecastMaker(farmId, settings).horizons(step, List.of(spread), capacityKw));
        for (int i = 0; i < restrained.size(); i++) {
            horizons.set(i, restrained.get(i).appliedTo(horizons.get(i), highest));
        }
        String model = isFallback ? Predictor.PERSISTENCE : requireNonNullElse(standIn, settings.model());
        var free = new Forecast(
                farmId,
                settings.step().startOf(step),
                settings.step(),
                periodSteps,
                status(isWarm),
                new Forecast.Basis(
                        model,
                        standIn == null ? null : settings.model(),
                        weatherIssued,
                        0,
                        members,
                        missing,
                        capacityKw),
                Forecast.Measured.ofPower(measured),
                List.copyOf(horizons));
        return new Limiter(farmId, highest)
                .under(free, horizon -> horizons.get(horizon - 1).limits());
    }

    void write(Out out) {
        out.number(expected.length).number(producers).number(members).list(missing, out::text);
        out.floats(outcome, measured).floats(expected).floats(errors).floats(lowest, highest);
        out.flag(silent)
                .number(periodSteps)
                .optional(weatherIssued, out::time)
                .flag(isFallback)
                .optional(standIn, out::text)
                .flag(isRated)
                .list(restrained, at -> at.write(out));
    }

    static Sum read(In in) {
        int horizons = in.count();
        return new Sum(
                in.count(),
                in.count(),
                in.list(in::text),
                in.real(),
                in.real(),
                in.floats(horizons),
                in.floats(horizons),
                in.real(),
                in.real(),
                in.flag(),
                in.count(),
                in.optional(in::time),
                in.flag(),
                in.optional(in::text),
                in.flag(),
                in.list(() -> Restrained.read(in)));
    }

    private Status status(boolean isWarm) {
        if (isFallback) {
            return Status.FALLBACK;
        }
        if (!missing.isEmpty()) {
            return Status.AFTER_GAP;
        }
        return isWarm && !Predictor.PERSISTENCE.equals(standIn) ? Status.GOOD : Status.WARMING_UP;
    }
}
