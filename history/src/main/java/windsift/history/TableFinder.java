package windsift.history;

import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;

/** Finds the table in a file's first lines. */
final class TableFinder {
    private static final int MOST_PREAMBLE_LINES = 1500;
    private static final int MOST_ROWS_UNDER_HEADER = 4;
    private static final int MOST_COLUMNS = 5000;
    private static final int TRIED_ROWS = 40;
    /** A cell that a split at spaces leaves like this belongs to a line with another separator. */
    private static final Pattern UNSPLIT = Pattern.compile(".*(\\d;|,[^,]*\\d,).*|\\d\\d?:\\d\\d,.*");

    private final List<Line> lines;
    private final ReadOptions options;
    private final Predicate<Column> alsoSpeed;
    private final Map<String, Boolean> isHeaderByText = new HashMap<>();

    /** @param alsoSpeed the columns that count as a speed besides those that do in a history */
    TableFinder(List<Line> lines, ReadOptions options, Predicate<Column> alsoSpeed) {
        this.lines = lines;
        this.options = options;
        this.alsoSpeed = alsoSpeed;
    }

    TableLayout find() {
        TableLayout best = bestByHeader();
        if (best == null || isTooNarrow(best)) {
            best = belowLegend().orElse(best);
        }
        if (best == null
                && lines.size() == 1
                && Headings.namesTimeAndSpeed(lines.get(0).text())) {
            throw HistoryException.noWindData("has no rows below its header.");
        }
        if (best == null) {
            String reason = options.timeColumn() != null
                    ? "has no column '" + options.timeColumn() + "' with times under it."
                    : "has no rows with a time that can be read. If it should, name its columns with --time-column, as in Date,Hour or 1,2,3. A row needs a time of its own, and separators between its cells.";
            String start = lines.stream()
                    .limit(2)
                    .map(line -> Cells.shortened(line.text()))
                    .collect(Collectors.joining(" / "));
            throw HistoryException.noWindData(reason + " It starts: " + start);
        }
        return best;
    }

    /**
     * Tries no header, and then each line as the header, with each dialect. The best {@link #score} wins, the earliest if there is a tie. The
     * search ends on reaching the data of a layout that has a speed column.
     */
    private @Nullable TableLayout bestByHeader() {
        TableLayout best = null;
        int firstDataIndex = 0;
        for (int index = -1; index < Math.min(lines.size() - 1, MOST_PREAMBLE_LINES); index++) {
            if (best != null
                    && hasSpeedColumn(best.columns(), best.header())
                    && !isTooNarrow(best)
                    && index >= firstDataIndex) {
                break;
            }
            for (Dialect dialect : Dialect.values()) {
                TableLayout candidate = index < 0 ? withoutHeaderAt(0, dialect) : withHeaderAt(index, dialect);
                if (candidate != null && (best == null || score(candidate) > score(best))) {
                    best = candidate;
                    long linesAbove = lines.stream()
                            .takeWhile(line -> line.number() < candidate.firstRow())
                            .count();
                    firstDataIndex = (int) (linesAbove
                            + candidate.rows().stream()
                                    .takeWhile(Predicate.not(candidate.time()::reads))
                                    .count());
                }
            }
        }
        return best;
    }

    /** Rows that have text above them, but no header. */
    private Optional<TableLayout> belowLegend() {
        return IntStream.range(1, Math.min(lines.size(), MOST_PREAMBLE_LINES))
                .boxed()
                .flatMap(index -> Arrays.stream(Dialect.values())
                        .flatMap(dialect -> Stream.ofNullable(withoutHeaderAt(index, dialect))))
                .filter(layout -> !isTooNarrow(layout))
                .findFirst()
                // A real header that lacks a name is no legend, and its rows are better reported as broken.
                .filter(layout -> !layout.header().isEmpty() || !endsInHeadings(layout));
    }

    private static boolean endsInHeadings(TableLayout layout) {
        List<String> last =
                Headings.namesIn(layout.preamble().get(layout.preamble().size() - 1), layout.dialect());
        return last.size() > 1 && !Headings.isMostlyData(last);
    }

