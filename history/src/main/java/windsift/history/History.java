package windsift.history;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import windsift.avro.WindReading;

/** The readings of some files, by sensor and in time order. They are kept on disk until this is closed. */
public final class History implements Closeable {
    private static final int BATCH_ROWS = 500_000;
    private static final int FEWEST_ROWS_PER_FETCH = 8;
    private static final int MOST_ROWS_PER_FETCH = 1024;

    private final RowFile rows = new RowFile();
    private final List<Track> tracks;

    /**
     * Reads files, or standard input for {@code -}.
     *
     * @param notes receives sentences for the user on how each file was read, and on what had to be assumed
     * @param progress receives the number of the line that has been reached, and may throw to stop the reading
     * @throws HistoryException if a file cannot be read, or is ambiguous
     */
    public History(List<Path> files, ReadOptions options, Consumer<String> notes, LongConsumer progress)
            throws IOException {
        try (var sorter = new RowSorter(BATCH_ROWS)) {
            for (Path file : files) {
                TableFiles.forEachTable(
                        file,
                        options.hints().encoding(),
                        source -> {
                            Sections.readAll(
                                    source,
                                    notes,
                                    section -> new TableReader(section, options).readInto(sorter, notes, progress));
                            sorter.endTable();
                        },
                        notes);
            }
            tracks = sorter.finish(rows, notes, options);
            if (tracks.isEmpty()) {
                throw new HistoryException("No sensor is called " + String.join(" or ", options.only())
                        + ". `windsift convert` shows their ids.");
            }
        } catch (RuntimeException e) {
            rows.close();
            throw e;
        }
    }

    /** One track for each sensor, sorted by sensor id. */
    public List<Track> tracks() {
        return tracks;
    }

    public Set<String> sensorIds() {
        return tracks.stream().map(Track::sensorId).collect(Collectors.toSet());
    }

    public long size() {
        return tracks.stream().mapToLong(Track::size).sum();
    }

    /** The readings of all sensors, merged into one sequence. */
    public Iterator<WindReading> inTimeOrder() {
        int rowsPerFetch = Math.max(FEWEST_ROWS_PER_FETCH, Math.min(MOST_ROWS_PER_FETCH, BATCH_ROWS / tracks.size()));
        return new MergingIterator<>(
                tracks.stream().map(track -> track.readings(rowsPerFetch)).toList(),
                Comparator.comparing(WindReading::getTimestamp));
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
