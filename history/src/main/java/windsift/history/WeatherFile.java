package windsift.history;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.plant.FarmPlan;
import windsift.weather.Run;
import windsift.weather.Source;

/** The weather runs in some files, by sensor and in order of issue. They are kept on disk until this is closed. */
public final class WeatherFile implements Closeable {
    private static final int BATCH_ROWS = 400_000;
    private static final int ROWS_PER_FETCH = 256;

    /**
     * A file of runs.
     *
     * @param source what the user has called their source; empty if nothing
     */
    public record Input(String source, Path file) {}

    private record RowRange(Source source, long from, long to) {}

    private final SpillFile<RunRow> rows = new SpillFile<>(RunRow.CODEC);
    private final Map<String, List<RowRange>> ranges = new TreeMap<>();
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
        this(
                files.stream().map(file -> new Input("", file)).toList(),
                sensorIds,
                FarmPlan.NONE,
                options,
                notes,
                progress);
    }

    /** The same where the runs of a farm serve its members. */
    public WeatherFile(
            List<Input> files,
            Set<String> sensorIds,
            FarmPlan farms,
            WeatherOptions options,
            Consumer<String> notes,
            LongConsumer progress)
            throws IOException {
        this(files, sensorIds, farms, options, notes, progress, BATCH_ROWS);
    }

    WeatherFile(
            List<Input> files,
            Set<String> sensorIds,
            FarmPlan farms,
            WeatherOptions options,
            Consumer<String> notes,
            LongConsumer progress,
            int batchRows)
            throws IOException {
        this.farms = farms;
        String place = RunIds.listed(
                files.stream().map(input -> input.file().toString()).toList());
        var ids = new RunIds(sensorIds, farms.last());
        var checker = new RunChecker(options, place);
        Consumer<String> weatherNotes = note -> notes.accept(WeatherOptions.withWeatherFlags(note));
        try (var sorter = new RunSorter(batchRows)) {
            for (Input input : files) {
                TableFiles.forEachTable(
                        input.file(),
                        options.hints().encoding(),
                        table -> Sections.readAll(
                                table,
                                weatherNotes,
                                section -> new RunTableReader(section, input.source(), ids, options)
                                        .readInto(sorter, weatherNotes, progress)),
                        weatherNotes);
            }
            if (sorter.isEmpty()) {
                throw ids.noneMatches(place);
            }
            sorter.forEachSource(
                    options,
                    (id, source, isNamedAsModelStart, sorted) -> {
                        long from = rows.size();
                        checker.copyUsable(id, source, isNamedAsModelStart, sorted, rows);
                        if (rows.size() > from) {
                            ranges.computeIfAbsent(id, absent -> new ArrayList<>())
                                    .add(new RowRange(source, from, rows.size()));
                        }
                    },
                    notes);
            rows.flush();
            requireSourcesOfDelays(options);
            checker.report(notes);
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
        List<String> owners = Stream.concat(
                        farms.ever(edition -> edition.above(sensorId)).stream(), Stream.of(sensorId))
                .filter(ranges::containsKey)
                .toList();
        return () -> new MergingIterator<>(
                owners.stream()
                        .flatMap(id -> requireNonNull(ranges.get(id)).stream()
                                .map(range -> runsIn(range)
                                        .filter(run -> id.equals(sensorId) || farms.passesOn(run, id, sensorId))
                                        .iterator()))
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

    /** Those of any id. */
    public Set<Source> sources() {
        return ranges.values().stream()
                .flatMap(List::stream)
                .map(RowRange::source)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The number of runs, over all ids. */
    public long size() {
        return size;
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }

    private void requireSourcesOfDelays(WeatherOptions options) {
        List<String> names = sources().stream().map(Source::name).distinct().toList();
        for (String delayed : options.delays().keySet()) {
            if (!delayed.isEmpty()
                    && names.stream().noneMatch(name -> name.equals(delayed) || name.startsWith(delayed + "/"))) {
                throw new HistoryException("--weather-delay names the source " + delayed
                        + ", which no run has. Name a file's source with --weather NAME=FILE.");
            }
        }
    }

    private Stream<Run> runsIn(RowRange range) {
        var groups = new RunGroups(rows.read(range.from(), range.to(), ROWS_PER_FETCH));
        return Stream.generate(() -> groups)
                .takeWhile(RunGroups::hasNext)
                .map(next -> next.next().toRun(range.source(), Duration.ZERO));
    }
}
