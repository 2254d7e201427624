package windsift.state;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The envelope of every stored value: one byte of format version, then little-endian content. */
public final class Format {
    /** The format that this release writes, and the newest that it reads. */
    public static final int VERSION = 3;

    private Format() {}

    /** A buffer that holds the version and has room for the content. */
    public static ByteBuffer allocate(int contentBytes) {
        return ByteBuffer.allocate(1 + contentBytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) VERSION);
    }

    /**
     * The content of a stored value, after its version.
     *
     * @throws StateException if the value is missing or in a newer format
     */
    public static ByteBuffer open(byte @Nullable [] value, String name) {
        if (value == null || value.length == 0) {
            throw StateException.damage("it lacks its part '" + name + "'");
        }
        requireReadable(versionOf(value));
        return ByteBuffer.wrap(value, 1, value.length - 1).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The format that a stored value was written in, for a reader whose content differs between formats. */
    public static int versionOf(byte[] value) {
        return Byte.toUnsignedInt(value[0]);
    }

    /** Refuses a format from a later release. */
    public static void requireReadable(int version) {
        if (version > VERSION) {
            throw new StateException("The stored state has format " + version + ", and this release reads up to format "
                    + VERSION + ". Run the newer release that wrote it, or start afresh under another application.id.");
        }
    }

    static int checksum(byte[] bytes, int length) {
        var crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    static byte[] ofFloats(float[] values, int from, int count) {
        ByteBuffer buffer = allocate(count * Float.BYTES);
        buffer.asFloatBuffer().put(values, from, count);
        return bytes(buffer);
    }

    /** Reads what {@link #ofFloats} wrote, and returns how many values it held. */
    static int readFloats(byte @Nullable [] value, String name, float[] into, int at) {
        var floats = open(value, name).asFloatBuffer();
        int count = floats.remaining();
        floats.get(into, at, count);
        return count;
    }

    /** The bytes to store for a buffer from {@link #allocate}, version included. */
    @SuppressWarnings("ByteBufferBackingArray") // Such a buffer spans its array exactly.
    public static byte[] bytes(ByteBuffer allocated) {
        return allocated.array();
    }
}