    private @Nullable TableLayout withoutHeaderAt(int index, Dialect dialect) {
        List<String> first = dialect.split(lines.get(index).text(), Integer.MAX_VALUE);
        if (first.size() < 2 || Headings.continuesHeader(first) || (index > 0 && !Headings.isMostlyData(first))) {
            return null;
        }
        List<String> preamble = textOf(0, index);
        Map<Integer, String> legend = Preamble.legend(preamble);
        List<String> names = IntStream.rangeClosed(1, requireFewEnough(first).size())
                .mapToObj(number -> legend.getOrDefault(number, ""))
                .toList();
        TableLayout layout =
                withDataAt(index, dialect, preamble, String.join("\t", names).strip(), Headings.plain(names));
        return layout != null && layout.time().reads(first) ? layout : null;
    }

    private @Nullable TableLayout withHeaderAt(int index, Dialect dialect) {
        String header = lines.get(index).text();
        List<String> names = Headings.namesIn(header, dialect);
        // A spreadsheet pads a title with empty cells.
        if (Headings.usedWidth(names) < 2
                || Headings.isMostlyData(names)
                || (dialect.isSpaced() && isSeparated(index))
                || isInLegend(index)) {
            return null;
        }
        List<List<String>> below = split(
                index + 1,
                MOST_ROWS_UNDER_HEADER + 1,
                dialect,
                requireFewEnough(names).size());
        List<List<String>> rest =
                below.stream().takeWhile(Headings::continuesHeader).toList();
        if (rest.size() == below.size() || isAboveTheHeader(names, rest)) {
            return null;
        }
        List<String> preamble = textOf(0, index);
        return withDataAt(index + 1 + rest.size(), dialect, preamble, header, Headings.columns(names, rest, preamble));
    }

    /** Whether the real header is among the rows that seem to continue these names. Only a row that groups its columns belongs to it. */
    private static boolean isAboveTheHeader(List<String> names, List<List<String>> rest) {
        boolean groupsColumns = names.contains("") || Set.copyOf(names).size() < names.size();
        return rest.stream().skip(groupsColumns ? 1 : 0).anyMatch(Headings::namesTimeAndSpeed)
                && Headings.plain(names).stream().noneMatch(TimeColumns::isNamed);
    }

    private boolean isInLegend(int index) {
        return !Preamble.legend(textOf(index, index + 1)).isEmpty()
                && Preamble.legend(textOf(Math.max(0, index - 1), index + 2)).size() > 1;
    }

    /** Whether a header has names that only commas or semicolons part, and the line below it as many cells. */
    private boolean isSeparated(int header) {
        String text = lines.get(header).text();
        return text.matches(".*\\S[,;]\\S.*")
                && Stream.of(Dialect.COMMA, Dialect.SEMICOLON).anyMatch(dialect -> {
                    int width = dialect.split(text, 0).size();
                    return width > 1
                            && width
                                    == dialect.split(lines.get(header + 1).text(), 0)
                                            .size();
                });
    }

    /** Null unless rows with times follow. */
    private @Nullable TableLayout withDataAt(
            int index, Dialect dialect, List<String> preamble, String header, List<Column> columns) {
        // A line of a preamble with a date below it is no table of one row.
        boolean isSure = hasSpeedColumn(columns, header)
                && (columns.stream().anyMatch(TimeColumns::isNamed) || !dialect.isSpaced());
        int own = (isSure ? nextHeader(index, header) : lines.size()) - index;
        List<List<String>> tried = withoutFooter(split(index, Math.min(own, TRIED_ROWS), dialect, columns.size()));
        boolean isOtherwiseSeparated =
                dialect.isSpaced() && isMost(tried, row -> row.stream().anyMatch(UNSPLIT.asMatchPredicate()));
        if (!isMost(tried, row -> row.size() > 1) || isOtherwiseSeparated) {
            return null;
        }
        return timesIn(columns, tried)
                .filter(time -> 2 * tried.stream().filter(time::reads).count() >= tried.size())
                .findFirst()
                .map(time -> new TableLayout(
                        dialect,
                        preamble,
                        header,
                        textOf(0, index),
                        columns,
                        lines.get(index).number(),
                        withoutFooter(split(index, own, dialect, columns.size())),
                        time,
                        List.of()))
                .orElse(null);
    }

