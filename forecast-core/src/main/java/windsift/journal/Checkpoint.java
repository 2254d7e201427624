package windsift.journal;

import java.util.Optional;
import windsift.state.BufferedStorage;
import windsift.state.Memory;
import windsift.state.StateException;
import windsift.state.Storage;

/**
 * The state of a model, with a record of what made it and how far through its {@link Log} it is. It changes on the heap, and
 * reaches the storage only when it is {@link #save saved}.
 */
public final class Checkpoint {
    /**
     * What a model must have been made by, to be continued.
     *
     * @param revision counts the changes to what its code forecasts or stores, from 1
     * @param settings stands for those that it depends on
     */
    public record Maker(long revision, long settings) {}

    // Places in the stored header. Its owner's notes follow.
    private static final int REVISION = 0;
    private static final int SETTINGS = 1;
    private static final int NEXT_ENTRY = 2;
    private static final int FIRST_NOTE = 3;

    private final BufferedStorage storage;
    private final Maker maker;
    private final Memory memory;
    private long[] header;
    private long savedEntry;

    /** Opens what was last saved under a name. One that is damaged opens as empty. */
    public Checkpoint(BufferedStorage storage, String name, Maker maker, int notes) {
        this.storage = storage;
        this.maker = maker;
        memory = openOrDiscard(storage, name);
        header = memory.longs("header", FIRST_NOTE + notes);
        savedEntry = nextEntry();
    }

    /** Where the model keeps its arrays. They must be asked for again after a {@link #reset}. */
    public Memory memory() {
        return memory;
    }

    /** Whether no model has been stored or started. */
    public boolean isEmpty() {
        return header[REVISION] == 0;
    }

    /** Why the model cannot be continued; empty if it can. */
    public Optional<RebuildCause> obstacle() {
        if (isEmpty()) {
            return Optional.of(RebuildCause.DAMAGE);
        }
        if (header[SETTINGS] != maker.settings()) {
            return Optional.of(RebuildCause.SETTINGS);
        }
        return header[REVISION] == maker.revision() ? Optional.empty() : Optional.of(RebuildCause.REVISION);
    }

    /** The first entry of the log that the model has not learned. */
    public long nextEntry() {
        return header[NEXT_ENTRY];
    }

    public void markLearned(long entry) {
        header[NEXT_ENTRY] = entry + 1;
    }

    /** Lets the model go back, or on, to an entry without learning. */
    public void continueAt(long entry) {
        header[NEXT_ENTRY] = entry;
    }

    /** Whether it has learned anything since it was opened or saved. */
    public boolean hasLearned() {
        return nextEntry() != savedEntry;
    }

    /** One of the numbers that it was given at its last {@link #reset}. */
    long note(int place) {
        return header[FIRST_NOTE + place];
    }

    /** Empties the model, which is then to learn the log from an entry on. */
    public void reset(long nextEntry, long... notes) {
        memory.erase();
        header = memory.longs("header", header.length);
        header[REVISION] = maker.revision();
        header[SETTINGS] = maker.settings();
        header[NEXT_ENTRY] = nextEntry;
        System.arraycopy(notes, 0, header, FIRST_NOTE, notes.length);
    }

    public void save() {
        memory.save();
        storage.flush();
        savedEntry = nextEntry();
    }

    /** Deletes it from the storage. */
    public void erase() {
        memory.erase();
        storage.flush();
    }

    private static Memory openOrDiscard(Storage storage, String name) {
        try {
            return Memory.open(storage, name);
        } catch (StateException e) {
            if (!e.isDamage()) {
                throw e;
            }
            storage.delete(Storage.Section.CURRENT, name);
            return Memory.open(storage, name);
        }
    }
}
