package windsift.stream.store;

import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;

/**
 * Keeps the idle forecasters of all tasks on the heap, up to a size. One that has to go leaves a snapshot.
 *
 * <p>Any task's thread may evict any forecaster, so a task takes one out of the cache for as long as it works with it.
 */
public final class ForecasterCache {
    /** A task that starts again has new snapshot files, so it never sees what was cached before a rollback. */
    private record Key(SnapshotFiles task, String sensorId) {}

    private final Settings settings;
    private final StickyCache<Key, SensorForecaster> cache;

    public ForecasterCache(Settings settings, long mostBytes) {
        this.settings = settings;
        cache = new StickyCache<>(mostBytes);
    }

    /** Takes out the cached forecaster, or else opens one that continues from the storage. */
    SensorForecaster take(SnapshotFiles task, String id, Function<Settings, SensorForecaster> open) {
        SensorForecaster cached = cache.take(new Key(task, id));
        return cached != null ? cached : open.apply(settings);
    }

    /** Returns whether there was room for it. */
    boolean putBack(SnapshotFiles task, String id, SensorForecaster forecaster) {
        var key = new Key(task, id);
        Map<Key, SensorForecaster> left = cache.offer(key, forecaster, forecaster.heapBytes());
        left.forEach(ForecasterCache::leaveSnapshot);
        return !left.containsKey(key);
    }

    void discard(SnapshotFiles task, String id) {
        cache.remove(new Key(task, id));
    }

    /** Evicts all of a task's forecasters, whose snapshots then make a restart on this machine quick. */
    void evictAllOf(SnapshotFiles task) {
        for (Key key : cache.keys()) {
            if (key.task() == task) {
                leaveSnapshot(key, cache.remove(key));
            }
        }
    }

    private static void leaveSnapshot(Key key, @Nullable SensorForecaster forecaster) {
        if (forecaster != null) {
            forecaster.snapshot().ifPresent(snapshot -> key.task().write(key.sensorId(), snapshot));
        }
    }
}
