package windsift.history;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.weather.Source;

/** Sorts the rows of all tables of runs by id and source, and tells apart the sources of tables that name none. */
final class RunSorter implements Closeable {
    /** Bounds the heap. Before heights are chosen, an id may have more sources than it can use. */
    private static final int MOST_SOURCES = 16 * Source.MOST;

    /** Hears one source's rows, by time of issue and then by valid time. */
    interface Taker {
        void take(String id, Source source, boolean isNamedAsModelStart, Iterator<RunRow> rows) throws IOException;
    }

    private final SpillingSorter<RunRow> sorter;
    private final Map<String, Map<Source, String>> keys = new TreeMap<>();
    private final List<String> tableNames = new ArrayList<>();
    private final Set<Integer> namingModelStart = new HashSet<>();
    private final Map<String, Set<Integer>> tablesByKey = new HashMap<>();

    RunSorter(int batchRows) throws IOException {
        sorter = new SpillingSorter<>(RunRow.CODEC, RunRow.ORDER, batchRows);
    }

    /** Returns the number that the rows of the next table have. */
    int startTable(String name, boolean namesModelStart) {
        if (namesModelStart) {
            namingModelStart.add(tableNames.size());
        }
        tableNames.add(name);
        return tableNames.size() - 1;
    }

    void add(String id, Source source, RunRow row) throws IOException {
        Map<Source, String> ofId = keys.computeIfAbsent(id, absent -> new HashMap<>());
        String key = ofId.computeIfAbsent(source, absent -> Integer.toString(tablesByKey.size()));
        tablesByKey.computeIfAbsent(key, absent -> new HashSet<>()).add(row.table());
        sorter.add(key, row);
        requireAtMost(MOST_SOURCES, id, ofId.keySet());
    }

    boolean isEmpty() {
        return keys.isEmpty();
    }

    /** Hands over all sources, or of each name only the height that the options want. */
    void forEachSource(WeatherOptions options, Taker taker, Consumer<String> notes) throws IOException {
        Set<String> remarks = new LinkedHashSet<>();
        for (var ofId : keys.entrySet()) {
            Set<Source> taken = new TreeSet<>();
            for (Source source : wanted(ofId.getValue().keySet(), options)) {
                String key = requireNonNull(ofId.getValue().get(source));
                Set<Integer> tables = requireNonNull(tablesByKey.get(key));
                List<Set<Integer>> groups = source.name().isEmpty() && tables.size() > 1
                        ? InterleavedTables.groupsIn(sorter.sorted(key), tableNames)
                        : List.of(tables);
                List<String> names = namesOf(groups);
                if (groups.size() > 1) {
                    remarks.add(
                            "The runs in " + RunIds.listed(names)
                                    + " interleave, so they are taken as different sources. To name them, write --weather NAME=FILE.");
                }
                for (int i = 0; i < groups.size(); i++) {
                    Source named = groups.size() > 1 ? Source.of(names.get(i), source.heightMetres()) : source;
                    taken.add(named);
                    requireAtMost(Source.MOST, ofId.getKey(), taken);
                    taker.take(
                            ofId.getKey(),
                            named,
                            !Collections.disjoint(groups.get(i), namingModelStart),
                            rowsOf(groups.get(i), sorter.sorted(key)));
                }
            }
        }
        remarks.forEach(notes);
    }

    @Override
    public void close() throws IOException {
        sorter.close();
    }

    private static Collection<Source> wanted(Set<Source> all, WeatherOptions options) {
        Comparator<Source> nearest = Comparator.comparing((Source it) -> it.heightMetres() == 0)
                .thenComparing(it -> (double) it.heightMetres(), options.heightPreference());
        return new TreeSet<>(
                options.heightMetres() == null
                        ? all
                        : all.stream()
                                .collect(Collectors.toMap(Source::name, it -> it, BinaryOperator.minBy(nearest)))
                                .values());
    }

    /** Each is named after its first table, and numbered if those names are not distinct. */
    private List<String> namesOf(List<Set<Integer>> groups) {
        List<String> names = groups.stream()
                .map(tables -> tableNames
                        .get(Collections.min(tables))
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("(?s)^(.{90}).*", "$1")
                        .replaceAll("\\p{Cc}", ""))
                .toList();
        return Set.copyOf(names).size() == names.size()
                ? names
                : IntStream.range(0, names.size())
                        .mapToObj(i -> names.get(i) + "-" + (i + 1))
                        .toList();
    }

    private static Iterator<RunRow> rowsOf(Set<Integer> tables, Iterator<RunRow> all) {
        return Stream.generate(() -> all)
                .takeWhile(Iterator::hasNext)
                .map(Iterator::next)
                .filter(row -> tables.contains(row.table()))
                .iterator();
    }

    private static void requireAtMost(int most, String id, Set<Source> sources) {
        if (sources.size() > most) {
            throw new HistoryException(
                    id + " has over " + Source.MOST + " sources and heights of weather runs, which is the most: "
                            + RunIds.listed(sources.stream()
                                    .sorted()
                                    .map(Source::toString)
                                    .toList())
                            + ". Leave some out, as with --weather-height, or add --weather-source-column none if those are no sources.");
        }
    }
}
