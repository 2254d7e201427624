package windsift.farm;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.forecast.Forecast.Basis;
import windsift.forecast.Forecast.Horizon;
import windsift.forecast.Forecast.Measured;
import windsift.forecast.Restraint;
import windsift.state.In;
import windsift.state.Out;
import windsift.step.StepLength;
import windsift.targets.RunBasis;
import windsift.targets.Status;
import windsift.targets.Target;

/** Forecasts as stored fields. A step is written as its number, and what all horizons share is written once. */
public final class ForecastCodec {
    private ForecastCodec() {}

    /** A value that holds a forecast, or none. */
    public static byte[] toBytes(@Nullable Forecast forecast) {
        var out = new Out();
        return out.optional(forecast, it -> write(it, out)).toBytes();
    }

    /** Reads such a value. */
    public static @Nullable Forecast read(In in, StepLength length) {
        if (!in.flag()) {
            return null;
        }
        String id = in.text();
        long cutoff = in.number();
        return new Forecast(
                id,
                length.startOf(cutoff),
                length,
                in.count(),
                Status.valueOf(in.text()),
                new Basis(
                        in.text(),
                        in.optional(in::text),
                        in.optional(in::time),
                        in.count(),
                        in.count(),
                        in.list(in::text),
                        in.real()),
                new Measured(
                        in.list(() -> Map.entry(Target.ofCode(in.count()), in.real())).stream()
                                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)),
                        in.real(),
                        in.flag()),
                readHorizons(in, cutoff, length));
    }

    private static void write(Forecast forecast, Out out) {
        Basis basis = forecast.basis();
        Measured measured = forecast.measured();
        out.text(forecast.id())
                .number(forecast.step().indexOf(forecast.cutoff()))
                .number(forecast.periodSteps())
                .text(forecast.status().name());
        out.text(basis.model()).optional(basis.standsInFor(), out::text).optional(basis.weatherIssued(), out::time);
        out.number(basis.neighbours())
                .number(basis.members())
                .list(basis.missing(), out::text)
                .floats(basis.capacityKw());
        out.list(measured.values().keySet(), target -> out.number(target.code()).floats(measured.of(target)));
        out.floats(measured.direction()).flag(measured.isSpike());
        Horizon first = forecast.horizons().get(0);
        out.list(
                first.estimates().keySet(),
                target -> out.number(target.code())
                        .list(first.of(target).exceedances(), above -> out.floats(above.threshold())));
        out.list(forecast.horizons(), horizon -> {
            horizon.estimates().values().forEach(estimate -> {
                out.floats(estimate.expected()).floats(estimate.quantiles().toArray());
                estimate.exceedances().forEach(above -> out.floats(above.probability()));
            });
            out.optional(horizon.weather(), run -> out.time(run.issued()).floats(run.runSpeed(), run.own()));
            out.optional(horizon.restraint(), it -> it.write(out));
        });
    }

    private static List<Horizon> readHorizons(In in, long cutoff, StepLength length) {
        var thresholdsByTarget = in.list(() -> Map.entry(Target.ofCode(in.count()), in.list(in::real)));
        var steps = LongStream.iterate(cutoff + 1, step -> step + 1).iterator();
        return in.list(() -> {
            Map<Target, Estimate> estimates = new EnumMap<>(Target.class);
            thresholdsByTarget.forEach(it -> estimates.put(it.getKey(), readEstimate(in, it.getValue())));
            return new Horizon(
                    length.startOf(steps.nextLong()),
                    estimates,
                    in.optional(() -> new RunBasis(in.time(), in.real(), in.real())),
                    in.optional(() -> Restraint.read(in)));
        });
    }

    private static Estimate readEstimate(In in, List<Float> thresholds) {
        float expected = in.real();
        var quantiles = Estimate.Quantiles.of(in.floats(Estimate.Quantiles.COUNT));
        var exceedances = new Estimate.Exceedance[thresholds.size()];
        Arrays.setAll(exceedances, i -> new Estimate.Exceedance(thresholds.get(i), in.real()));
        return new Estimate(expected, quantiles, List.of(exceedances));
    }
}
