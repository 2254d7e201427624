package windsift.history;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where the table in a file starts, how its lines are split, and which columns give the time.
 *
 * @param preamble the lines above the table
 * @param header its line of names, or empty if nothing names its columns
 * @param head all lines above its first row; files that were joined repeat them
 * @param firstRow the number of its first line of data
 * @param rows a sample of its data
 */
record TableLayout(
        Dialect dialect,
        List<String> preamble,
        String header,
        List<String> head,
        List<Column> columns,
        long firstRow,
        List<List<String>> rows,
        TimeColumns time) {
    /** The same table, seen as having these columns and this time. */
    TableLayout with(List<Column> otherColumns, TimeColumns otherTime) {
        return new TableLayout(dialect, preamble, header, head, otherColumns, firstRow, rows, otherTime);
    }

    TableLayout withPreamble(List<String> lines) {
        return new TableLayout(dialect, lines, header, head, columns, firstRow, rows, time);
    }

    /** What its preamble says, a statement a line. */
    List<String> statements() {
        return Preamble.statements(preamble, dialect);
    }

    /** A column's cells in the sample. */
    Stream<String> cellsOf(Column column) {
        return rows.stream().map(column::cellIn);
    }

    /** The column with this name or number, or else those that it lists with commas between. */
    static List<Column> columnsNamed(List<Column> columns, String names) {
        return Column.find(columns, names)
                .map(List::of)
                .orElseGet(() -> Arrays.stream(names.split(","))
                        .flatMap(name -> Column.find(columns, name).stream())
                        .toList());
    }
}
