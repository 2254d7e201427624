package windsift.stream.store;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.state.Format;
import windsift.wire.Purpose;

/** Brings the values of formats 1 and 2 that only the stream stores into today's layout. {@link windsift.upgrade} does the rest. */
final class OlderValues {
    private OlderValues() {}

    /** Each format added fields at the end: a purpose, an element, a gust and a power in 2, and a setpoint and the marks in 3. */
    static ByteBuffer openReading(byte @Nullable [] value) {
        ByteBuffer in = Format.open(value, "reading");
        int format = Format.versionOf(requireNonNull(value));
        if (format > 2) {
            return in;
        }
        ByteBuffer out = Format.allocate(value.length + 1 + Integer.BYTES + 3 * Double.BYTES)
                .put(in);
        if (format == 1) {
            out.put((byte) List.of(Purpose.values()).indexOf(Purpose.LIVE))
                    .putInt(OriginalRecord.WHOLE)
                    .putDouble(Double.NaN)
                    .putDouble(Double.NaN);
        }
        return out.putDouble(Double.NaN).put((byte) 0).flip().position(1);
    }

    /**
     * Of the input's order, format 1 had only a partition, or -2 for several. No partition has that number, so the next reading counts
     * as a change. It had no clock, was never behind, and its summary of a forecast had no period and no weather.
     */
    static ByteBuffer openActivity(byte[] value) {
        ByteBuffer in = Format.open(value, SensorStores.ACTIVITY);
        if (Format.versionOf(value) > 1) {
            return in;
        }
        ByteBuffer out = Format.allocate(value.length + InputOrder.BYTES + ClockOffset.BYTES + ForecastSummary.BYTES);
        out.putLong(in.getLong()).putLong(in.getLong()).putLong(in.getLong());
        new InputOrder(in.getInt(), 0, Long.MIN_VALUE).write(out);
        ClockOffset.UNSEEN.write(out);
        out.put((byte) 0);
        if (in.hasRemaining()) {
            out.put(in).putInt(1).put((byte) 0).putLong(Long.MIN_VALUE);
        }
        return out.flip().position(1);
    }
}
