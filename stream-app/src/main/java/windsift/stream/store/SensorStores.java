package windsift.stream.store;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import windsift.cluster.GroupProgress;
import windsift.state.Storage.Section;

/** The changelogged RocksDB stores. Their names are part of the stored format. */
public final class SensorStores {
    /** Each sensor's {@link SensorActivity}, under its id. */
    public static final String ACTIVITY = "watch";
    /** The readings that wait to be put back in order, and the weather runs that wait for their steps. */
    public static final String REORDER = "waiting";

    /** Names the topic that carries each reading and run to its sensor's task. */
    public static final String BY_SENSOR = "by-sensor";

    private SensorStores() {}

    public static String repartitionTopic(String applicationId) {
        return applicationId + GroupProgress.REPARTITION_SUFFIX;
    }

    public static String changelogTopic(String applicationId, String store) {
        return applicationId + "-" + store + "-changelog";
    }

    public static String nameOf(Section section) {
        return switch (section) {
            case CURRENT -> "current";
            case HISTORY -> "history";
            case FITTED -> "fitted";
        };
    }

    /** Adds every store to a topology, and returns their names. */
    public static String[] addTo(StreamsBuilder topology) {
        List<StoreBuilder<?>> stores = new ArrayList<>();
        // With caching, a value that is rewritten within one transaction reaches RocksDB and the changelog once.
        for (Section section : Section.values()) {
            stores.add(builder(nameOf(section)).withCachingEnabled());
        }
        stores.add(builder(ACTIVITY).withCachingEnabled());
        stores.add(builder(REORDER));
        stores.forEach(topology::addStateStore);
        return stores.stream().map(StoreBuilder::name).toArray(String[]::new);
    }

    /** The key of one of a sensor's values. An id holds no control character, so two sensors' keys cannot collide. */
    public static String key(String sensorId, String name) {
        return sensorId + '\0' + name;
    }

    static StoreBuilder<KeyValueStore<String, byte[]>> builder(String name) {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(name), Serdes.String(), Serdes.ByteArray());
    }
}
