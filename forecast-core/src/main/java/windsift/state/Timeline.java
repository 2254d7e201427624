package windsift.state;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map.Entry;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import java.util.zip.DeflaterInputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;
import windsift.state.Storage.Section;

/**
 * Values by their time, kept for years. They may come in any order.
 *
 * <p>A new value goes into a short {@link Log}. Once that is full, its values are filed in compressed pieces, each for one span of time.
 * So a value is written only a few times, and the heap holds one piece. A part that is damaged is named and left out.
 */
public final class Timeline {
    /** Bounds the list of pieces, which is rewritten whenever one is added. */
    public static final int MOST_PIECES = 8192;

    /** Half of the largest record that Kafka takes by default. A piece that has more loses its earliest values. */
    private static final int MOST_PIECE_BYTES = 512 << 10;

    private static final int MOST_UNFILED = 128;
    private static final int MOST_UNFILED_BYTES = 64 << 10;

    /** So much that comes at once, as the runs of many sources do, is filed without being written to the log first. */
    private static final int BYTES_TO_FILE_AT_ONCE = 4 << 10;

    /**
     * How values are kept.
     *
     * @param span the times in one piece
     * @param pieces how many are kept. They are counted, so that neither a silence nor a wrong clock costs any
     * @param merge makes one value of an earlier and a later one for the same time
     */
    public record Rules(long span, long pieces, BinaryOperator<byte[]> merge) {}

    private final BufferedStorage storage;
    private final String name;
    private final Rules rules;
    private final Consumer<String> onDamage;
    private final LongConsumer onDrop;
    private final long[] range = new long[2];
    private final Log unfiled;
    private long unfiledBytes;
    private long unsavedBytes;
    private boolean hasChanged;

    /**
     * Opens what is stored under a name.
     *
     * @param onDamage hears the name of each part that cannot be read
     * @param onDrop hears the time before which values have had to make room
     */
    public Timeline(Storage stored, String name, Rules rules, Consumer<String> onDamage, LongConsumer onDrop) {
        storage = new BufferedStorage(stored);
        this.name = name;
        this.rules = rules;
        this.onDamage = onDamage;
        this.onDrop = onDrop;
        openIfStored(name + "/count").ifPresent(in -> {
            range[1] = in.number();
            unfiledBytes = in.number();
        });
        unfiled = new Log(storage, name, range, Log.NO_PIECES);
    }

    public void put(long time, byte[] value) {
        unfiled.append(new Out().number(time).bytes(value).toSealedBytes());
        unfiledBytes += value.length;
        unsavedBytes += value.length;
        hasChanged = true;
        if (unfiled.end() >= MOST_UNFILED || unfiledBytes >= MOST_UNFILED_BYTES) {
            file();
        }
    }

    public boolean isEmpty() {
        return unfiled.isEmpty() && pieces().isEmpty();
    }

    /** The values from a time on, oldest first. Each piece is read when its turn comes. */
    public Stream<Entry<Long, byte[]>> from(long time) {
        file();
        return pieces().tailSet(pieceOf(time), true).stream()
                .flatMap(piece -> read(piece).tailMap(time).entrySet().stream());
    }

    /** The times of the values before one, newest first. */
    public Stream<Long> timesBefore(long time) {
        file();
        return pieces().headSet(pieceOf(time), true).descendingSet().stream()
                .flatMap(piece -> read(piece).headMap(time, false).descendingKeySet().stream());
    }

    /** Drops the pieces that end by a time. */
    public void dropBefore(long time) {
        NavigableSet<Long> pieces = pieces();
        keepOnly(pieces, pieces.tailSet(pieceOf(time)).size());
    }

    /** Writes what has changed. Nothing else touches the storage. */
    public void save() {
        if (unsavedBytes >= BYTES_TO_FILE_AT_ONCE) {
            file();
        }
        unsavedBytes = 0;
        if (hasChanged) {
            unfiled.save();
            write(
                    name + "/count",
                    unfiled.isEmpty() ? null : new Out().number(unfiled.end()).number(unfiledBytes));
            hasChanged = false;
        }
        storage.flush();
    }

