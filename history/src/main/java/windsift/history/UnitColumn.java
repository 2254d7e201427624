package windsift.history;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import windsift.step.Unit;

/** A column that gives the unit of each row's speed. */
final class UnitColumn {
    private static final Pattern OF_WIND_OR_ALL = Pattern.compile(
            ".*(wind|gust).*|(speed|value|measure(ment)?)? ?(units?|uom)( of measure.*| ?(name|code|symbol))?");

    private final Column column;
    // Nearly every row has the unit of the one before.
    private String lastCell = "";
    private Optional<Unit> lastUnit = Optional.empty();

    UnitColumn(Column column) {
        this.column = column;
    }

    /** The likeliest first: one whose heading has the speed's in it, the next to the right under any heading, and then any that is not named for something else. */
    static Stream<Column> candidatesFor(Column speed, TableLayout layout) {
        Stream<Column> next = layout.columns().stream()
                .filter(column -> column.index() == speed.index() + 1)
                .filter(column -> column.isUnit()
                        || layout.cellsOf(column)
                                .limit(1)
                                .anyMatch(cell -> Unit.named(cell).isPresent()));
        return Stream.of(
                        namedFor(speed, layout),
                        next,
                        layout.columns().stream()
                                .filter(column -> column.isUnit()
                                        && OF_WIND_OR_ALL
                                                .matcher(column.words())
                                                .matches()))
                .flatMap(some -> some);
    }

    static Stream<Column> namedFor(Column speed, TableLayout layout) {
        String quantity = speed.words().replaceFirst(" value$", "");
        return layout.columns().stream()
                .filter(column -> column.isUnit() && column.words().contains(quantity));
    }

    Unit unitIn(List<String> row) throws BrokenRow {
        String cell = column.cellIn(row);
        if (!cell.equals(lastCell)) {
            lastCell = cell;
            lastUnit = Unit.mentionedIn(cell);
        }
        return lastUnit.orElseThrow(() -> new BrokenRow("'" + Cells.shortened(cell) + "' is not a unit of speed"));
    }

    @Override
    public String toString() {
        return column.toString();
    }
}
