package windsift.stream.store;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import windsift.state.Format;
import windsift.step.Reading;
import windsift.wire.Mark;
import windsift.wire.Purpose;

/** Decoded readings as bytes, for the repartition topic and the stores. */
public final class DecodedReadingCodec {
    private static final int FIXED_BYTES = 7 * Long.BYTES + 2 * Integer.BYTES + 3;
    private static final List<Purpose> PURPOSES = List.of(Purpose.values());

    private static final List<Mark> MARKS = List.of(Mark.values());

    private DecodedReadingCodec() {}

    public static byte[] write(DecodedReading decoded) {
        Reading reading = decoded.reading();
        OriginalRecord original = decoded.original();
        ByteBuffer out = Format.allocate(FIXED_BYTES + OriginalRecordCodec.sizeOf(original));
        Instant time = reading.time();
        out.putLong(time.getEpochSecond()).putInt(time.getNano());
        out.putDouble(reading.speed()).putDouble(reading.direction()).putDouble(reading.periodSeconds());
        OriginalRecordCodec.write(original, out);
        out.put((byte) (decoded.inOrder() ? 1 : 0));
        out.put((byte) PURPOSES.indexOf(decoded.purpose())).putInt(original.element());
        out.putDouble(reading.gust()).putDouble(reading.powerKw()).putDouble(reading.limitKw());
        return Format.bytes(out.put((byte) decoded.marks().stream()
                .mapToInt(mark -> 1 << MARKS.indexOf(mark))
                .sum()));
    }

    public static DecodedReading read(byte @Nullable [] bytes) {
        ByteBuffer in = OlderValues.openReading(bytes);
        var reading = new Reading(
                Instant.ofEpochSecond(in.getLong(), in.getInt()), in.getDouble(), in.getDouble(), in.getDouble());
        OriginalRecord original = OriginalRecordCodec.read(in);
        boolean inOrder = in.get() != 0;
        Purpose purpose = PURPOSES.get(in.get());
        int element = in.getInt();
        reading = reading.withGustAndPower(in.getDouble(), in.getDouble()).withLimit(in.getDouble());
        int marks = in.get();
        return new DecodedReading(
                purpose.isFromFile() ? reading.withInferredPeriod() : reading,
                original.asElement(element),
                inOrder,
                purpose,
                MARKS.stream()
                        .filter(mark -> (marks >> MARKS.indexOf(mark) & 1) != 0)
                        .collect(Collectors.toSet()));
    }
}
