package windsift.stream.store;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import windsift.cluster.GroupProgress;
import windsift.state.Format;
import windsift.state.Storage;
import windsift.state.Storage.Section;

/** The state of one task's farms, in a changelogged RocksDB store. The names here are part of the stored format. */
public final class FarmStore {
    public static final String NAME = "farm";

    /** Names the topic that carries each member's reports to its farm's task. */
    public static final String BY_FARM = "by-farm";

    /** Each farm that has state has a key of its id behind this. No id starts with a control character. */
    private static final String INDEX = "\0";

    private final KeyValueStore<String, byte[]> store;

    public FarmStore(KeyValueStore<String, byte[]> store) {
        this.store = store;
    }

    public static String repartitionTopic(String applicationId) {
        return applicationId + GroupProgress.FARMS_SUFFIX;
    }

    /** Adds the store to a topology, and returns its name. */
    public static String addTo(StreamsBuilder topology) {
        topology.addStateStore(SensorStores.builder(NAME).withCachingEnabled());
        return NAME;
    }

    /** The farms that have been {@link #add added}. */
    public List<String> farmIds() {
        List<String> ids = new ArrayList<>();
        try (var index = store.prefixScan(INDEX, new StringSerializer())) {
            index.forEachRemaining(entry -> ids.add(entry.key.substring(INDEX.length())));
        }
        return ids;
    }

    public void add(String farmId) {
        store.put(INDEX + farmId, Format.bytes(Format.allocate(0)));
    }

    /** Takes a farm that has emptied its storage off the list. */
    public void remove(String farmId) {
        store.put(INDEX + farmId, null);
    }

    /** What follows the farm's id in a key. */
    public static String nameOf(Section section, String name) {
        return SensorStores.nameOf(section).charAt(0) + name;
    }

    public Storage storageOf(String farmId) {
        return new Storage() {
            @Override
            public byte @Nullable [] get(Section section, String name) {
                return store.get(keyOf(section, name));
            }

            @Override
            public void put(Section section, String name, byte[] value) {
                store.put(keyOf(section, name), value);
            }

            @Override
            public void delete(Section section, String name) {
                store.put(keyOf(section, name), null);
            }

            private String keyOf(Section section, String name) {
                return SensorStores.key(farmId, nameOf(section, name));
            }
        };
    }
}
