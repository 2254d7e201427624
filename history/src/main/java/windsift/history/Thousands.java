package windsift.history;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Whether the comma in 2,050 or the point in 2.050 groups thousands, which only the other numbers of a table can tell. */
record Thousands(boolean byCommas, boolean byPoints) {
    private static final Pattern BY_COMMAS = Pattern.compile("-?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
    private static final Pattern BY_POINTS = Pattern.compile("-?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");
    private static final Pattern EITHER = Pattern.compile("-?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern BY_SPACES = Pattern.compile("[ '\\u00a0\\u202f](?=\\d{3})");

    static Thousands of(Column column, List<List<String>> rows, Dialect dialect) {
        List<String> own = rows.stream().map(column::cellIn).toList();
        // Beside 850, and with no 850.5 or 850,5 to be seen, 2.050 is not a little over two.
        boolean isWhole = own.stream().anyMatch(cell -> cell.matches("[1-9]\\d\\d"))
                && !hasDecimals(own.stream(), '.')
                && !hasDecimals(own.stream(), ',');
        boolean decimalCommas = hasDecimals(rows.stream().flatMap(List::stream), ',');
        boolean decimalPoints = hasDecimals(rows.stream().flatMap(List::stream), '.');
        return new Thousands(
                isWhole || (!decimalCommas && (decimalPoints || dialect == Dialect.COMMA)),
                isWhole || (decimalCommas && !decimalPoints));
    }

    /** Whether some cell has this mark where it cannot group thousands. */
    private static boolean hasDecimals(Stream<String> cells, char mark) {
        return cells.anyMatch(cell ->
                cell.indexOf(mark) >= 0 && !EITHER.matcher(cell).matches() && !Double.isNaN(Cells.number(cell)));
    }

    /** NaN if the cell has no number. */
    double numberIn(String cell) {
        double plain = Cells.number(cell);
        if (!Double.isNaN(plain)) {
            boolean isGrouped = (byCommas && cell.contains(",")) || (byPoints && cell.contains("."));
            return isGrouped && EITHER.matcher(cell).matches() ? Math.rint(1000 * plain) : plain;
        }
        if (BY_COMMAS.matcher(cell).matches()) {
            return Cells.number(cell.replace(",", ""));
        }
        return Cells.number(
                BY_POINTS.matcher(cell).matches()
                        ? cell.replace(".", "")
                        : BY_SPACES.matcher(cell).replaceAll(""));
    }
}
