package windsift.history;

import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;
import windsift.step.Unit;

/** The table that a file would have, if it started at some line and were split in some way. */
final class TableCandidates {
    private static final int MOST_ROWS_UNDER_HEADER = 4;
    private static final int MOST_COLUMNS = 5000;
    private static final int TRIED_ROWS = 40;
    /** A cell that a split at spaces leaves like this belongs to a line with another separator. */
    private static final Pattern UNSPLIT = Pattern.compile(".*(\\d;|,[^,]*\\d,).*|\\d\\d?:\\d\\d,.*");

    private final List<Line> lines;
    private final ReadOptions options;
    private final Predicate<Column> alsoSpeed;
    private final Map<String, Boolean> isHeaderByText = new HashMap<>();

    TableCandidates(List<Line> lines, ReadOptions options, Predicate<Column> alsoSpeed) {
        this.lines = lines;
        this.options = options;
        this.alsoSpeed = alsoSpeed;
    }

    /** Null unless the line is a row with a time. */
    @Nullable
    TableLayout withoutHeaderAt(int index, Dialect dialect) {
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

    /** Null unless the line can be a header, and rows with times follow. */
    @Nullable
    TableLayout withHeaderAt(int index, Dialect dialect) {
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

    /** Whether the real header is among the rows that seem to continue these names. */
    private static boolean isAboveTheHeader(List<String> names, List<List<String>> rest) {
        return rest.stream()
                        .skip(!rest.isEmpty() && completes(names, rest.get(0)) ? 1 : 0)
                        .anyMatch(Headings::namesTimeAndSpeed)
                && Headings.plain(names).stream().noneMatch(TimeColumns::isNamed);
    }

    /** Unlike a title, a row that belongs to the names below it starts with an empty cell, tells equal ones apart, or gives a unit. */
    private static boolean completes(List<String> row, List<String> names) {
        return row.get(0).isEmpty()
                || Set.copyOf(names).size() < names.size()
                || (row.size() == names.size()
                        && IntStream.range(0, row.size())
                                .anyMatch(i -> Unit.named(row.get(i)).isPresent()
                                        && Column.of(i, names.get(i), "").isSpeed()));
    }

    private boolean isInLegend(int index) {
        return !Preamble.legend(textOf(index, index + 1)).isEmpty()
                && Preamble.legend(textOf(Math.max(0, index - 1), index + 2)).size() > 1;
    }

    /** Whether a header has names that only commas or semicolons part, and the line below it as many cells. */
    private boolean isSeparated(int header) {
        String text = lines.get(header).text();
        String below = lines.get(header + 1).text();
        return text.matches(".*\\S[,;]\\S.*")
                && Stream.of(Dialect.COMMA, Dialect.SEMICOLON)
                        .filter(dialect -> dialect.split(text, 0).size() > 1)
                        .anyMatch(dialect -> dialect.split(text, 0).size()
                                == dialect.split(below, 0).size());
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

    boolean hasSpeedColumn(List<Column> columns, String header) {
        return KnownFormat.of(columns).isPresent()
                || columns.stream()
                        .anyMatch(column -> column.isSpeed() || column.mayBeSpeed() || alsoSpeed.test(column))
                || !Components.among(columns).isEmpty()
                || (!header.isEmpty()
                        && options.speedColumns().stream()
                                .anyMatch(name -> Column.find(columns, name).isPresent()));
    }

    static boolean isMost(List<List<String>> rows, Predicate<List<String>> test) {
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
