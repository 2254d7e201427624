package windsift.history;

import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column that gives each row its own zone.
 *
 * @param zoneOfCell empty for a cell that is not understood
 */
record ZoneColumn(Column column, Function<String, Optional<ZoneId>> zoneOfCell) {
    private static final Pattern HEADING =
            Pattern.compile(ZoneStatements.LABEL + "(?: cd| code| name)?" + ZoneStatements.SCALE);
    private static final String OFFSET_OF_PLACE = "utc_offset_seconds";

    static boolean isNamed(Column column) {
        return headingOf(column).isPresent();
    }

    /** Whether it is named as such a column, or has the heading of one if its cells fit. */
    static boolean mayBe(Column column) {
        return isNamed(column) || column.words().equals("zone");
    }

    static Optional<ZoneColumn> in(TableLayout layout) {
        return layout.columns().stream()
                .flatMap(column -> headingOf(column)
                        .map(heading -> scaled(column, heading.group("scale")))
                        .or(() -> Optional.of(scaled(column, null))
                                .filter(plain -> column.words().equals("zone") && plain.holdsNames(layout)))
                        .stream())
                .filter(found -> found.firstCellIn(layout).isPresent())
                // Open-Meteo shifts all rows by one offset, whatever the clocks of the zone that it also names do.
                .min(Comparator.comparing(found -> !found.column().name().equals(OFFSET_OF_PLACE)))
                .or(() -> ofPlaces(layout));
    }

    Optional<String> firstCellIn(TableLayout layout) {
        return layout.rows().stream()
                .filter(layout.time()::reads)
                .map(column::cellIn)
                .filter(text -> !Cells.isMissing(text))
                .findFirst();
    }

    private static Optional<Matcher> headingOf(Column column) {
        return Stream.of(column.words(), ZoneNames.plain(column.name()))
                .map(HEADING::matcher)
                .filter(Matcher::matches)
                .findFirst();
    }

    private static ZoneColumn scaled(Column column, @Nullable String scale) {
        return new ZoneColumn(column, cell -> ZoneNames.ofRow(ZoneNames.inScale(ZoneNames.plain(cell), scale)));
    }

    /** A column that is called just "zone" more often numbers or names the zones of a grid. */
    private boolean holdsNames(TableLayout layout) {
        return firstCellIn(layout)
                .filter(cell -> cell.matches("(?!WEST)[A-Z]{3,4}([+-].*)?|\\w+/.+"))
                .flatMap(zoneOfCell)
                .isPresent();
    }

    /** For several places, Open-Meteo lists each one's offset in a table above the rows, which name their place as that does. */
    private static Optional<ZoneColumn> ofPlaces(TableLayout layout) {
        List<List<String>> places = layout.preamble().stream()
                .map(line -> layout.dialect().split(line, Integer.MAX_VALUE))
                .dropWhile(cells -> !cells.contains(OFFSET_OF_PLACE))
                .toList();
        if (places.size() <= 2) {
            return Optional.empty();
        }
        List<String> names = places.get(0);
        Map<String, ZoneId> zones = new HashMap<>();
        places.stream()
                .filter(cells -> cells.size() == names.size())
                .forEach(cells -> ZoneNames.ofRow(ZoneNames.inScale(cells.get(names.indexOf(OFFSET_OF_PLACE)), "sec"))
                        .ifPresent(zone -> zones.put(cells.get(0), zone)));
        return Column.find(layout.columns(), names.get(0))
                .map(column -> new ZoneColumn(column, cell -> Optional.ofNullable(zones.get(cell))));
    }
}
