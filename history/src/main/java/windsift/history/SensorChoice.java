package windsift.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.step.Unit;

/** Chooses the column that says which sensor a row is of. */
final class SensorChoice {
    static final Pattern SENSOR = Pattern.compile(
            "(sensor|unique|stations?|(wind )?turb(ine)?|wtg|wt|device|asset|mast|anemometer|buoy) ?(id|name|no|nr|number|code)|sensor|station|stn|turbine|wtg|device|asset|mast|anlage");
    private static final Pattern POSSIBLE_SENSOR = Pattern.compile(
            "id|name|(site|location|unit|logger) ?(id|name)|site|location|wmo( id)?|icao|wban|city|idema|stid|wea|(station|turbine|site) (id )?(id|name|no|number)");

    private static final Pattern HEIGHT =
            Pattern.compile("(height|level|altitude|range|hohe|z)( (agl|above ground))?( m)?");

    private final TableLayout layout;
    private final Lines.Opener opener;

    SensorChoice(TableLayout layout, Lines.Opener opener) {
        this.layout = layout;
        this.opener = opener;
    }

    /** There are none if all rows are of one sensor. The values are in the given columns. */
    List<Column> columns(List<Column> values, ReadOptions options) throws IOException {
        String wanted = options.sensorColumn();
        if (wanted != null) {
            return wanted.equals("none") ? List.of() : layout.required(wanted, "--sensor-column");
        }
        List<Column> columns = layout.columns().stream()
                .filter(column -> !column.isAmong(values))
                .toList();
        List<Column> fitting = new ArrayList<>();
        for (Column column : columns) {
            boolean isCertain = SENSOR.matcher(column.words()).matches();
            // A column called id may just number the rows, so its values must repeat for it to name sensors.
            boolean isPossible = (POSSIBLE_SENSOR.matcher(column.words()).matches() || namesMachines(column))
                    && 2 * distinctValues(column) <= layout.rows().size();
            if ((isCertain && options.sensor() == null) || ((isCertain || isPossible) && hasSeveralValues(column))) {
                fitting.add(column);
            }
        }
        List<Column> chosen = fitting.stream()
                .max(Comparator.comparing((Column column) -> column.words().equals("sensor id"))
                        .thenComparingLong(this::distinctValues))
                .stream()
                .toList();
        requireOneVariable(columns, values, chosen);
        return chosen;
    }

    static boolean isHeight(Column column) {
        return HEIGHT.matcher(column.words()).matches();
    }

    /** The column of heights in a table that has a row for each, as profilers write. Null if no sensor has two heights at one time. */
    @Nullable
    Column heightBeside(List<Column> ids) {
        List<Column> key =
                Stream.concat(layout.time().columns().stream(), ids.stream()).toList();
        return layout.columns().stream()
                .filter(column -> isHeight(column) && !column.isAmong(key))
                .filter(column -> 2 * distinctRows(key)
                                <= 1
                                        + distinctRows(Stream.concat(key.stream(), Stream.of(column))
                                                .toList())
                        && distinctValues(column) > 1)
                .findFirst()
                .orElse(null);
    }

    /** SCADA systems call a turbine a unit. */
    private boolean namesMachines(Column column) {
        return column.words().equals("unit")
                && column.mostly(
                        layout.rows(),
                        cell -> cell.matches(".*\\d") && Unit.mentionedIn(cell).isEmpty());
    }

    /** A column called value may hold temperatures and directions among the speeds. */
    private void requireOneVariable(List<Column> columns, List<Column> values, List<Column> ids) {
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
                                + Stream.concat(ids.stream(), Stream.of(column))
                                        .map(it -> String.valueOf(it.index() + 1))
                                        .collect(Collectors.joining(","))
                                + " --only '" + speed + "'.");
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
        return distinctRows(List.of(column));
    }

    private long distinctRows(List<Column> columns) {
        return layout.rows().stream()
                .filter(row -> columns.stream().allMatch(column -> column.index() < row.size())
                        && layout.time().reads(row))
                .map(row -> columns.stream().map(column -> column.cellIn(row)).toList())
                .distinct()
                .count();
    }
}
