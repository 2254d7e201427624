package windsift.history;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.history.Lines.Line;

/**
 * A table that fits in memory, such as a power curve or a list of farms. It may be in any container, encoding and dialect that a history may, and have
 * text above its header.
 */
record SmallTable(Dialect dialect, List<String> preamble, List<Column> columns, List<Row> rows) {
    private static final int MOST_LINES = 1_000_000;
    private static final int MOST_LINES_ABOVE = 1500;

    /** A row that is neither empty nor a comment, and the number of its line. */
    record Row(long line, List<String> cells) {
        HistoryException fault(String complaint) {
            return new HistoryException("line " + line + ": " + complaint);
        }
    }

    /**
     * Finds the first table in a file that has a fitting header, and makes something of it. An error is given the file's name.
     *
     * @param wanted the headings, as the user should write them if there is no such header
     */
    static <T> T read(Path file, String wanted, Predicate<List<Column>> isHeader, Function<SmallTable, T> meaning) {
        List<T> found = new ArrayList<>();
        try {
            TableFiles.forEachTable(
                    file,
                    null,
                    source -> {
                        if (found.isEmpty()) {
                            try (Lines lines = Adapters.asTable(source.opener()).open()) {
                                found.add(meaning.apply(in(lines, wanted, isHeader)));
                            }
                        }
                    },
                    note -> {});
        } catch (IOException e) {
            throw new HistoryException(file + ": cannot be read.");
        }
        return found.get(0);
    }

    private static SmallTable in(Lines lines, String wanted, Predicate<List<Column>> isHeader) throws IOException {
        List<Line> all = new ArrayList<>();
        for (Line line = lines.next(); line != null; line = lines.next()) {
            if (line.number() > MOST_LINES) {
                throw new HistoryException("is over the limit of " + MOST_LINES + " lines.");
            }
            if (!line.text().isBlank()) {
                all.add(line);
            }
            if (all.size() == MOST_LINES_ABOVE && headerIn(all, isHeader).isEmpty()) {
                break;
            }
        }
        int index = headerIn(all, isHeader)
                .orElseThrow(() -> HistoryException.noWindData("has no header with " + wanted + "."));
        Dialect dialect = dialectOf(all.get(index), isHeader).orElseThrow();
        List<Column> columns = columnsOf(all.get(index), dialect);
        return new SmallTable(
                dialect,
                all.subList(0, index).stream().map(Line::text).toList(),
                columns,
                all.subList(index + 1, all.size()).stream()
                        .map(line -> new Row(line.number(), dialect.split(line.text(), columns.size())))
                        .filter(row -> Headings.usedWidth(row.cells())
                                > (row.cells().get(0).startsWith("#") ? 1 : 0))
                        .toList());
    }

    /** The first column whose heading, without its spaces, is one of some words. */
    static Optional<Column> named(String words, List<Column> columns) {
        return columns.stream()
                .filter(column -> column.words().replace(" ", "").matches(words))
                .findFirst();
    }

    /** A column of kilowatts, or of the unit that its heading names. It gives NaN for a cell that is empty. */
    ToDoubleFunction<Row> kilowattsIn(Column column) {
        var power = PowerColumn.of(column, rows.stream().map(Row::cells).toList(), dialect, Stream.empty());
        return row -> {
            try {
                double kilowatts = power.kilowattsIn(row.cells());
                return Double.isNaN(kilowatts) && column.cellIn(row.cells()).matches("-\\d.*") ? -1 : kilowatts;
            } catch (BrokenRow fault) {
                throw row.fault(fault.getMessage() + ".");
            }
        };
    }

    /** A title may have the headings' words too, and is told by the header that follows it. A row of units is no such header. */
    private static OptionalInt headerIn(List<Line> lines, Predicate<List<Column>> isHeader) {
        return IntStream.range(0, Math.min(lines.size(), MOST_LINES_ABOVE))
                .filter(index -> dialectOf(lines.get(index), isHeader).isPresent())
                .filter(index -> index + 1 == lines.size()
                        || !lines.get(index).text().contains(" ")
                        || dialectOf(lines.get(index + 1), isHeader.and(SmallTable::areNames))
                                .isEmpty())
                .findFirst();
    }

    private static boolean areNames(List<Column> columns) {
        return !Headings.hasData(columns.stream().map(Column::name).toList())
                && columns.stream()
                        .noneMatch(column ->
                                !column.name().isEmpty() && column.words().isEmpty());
    }

    private static Optional<Dialect> dialectOf(Line header, Predicate<List<Column>> isHeader) {
        return Arrays.stream(Dialect.values())
                // Cut at its spaces, a title may seem to have the headings.
                .filter(dialect -> dialect != Dialect.SPACES || !header.text().matches(".*[,;:].*"))
                .filter(dialect -> columnsOf(header, dialect).size() > 1 && isHeader.test(columnsOf(header, dialect)))
                .findFirst();
    }

    private static List<Column> columnsOf(Line header, Dialect dialect) {
        return Headings.plain(Headings.namesIn(header.text(), dialect));
    }
}
