package windsift.stream.time;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueStore;
import windsift.state.In;
import windsift.state.Out;

/** Some ids with a time each, kept among the other keys of a store. */
public final class IdTimes {
    private final KeyValueStore<String, byte[]> store;
    private final String prefix;

    /** Opens the list of some name. No id starts with a control character, so its keys are no id's. */
    public IdTimes(KeyValueStore<String, byte[]> store, String name) {
        this.store = store;
        prefix = '\1' + name + '\1';
    }

    public void put(String id, long millis) {
        store.put(prefix + id, new Out().number(millis).toBytes());
    }

    public void remove(String id) {
        if (store.get(prefix + id) != null) {
            store.put(prefix + id, null);
        }
    }

    public Map<String, Long> all() {
        Map<String, Long> times = new LinkedHashMap<>();
        try (var all = store.prefixScan(prefix, new StringSerializer())) {
            all.forEachRemaining(
                    entry -> times.put(entry.key.substring(prefix.length()), new In(entry.value, "time").number()));
        }
        return times;
    }
}
