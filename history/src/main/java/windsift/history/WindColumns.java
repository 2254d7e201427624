package windsift.history;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import windsift.step.Unit;

/**
 * The speed and direction columns of one anemometer in a table, and how to read them.
 *
 * @param components the vector that gives the speed, of which the column {@code speed} is then one half
 * @param steering the vector that gives the direction where no vane does
 * @param isdPacked whether speed and direction share one cell, as in NOAA ISD
 */
record WindColumns(
        Column speed,
        @Nullable Components components,
        StatedUnit unit,
        @Nullable Vane vane,
        @Nullable Components steering,
        boolean isdPacked) {
    // The fields of ISD's wind cell, such as 200,1,N,0055,1.
    private static final int ISD_DIRECTION = 0;
    private static final int ISD_SPEED = 3;
    private static final int ISD_SPEED_QUALITY = 4;
    private static final int ISD_FIELD_COUNT = 5;

    /** The quality codes with which ISD marks a value as wrong. */
    private static final Set<String> ISD_ERRONEOUS = Set.of("3", "7");

    /**
     * Chooses the speed columns that the options name, each with its direction and unit. If they name none, the file
     * must have one clear choice.
     */
    static List<WindColumns> chooseIn(TableLayout layout, ReadOptions options, Consumer<String> notes) {
        Optional<KnownFormat> format = KnownFormat.of(layout.columns());
        var choice = new SpeedChoice(layout);
        return choice.columns(format, options, notes).stream()
                .map(speed -> choice.pairWith(speed)
                        .map(pair -> of(pair, layout, options))
                        .orElseGet(() -> of(speed, layout, format, options, notes)
                                .steeredBy(choice.pairBeside(speed).filter(pair -> options.directionColumn() == null))))
                .toList();
    }

    /** Whether any column but the time's could be a speed. */
    static boolean mayBeIn(TableLayout layout) {
        return KnownFormat.of(layout.columns()).isPresent()
                || layout.columns().stream()
                        .filter(column -> !layout.time().columns().contains(column))
                        .anyMatch(column -> column.isSpeed()
                                || column.mayBeSpeed()
                                || Components.mayBeEastward(column)
                                || layout.explained(column).isSpeed()
                                || layout.header().isEmpty());
    }

    double speedIn(List<String> row, boolean anySign) throws BrokenRow {
        String cell = row.get(speed.index());
        Unit stated = unit.in(row, cell);
        if (components != null) {
            // As for a converted unit, so that it prints short and reads back the same.
            return Math.rint(1e4 * components.speedIn(row, stated)) / 1e4;
        }
        if (!isdPacked) {
            return Cells.speed(cell, stated, anySign);
        }
        String[] fields = cell.split(",", -1);
        if (fields.length != ISD_FIELD_COUNT) {
            return Cells.speed(cell, stated, false);
        }
        return ISD_ERRONEOUS.contains(fields[ISD_SPEED_QUALITY])
                ? Double.NaN
                : Cells.speed(fields[ISD_SPEED], stated, false);
    }

    double directionIn(List<String> row) throws BrokenRow {
        if (vane == null) {
            return steering == null ? Double.NaN : Math.rint(100 * steering.directionIn(row)) / 100;
        }
        String cell = vane.column().cellIn(row);
        return vane.degreesOf(isdPacked ? cell.split(",", -1)[ISD_DIRECTION] : cell);
    }

    /** How the columns are read, in words for the user. */
    String description() {
        if (components != null && vane == null) {
            return "speed and direction from " + components + " in " + unit;
        }
        return "speed from " + (components != null ? components : speed) + " in " + unit
                + (vane == null && steering == null
                        ? ", no direction"
                        : ", direction from " + (vane != null ? vane : steering));
    }

    static Column requiredColumn(TableLayout layout, String name, String flag) {
        return Column.find(layout.columns(), name)
                .orElseThrow(() -> HistoryException.noWindData("has no column '" + name + "' for " + flag + ". It has "
                        + Column.namesOf(layout.columns()) + "."));
    }

    /** Finds the unit and the direction that go with a speed column. */
    static WindColumns of(
            Column speed,
            TableLayout layout,
            Optional<KnownFormat> format,
            ReadOptions options,
            Consumer<String> notes) {
        Vane vane = directionColumn(speed, layout, format, options, notes)
                .map(column -> new Vane(column, layout, options))
                .orElse(null);
        boolean isdPacked =
                format.equals(Optional.of(KnownFormat.ISD)) && speed.words().equals("wnd");
        return new WindColumns(speed, null, StatedUnit.of(speed, layout, format, options), vane, null, isdPacked);
    }

    /** A vector has its own direction, unless the user names a column. */
    private static WindColumns of(Components pair, TableLayout layout, ReadOptions options) {
        pair.requireOneUnit(options.unit());
        WindColumns half = of(pair.unitBearer(), layout, Optional.empty(), options, note -> {});
        return new WindColumns(
                pair.eastward(),
                pair,
                half.unit(),
                options.directionColumn() == null ? null : half.vane(),
                pair,
                false);
    }

    private WindColumns steeredBy(Optional<Components> pair) {
        return new WindColumns(speed, components, unit, vane, pair.orElse(null), isdPacked);
    }

    /**
     * Chooses the direction column for a speed. In order of preference: the one that the options name, the known
     * format's, the only one, the one named for the same place as the speed, the nearest in height, and one called just
     * "wind direction".
     */
    private static Optional<Column> directionColumn(
            Column speed,
            TableLayout layout,
            Optional<KnownFormat> format,
            ReadOptions options,
            Consumer<String> notes) {
        String wanted = options.directionColumn();
        if (wanted != null) {
            return wanted.equals("none")
                    ? Optional.empty()
                    : Optional.of(requiredColumn(layout, wanted, "--direction-column"));
        }
        List<Column> others = layout.columns().stream()
                .filter(column -> !layout.time().columns().contains(column))
                .toList();
        List<Column> vanes = others.stream()
                .filter(column -> column.isDirection() && !format.equals(Optional.of(KnownFormat.SDWPF)))
                .filter(column -> !isDayOfMonth(column, layout))
                .toList();
        Optional<Column> chosen = format.flatMap(it -> it.directionAmong(others))
                .or(() -> vanes.stream()
                        .filter(vane -> vanes.size() == 1 || locationWords(vane).equals(locationWords(speed)))
                        .findFirst())
                .or(() -> vanes.stream()
                        .filter(vane -> !Double.isNaN(vane.height() - speed.height()))
                        .min(Comparator.comparingDouble(vane -> Math.abs(vane.height() - speed.height()))))
                .or(() -> vanes.stream().filter(Column::hasPlainName).findFirst())
                .or(() -> vanes.stream()
                        .filter(vane -> vane.words().matches(".*\\btrue\\b.*"))
                        .findFirst())
                .or(() -> others.stream()
                        .filter(column -> vanes.isEmpty()
                                && !column.isDirection()
                                && layout.explained(column).isDirection())
                        .findFirst());
        if (chosen.isEmpty() && !vanes.isEmpty()) {
            notes.accept("No direction is used for " + speed + "; choose with --direction-column from "
                    + Column.namesOf(vanes) + ".");
        }
        return chosen;
    }

    /** What is left of a column's name without the words for speed and direction, such as "80m". */
    private static String locationWords(Column column) {
        return column.words().replaceAll("horizontal|wind|speed|spd|direction|dir|\\bw[sd]|deg\\w*| ", "");
    }

    /** DD is a direction in many files, but not right after a month. */
    private static boolean isDayOfMonth(Column column, TableLayout layout) {
        return TimeRole.DAY.isNamedBy(column)
                && layout.columns().stream()
                        .anyMatch(before -> before.index() == column.index() - 1 && TimeRole.MONTH.isNamedBy(before));
    }
}
