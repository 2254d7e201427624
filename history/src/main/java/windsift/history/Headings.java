package windsift.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells headings from data, and makes a table's columns from a header of one row or several. */
final class Headings {
    private static final Pattern DATA_CELL = Pattern.compile(
            "[+-]?[.,]?\\d[^ ]*( .*)?|(?i)(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun)[a-z]*\\W+(\\d|[a-z]{3} \\d).*");
    private static final Pattern TIME_OR_NUMBERS = Pattern.compile("\\d:\\d\\d:|^\\W*\\d{4}");
    private static final Pattern BEFORE_NAMES =
            Pattern.compile("(?i)^\\s*(#+ *(fields|columns) *[:=]|(fields|columns) *[:=]|#+) *");
    /** What may stand under a heading that spans several columns. */
    private static final Pattern UNDER_SPAN = Pattern.compile(
            "(?i)(wind )?(av(g|e|erage)?|mean|max|min|std?|sd|stde?v|speed|dir(ection)?|gust|[\\d.]+ ?m)\\b.*");

    private static final Pattern HEIGHTS = Pattern.compile("(?iu)(height|level|altitude|höhe|z)\\b.*");

    private Headings() {}

    static List<String> namesIn(String line, Dialect dialect) {
        return dialect.split(BEFORE_NAMES.matcher(line).replaceFirst(""), Integer.MAX_VALUE);
    }

    /** The number of cells up to the last that is not empty. */
    static int usedWidth(List<String> row) {
        int width = row.size();
        while (width > 0 && row.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    static boolean isMostlyData(List<String> cells) {
        return 2 * cells.stream().filter(Headings::isData).count() >= cells.size();
    }

    static boolean hasData(List<String> cells) {
        return cells.stream().anyMatch(Headings::isData);
    }

    /** Whether a row under the names gives units, statistics, heights or more of the names. */
    static boolean continuesHeader(List<String> row) {
        return isOfHeights(row)
                || row.stream().noneMatch(DATA_CELL.asMatchPredicate().and(Headings::isNotAUnit));
    }

    /** Whether a line has the headings of a table of wind, with any separator, and no data. */
    static boolean namesTimeAndSpeed(String line) {
        if (TIME_OR_NUMBERS.matcher(line).find()) {
            return false;
        }
        return Arrays.stream(Dialect.values())
                .map(dialect -> namesIn(line, dialect))
                .anyMatch(names -> names.size() > 1 && !hasData(names) && namesTimeAndSpeed(names));
    }

    static boolean namesTimeAndSpeed(List<String> names) {
        List<Column> columns = plain(names);
        return columns.stream().anyMatch(TimeColumns::isNamed)
                && columns.stream().anyMatch(Column::isSpeed);
    }

    static List<Column> plain(List<String> names) {
        return columns(names, List.of(), List.of());
    }

    /** The rows below count as part of the names where those cannot stand alone: they are empty or equal, or the rows give heights. */
    static List<Column> columns(List<String> written, List<List<String>> below, List<String> preamble) {
        List<String> names = spanned(written, below);
        List<Column> columns = IntStream.range(0, names.size())
                .mapToObj(i ->
                        Column.of(i, names.get(i), details(below, i) + Preamble.channelUnit(preamble, names.get(i))))
                .toList();
        boolean isOneHeading = below.stream().anyMatch(Headings::isOfHeights)
                || columns.stream()
                        .anyMatch(
                                column -> column.name().isEmpty() && TimeColumns.isNamed(column.withDetailsInLabel()));
        Set<String> repeatedNames = repeated(names.stream());
        List<Column> joined = columns.stream()
                .map(column ->
                        isOneHeading || repeatedNames.contains(column.name()) ? column.withDetailsInLabel() : column)
                .toList();
        Set<String> repeatedLabels = repeated(joined.stream().map(Column::label).filter(label -> !label.isEmpty()));
        return joined.stream()
                .map(column -> repeatedLabels.contains(column.label()) ? column.withNumberInLabel() : column)
                .toList();
    }

    /** A spreadsheet saves a merged cell as its text and then empty cells. */
    private static List<String> spanned(List<String> written, List<List<String>> below) {
        List<String> names = new ArrayList<>(written);
        for (int i = 1; i < names.size(); i++) {
            if (names.get(i).isEmpty()
                    && UNDER_SPAN.matcher(details(below, i)).matches()
                    && UNDER_SPAN.matcher(details(below, i - 1)).matches()) {
                names.set(i, names.get(i - 1));
            }
        }
        return names;
    }

    private static Set<String> repeated(Stream<String> texts) {
        Set<String> seen = new HashSet<>();
        return texts.filter(text -> !seen.add(text)).collect(Collectors.toSet());
    }

    private static boolean isOfHeights(List<String> row) {
        return HEIGHTS.matcher(row.get(0)).matches()
                && row.stream().skip(1).allMatch(cell -> cell.matches("[\\d.]{0,6} ?m?"));
    }

    private static String details(List<List<String>> rows, int column) {
        return rows.stream()
                .filter(row -> column < row.size() && !(column == 0 && isOfHeights(row)))
                .map(row ->
                        row.get(column) + (isOfHeights(row) && row.get(column).matches(".*\\d") ? " m" : ""))
                .collect(Collectors.joining(" "));
    }

    private static boolean isData(String cell) {
        return DATA_CELL.matcher(cell).matches()
                && !cell.matches("(?i)[\\d.]+ ?m\\b.*|[\\d.]+.*[a-z]{4}.*|\\d+[uv]\\b.*");
    }

    private static boolean isNotAUnit(String cell) {
        return !cell.matches("(?i)(0[.,]1|1/10) ?[a-z°].*|1/[a-z].*|[\\d.]+ ?m");
    }
}
