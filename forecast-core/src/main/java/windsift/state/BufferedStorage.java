package windsift.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds back the writes to another storage until they are flushed. Reads see them at once. */
public final class BufferedStorage implements Storage {
    private static final int DELETED = -1;
    private static final List<Section> SECTIONS = List.of(Section.values());

    private record Key(Section section, String name) {}

    private final Storage storage;
    private final Map<Key, Optional<byte[]>> pending = new LinkedHashMap<>();

    public BufferedStorage(Storage storage) {
        this.storage = storage;
    }

    @Override
    public byte @Nullable [] get(Section section, String name) {
        Optional<byte[]> value = pending.get(new Key(section, name));
        return value == null ? storage.get(section, name) : value.orElse(null);
    }

    @Override
    public void put(Section section, String name, byte[] value) {
        pending.put(new Key(section, name), Optional.of(value));
    }

    @Override
    public void delete(Section section, String name) {
        pending.put(new Key(section, name), Optional.empty());
    }

    public void flush() {
        pending.forEach((key, value) -> value.ifPresentOrElse(
                bytes -> storage.put(key.section(), key.name(), bytes),
                () -> storage.delete(key.section(), key.name())));
        pending.clear();
    }

    /** How many bytes {@link #writePending} takes, which is also about their heap. Names are ASCII. */
    public int pendingBytes() {
        int bytes = 0;
        for (var write : pending.entrySet()) {
            bytes += 2
                    + write.getKey().name().length()
                    + Integer.BYTES
                    + write.getValue().map(value -> value.length).orElse(0);
        }
        return bytes;
    }

    /** Copies the writes that are held back into a buffer: for each its section, its name, its length and its value. */
    public void writePending(ByteBuffer out) {
        pending.forEach((key, value) -> {
            out.put((byte) SECTIONS.indexOf(key.section()));
            out.put((byte) key.name().length()).put(key.name().getBytes(UTF_8));
            value.ifPresentOrElse(bytes -> out.putInt(bytes.length).put(bytes), () -> out.putInt(DELETED));
        });
    }

    /** Holds back again what {@link #writePending} wrote, from the rest of a buffer. */
    public void readPending(ByteBuffer in) {
        while (in.hasRemaining()) {
            Section section = SECTIONS.get(in.get());
            String name = new String(take(in, Byte.toUnsignedInt(in.get())), UTF_8);
            int length = in.getInt();
            pending.put(new Key(section, name), length == DELETED ? Optional.empty() : Optional.of(take(in, length)));
        }
    }

    private static byte[] take(ByteBuffer in, int length) {
        var bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }
}
