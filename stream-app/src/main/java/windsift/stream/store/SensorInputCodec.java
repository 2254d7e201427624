package windsift.stream.store;

import java.nio.ByteBuffer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import windsift.plant.NoticeCodec;
import windsift.state.Format;

/** The values of the repartition topic. A record without one only wakes its task. */
public final class SensorInputCodec {
    /** A reading starts with the second of its time, which is never this. */
    private static final long RUN_MARK = Long.MIN_VALUE;

    private SensorInputCodec() {}

    public static Serde<SensorInput> serde() {
        return Serdes.serdeFrom((topic, input) -> write(input), (topic, bytes) -> bytes == null ? null : read(bytes));
    }

    private static byte[] write(SensorInput input) {
        if (!(input instanceof DecodedNotice decoded)) {
            return DecodedReadingCodec.write((DecodedReading) input);
        }
        ByteBuffer out = Format.allocate(
                Long.BYTES + NoticeCodec.sizeOf(decoded.notice()) + OriginalRecordCodec.sizeOf(decoded.original()));
        NoticeCodec.write(decoded.notice(), out.putLong(RUN_MARK));
        OriginalRecordCodec.write(decoded.original(), out);
        return Format.bytes(out);
    }

    private static SensorInput read(byte[] bytes) {
        ByteBuffer in = Format.open(bytes, "input");
        return in.getLong() == RUN_MARK
                ? new DecodedNotice(NoticeCodec.read(in), OriginalRecordCodec.read(in))
                : DecodedReadingCodec.read(bytes);
    }
}
