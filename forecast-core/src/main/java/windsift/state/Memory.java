package windsift.state;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import windsift.state.Storage.Section;

/**
 * Everything that an algorithm remembers from one step to the next, as named arrays and tables.
 *
 * <p>An algorithm asks for its arrays once and then updates them in place. They come back as they were saved, or zeroed
 * if they never were, so a restored algorithm continues identically without serialisation code of its own. Asking
 * for a stored array with another type or length throws a {@link StateException}.
 */
public final class Memory {
    private static final String PIECES = ":pieces";

    private final Storage storage;
    private final String name;
    private final UnaryOperator<String> naming;
    private final Map<String, Object> arrays;
    private final Map<String, ChunkedState> chunked;

    private Memory(
            Storage storage,
            String name,
            UnaryOperator<String> naming,
            Map<String, Object> arrays,
            Map<String, ChunkedState> chunked) {
        this.storage = storage;
        this.name = name;
        this.naming = naming;
        this.arrays = arrays;
        this.chunked = chunked;
    }

    /** The memory stored under a name, which is empty if nothing is. */
    public static Memory open(Storage storage, String name) {
        Map<String, Object> arrays = ArraysCodec.read(storage, name, storage.get(Section.CURRENT, name));
        return new Memory(storage, name, UnaryOperator.identity(), arrays, new LinkedHashMap<>());
    }

    /** An empty memory that belongs to no store. */
    public static Memory scratch() {
        return open(Storage.inMemory(), "scratch");
    }

    /** A view of this memory that prefixes every name, so that the names of different parts cannot collide. */
    public Memory part(String part) {
        return new Memory(storage, name, key -> naming.apply(part + "/" + key), arrays, chunked);
    }

    /** A view that has of this memory only the names which start in some ways. It finds all others in a part of it. */
    public Memory limitedTo(List<String> starts, Memory other) {
        return new Memory(
                storage,
                name,
                key -> (starts.stream().anyMatch(key::startsWith) ? naming : other.naming).apply(key),
                arrays,
                chunked);
    }

    /** A scratch memory with copies of its arrays, which may be changed without any effect on it. It must have no tables. */
    public Memory copy() {
        Memory copy = scratch();
        String start = naming.apply("");
        arrays.forEach((key, array) -> {
            if (key.startsWith(start)) {
                copy.arrays.put(
                        key.substring(start.length()),
                        array instanceof long[] longs
                                ? longs.clone()
                                : array instanceof float[] floats ? floats.clone() : ((double[]) array).clone());
            }
        });
        return copy;
    }

    /** All its arrays by their whole names, for an upgrade to change. */
    public Map<String, Object> arrays() {
        return arrays;
    }

    public boolean isEmpty() {
        return arrays.isEmpty();
    }

    /** Whether an array or a table of this name has been asked for, now or before it was saved. */
    public boolean has(String key) {
        return arrays.containsKey(naming.apply(key)) || arrays.containsKey(naming.apply(key + ":rows"));
    }

    public double[] doubles(String key, int length) {
        return array(key, double[].class, length, double[]::new);
    }

    public float[] floats(String key, int length) {
        return array(key, float[].class, length, float[]::new);
    }

    public long[] longs(String key, int length) {
        return array(key, long[].class, length, long[]::new);
    }

    /** An append-only table that keeps at least its latest {@code capacity} rows. */
    public Table table(String key, int width, int capacity) {
        var table = new Table(
                chunkStore(Section.HISTORY, key), longs(key + ":rows", Table.ROW_RANGE_LENGTH), width, capacity);
        chunked.put(naming.apply(key), table);
        return table;
    }

    /** A log that is saved and erased with this memory. */
    public Log log(String key, long pieceEntries) {
        longs(key + PIECES, 1)[0] = pieceEntries;
        var log = new Log(storage, name + "/" + naming.apply(key), longs(key + ":log", 2), pieceEntries);
        chunked.put(naming.apply(key), log);
        return log;
    }

    /** A place for a fitted model, which is stored only when it is replaced. */
    public Fitted fitted(String key) {
        var fitted = new Fitted(chunkStore(Section.FITTED, key), longs(key + ":length", 1));
        chunked.put(naming.apply(key), fitted);
        return fitted;
    }

    private <A> A array(String key, Class<A> type, int length, IntFunction<A> zeroed) {
        Object array = arrays.computeIfAbsent(naming.apply(key), absent -> zeroed.apply(length));
        if (!type.isInstance(array) || java.lang.reflect.Array.getLength(array) != length) {
            throw StateException.damage("its array '" + name + "/" + naming.apply(key) + "' is not a "
                    + type.getComponentType() + "[" + length + "]");
        }
        return type.cast(array);
    }

    private ChunkStore chunkStore(Section section, String key) {
        return new ChunkStore(
                storage, section, name + "/" + naming.apply(key), longs(key + ":" + section, ChunkStore.RANGE_LENGTH));
    }

    /** Writes what has changed. */
    public void save() {
        chunked.values().forEach(ChunkedState::save);
        ArraysCodec.write(storage, name, arrays);
    }

    /**
     * The same, but without the arrays of zeros, which come back as they were all the same. That suits a memory which is saved
     * at every reading and is mostly for rare cases. Its owner must not ask what it {@link #has} of arrays.
     */
    public void saveWithoutZeros() {
        chunked.values().forEach(ChunkedState::save);
        Map<String, Object> used = new LinkedHashMap<>(arrays);
        used.values().removeIf(ArraysCodec::isZero);
        ArraysCodec.write(storage, name, used);
    }

    /**
     * Deletes all that is stored, whichever settings it was made with. Arrays and tables that were handed out earlier
     * are no longer part of this memory, and are not saved again.
     */
    public void erase() {
        for (String key : List.copyOf(arrays.keySet())) {
            if (key.endsWith(PIECES)) {
                String owner = key.substring(0, key.length() - PIECES.length());
                (chunked.get(owner) instanceof Log open ? open : log(owner, longs(key, 1)[0])).erase();
            }
        }
        remove("");
        ArraysCodec.delete(storage, name);
    }

    /** Deletes the arrays and tables whose names start with a text. */
    public void remove(String start) {
        String whole = naming.apply(start);
        arrays.forEach((key, value) -> {
            for (Section section : Section.values()) {
                if (key.startsWith(whole) && key.endsWith(":" + section)) {
                    String owner = key.substring(0, key.lastIndexOf(':'));
                    new ChunkStore(storage, section, name + "/" + owner, (long[]) value).keepOnly(0, 0);
                }
            }
        });
        arrays.keySet().removeIf(key -> key.startsWith(whole));
        chunked.keySet().removeIf(key -> key.startsWith(whole));
    }

    /** About how much heap this takes now. */
    public long heapBytes() {
        return heapBytes(ChunkedState::heapBytes);
    }

    /** The same once its tables are full. */
    public long mostHeapBytes() {
        return heapBytes(ChunkedState::mostHeapBytes);
    }

    private long heapBytes(ToLongFunction<ChunkedState> ofPart) {
        return ArraysCodec.size(arrays)
                + 120L * arrays.size()
                + chunked.values().stream().mapToLong(ofPart).sum();
    }
}
