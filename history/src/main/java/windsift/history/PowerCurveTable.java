package windsift.history;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import windsift.step.Unit;

/** Reads a turbine's power curve: a table of speeds and powers, in the units that its headings or a row under them state. */
public final class PowerCurveTable {
    private static final Pattern POWER =
            Pattern.compile("power|output|produktion|production|^p$|^p ?(el|out)|^[km]?w$|^p [km]?w$");
    private static final Pattern NOT_POWER =
            Pattern.compile("coeff|\\bc[pt]\\b|sound|noise|reactive|(?<!of )rated|factor|\\bdba?\\b|std|uncert");

    private PowerCurveTable() {}

    /** The output in kW by the speed in m/s. Where the curve rises from zero or drops to it at one speed, the zero is put just beside that speed. */
    public static Map<Double, Double> read(Path file) {
        return SmallTable.read(
                file,
                "wind_speed and power_kw",
                columns -> !speeds(columns).isEmpty() && !powers(columns).isEmpty(),
                PowerCurveTable::pointsIn);
    }

    private static List<Column> speeds(List<Column> columns) {
        boolean hasWind = columns.stream().anyMatch(column -> column.isSpeed() && !isPower(column));
        return preferring(
                "wind_speed",
                columns,
                column -> !isPower(column) && (hasWind ? column.isSpeed() : column.mayBeSpeed()));
    }

    private static List<Column> powers(List<Column> columns) {
        return preferring("power_kw", columns, PowerCurveTable::isPower);
    }

    private static boolean isPower(Column column) {
        return POWER.matcher(column.words()).find()
                && !NOT_POWER.matcher(column.words()).find();
    }

    private static List<Column> preferring(String name, List<Column> columns, Predicate<Column> test) {
        return Column.find(columns, name)
                .map(List::of)
                .orElseGet(() -> columns.stream().filter(test).toList());
    }

    private static Column only(List<Column> columns, String name) {
        if (columns.size() > 1) {
            throw new HistoryException("has several columns that could be meant: " + Column.namesOf(columns)
                    + ". Rename the right one to " + name + ".");
        }
        return columns.get(0);
    }

    private static Map<Double, Double> pointsIn(SmallTable table) {
        List<List<String>> units = table.rows().stream()
                .limit(1)
                .map(SmallTable.Row::cells)
                .filter(cells ->
                        cells.stream().anyMatch(cell -> Unit.mentionedIn(cell).isPresent())
                                && Headings.continuesHeader(cells))
                .toList();
        List<Column> columns =
                Headings.columns(table.columns().stream().map(Column::name).toList(), units, List.of());
        Column speed = only(speeds(columns), "wind_speed");
        Column power = only(powers(columns), "power_kw");
        List<SmallTable.Row> rows =
                new ArrayList<>(table.rows().subList(units.size(), table.rows().size()));
        List<String> text = new ArrayList<>(table.preamble());
        while (!rows.isEmpty() && !Headings.hasData(rows.get(rows.size() - 1).cells())) {
            text.add(String.join(" ", rows.remove(rows.size() - 1).cells()));
        }
        Unit unit = speed.unit()
                .or(() -> Preamble.unitPhrases(text)
                        .flatMap(phrase -> Unit.mentionedIn(phrase).stream())
                        .findFirst())
                .orElse(Unit.METRES_PER_SECOND);
        var output = PowerColumn.of(
                power, rows.stream().map(SmallTable.Row::cells).toList(), table.dialect(), Stream.of(text));
        NavigableMap<Double, Double> points = new TreeMap<>();
        Set<Double> vertical = new HashSet<>();
        for (SmallTable.Row row : rows) {
            double at;
            double kilowatts;
            try {
                at = Cells.speed(speed.cellIn(row.cells()), unit, true);
                kilowatts = output.kilowattsIn(row.cells());
            } catch (BrokenRow e) {
                throw notPlain(row, speed, power);
            }
            if (Double.isNaN(at + kilowatts)
                    || Headings.usedWidth(row.cells()) > columns.size()
                    || (!output.thousands().byCommas() && mayBeGrouped(table, power.cellIn(row.cells())))) {
                throw notPlain(row, speed, power);
            }
            Double earlier = points.put(at, kilowatts);
            if (earlier != null && earlier != kilowatts) {
                if (earlier * kilowatts != 0) {
                    throw new HistoryException(
                            "line " + row.line() + " repeats a wind_speed with another power. Keep one of the two.");
                }
                points.put(at, earlier + kilowatts);
                vertical.add(at);
            }
        }
        for (double at : vertical) {
            boolean isCutIn = points.headMap(at).values().stream().allMatch(kilowatts -> kilowatts <= 0);
            points.putIfAbsent(isCutIn ? Math.max(0, Math.nextDown(at)) : Math.nextUp(at), 0.0);
        }
        return points;
    }

    /** 1,500 could mean 1500 or 1.5. Only between semicolons is its comma taken as a decimal one. */
    private static boolean mayBeGrouped(SmallTable table, String cell) {
        return table.dialect() != Dialect.SEMICOLON && cell.matches("[1-9]\\d{0,2},\\d{3}");
    }

    private static HistoryException notPlain(SmallTable.Row row, Column key, Column value) {
        return new HistoryException(
                "line " + row.line() + " does not give " + key.name() + " and " + value.name() + " as plain numbers.");
    }
}
