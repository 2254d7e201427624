package windsift.farm;

import java.util.List;
import windsift.forecast.Report;
import windsift.pipeline.Output;
import windsift.plant.Allowance;
import windsift.stage.neighbours.Conditions;
import windsift.state.In;
import windsift.state.Out;
import windsift.step.StepLength;
import windsift.targets.Prediction;
import windsift.targets.Target;

/** Reports as stored fields. A farm keeps a report's forecast apart from the rest, which it needs for much longer. */
public final class ReportCodec {
    private ReportCodec() {}

    /** A whole report, on its way to its farm. */
    public static byte[] toBytes(Report report) {
        return writeRest(report, new Out())
                .bytes(ForecastCodec.toBytes(report.forecast()))
                .toBytes();
    }

    public static Report fromBytes(byte[] bytes, StepLength length) {
        var in = new In(bytes, "report");
        return readRest(in).with(ForecastCodec.read(new In(in.bytes(), "report"), length));
    }

    /** Writes all but its forecast. */
    public static Out writeRest(Report report, Out out) {
        out.text(report.id())
                .number(report.step())
                .flag(report.silent())
                .flag(report.isFirst())
                .number(report.runReach());
        out.optional(
                report.conditions(),
                it -> out.floats(
                        it.value(),
                        it.usual(),
                        it.trend(),
                        it.longTrend(),
                        it.sin(),
                        it.cos(),
                        it.turn(),
                        it.gustiness(),
                        it.surplus()));
        out.list(report.predictions(), it -> {
            out.number(it.target().code()).number(it.horizons());
            out.floats((float) it.scale().lowest(), (float) it.scale().highest(), it.measured());
            out.rounded(it.expected()).rounded(it.widths()).flag(it.isHeldBack());
        });
        return out.optional(
                report.output(),
                it -> Allowance.write(
                        it.limits(),
                        out.floats(it.kilowatts())
                                .flag(it.isMeasured())
                                .floats(it.lowest(), it.highest())
                                .flag(it.isRated())));
    }

    static Report readRest(In in) {
        return new Report(
                in.text(),
                in.number(),
                in.flag(),
                in.flag(),
                in.count(),
                in.optional(() -> new Conditions(
                        in.real(), in.real(), in.real(), in.real(), in.real(), in.real(), in.real(), in.real(),
                        in.real())),
                in.list(() -> readPrediction(in)),
                in.optional(
                        () -> new Output(in.real(), in.flag(), in.real(), in.real(), in.flag(), Allowance.read(in))),
                null);
    }

    private static Prediction readPrediction(In in) {
        Target target = Target.ofCode(in.count());
        int horizons = in.count();
        return new Prediction(
                target,
                target.scale(in.real(), in.real()),
                in.real(),
                in.rounded(horizons),
                in.rounded(horizons),
                List.of(),
                List.of(),
                in.flag());
    }
}
