package windsift.farm;

import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;
import windsift.journal.Checkpoint;
import windsift.journal.RebuildCause;
import windsift.state.BufferedStorage;
import windsift.state.In;
import windsift.state.Memory;
import windsift.state.Storage;
import windsift.state.Storage.Section;

/** One of a farm's models, with its checkpoint and its last forecast. Under another revision or horizon it starts afresh, for a {@link FarmRebuild} to fill. */
final class FarmModel<M> {
    /** Counts the changes to what a farm's models forecast or store. */
    static final int REVISION = 3;

    private final BufferedStorage storage;
    private final String latestName;
    private final Function<Memory, M> opener;
    private final Checkpoint checkpoint;
    private M model;
    private @Nullable Forecast latest;

    FarmModel(
            Storage stored,
            String name,
            Settings settings,
            Function<Memory, M> opener,
            Consumer<RebuildCause> onReset) {
        this.opener = opener;
        storage = new BufferedStorage(stored);
        latestName = name + ".latest";
        checkpoint = new Checkpoint(storage, name, new Checkpoint.Maker(REVISION, settings.horizon()), 0);
        if (checkpoint.obstacle().isPresent()) {
            checkpoint.obstacle().filter(cause -> !checkpoint.isEmpty()).ifPresent(onReset);
            checkpoint.reset(checkpoint.nextEntry());
            storage.delete(Section.CURRENT, latestName);
        }
        model = opener.apply(checkpoint.memory());
        byte[] last = storage.get(Section.CURRENT, latestName);
        latest = last == null ? null : ForecastCodec.read(new In(last, latestName), settings.step());
    }

    M model() {
        return model;
    }

    @Nullable
    Forecast latest() {
        return latest;
    }

    boolean hasLearned(long batch) {
        return batch < checkpoint.nextEntry();
    }

    /** Notes that a batch has been learned, with the forecast that was published from it, if any. */
    void markLearned(long batch, @Nullable Forecast published) {
        checkpoint.markLearned(batch);
        latest = published == null ? latest : published;
    }

    /** Starts afresh, from a batch on. That is stored at once, so that no restore brings back what came before. */
    void reset(long nextBatch) {
        checkpoint.reset(nextBatch);
        latest = null;
        storage.delete(Section.CURRENT, latestName);
        checkpoint.save();
        model = opener.apply(checkpoint.memory());
    }

    /** Starts afresh on the heap only, and keeps its last forecast. */
    void startAgain(long nextBatch) {
        checkpoint.reset(nextBatch);
        model = opener.apply(checkpoint.memory());
    }

    void checkpoint() {
        if (checkpoint.hasLearned()) {
            storage.put(Section.CURRENT, latestName, ForecastCodec.toBytes(latest));
            checkpoint.save();
        }
    }

    void erase() {
        storage.delete(Section.CURRENT, latestName);
        checkpoint.erase();
    }
}
