package windsift.farm;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.state.Format;

/** Stored values that are written and read field by field. */
final class Bytes {
    private Bytes() {}

    interface Writer {
        void write(DataOutput out) throws IOException;
    }

    interface Reader<T> {
        T read(DataInput in) throws IOException;
    }

    interface ItemWriter<T> {
        void write(T item, DataOutput out) throws IOException;
    }

    /** What a writer writes, behind the format's version. */
    static byte[] of(Writer writer) {
        var bytes = new Sink();
        try (var out = new DataOutputStream(bytes)) {
            out.writeByte(Format.VERSION);
            writer.write(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /**
     * Reads a stored value.
     *
     * @throws StateException if it is missing, or in a newer format
     */
    static <T> T read(byte @Nullable [] value, String name, Reader<T> reader) {
        ByteBuffer content = Format.open(value, name);
        try (var in = new DataInputStream(new Source(requireNonNull(value), content.position(), content.remaining()))) {
            return reader.read(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static <T> void writeList(List<T> items, DataOutput out, ItemWriter<T> writer) throws IOException {
        out.writeShort(items.size());
        for (T item : items) {
            writer.write(item, out);
        }
    }

    static <T> List<T> readList(DataInput in, Reader<T> reader) throws IOException {
        List<T> items = new ArrayList<>();
        for (int left = in.readUnsignedShort(); left > 0; left--) {
            items.add(reader.read(in));
        }
        return List.copyOf(items);
    }

    static <T> void writeOptional(@Nullable T item, DataOutput out, ItemWriter<T> writer) throws IOException {
        out.writeBoolean(item != null);
        if (item != null) {
            writer.write(item, out);
        }
    }

    static <T> @Nullable T readOptional(DataInput in, Reader<T> reader) throws IOException {
        return in.readBoolean() ? reader.read(in) : null;
    }

    /** Writes the values in one piece, without their number. */
    static void writeFloats(DataOutput out, float... values) throws IOException {
        var bytes = new byte[Float.BYTES * values.length];
        ByteBuffer.wrap(bytes).asFloatBuffer().put(values);
        out.write(bytes);
    }

    static float[] readFloats(DataInput in, int count) throws IOException {
        var bytes = new byte[Float.BYTES * count];
        in.readFully(bytes);
        var values = new float[count];
        ByteBuffer.wrap(bytes).asFloatBuffer().get(values);
        return values;
    }

    // The data streams move numbers a byte at a time, and Java's own arrays of bytes would take a lock for each.

    @SuppressWarnings("UnsynchronizedOverridesSynchronized")
    private static final class Sink extends ByteArrayOutputStream {
        Sink() {
            super(256);
        }

        @Override
        public void write(int value) {
            if (count == buf.length) {
                buf = Arrays.copyOf(buf, 2 * count);
            }
            buf[count++] = (byte) value;
        }
    }

    @SuppressWarnings({"UnsynchronizedOverridesSynchronized", "InputStreamSlowMultibyteRead"
    }) // It inherits a fast one.
    private static final class Source extends ByteArrayInputStream {
        Source(byte[] bytes, int from, int length) {
            super(bytes, from, length);
        }

        @Override
        public int read() {
            return pos < count ? Byte.toUnsignedInt(buf[pos++]) : -1;
        }
    }
}