    private Stream<TimeColumns> timesIn(List<Column> columns, List<List<String>> rows) {
        String wanted = options.timeColumn();
        if (wanted == null) {
            // Of a local time and the same in UTC, the second needs no zone. A zone that the user gives is for the
            // first.
            Predicate<TimeColumns> isSurest = time -> options.zone() == null
                    && !time.givesOnlyDates(rows)
                    && ZoneHeading.of(time).zone().equals(Optional.of(ZoneOffset.UTC));
            return Stream.of(true, false)
                    .flatMap(byName -> TimeFinder.candidates(columns, byName, rows).stream()
                            .sorted(Comparator.comparing(isSurest.negate()::test)));
        }
        List<Column> named = TableLayout.columnsNamed(columns, wanted);
        boolean areAllThere = Column.find(columns, wanted).isPresent() || named.size() == wanted.split(",", -1).length;
        return areAllThere ? TimeFinder.madeOf(named, rows).stream() : Stream.empty();
    }

    /** The index of the first line from some on that heads another table of wind; the number of lines if none does. */
    private int nextHeader(int from, String own) {
        return IntStream.range(from, lines.size())
                .filter(index -> !lines.get(index).text().equals(own)
                        && isHeaderByText.computeIfAbsent(lines.get(index).text(), Headings::namesTimeAndSpeed))
                .findFirst()
                .orElse(lines.size());
    }

    private static List<List<String>> withoutFooter(List<List<String>> rows) {
        int end = rows.size();
        while (end > 1 && !Headings.hasData(rows.get(end - 1))) {
            end--;
        }
        return rows.subList(0, end);
    }

    /**
     * How likely this is to be the real table. Each test outweighs all those after it. A speed column is not enough, because a title may
     * mention the wind too; but a title has fewer cells than the rows, and names no time column.
     */
    private double score(TableLayout layout) {
        boolean timeNamed = layout.time().columns().stream().anyMatch(TimeColumns::isNamed);
        boolean asWide = 2
                        * layout.rows().stream()
                                .filter(row -> row.size() == layout.columns().size())
                                .count()
                >= layout.rows().size();
        return (isTooNarrow(layout) ? 0 : 4)
                + (hasSpeedColumn(layout.columns(), layout.header()) ? 2 : 0)
                + (asWide ? 0.5 : 0)
                + (timeNamed ? 0.25 : 0)
                + (layout.dialect().isSpaced() ? 0 : 0.125);
    }

    private static boolean isTooNarrow(TableLayout layout) {
        return isMost(
                layout.rows(), row -> Headings.usedWidth(row) > layout.columns().size());
    }

    private boolean hasSpeedColumn(List<Column> columns, String header) {
        return KnownFormat.of(columns).isPresent()
                || columns.stream()
                        .anyMatch(column -> column.isSpeed() || column.mayBeSpeed() || alsoSpeed.test(column))
                || !Components.among(columns).isEmpty()
                || (!header.isEmpty()
                        && options.speedColumns().stream()
                                .anyMatch(name -> Column.find(columns, name).isPresent()));
    }

    private static boolean isMost(List<List<String>> rows, Predicate<List<String>> test) {
        return 2 * rows.stream().filter(test).count() > rows.size();
    }

    private static List<String> requireFewEnough(List<String> cells) {
        if (cells.size() > MOST_COLUMNS) {
            throw new HistoryException("is over the limit of " + MOST_COLUMNS + " columns.");
        }
        return cells;
    }

    private List<String> textOf(int from, int until) {
        return lines.subList(from, until).stream().map(Line::text).toList();
    }

    private List<List<String>> split(int from, int most, Dialect dialect, int width) {
        return lines.stream()
                .skip(from)
                .limit(most)
                .map(line -> dialect.split(line.text(), width))
                .toList();
    }
}
