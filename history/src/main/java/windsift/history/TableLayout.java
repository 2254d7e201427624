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
 * @param statedElsewhere what the file says above its earlier headers, the latest first, and then below its last row
 */
record TableLayout(
        Dialect dialect,
        List<String> preamble,
        String header,
        List<String> head,
        List<Column> columns,
        long firstRow,
        List<List<String>> rows,
        TimeColumns time,
        List<List<String>> statedElsewhere) {

    /** The same table, seen as having these columns and this time. */
    TableLayout with(List<Column> otherColumns, TimeColumns otherTime) {
        return new TableLayout(
                dialect, preamble, header, head, otherColumns, firstRow, rows, otherTime, statedElsewhere);
    }

    TableLayout withStatedElsewhere(List<List<String>> blocks) {
        return new TableLayout(dialect, preamble, header, head, columns, firstRow, rows, time, blocks);
    }

    /** The blocks of text around the table, a statement a line. Its own preamble comes first, and counts most. */
    Stream<List<String>> statements() {
        return Stream.concat(Stream.of(Preamble.statements(preamble, dialect)), statedElsewhere.stream());
    }

    /** What legends above or below the table say of a column. */
    Stream<String> meaningsOf(Column column) {
        return Stream.concat(Stream.of(preamble), statedElsewhere.stream())
                .flatMap(block -> Preamble.meaningsOf(column, block));
    }

    /** A column with the heading that a legend gives it, if one does. */
    Column explained(Column column) {
        return meaningsOf(column)
                .findFirst()
                .map(meaning -> column.meaning(Column.of(0, meaning, "").words()))
                .orElse(column);
    }

    /** A column's cells in the sample. */
    Stream<String> cellsOf(Column column) {
        return rows.stream().map(column::cellIn);
    }

    /** The column that a flag names, or else all those that it lists with commas between. */
    List<Column> required(String names, String flag) {
        return Column.find(columns, names)
                .map(List::of)
                .orElseGet(() -> Arrays.stream(names.split(",", -1))
                        .map(name -> WindColumns.requiredColumn(this, name, flag))
                        .toList());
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
