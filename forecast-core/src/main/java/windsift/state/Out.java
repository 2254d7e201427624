package windsift.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.SortedSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the fields of a stored value, for {@link In} to read in the same order. */
public final class Out {
    private static final int LONGEST_NUMBER = 10;

    private ByteBuffer bytes = Format.allocate(127);

    /** A whole number, in as few bytes as it needs: seven bits each, with the sign in the lowest bit. */
    public Out number(long value) {
        ByteBuffer room = room(LONGEST_NUMBER);
        long rest = (value << 1) ^ (value >> 63);
        for (; (rest >>> 7) != 0; rest >>>= 7) {
            room.put((byte) (rest | 0x80));
        }
        room.put((byte) rest);
        return this;
    }

    public Out flag(boolean value) {
        return number(value ? 1 : 0);
    }

    /** The values alone, without their number. */
    public Out floats(float... values) {
        ByteBuffer room = room(Float.BYTES * values.length);
        for (float value : values) {
            room.putFloat(value);
        }
        return this;
    }

    /** A float, which takes fewer bytes if it is a whole number of so many parts of one. */
    public Out decimal(float value, int parts) {
        int whole = Math.round(value * parts);
        return Float.compare((float) (whole / (double) parts), value) == 0
                ? number(2L * whole)
                : number(1).floats(value);
    }

    /** The same as {@link #floats}, for values that need no more than a float's precision. */
    public Out rounded(double[] values) {
        ByteBuffer room = room(Float.BYTES * values.length);
        for (double value : values) {
            room.putFloat((float) value);
        }
        return this;
    }

    public Out bytes(byte[] value) {
        number(value.length).room(value.length).put(value);
        return this;
    }

    public Out text(String value) {
        return bytes(value.getBytes(UTF_8));
    }

    public Out time(Instant value) {
        return number(value.toEpochMilli());
    }

    public <T> Out list(Collection<T> items, Consumer<T> writer) {
        number(items.size());
        items.forEach(writer);
        return this;
    }

    /** Numbers that lie close together, as their differences. */
    Out rising(SortedSet<Long> values) {
        number(values.size());
        long last = 0;
        for (long value : values) {
            number(value - last);
            last = value;
        }
        return this;
    }

    public <T> Out optional(@Nullable T item, Consumer<T> writer) {
        flag(item != null);
        if (item != null) {
            writer.accept(item);
        }
        return this;
    }

    /** The value to store, which starts with the format's version. */
    public byte[] toBytes() {
        return Arrays.copyOf(Format.bytes(bytes), bytes.position());
    }

    private ByteBuffer room(int more) {
        if (bytes.remaining() < more) {
            bytes = Format.allocate(2 * bytes.position() + more).put(Format.bytes(bytes), 1, bytes.position() - 1);
        }
        return bytes;
    }

    /** The same with a checksum, for a value that must last for years. {@link In#ofSealed} opens it. */
    public byte[] toSealedBytes() {
        int checksum = Format.checksum(Format.bytes(bytes), bytes.position());
        room(Integer.BYTES).putInt(checksum);
        return toBytes();
    }
}
