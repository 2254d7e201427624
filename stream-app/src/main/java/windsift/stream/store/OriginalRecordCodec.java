package windsift.stream.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** An original record as bytes, but for its {@link OriginalRecord#element element}. */
final class OriginalRecordCodec {
    private OriginalRecordCodec() {}

    static int sizeOf(OriginalRecord original) {
        return 5 * Integer.BYTES
                + 2 * Long.BYTES
                + 1
                + length(original.key())
                + length(original.value())
                + length(original.schemaId())
                + original.topic().getBytes(UTF_8).length;
    }

    static void write(OriginalRecord original, ByteBuffer out) {
        put(out, original.key());
        put(out, original.value());
        put(out, original.schemaId());
        put(out, original.topic().getBytes(UTF_8));
        out.putInt(original.partition()).putLong(original.offset()).putLong(original.sentMillis());
        out.put((byte) (original.truncated() ? 1 : 0));
    }

    static OriginalRecord read(ByteBuffer in) {
        byte[] key = get(in);
        byte[] value = get(in);
        byte[] schemaId = get(in);
        String topic = new String(requireNonNull(get(in)), UTF_8);
        int partition = in.getInt();
        long offset = in.getLong();
        long sentMillis = in.getLong();
        boolean truncated = in.get() != 0;
        return new OriginalRecord(
                key, value, schemaId, topic, partition, offset, OriginalRecord.WHOLE, sentMillis, truncated);
    }

    private static int length(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }

    private static void put(ByteBuffer out, byte @Nullable [] bytes) {
        out.putInt(bytes == null ? -1 : bytes.length);
        if (bytes != null) {
            out.put(bytes);
        }
    }

    private static byte @Nullable [] get(ByteBuffer in) {
        int length = in.getInt();
        if (length < 0) {
            return null;
        }
        var bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }
}
