package windsift.state;

import windsift.state.Storage.Section;

/**
 * Float arrays in a storage, stored under one name and consecutive chunk numbers. The range of numbers in use is stored
 * too, so old chunks can be deleted without scanning the storage.
 */
final class ChunkStore {
    // Places in the stored range of chunk numbers, which excludes its end.
    private static final int FROM = 0;
    private static final int TO = 1;
    static final int RANGE_LENGTH = 2;

    private final Storage storage;
    private final Section section;
    private final String name;
    private final long[] range;

    ChunkStore(Storage storage, Section section, String name, long[] range) {
        this.storage = storage;
        this.section = section;
        this.name = name;
        this.range = range;
    }

    /** Copies a chunk into an array from position {@code at}, and returns how many values it held. */
    int read(long chunk, float[] into, int at) {
        return Format.readFloats(storage.get(section, key(chunk)), key(chunk), into, at);
    }

    void write(long chunk, float[] values, int from, int count) {
        storage.put(section, key(chunk), Format.ofFloats(values, from, count));
    }

    /** Records that the chunks in use are [from, to), and deletes the stored ones outside that range. */
    void keepOnly(long from, long to) {
        for (long chunk = range[FROM]; chunk < Math.min(from, range[TO]); chunk++) {
            storage.delete(section, key(chunk));
        }
        for (long chunk = Math.max(to, range[FROM]); chunk < range[TO]; chunk++) {
            storage.delete(section, key(chunk));
        }
        range[FROM] = from;
        range[TO] = to;
    }

    private String key(long chunk) {
        return name + "#" + chunk;
    }
}
