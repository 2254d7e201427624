package windsift.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Chooses the column that says which sensor a row is of. */
final class SensorChoice {
    static final Pattern SENSOR = Pattern.compile(
            "(sensor|unique|stations?|(wind )?turb(ine)?|wtg|wt|device|asset|mast|anemometer|buoy) ?(id|name|no|nr|number|code)|sensor|station|stn|turbine|wtg|device|asset|mast|anlage");
    private static final Pattern POSSIBLE_SENSOR =
            Pattern.compile("id|name|(site|location|unit|logger) ?(id|name)|site|location|wmo( id)?|icao|wban|city");

    private final TableLayout layout;
    private final Lines.Opener opener;

    SensorChoice(TableLayout layout, Lines.Opener opener) {
        this.layout = layout;
        this.opener = opener;
    }

    /** Null if all rows are of one sensor. The values are in the given columns. */
    @Nullable
    Column column(List<Column> values, ReadOptions options) throws IOException {
        String wanted = options.sensorColumn();
        if (wanted != null) {
            return wanted.equals("none") ? null : WindColumns.requiredColumn(layout, wanted, "--sensor-column");
        }
        List<Column> columns = layout.columns().stream()
                .filter(column -> !column.isAmong(values))
                .toList();
        requireOneVariable(columns, values);
        List<Column> fitting = new ArrayList<>();
        for (Column column : columns) {
            boolean isCertain = SENSOR.matcher(column.words()).matches();
            // A column called id may just number the rows, so its values must repeat for it to name sensors.
            boolean isPossible = POSSIBLE_SENSOR.matcher(column.words()).matches()
                    && 2 * distinctValues(column) <= layout.rows().size();
            if ((isCertain && options.sensor() == null) || ((isCertain || isPossible) && hasSeveralValues(column))) {
                fitting.add(column);
            }
        }
        return fitting.stream()
                .max(Comparator.comparing((Column column) -> column.words().equals("sensor id"))
                        .thenComparingLong(this::distinctValues))
                .orElse(null);
    }

    /** A column called value may hold temperatures and directions among the speeds. */
    private void requireOneVariable(List<Column> columns, List<Column> values) {
        for (Column column : columns) {
            if (values.get(0).words().equals("value")
                    && WindLevel.VARIABLE.matcher(column.words()).matches()
                    && distinctValues(column) > 1) {
                String speed = layout.cellsOf(column)
                        .filter(name -> Column.of(0, name, "").isSpeed())
                        .findFirst()
                        .orElse("NAME");
                throw new HistoryException(
                        "has a row for each " + column + ". Choose the speed's rows with --sensor-column "
                                + (column.index() + 1) + " --only '" + speed + "'.");
            }
        }
    }

    /** One station's rows may fill the whole sample, so this reads on until it finds another's. */
    private boolean hasSeveralValues(Column column) throws IOException {
        if (distinctValues(column) != 1) {
            return distinctValues(column) > 1;
        }
        String first = column.cellIn(
                layout.rows().stream().filter(layout.time()::reads).findFirst().orElseThrow());
        try (Lines lines = opener.open()) {
            for (Lines.Line line = lines.next(); line != null; line = lines.next()) {
                List<String> row =
                        layout.dialect().split(line.text(), layout.columns().size());
                if (line.number() >= layout.firstRow()
                        && row.size() == layout.columns().size()
                        && !column.cellIn(row).equals(first)
                        && layout.time().reads(row)) {
                    return true;
                }
            }
        }
        return false;
    }

    private long distinctValues(Column column) {
        return layout.rows().stream()
                .filter(row -> column.index() < row.size() && layout.time().reads(row))
                .map(column::cellIn)
                .distinct()
                .count();
    }
}
