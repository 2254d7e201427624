package windsift.farm;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import windsift.forecast.Report;
import windsift.stage.neighbours.Conditions;
import windsift.step.StepLength;
import windsift.targets.Projection;
import windsift.targets.Target;

/** Reports as bytes, on their way to a farm and in its store. */
public final class ReportCodec {
    private ReportCodec() {}

    public static byte[] write(Report report) {
        return Bytes.of(out -> write(report, out));
    }

    public static Report read(byte[] bytes, StepLength length) {
        return Bytes.read(bytes, "report", in -> read(in, length));
    }

    static void write(Report report, DataOutput out) throws IOException {
        ForecastCodec.write(MemberForecast.in(report), out);
        out.writeUTF(report.sensorId());
        out.writeLong(report.step());
        out.writeBoolean(report.silent());
        out.writeBoolean(report.isFirst());
        Bytes.writeOptional(
                report.conditions(),
                out,
                (it, to) -> Bytes.writeFloats(
                        to,
                        it.speed(),
                        it.usual(),
                        it.trend(),
                        it.longTrend(),
                        it.sin(),
                        it.cos(),
                        it.turn(),
                        it.gustiness(),
                        it.surplus()));
        Bytes.writeList(report.projections(), out, ReportCodec::writeProjection);
        Bytes.writeOptional(report.output(), out, (output, to) -> {
            to.writeFloat(output.kilowatts());
            to.writeBoolean(output.isMeasured());
            Bytes.writeFloats(to, output.lowest(), output.highest());
        });
    }

    static Report read(DataInput in, StepLength length) throws IOException {
        MemberForecast own = ForecastCodec.read(in, length);
        return new Report(
                in.readUTF(),
                in.readLong(),
                in.readBoolean(),
                in.readBoolean(),
                own.sensor(),
                own.meter(),
                Bytes.readOptional(in, ReportCodec::readConditions),
                Bytes.readList(in, ReportCodec::readProjection),
                Bytes.readOptional(
                        in,
                        from -> new Report.Output(
                                from.readFloat(), from.readBoolean(), from.readFloat(), from.readFloat())));
    }

    private static Conditions readConditions(DataInput in) throws IOException {
        return new Conditions(
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat(),
                in.readFloat());
    }

    private static void writeProjection(Projection projection, DataOutput out) throws IOException {
        out.writeShort(projection.values().length);
        out.writeByte(projection.target().code());
        out.writeFloat(projection.measured());
        Bytes.writeFloats(out, projection.values());
        Bytes.writeFloats(out, projection.widths());
        Bytes.writeFloats(out, projection.lowest(), projection.highest());
        out.writeBoolean(projection.isHeldBack());
    }

    private static Projection readProjection(DataInput in) throws IOException {
        int horizons = in.readUnsignedShort();
        return new Projection(
                Target.ofCode(in.readByte()),
                in.readFloat(),
                Bytes.readFloats(in, horizons),
                Bytes.readFloats(in, horizons),
                in.readFloat(),
                in.readFloat(),
                in.readBoolean());
    }
}
