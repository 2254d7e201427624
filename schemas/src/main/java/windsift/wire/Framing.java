package windsift.wire;

import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Where a record's Avro body starts, and which schema it was written with.
 *
 * @param reference the schema's place in the registry: {@code ids/7} or {@code guids/...}
 */
record Framing(String reference, int bodyOffset) {
    static final String HEADER = "__value_schema_id";

    private static final byte ID = 0;
    private static final byte GUID = 1;
    private static final int ID_BYTES = 1 + Integer.BYTES;
    private static final int GUID_BYTES = 1 + 2 * Long.BYTES;

    static boolean isFramed(Headers headers, byte[] value) {
        return isFramed(headers, HEADER, value);
    }

    static boolean isFramed(Headers headers, String headerName, byte[] value) {
        return inHeader(headers, headerName) != null || (value.length > 0 && (value[0] == ID || value[0] == GUID));
    }

    static Framing of(Headers headers, byte[] value) {
        return of(headers, HEADER, value);
    }

    static Framing of(Headers headers, String headerName, byte[] value) {
        byte[] header = inHeader(headers, headerName);
        return header == null ? read(value) : new Framing(read(header).reference(), 0);
    }

    /** Where the body of a framed value starts, which is past its end if it is too short for its frame. */
    static int bodyOffsetIn(Headers headers, byte[] value) {
        return inHeader(headers, HEADER) != null ? 0 : value[0] == ID ? ID_BYTES : GUID_BYTES;
    }

    /** Whether a value that is not empty names its schema by a GUID, or starts as if it did. */
    static boolean isByGuid(Headers headers, byte[] value) {
        byte[] frame = requireNonNullElse(inHeader(headers, HEADER), value);
        return frame.length > 0 && frame[0] == GUID;
    }

    static byte[] prefix(int id) {
        return ByteBuffer.allocate(ID_BYTES).put(ID).putInt(id).array();
    }

    private static byte @Nullable [] inHeader(Headers headers, String name) {
        Header header = headers.lastHeader(name);
        return header == null ? null : header.value();
    }

    private static Framing read(byte[] bytes) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (bytes.length >= ID_BYTES && bytes[0] == ID) {
            return new Framing("ids/" + buffer.getInt(1), ID_BYTES);
        }
        if (bytes.length >= GUID_BYTES && bytes[0] == GUID) {
            return new Framing("guids/" + new UUID(buffer.getLong(1), buffer.getLong(1 + Long.BYTES)), GUID_BYTES);
        }
        throw new BadRecordException("it does not start with a schema id");
    }
}
