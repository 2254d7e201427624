package windsift.history;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.step.Unit;

/**
 * The unit of a speed column, as the file or the user states it.
 *
 * @param source where it was found, in words for the user
 * @param column the one that states it row by row, if there is one
 */
record StatedUnit(Unit unit, String source, @Nullable UnitColumn column) {
    /** A length over a time, in any words. */
    private static final Pattern LOOKS_LIKE_UNIT = Pattern.compile(
            "(?i)(?<![\\p{L}/])(k?m|mi|miles?|ft|feet|nm|[км]м?) ?(/| per ) ?\\p{L}+|(?<=[(\\[])\\p{L}{1,6}/[hs]\\p{L}{0,3}(?=[)\\]])");
    /** Tenths of anything but m/s. */
    private static final Pattern SCALED = Pattern.compile(
            "(?i)(?:(?<![\\d.,])0[.,]1|1/10|(?<!to |nearest )tenths?(?: of(?: an?)?)?) ?(?:kn|kt|km|mph|mile)[a-z/]*|(?:kn|kt|km|mph)[a-z/]* ?[x*×] ?10\\b");

    private StatedUnit(Unit unit, String source) {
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
                .or(() -> first(speed, Stream.of(speed.name(), speed.details(), speed.label()), "its heading"))
                .or(() -> ofUnitColumn(speed, layout))
                .or(() -> first(speed, layout.meaningsOf(speed).map(Preamble::unitClause), "the legend"))
                .or(() -> format.filter(it -> it.speeds().contains(speed.words()))
                        .map(KnownFormat::unit)
                        .map(unit -> new StatedUnit(unit, "the format")))
                .or(() -> ofFile(speed, layout.statements()).map(unit -> new StatedUnit(unit, "the preamble")))
                .orElseGet(() -> assumed(speed, layout, format));
    }

    /** For a column with no unit of its own: the one that the nearest block of text declares, if any does. */
    static Optional<Unit> ofFile(Column speed, Stream<List<String>> statements) {
        String heading = speed.name() + " " + speed.details();
        if (heading.matches("(?i).*(beaufort|\\bbft\\b).*")) {
            throw new HistoryException(
                    speed + " is in Beaufort, which is a class and not a speed. Choose another with --speed-column.");
        }
        Matcher unknown = LOOKS_LIKE_UNIT.matcher(heading);
        if (unknown.find()) {
            throw notUnderstood(speed, unknown.group());
        }
        return statements
                .map(block -> declaredIn(block, speed))
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** The unit of a row's speed, which is in a cell. */
    Unit in(List<String> row, String speedCell) throws BrokenRow {
        return column == null || Cells.isMissing(speedCell) ? unit : column.unitIn(row);
    }

    private static Optional<StatedUnit> first(Column speed, Stream<String> texts, String source) {
        return unitsIn(texts, speed).findFirst().map(unit -> new StatedUnit(unit, source));
    }

    private static Stream<Unit> unitsIn(Stream<String> texts, Column speed) {
        return texts.flatMap(text -> {
            Matcher scaled = SCALED.matcher(text);
            if (scaled.find()) {
                throw notUnderstood(speed, scaled.group());
            }
            return Unit.mentionedIn(text).stream();
        });
    }

    private static Optional<StatedUnit> ofUnitColumn(Column speed, TableLayout layout) {
        Optional<StatedUnit> stated = UnitColumn.candidatesFor(speed, layout)
                .flatMap(column -> unitsIn(layout.cellsOf(column).distinct(), speed)
                        .limit(1)
                        .map(unit -> new StatedUnit(unit, "", new UnitColumn(column))))
                .findFirst();
        if (stated.isEmpty()) {
            UnitColumn.namedFor(speed, layout)
                    .flatMap(layout::cellsOf)
                    .filter(cell -> !cell.isEmpty())
                    .findFirst()
                    .ifPresent(cell -> {
                        throw notUnderstood(speed, cell);
                    });
        }
        return stated;
    }

    private static Optional<Unit> declaredIn(List<String> block, Column speed) {
        List<Unit> declared =
                unitsIn(Preamble.unitPhrases(block), speed).distinct().toList();
        if (declared.size() > 1) {
            throw new HistoryException(
                    "its preamble names the units " + declared + ". Say which " + speed + " has with --unit.");
        }
        if (declared.isEmpty()) {
            Preamble.declaredUnit(block).ifPresent(unit -> {
                throw notUnderstood(speed, unit);
            });
        }
        return declared.stream().findFirst();
    }

    private static StatedUnit assumed(Column speed, TableLayout layout, Optional<KnownFormat> format) {
        if (format.map(KnownFormat::name).equals(Optional.of(KnownFormat.VISUAL_CROSSING))) {
            throw new HistoryException(
                    "its format has speeds in mph, km/h or m/s, and does not say which. Add --unit.");
        }
        if (format.equals(Optional.of(KnownFormat.LCD))
                && layout.cellsOf(speed).noneMatch(cell -> Cells.number(cell) % 1 > 0)) {
            return new StatedUnit(Unit.MILES_PER_HOUR, "assumed from its whole numbers; --unit sets another");
        }
        return new StatedUnit(Unit.METRES_PER_SECOND, "assumed; --unit sets another");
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
