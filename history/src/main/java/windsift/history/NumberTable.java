package windsift.history;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Reads a small table of numbers with a header. It may be saved in any way that a history may. */
public final class NumberTable {
    private NumberTable() {}

    /** Maps each number in the key column to the number beside it in the value column. Give both names in lower case. */
    public static Map<Double, Double> read(Path file, String keyName, String valueName) {
        return SmallTable.read(
                file,
                keyName + " and " + valueName,
                columns -> Column.find(columns, keyName).isPresent()
                        && Column.find(columns, valueName).isPresent(),
                table -> {
                    Column key = Column.find(table.columns(), keyName).orElseThrow();
                    Column value = Column.find(table.columns(), valueName).orElseThrow();
                    Map<Double, Double> values = new HashMap<>();
                    for (SmallTable.Row row : table.rows()) {
                        requirePlain(table, row, key, value);
                        if (values.put(Cells.number(key.cellIn(row.cells())), Cells.number(value.cellIn(row.cells())))
                                != null) {
                            throw new HistoryException("line " + row.line() + " repeats a " + keyName + ".");
                        }
                    }
                    return values;
                });
    }

    /** 1,500 could mean 1500 or 1.5. Only between semicolons is its comma taken as a decimal one. */
    static boolean mayBeGrouped(SmallTable table, String cell) {
        return table.dialect() != Dialect.SEMICOLON && cell.matches("[1-9]\\d{0,2},\\d{3}");
    }

    static HistoryException notPlain(SmallTable.Row row, Column key, Column value) {
        return new HistoryException(
                "line " + row.line() + " does not give " + key.name() + " and " + value.name() + " as plain numbers.");
    }

    private static void requirePlain(SmallTable table, SmallTable.Row row, Column key, Column value) {
        String cell = value.cellIn(row.cells());
        if (mayBeGrouped(table, cell)
                || Headings.usedWidth(row.cells()) > table.columns().size()
                || Double.isNaN(Cells.number(key.cellIn(row.cells())) + Cells.number(cell))) {
            throw notPlain(row, key, value);
        }
    }
}
