package windsift.state;

import org.jspecify.annotations.Nullable;

/** Where one sensor's state is kept: a map from names to bytes, which the caller backs with any store. */
public interface Storage {
    /** The parts of the state, which are kept apart because they change at different rates. */
    enum Section {
        /** Rewritten whole: a sensor's progress at every step, and its model's weights and modes at every checkpoint. */
        CURRENT,
        /** Appended in small chunks. */
        HISTORY,
        /** Replaced at retraining. */
        FITTED
    }

    /** The bytes stored under a name, or null. */
    byte @Nullable [] get(Section section, String name);

    /** Stores bytes under a name. */
    void put(Section section, String name, byte[] value);

    /** Removes a name, if it is there. */
    void delete(Section section, String name);

    /** A storage on the heap. */
    static Storage inMemory() {
        return new HeapStorage();
    }
}
