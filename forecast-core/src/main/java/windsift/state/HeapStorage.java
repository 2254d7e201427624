package windsift.state;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

final class HeapStorage implements Storage {
    private record Key(Section section, String name) {}

    private final Map<Key, byte[]> values = new HashMap<>();

    @Override
    public byte @Nullable [] get(Section section, String name) {
        return values.get(new Key(section, name));
    }

    @Override
    public void put(Section section, String name, byte[] value) {
        values.put(new Key(section, name), value);
    }

    @Override
    public void delete(Section section, String name) {
        values.remove(new Key(section, name));
    }
}
