package windsift.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table for a terminal, with its first column aligned left and the others aligned right. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();

    /** Adds a row of a first cell and some groups of further ones. The first row is the header. */
    @SafeVarargs
    public final TextTable add(String first, Stream<String>... groups) {
        List<String> row = new ArrayList<>(List.of(first));
        for (Stream<String> group : groups) {
            group.forEachOrdered(row::add);
        }
        rows.add(row);
        return this;
    }

    /** Formats a number with the given decimals, or as a dash if it is not finite. */
    public static String number(double value, int decimals) {
        return Double.isFinite(value)
                ? String.format(Locale.ROOT, "%." + decimals + "f", value).replaceFirst("^-(0\\.?0*)$", "$1")
                : "-";
    }

    /** The header, then the rows. */
    public List<List<String>> rows() {
        return List.copyOf(rows);
    }

    @Override
    public String toString() {
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        var text = new StringBuilder();
        for (List<String> row : rows) {
            for (int column = 0; column < widths.length; column++) {
                String cell = ForecastTable.printable(row.get(column));
                String padding = " ".repeat(Math.max(0, widths[column] - cell.length()));
                text.append(column == 0 ? cell + padding : "  " + padding + cell);
            }
            text.append('\n');
        }
        return text.toString();
    }
}
