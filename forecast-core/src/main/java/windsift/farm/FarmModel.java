package windsift.farm;

import java.util.function.Consumer;
import java.util.function.Function;
import windsift.forecast.Settings;
import windsift.journal.RebuildCause;
import windsift.state.Memory;
import windsift.state.Storage;
import windsift.state.Storage.Section;

/** One of a farm's models with its last forecast. It changes on the heap, and reaches the storage only at a checkpoint. */
final class FarmModel<M> {
    /** Counts the changes to what the farm's stage forecasts or stores. A model of another revision starts afresh. */
    static final int REVISION = 2;

    // Places in the stored header.
    private static final int STORED_REVISION = 0;
    private static final int HORIZON = 1;
    private static final int NEXT_BATCH = 2;

    private final Storage storage;
    private final String name;
    private final Settings settings;
    private final Function<Memory, M> opener;
    private final Memory memory;
    private long[] header;
    private M model;
    private MemberForecast latest;
    private boolean hasChanged;

    FarmModel(
            Storage storage,
            String name,
            Settings settings,
            Function<Memory, M> opener,
            Consumer<RebuildCause> onReset) {
        this.storage = storage;
        this.name = name;
        this.settings = settings;
        this.opener = opener;
        memory = Memory.open(storage, name);
        header = memory.longs("header", 3);
        if (header[STORED_REVISION] != REVISION || header[HORIZON] != settings.horizon()) {
            if (header[STORED_REVISION] != 0) {
                onReset.accept(header[STORED_REVISION] == REVISION ? RebuildCause.SETTINGS : RebuildCause.REVISION);
            }
            header = startAt(header[NEXT_BATCH]);
        }
        model = opener.apply(memory);
        byte[] stored = storage.get(Section.CURRENT, latestName());
        latest = stored == null
                ? MemberForecast.NONE
                : Bytes.read(stored, latestName(), in -> ForecastCodec.read(in, settings.step()));
    }

    M model() {
        return model;
    }

    MemberForecast latest() {
        return latest;
    }

    boolean hasLearned(long batch) {
        return batch < header[NEXT_BATCH];
    }

    /** Notes that a batch has been learned, with the forecast that it gave. */
    void markLearned(long batch, MemberForecast forecast) {
        header[NEXT_BATCH] = batch + 1;
        latest = forecast.equals(MemberForecast.NONE) ? latest : forecast;
        hasChanged = true;
    }

    /** Starts afresh, from a batch on. That is stored at once, so that no restore brings back what came before. */
    void reset(long nextBatch) {
        header = startAt(nextBatch);
        latest = MemberForecast.NONE;
        memory.save();
        model = opener.apply(memory);
        hasChanged = false;
    }

    void checkpoint() {
        if (hasChanged) {
            memory.save();
            storage.put(Section.CURRENT, latestName(), Bytes.of(out -> ForecastCodec.write(latest, out)));
            hasChanged = false;
        }
    }

    void erase() {
        memory.erase();
        storage.delete(Section.CURRENT, latestName());
    }

    private long[] startAt(long nextBatch) {
        erase();
        long[] fresh = memory.longs("header", 3);
        fresh[STORED_REVISION] = REVISION;
        fresh[HORIZON] = settings.horizon();
        fresh[NEXT_BATCH] = nextBatch;
        return fresh;
    }

    private String latestName() {
        return name + ".latest";
    }
}
