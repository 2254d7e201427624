package windsift.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import windsift.state.Storage.Section;

/**
 * Stored values that are appended, numbered from zero, and dropped from the oldest on. Every model is made from one.
 *
 * <p>An entry is stored by itself, so that adding one writes no other. Once there are enough, they are joined into a piece,
 * which takes less room. Only the piece that was read last stays on the heap.
 */
public final class Log implements ChunkedState {
    /** For entries that are too large or too short-lived to be worth joining. */
    public static final long NO_PIECES = Long.MAX_VALUE;

    // Places in the range of numbers, which excludes its end.
    private static final int OLDEST = 0;
    private static final int END = 1;

    private static final byte[] LOST = {};

    private final Storage storage;
    private final String name;
    private final long[] range;
    private final long pieceEntries;
    private final List<byte[]> unsaved = new ArrayList<>();
    private long savedOldest;
    private long savedEnd;
    private long loadedPiece = -1;
    private List<byte[]> loaded = List.of();

    /** Opens a log whose range of numbers, in two places, the caller stores whenever it {@link #save saves} the log. */
    public Log(Storage storage, String name, long[] range, long pieceEntries) {
        this.storage = storage;
        this.name = name;
        this.range = range;
        this.pieceEntries = pieceEntries;
        savedOldest = oldest();
        savedEnd = end();
    }

    public long oldest() {
        return range[OLDEST];
    }

    /** The number that the next entry will get. */
    public long end() {
        return range[END];
    }

    public boolean isEmpty() {
        return oldest() == end();
    }

    public void append(byte[] entry) {
        unsaved.add(entry);
        range[END]++;
    }

    /** False for an entry that has been dropped, or whose store was lost. */
    public boolean has(long number) {
        return find(number).length > 0;
    }

    /** Opens an entry, which the log must {@link #has have}. */
    public In read(long number) {
        return new In(find(number), name);
    }

    /** An entry as it was appended; empty unless the log has it. */
    byte[] get(long number) {
        return find(number);
    }

    public void dropBefore(long number) {
        unsaved.subList(0, (int) Math.max(0, number - firstUnsaved())).clear();
        range[OLDEST] = Math.max(oldest(), number);
    }

    /** Drops the entries from one on, so that others can take their numbers. */
    public void dropFrom(long number) {
        unsaved.subList((int) Math.max(0, number - firstUnsaved()), unsaved.size())
                .clear();
        range[END] = number;
    }

    /** Writes what has changed. Nothing else touches the storage. */
    @Override
    public void save() {
        long joined = joinedUntil(end());
        long wasJoined = joinedUntil(savedEnd);
        long firstToJoin = joinedUntil(Math.max(oldest(), Math.min(firstUnsaved(), wasJoined)));
        for (long first = firstToJoin; first < joined; first += pieceEntries) {
            var piece = new Out();
            piece.list(
                    LongStream.range(first, first + pieceEntries)
                            .mapToObj(this::find)
                            .toList(),
                    piece::bytes);
            storage.put(Section.HISTORY, pieceName(first / pieceEntries), piece.toBytes());
        }
        long firstSingle = Math.max(oldest(), joined);
        for (long number = joined < wasJoined ? firstSingle : Math.max(firstSingle, firstUnsaved());
                number < end();
                number++) {
            storage.put(Section.HISTORY, singleName(number), find(number));
        }

        deleteOutside(Math.max(savedOldest, wasJoined), savedEnd, firstSingle, end(), this::singleName);
        deleteOutside(
                savedOldest / pieceEntries,
                wasJoined / pieceEntries,
                oldest() / pieceEntries,
                joined / pieceEntries,
                this::pieceName);
        unsaved.clear();
        savedOldest = oldest();
        savedEnd = end();
        loadedPiece = -1;
        loaded = List.of();
    }

    @Override
    public long heapBytes() {
        return 200 + 64L * (unsaved.size() + loaded.size());
    }

    /** Deletes all entries from the storage. The numbers start again from zero. */
    public void erase() {
        dropBefore(end());
        Arrays.fill(range, 0);
        save();
    }

    private byte[] find(long number) {
        if (number < oldest() || number >= end()) {
            return LOST;
        }
        if (number >= firstUnsaved()) {
            return unsaved.get((int) (number - firstUnsaved()));
        }
        // A range that was restored from an earlier copy may take an entry for single that has since been joined.
        byte[] single = number < joinedUntil(savedEnd) ? null : storage.get(Section.HISTORY, singleName(number));
        if (single != null) {
            return single;
        }
        if (loadedPiece != number / pieceEntries) {
            loadedPiece = number / pieceEntries;
            byte[] stored = storage.get(Section.HISTORY, pieceName(loadedPiece));
            In piece = stored == null ? null : new In(stored, name);
            loaded = piece == null ? List.of() : piece.list(piece::bytes);
        }
        return loaded.isEmpty() ? LOST : loaded.get((int) (number % pieceEntries));
    }

    /** Deletes the values of one range of numbers that are not in another. */
    private void deleteOutside(long from, long until, long keptFrom, long keptUntil, LongFunction<String> nameOf) {
        for (long number = from; number < Math.min(until, keptFrom); number++) {
            storage.delete(Section.HISTORY, nameOf.apply(number));
        }
        for (long number = Math.max(from, keptUntil); number < until; number++) {
            storage.delete(Section.HISTORY, nameOf.apply(number));
        }
    }

    private long firstUnsaved() {
        return end() - unsaved.size();
    }

    private long joinedUntil(long end) {
        return end - end % pieceEntries;
    }

    private String singleName(long number) {
        return name + "/" + number;
    }

    private String pieceName(long piece) {
        return name + "#" + piece;
    }
}
