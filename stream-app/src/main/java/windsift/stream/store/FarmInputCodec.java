package windsift.stream.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.OptionalLong;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import windsift.farm.ForecastCodec;
import windsift.farm.ReportCodec;
import windsift.journal.Excerpt;
import windsift.schedule.ScheduleCodec;
import windsift.state.Format;
import windsift.state.In;
import windsift.state.Out;
import windsift.state.StateException;
import windsift.step.StepLength;
import windsift.upgrade.FarmUpgrade;

/** The values of the topic that leads to the farms. A record without one only wakes its task. */
public final class FarmInputCodec {
    // The kinds of input, as they are stored.
    private static final byte REPORTED = 0;
    private static final byte BUSY = 1;
    private static final byte IDLE = 2;
    private static final byte FORGOTTEN = 3;
    private static final byte KEPT = 4;
    private static final byte SCHEDULED = 5;
    private static final byte WATCHED = 6;

    private FarmInputCodec() {}

    public static Serde<FarmInput> serde(StepLength step) {
        return Serdes.serdeFrom(
                (topic, input) -> write(input), (topic, bytes) -> bytes == null ? null : read(bytes, step));
    }

    private static byte[] write(FarmInput input) {
        if (input instanceof FarmInput.Reported reported) {
            return write(REPORTED, 0, ReportCodec.toBytes(reported.report()));
        }
        if (input instanceof FarmInput.Scheduled it) {
            return write(SCHEDULED, 0, ScheduleCodec.toBytes(it.schedule()));
        }
        if (input instanceof FarmInput.Watched it) {
            return write(WATCHED, 0, ForecastCodec.toBytes(it.forecast()));
        }
        if (input instanceof FarmInput.Kept kept) {
            return write(
                    KEPT,
                    0,
                    kept.excerpt().write(new Out().text(kept.memberId())).toBytes());
        }
        if (input instanceof FarmInput.Busy busy) {
            return write(
                    busy.sinceMillis().isPresent() ? BUSY : IDLE,
                    busy.sinceMillis().orElse(0),
                    busy.memberId().getBytes(UTF_8));
        }
        return write(FORGOTTEN, 0, ((FarmInput.Forgotten) input).memberId().getBytes(UTF_8));
    }

    private static byte[] write(byte kind, long millis, byte[] rest) {
        return Format.bytes(Format.allocate(1 + Long.BYTES + rest.length)
                .put(kind)
                .putLong(millis)
                .put(rest));
    }

    private static FarmInput read(byte[] bytes, StepLength step) {
        ByteBuffer in = Format.open(bytes, "farm input");
        byte kind = in.get();
        long millis = in.getLong();
        var rest = new byte[in.remaining()];
        in.get(rest);
        return switch (kind) {
            case REPORTED -> new FarmInput.Reported(FarmUpgrade.reportIn(rest, step));
            case SCHEDULED -> new FarmInput.Scheduled(ScheduleCodec.fromBytes(rest));
            case WATCHED -> new FarmInput.Watched(ForecastCodec.read(new In(rest, "forecast"), step));
            case BUSY -> new FarmInput.Busy(new String(rest, UTF_8), OptionalLong.of(millis));
            case IDLE -> new FarmInput.Busy(new String(rest, UTF_8), OptionalLong.empty());
            case FORGOTTEN -> new FarmInput.Forgotten(new String(rest, UTF_8));
            case KEPT -> {
                var fields = new In(rest, "excerpt");
                yield new FarmInput.Kept(fields.text(), Excerpt.read(fields));
            }
            default -> throw new StateException("A farm's input is of the unknown kind " + kind + ".");
        };
    }
}
