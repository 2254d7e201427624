package windsift.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the fields that an {@link Out} wrote. */
public final class In {
    private final ByteBuffer bytes;

    /** See {@link Format#open}. */
    public In(byte @Nullable [] value, String name) {
        bytes = Format.open(value, name);
    }

    /**
     * Opens a value that has a checksum.
     *
     * @throws StateException if it is missing, or not as it was written
     */
    public static In ofSealed(byte @Nullable [] value, String name) {
        int end = value == null ? 0 : value.length - Integer.BYTES;
        if (value != null
                && end > 0
                && ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getInt(end) == Format.checksum(value, end)) {
            return new In(value, name);
        }
        throw StateException.damage("its part '" + name + "' is missing or altered");
    }

    public long number() {
        long folded = 0;
        byte next = -1;
        for (int shift = 0; next < 0; shift += 7) {
            next = bytes.get();
            folded |= (next & 0x7FL) << shift;
        }
        return (folded >>> 1) ^ -(folded & 1);
    }

    public int count() {
        return (int) number();
    }

    public boolean flag() {
        return number() != 0;
    }

    public float real() {
        return bytes.getFloat();
    }

    public float decimal(int parts) {
        long doubled = number();
        return doubled == 1 ? real() : (float) (doubled / (2.0 * parts));
    }

    public float[] floats(int count) {
        var values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = real();
        }
        return values;
    }

    public double[] rounded(int count) {
        var values = new double[count];
        Arrays.setAll(values, i -> real());
        return values;
    }

    public byte[] bytes() {
        var value = new byte[count()];
        bytes.get(value);
        return value;
    }

    public String text() {
        return new String(bytes(), UTF_8);
    }

    public Instant time() {
        return Instant.ofEpochMilli(number());
    }

    public <T> List<T> list(Supplier<T> reader) {
        List<T> items = new ArrayList<>();
        for (int left = count(); left > 0; left--) {
            items.add(reader.get());
        }
        return List.copyOf(items);
    }

    List<Long> rising() {
        var sum = new AtomicLong();
        return list(() -> sum.addAndGet(number()));
    }

    public <T> @Nullable T optional(Supplier<T> reader) {
        return flag() ? reader.get() : null;
    }
}
