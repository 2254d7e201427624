package windsift.journal;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Settings;
import windsift.learn.KeptHorizons;
import windsift.pipeline.IdModel;
import windsift.state.BufferedStorage;
import windsift.state.Memory;
import windsift.state.StateException;
import windsift.state.Storage;

/**
 * The state of a sensor's model, with a record of what made it and how far through the journal it is. It changes on the
 * heap, and reaches the storage only at a {@link #checkpoint}.
 *
 * <p>A {@link #snapshot} is all that has changed since the last checkpoint. It lets a model leave the heap and come back
 * without learning those steps again, and nothing is lost if it is.
 */
public final class StoredModel {
    public static final String NAME = "model";
    static final long NO_ROW = -1;

    // Places in the stored header.
    private static final int REVISION = 0;
    private static final int FINGERPRINT = 1;
    private static final int NEXT_ROW = 2;
    private static final int REBUILT_UNTIL = 3;
    private static final int SKIPPED_ROW = 4;
    private static final int HEADER_LENGTH = 5;

    private final Settings settings;
    private final Journal journal;
    private final BufferedStorage storage;
    private final Memory memory;
    private final boolean wasEmpty;
    private long[] header;
    private boolean needsCheckpoint;
    private long savedRow;

    /** Opens the last checkpoint, or a snapshot if that was taken at the journal's present position. */
    StoredModel(Settings settings, Journal journal, Storage stored, byte @Nullable [] snapshot) {
        this.settings = settings;
        this.journal = journal;
        storage = new BufferedStorage(stored);
        if (snapshot != null) {
            Snapshot.contentAt(journal.position(), snapshot).ifPresent(storage::readPending);
        }
        memory = openOrDiscard(storage);
        wasEmpty = memory.isEmpty();
        header = memory.longs("header", HEADER_LENGTH);
        if (memory.openedFormat() == 1) {
            migrateFormat1();
        }
        if (header[REVISION] == 1
                && settings.revision() == 2
                && !(journal.oldest() == 0 && journal.end() > 0 && journal.canRead(0))) {
            // Revision 2 starts from the prior, and stores the rest alike. A model with steps that a rebuild would lose
            // goes on without it.
            header[REVISION] = 2;
        }
        savedRow = nextRow();
    }

    /** Where the model keeps its arrays. They must be asked for again after a {@link #reset}. */
    Memory memory() {
        return memory;
    }

    /** Whether no model has been stored, as for a sensor that has not reached its first checkpoint. */
    boolean wasEmpty() {
        return wasEmpty;
    }

    /** Why the stored model cannot be continued; empty if it can. */
    Optional<RebuildCause> obstacle() {
        if (wasEmpty) {
            return Optional.of(RebuildCause.DAMAGE);
        }
        if (header[FINGERPRINT] != settings.fingerprint()) {
            return Optional.of(RebuildCause.SETTINGS);
        }
        if (header[REVISION] != settings.revision() || IdModel.isOutdatedIn(memory)) {
            return Optional.of(RebuildCause.REVISION);
        }
        boolean withinJournal = nextRow() >= journal.oldest() && nextRow() <= journal.firstOwed();
        return withinJournal ? Optional.empty() : Optional.of(RebuildCause.DAMAGE);
    }

    /** The first row of the journal that the model has not learned. */
    long nextRow() {
        return header[NEXT_ROW];
    }

    void markLearned() {
        header[NEXT_ROW]++;
    }

    /** Whether a row was already in the past when this model was started. */
    boolean isPartOfRebuild(long row) {
        return row < header[REBUILT_UNTIL];
    }

    /** The row that this model leaves out, because the one before it failed there; or {@link #NO_ROW}. */
    long skippedRow() {
        return header[SKIPPED_ROW];
    }

    /** Empties the model, which is then to learn the journal from a row on. The storage keeps the old one until a checkpoint. */
    void reset(long fromRow, long skippedRow) {
        // A new sensor's first model needs none: without one, a restore learns the same rows.
        needsCheckpoint |= header[REVISION] != 0 || !wasEmpty || fromRow > 0 || journal.checkpointRow() > 0;
        memory.erase();
        header = memory.longs("header", HEADER_LENGTH);
        header[REVISION] = settings.revision();
        header[FINGERPRINT] = settings.fingerprint();
        header[NEXT_ROW] = fromRow;
        header[REBUILT_UNTIL] = journal.firstOwed();
        header[SKIPPED_ROW] = skippedRow;
    }

    /** Whether the checkpoint in the storage is of another model, so that restoring it would not lead to this one. */
    boolean needsCheckpoint() {
        return needsCheckpoint;
    }

    void checkpoint() {
        memory.save();
        storage.flush();
        journal.markCheckpoint(nextRow(), header[FINGERPRINT] + header[REVISION]);
        needsCheckpoint = false;
        savedRow = nextRow();
    }

    /** Empty if the model is as it was opened or last checkpointed. This neither reads nor writes the storage. */
    Optional<byte[]> snapshot() {
        if (needsCheckpoint || nextRow() == savedRow) {
            return Optional.empty();
        }
        memory.save();
        return Optional.of(Snapshot.of(journal.position(), storage.pendingBytes(), storage::writePending));
    }

    long heapBytes() {
        return memory.heapBytes() + storage.pendingBytes();
    }

    private static Memory openOrDiscard(Storage storage) {
        try {
            return Memory.open(storage, NAME);
        } catch (StateException e) {
            if (!e.isDamage()) {
                throw e;
            }
            storage.delete(Storage.Section.CURRENT, NAME);
            return Memory.open(storage, NAME);
        }
    }

    /** Format 1 had the first revision of every recipe, a hash of all settings in place of a header, and no checkpoints. */
    private void migrateFormat1() {
        // It learned at every horizon, which beyond the usual ones a model no longer does.
        boolean hasSameHorizons = settings.horizon() <= KeptHorizons.USUALLY_ALL_UNTIL;
        if (hasSameHorizons && memory.longs("settings", 1)[0] == settings.format1Fingerprint()) {
            header[REVISION] = 1;
            header[FINGERPRINT] = settings.fingerprint();
            header[NEXT_ROW] = journal.checkpointRow();
            header[SKIPPED_ROW] = NO_ROW;
            needsCheckpoint = true;
        }
    }
}
