package windsift.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.step.Unit;

/** The columns that make one sensor's readings. A meter has no wind. */
final class SensorColumns {
    private static final String GUST = "wind_gust";
    private static final String POWER = "power_kw";
    private static final String LIMIT = "power_limit_kw";

    private final @Nullable WindColumns wind;
    private final @Nullable Column gust;
    private final @Nullable PowerColumn power;
    private final @Nullable PowerColumn limit;
    private final ReadOptions options;
    /** Null if it is that of the speed. */
    private final @Nullable Unit gustUnit;

    private long unreadableCells;
    private boolean hasReadSpeed;

    private SensorColumns(
            @Nullable WindColumns wind,
            @Nullable Column gust,
            @Nullable PowerColumn power,
            @Nullable PowerColumn limit,
            ReadOptions options) {
        this.limit = limit;
        this.wind = wind;
        this.gust = gust;
        this.power = power;
        this.options = options;
        gustUnit = Optional.ofNullable(options.unit())
                .or(() -> Optional.ofNullable(gust).flatMap(Column::unit))
                .orElse(null);
    }

    /** Whether a column is one that a table of meters would have. */
    static boolean isPower(Column column, ReadOptions options) {
        String wanted = requireNonNullElse(options.powerColumn(), POWER);
        return !column.name().isEmpty()
                && !wanted.equals("none")
                && !TableLayout.columnsNamed(List.of(column), wanted).isEmpty();
    }

    /** A table that has power and nothing like a speed is one of meters. */
    static List<SensorColumns> chooseIn(TableLayout layout, ReadOptions options, Consumer<String> notes) {
        List<Column> gusts = chosen(layout, options, options.gustColumn(), GUST, "--gust-column");
        List<Column> powers = chosen(layout, options, options.powerColumn(), POWER, "--power-column");
        List<Column> limits = Column.find(layout.columns(), LIMIT).stream().toList();
        PowerColumn limit = limits.isEmpty() || powers.size() != 1 ? null : PowerColumn.of(limits.get(0), layout);
        TableLayout rest = layout.with(
                layout.columns().stream()
                        .filter(column -> !column.isAmong(gusts) && !column.isAmong(powers) && !column.isAmong(limits))
                        .toList(),
                layout.time());
        boolean hasNoWind = options.speedColumns().equals(List.of("none"))
                || (options.speedColumns().isEmpty() && !WindColumns.mayBeIn(rest));
        if (hasNoWind && !powers.isEmpty()) {
            return powers.stream()
                    .map(power -> new SensorColumns(null, null, PowerColumn.of(power, layout), limit, options))
                    .toList();
        }
        List<WindColumns> winds = WindColumns.chooseIn(rest, options, notes);
        boolean usesGusts = fits(gusts, winds, options.gustColumn(), "--gust-column", notes);
        boolean usesPowers = fits(powers, winds, options.powerColumn(), "--power-column", notes);
        return IntStream.range(0, winds.size())
                .mapToObj(i -> new SensorColumns(
                        winds.get(i),
                        usesGusts ? gusts.get(i) : null,
                        usesPowers ? PowerColumn.of(powers.get(i), layout) : null,
                        usesPowers ? limit : null,
                        options))
                .toList();
    }

    /** The column without which there is no reading: the speed, or a meter's power. */
    Column main() {
        return wind == null ? requireNonNull(power).column() : wind.speed();
    }

    boolean isMeter() {
        return wind == null;
    }

    /** A gust or a turbine's power that cannot be read does not cost the speed, nor the other way round. */
    RowFile.Row read(List<String> row, long millis) throws BrokenRow {
        if (wind == null) {
            return new RowFile.Row(
                    millis,
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    requireNonNull(power).kilowattsIn(row),
                    limitIn(row));
        }
        double speed;
        try {
            speed = wind.speedIn(row, options.anySign());
            hasReadSpeed = true;
        } catch (BrokenRow fault) {
            // A column that has had no speed so far may be the wrong one, which must not make the sensor a meter.
            double kilowatts = power == null || !hasReadSpeed || options.strict() ? Double.NaN : power.kilowattsIn(row);
            if (Double.isNaN(kilowatts)) {
                throw fault;
            }
            unreadableCells++;
            return new RowFile.Row(millis, Double.NaN, Double.NaN, Double.NaN, kilowatts, limitIn(row));
        }
        return new RowFile.Row(
                millis,
                speed,
                wind.directionIn(row),
                gust == null
                        ? Double.NaN
                        : leniently(
                                cells -> Cells.gust(
                                        gust.cellIn(cells),
                                        gustUnit != null
                                                ? gustUnit
                                                : wind.unit().in(cells, gust.cellIn(cells))),
                                row),
                power == null ? Double.NaN : leniently(power::kilowattsIn, row),
                limitIn(row));
    }

    private double limitIn(List<String> row) throws BrokenRow {
        return limit == null ? Double.NaN : leniently(limit::kilowattsIn, row);
    }

    Optional<String> remarkOnDirections() {
        return Optional.ofNullable(wind).map(WindColumns::vane).flatMap(Vane::remark);
    }

    /** How many speeds, gusts and powers were left out so far. */
    long unreadableCells() {
        return unreadableCells;
    }

    /** How the columns are read, in words for the user. */
    String description() {
        String ofPower = power == null
                ? ""
                : "power from " + power.column() + " in " + power.unit()
                        + (limit == null ? "" : ", setpoint from " + limit.column());
        if (wind == null) {
            return "no speed, so a meter; " + ofPower;
        }
        return wind.description()
                + (gust == null
                        ? ""
                        : ", gust from " + gust + " in "
                                + requireNonNullElse(gustUnit, wind.unit().unit()))
                + (power == null ? "" : ", " + ofPower);
    }

    private interface CellReader {
        double read(List<String> row) throws BrokenRow;
    }

    private double leniently(CellReader reader, List<String> row) throws BrokenRow {
        try {
            return reader.read(row);
        } catch (BrokenRow broken) {
            if (options.strict()) {
                throw broken;
            }
            unreadableCells++;
            return Double.NaN;
        }
    }

    /** The columns that a flag names, or else the one with the standard name, unless that is to be read as the speed. */
    private static List<Column> chosen(
            TableLayout layout, ReadOptions options, @Nullable String wanted, String standard, String flag) {
        if (wanted == null) {
            return Column.find(layout.columns(), standard)
                    .filter(column -> options.speedColumns().stream()
                            .noneMatch(names -> column.isAmong(TableLayout.columnsNamed(layout.columns(), names))))
                    .stream()
                    .toList();
        }
        if (wanted.equals("none")) {
            return List.of();
        }
        return layout.required(wanted, flag);
    }

    /** Whether there is one of the columns for each speed. */
    private static boolean fits(
            List<Column> columns,
            List<WindColumns> winds,
            @Nullable String wanted,
            String flag,
            Consumer<String> notes) {
        if (!columns.isEmpty() && columns.size() != winds.size()) {
            String remedy = "Give " + flag + " one column for each speed column, with commas between.";
            if (wanted != null) {
                throw new HistoryException("has " + winds.size() + " speed columns, and " + flag + " names "
                        + columns.size() + ". " + remedy);
            }
            notes.accept(Column.namesOf(columns) + " is not used, since there are several speeds. " + remedy);
        }
        return columns.size() == winds.size();
    }
}