    /** Deletes all of it from the storage. */
    public void erase() {
        keepOnly(pieces(), 0);
        clearUnfiled();
        save();
    }

    private void file() {
        if (unfiled.isEmpty()) {
            return;
        }
        NavigableMap<Long, NavigableMap<Long, byte[]>> added = new TreeMap<>();
        for (long number = 0; number < unfiled.end(); number++) {
            open(name + "/" + number, unfiled.get(number)).ifPresent(in -> {
                long time = in.number();
                added.computeIfAbsent(pieceOf(time), absent -> new TreeMap<>()).merge(time, in.bytes(), rules.merge());
            });
        }
        clearUnfiled();
        NavigableSet<Long> pieces = pieces();
        added.forEach((piece, values) -> {
            NavigableMap<Long, byte[]> all = pieces.add(piece) ? new TreeMap<>() : read(piece);
            values.forEach((time, value) -> all.merge(time, value, rules.merge()));
            write(piece, all);
        });
        int before = pieces.size();
        keepOnly(pieces, Math.min(MOST_PIECES, rules.pieces()));
        if (pieces.size() < before) {
            onDrop.accept(pieces.first() * rules.span());
        }
    }

    private void clearUnfiled() {
        unfiled.erase();
        unfiledBytes = 0;
        hasChanged = true;
    }

    /** Deletes all but the newest of some pieces, and stores the list of those. */
    private void keepOnly(NavigableSet<Long> pieces, long count) {
        while (pieces.size() > count) {
            write(nameOf(pieces.first()), null);
            pieces.pollFirst();
        }
        write(name + "/pieces", pieces.isEmpty() ? null : new Out().rising(pieces));
    }

    private NavigableSet<Long> pieces() {
        return new TreeSet<>(openIfStored(name + "/pieces").map(In::rising).orElse(List.of()));
    }

    private NavigableMap<Long, byte[]> read(long piece) {
        NavigableMap<Long, byte[]> values = new TreeMap<>();
        open(nameOf(piece), storage.get(Section.HISTORY, nameOf(piece))).ifPresent(packed -> {
            var in = new In(allOf(new InflaterInputStream(new ByteArrayInputStream(packed.bytes()))), name);
            in.rising().forEach(time -> values.put(time, in.bytes()));
        });
        return values;
    }

    private void write(long piece, NavigableMap<Long, byte[]> values) {
        long bytes = values.values().stream().mapToLong(value -> value.length).sum();
        while (bytes > MOST_PIECE_BYTES) {
            bytes -= values.pollFirstEntry().getValue().length;
        }
        Out plain = new Out().rising(values.navigableKeySet());
        values.values().forEach(plain::bytes);
        write(
                nameOf(piece),
                new Out().bytes(allOf(new DeflaterInputStream(new ByteArrayInputStream(plain.toBytes())))));
    }

    private void write(String part, @Nullable Out value) {
        if (value == null) {
            storage.delete(Section.HISTORY, part);
        } else {
            storage.put(Section.HISTORY, part, value.toSealedBytes());
        }
    }

    private Optional<In> openIfStored(String part) {
        return Optional.ofNullable(storage.get(Section.HISTORY, part)).flatMap(value -> open(part, value));
    }

    private Optional<In> open(String part, byte @Nullable [] value) {
        try {
            return Optional.of(In.ofSealed(value, part));
        } catch (StateException e) {
            if (!e.isDamage()) {
                throw e;
            }
            onDamage.accept(part);
            return Optional.empty();
        }
    }

    private long pieceOf(long time) {
        return Math.floorDiv(time, rules.span());
    }

    private String nameOf(long piece) {
        return name + "#" + piece;
    }

    private static byte[] allOf(InputStream stream) {
        try (stream) {
            return stream.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
