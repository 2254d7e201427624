package windsift.history;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import windsift.plant.FarmPlan;
import windsift.weather.Run;

/** The weather runs in some files, by sensor and in order of issue. They are kept on disk until this is closed. */
public final class WeatherFile implements Closeable {
    private static final int BATCH_ROWS = 400_000;
    private static final int ROWS_PER_FETCH = 256;

    private record RowRange(long from, long to) {}

    private final SpillFile<RunRow> rows = new SpillFile<>(RunRow.CODEC);
    private final Map<String, RowRange> ranges = new TreeMap<>();
    private final FarmPlan farms;
    private final long size;

    /**
     * Reads files, or standard input for {@code -}.
     *
     * @param sensorIds the ids that have readings; the rows of any other are skipped
     * @param notes receives sentences for the user on how each file was read, and on what was skipped or assumed
     * @param progress receives the number of the line that has been reached, and may throw to stop the reading
     * @throws HistoryException if a file cannot be read or is ambiguous, or if there is no run for any of the ids
     */
    public WeatherFile(
            List<Path> files,
            Set<String> sensorIds,
            WeatherOptions options,
            Consumer<String> notes,
            LongConsumer progress)
            throws IOException {
        this(files, sensorIds, FarmPlan.NONE, options, notes, progress);
    }

    /** The same where the runs of a farm serve its members. */
    public WeatherFile(
            List<Path> files,
            Set<String> sensorIds,
            FarmPlan farms,
            WeatherOptions options,
            Consumer<String> notes,
            LongConsumer progress)
            throws IOException {
        this(files, sensorIds, farms, options, notes, progress, BATCH_ROWS);
    }

    WeatherFile(
            List<Path> files,
            Set<String> sensorIds,
            FarmPlan farms,
            WeatherOptions options,
            Consumer<String> notes,
            LongConsumer progress,
            int batchRows)
            throws IOException {
        this.farms = farms;
        String place = RunIds.listed(files.stream().map(Path::toString).toList());
        var ids = new RunIds(sensorIds, farms.last());
        var checker = new RunChecker(options, place);
        Consumer<String> weatherNotes = note -> notes.accept(WeatherOptions.withWeatherFlags(note));
        try (var sorter = new SpillingSorter<>(RunRow.CODEC, RunRow.ORDER, batchRows)) {
            var namedAsModelStart = new AtomicBoolean();
            TableFiles.TableHandler readTable = source -> Sections.readAll(source, weatherNotes, section -> {
                var reader = new RunTableReader(section, ids, options);
                Sections.End end = reader.readInto(sorter, weatherNotes, progress);
                namedAsModelStart.compareAndSet(false, reader.namesModelStart());
                return end;
            });
            for (Path file : files) {
                TableFiles.forEachTable(file, options.hints().encoding(), readTable, weatherNotes);
            }
            if (sorter.ids().isEmpty()) {
                throw ids.noneMatches(place);
            }
            for (String id : new TreeSet<>(sorter.ids())) {
                long from = rows.size();
                checker.copyUsable(id, sorter.sorted(id), rows);
                if (rows.size() > from) {
                    ranges.put(id, new RowRange(from, rows.size()));
                }
            }
            rows.flush();
            checker.report(namedAsModelStart.get(), notes);
            ids.reportUnmatched(ranges.keySet(), notes);
            size = checker.usedRuns();
        } catch (HistoryException e) {
            rows.close();
            throw new HistoryException(WeatherOptions.withWeatherFlags(String.valueOf(e.getMessage())));
        } catch (IOException | RuntimeException e) {
            rows.close();
            throw e;
        }
    }

    /**
     * A sensor's runs and its farm's in order of issue, its own last among equals, with the delay added; none for an unknown id. They can be read any number of
     * times, from any thread.
     */
    public Iterable<Run> runsOf(String sensorId) {
        List<String> sources = Stream.concat(
                        farms.ever(edition -> edition.above(sensorId)).stream(), Stream.of(sensorId))
                .filter(ranges::containsKey)
                .toList();
        return () -> new MergingIterator<>(
                sources.stream()
                        .map(id -> runsIn(requireNonNull(ranges.get(id)))
                                .filter(run -> id.equals(sensorId) || farms.passesOn(run, id, sensorId))
                                .iterator())
                        .toList(),
                Comparator.comparing(Run::issued));
    }

    /** The farms whose runs serve their members. */
    public FarmPlan farms() {
        return farms;
    }

    /** The ids that have runs, sorted. */
    public Set<String> ids() {
        return Collections.unmodifiableSet(ranges.keySet());
    }

    /** The number of runs, over all ids. */
    public long size() {
        return size;
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }

    private Stream<Run> runsIn(RowRange range) {
        var groups = new RunGroups(rows.read(range.from(), range.to(), ROWS_PER_FETCH));
        return Stream.generate(() -> groups)
                .takeWhile(RunGroups::hasNext)
                .map(next -> next.next().toRun(Duration.ZERO));
    }
}
