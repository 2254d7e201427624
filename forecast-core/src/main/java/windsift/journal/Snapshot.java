package windsift.journal;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import windsift.state.Format;

/**
 * The envelope of a model's snapshot: the format, a checksum, the journal's position, and the content. A snapshot is only
 * a shortcut, so one that is cut short, altered or from another moment is ignored.
 */
final class Snapshot {
    private static final int CHECKSUM_AT = 1;
    private static final int POSITION_AT = CHECKSUM_AT + Integer.BYTES;
    private static final int CONTENT_AT = POSITION_AT + Long.BYTES;

    private Snapshot() {}

    static byte[] of(long position, int contentBytes, Consumer<ByteBuffer> content) {
        ByteBuffer out = Format.allocate(Integer.BYTES + Long.BYTES + contentBytes)
                .putInt(0)
                .putLong(position);
        content.accept(out);
        return Format.bytes(out.putInt(CHECKSUM_AT, checksum(Format.bytes(out))));
    }

    /** The content, if the snapshot is whole and was taken at this position of the journal. */
    static Optional<ByteBuffer> contentAt(long position, byte @Nullable [] snapshot) {
        if (snapshot == null || snapshot.length < CONTENT_AT || Format.versionOf(snapshot) != Format.VERSION) {
            return Optional.empty();
        }
        ByteBuffer in = Format.open(snapshot, "snapshot");
        int storedChecksum = in.getInt();
        return in.getLong() == position && storedChecksum == checksum(snapshot) ? Optional.of(in) : Optional.empty();
    }

    private static int checksum(byte[] snapshot) {
        var crc = new CRC32C();
        crc.update(snapshot, POSITION_AT, snapshot.length - POSITION_AT);
        return (int) crc.getValue();
    }
}
