package windsift.benchmarks;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import windsift.state.Storage;

/** A storage that knows what is on it and how much has been written. */
final class CountingStorage implements Storage {
    private record Key(Section section, String name) {}

    private final Map<Key, byte[]> values = new HashMap<>();
    long bytesWritten;

    @Override
    public byte @Nullable [] get(Section section, String name) {
        return values.get(new Key(section, name));
    }

    @Override
    public void put(Section section, String name, byte[] value) {
        bytesWritten += name.length() + value.length;
        values.put(new Key(section, name), value);
    }

    @Override
    public void delete(Section section, String name) {
        bytesWritten += name.length();
        values.remove(new Key(section, name));
    }

    long size() {
        return values.values().stream().mapToLong(value -> value.length).sum();
    }
}
