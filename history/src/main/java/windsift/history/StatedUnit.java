package windsift.history;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The unit of a speed column, as the file or the user states it.
 *
 * @param source where it was found, in words for the user
 * @param column the one that states it row by row, if there is one
 */
record StatedUnit(SpeedUnit unit, String source, @Nullable Column column) {
    /** A length over a time, in any words. */
    private static final Pattern LOOKS_LIKE_UNIT =
            Pattern.compile("(?i)(?<![\\p{L}/])(k?m|mi|miles?|ft|feet|nm|[км]м?) ?(/| per ) ?\\p{L}+");

    private StatedUnit(SpeedUnit unit, String source) {
        this(unit, source, null);
    }

    /** Takes the statement that is nearest to the values: the user's, that of the cells, and so on out to the preamble. */
    static StatedUnit of(Column speed, TableLayout layout, Optional<KnownFormat> format, ReadOptions options) {
        return Optional.ofNullable(options.unit())
                .map(unit -> new StatedUnit(unit, "--unit"))
                .or(() -> layout.cellsOf(speed)
                        .flatMap(cell -> Cells.unitIn(cell).stream())
                        .findFirst()
                        .map(unit -> new StatedUnit(unit, "its cells")))
                .or(() -> speed.unit().map(unit -> new StatedUnit(unit, "its heading")))
                .or(() -> ofUnitColumn(speed, layout))
                .or(() -> Preamble.legendUnit(layout.preamble(), speed).map(unit -> new StatedUnit(unit, "the legend")))
                .or(() -> format.filter(it -> it.speeds().contains(speed.words()))
                        .map(KnownFormat::unit)
                        .map(unit -> new StatedUnit(unit, "the format")))
                .orElseGet(() -> ofFile(speed, layout, format));
    }

    /** The unit of a row's speed, which is in a cell. */
    SpeedUnit in(List<String> row, String speedCell) throws BrokenRow {
        if (column == null || Cells.isMissing(speedCell)) {
            return unit;
        }
        String cell = column.cellIn(row);
        return SpeedUnit.mentionedIn(cell)
                .orElseThrow(() -> new BrokenRow("'" + Cells.shortened(cell) + "' is not a unit of speed"));
    }

    /** Of several, it is the one whose heading has the speed's in it, or else the next to the right, or else the first. */
    private static Optional<StatedUnit> ofUnitColumn(Column speed, TableLayout layout) {
        List<Column> columns = layout.columns().stream().filter(Column::isUnit).toList();
        Predicate<Column> isNamedForIt = column -> column.words().contains(speed.words());
        Optional<StatedUnit> stated = Stream.<Predicate<Column>>of(
                        isNamedForIt, column -> column.index() == speed.index() + 1, column -> true)
                .flatMap(test -> columns.stream().filter(test))
                .flatMap(column -> layout.cellsOf(column)
                        .flatMap(cell -> SpeedUnit.mentionedIn(cell).stream())
                        .limit(1)
                        .map(unit -> new StatedUnit(unit, "", column)))
                .findFirst();
        if (stated.isEmpty()) {
            columns.stream()
                    .flatMap(column ->
                            layout.cellsOf(column).filter(cell -> !cell.isEmpty() && isNamedForIt.test(column)))
                    .findFirst()
                    .ifPresent(cell -> {
                        throw notUnderstood(speed, cell);
                    });
        }
        return stated;
    }

    /** For a column with no unit of its own: takes the one that the preamble declares, or else assumes one. */
    private static StatedUnit ofFile(Column speed, TableLayout layout, Optional<KnownFormat> format) {
        String heading = speed.name() + " " + speed.details();
        if (heading.matches("(?i).*(beaufort|\\bbft\\b).*")) {
            throw new HistoryException(
                    speed + " is in Beaufort, which is a class and not a speed. Choose another with --speed-column.");
        }
        Matcher unknown = LOOKS_LIKE_UNIT.matcher(heading);
        if (unknown.find()) {
            throw notUnderstood(speed, unknown.group());
        }
        List<SpeedUnit> declared = Preamble.units(layout.statements());
        if (declared.size() > 1) {
            throw new HistoryException(
                    "its preamble names the units " + declared + ". Say which " + speed + " has with --unit.");
        }
        if (declared.size() == 1) {
            return new StatedUnit(declared.get(0), "the preamble");
        }
        if (format.equals(Optional.of(KnownFormat.LCD))
                && layout.cellsOf(speed).noneMatch(cell -> Cells.number(cell) % 1 > 0)) {
            return new StatedUnit(SpeedUnit.MILES_PER_HOUR, "assumed from its whole numbers; --unit sets another");
        }
        return new StatedUnit(SpeedUnit.METRES_PER_SECOND, "assumed; --unit sets another");
    }

    private static HistoryException notUnderstood(Column speed, String unit) {
        return new HistoryException(
                "the unit '" + Cells.shortened(unit) + "' of " + speed
                        + " is not understood. If it is m/s, km/h, mph, knots, ft/s or cm/s, say which with --unit. Otherwise convert the column.");
    }

    @Override
    public String toString() {
        return column != null ? "the unit under " + column : unit + " (" + source + ")";
    }
}
