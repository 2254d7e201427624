package windsift.history;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Chooses the columns of a history that give its speeds. A pair of components is stood for by its eastward half. */
final class SpeedChoice {
    /** No wind's component is so large on average, while a relative humidity, which is often called U, is. */
    private static final double MOST_MEAN_COMPONENT = 35;

    private final TableLayout layout;
    private final List<Column> others;
    private final List<Components> pairs;

    SpeedChoice(TableLayout layout) {
        this.layout = layout;
        others = layout.columns().stream()
                .filter(column -> !layout.time().columns().contains(column))
                .toList();
        pairs = Components.among(others).stream()
                .filter(pair -> !(meanOf(pair.eastward()) > MOST_MEAN_COMPONENT))
                .toList();
    }

    Optional<Components> pairWith(Column column) {
        return pairs.stream().filter(pair -> pair.has(column)).findFirst();
    }

    /** The only vector at a speed's height, in a table that has no column of directions. */
    Optional<Components> pairBeside(Column speed) {
        List<Components> beside = pairs.stream()
                .filter(pair -> Double.isNaN(speed.height()) || pair.eastward().height() == speed.height())
                .toList();
        return beside.stream()
                .findFirst()
                .filter(pair -> beside.size() == 1 && others.stream().noneMatch(Column::isDirection));
    }

    /** Those that the options name. If they name none, the file must have one clear choice. */
    List<Column> columns(Optional<KnownFormat> format, ReadOptions options, Consumer<String> notes) {
        List<Column> chosen = choose(format, options, notes);
        if (!options.anySign()) {
            chosen.forEach(this::requireUnsigned);
        }
        return chosen;
    }

    private List<Column> choose(Optional<KnownFormat> format, ReadOptions options, Consumer<String> notes) {
        List<Column> candidates = candidates();
        if (options.speedColumns().equals(List.of("all")) && !candidates.isEmpty()) {
            return candidates;
        }
        if (!options.speedColumns().isEmpty()) {
            return named(options.speedColumns());
        }
        Optional<Column> known = format.flatMap(it -> it.speedAmong(others));
        if (known.isPresent() || candidates.size() == 1) {
            return List.of(known.orElseGet(() -> candidates.get(0)));
        }
        if (layout.header().isEmpty() && others.size() == 1) {
            notes.accept("It has no header, so the speed is assumed to be its other column.");
            return others;
        }
        List<Column> plain = candidates.stream().filter(Column::hasPlainName).toList();
        if (plain.size() == 1 && candidates.stream().allMatch(column -> Double.isNaN(column.height()))) {
            List<Column> passedOver =
                    candidates.stream().filter(column -> !column.hasPlainName()).toList();
            notes.accept("Other speed columns, for --speed-column: " + Column.namesOf(passedOver) + ".");
            return plain;
        }
        throw candidates.isEmpty()
                ? HistoryException.noWindData(
                        "no column is named as a mean wind speed. Choose with --speed-column, by name or number, from "
                                + Column.namesOf(others) + ".")
                : new HistoryException("has several speed columns: " + Column.namesOf(candidates)
                        + ". Choose with --speed-column; several, or all, make a sensor each."
                        + (pairWith(candidates.get(0)).isPresent()
                                ? " Each of these goes with its northward component."
                                : ""));
    }

    /** A lone v10 may be a speed or half of a vector, and so may a column of any other name. Its sign tells. */
    private void requireUnsigned(Column column) {
        long negative = layout.cellsOf(column)
                .filter(cell -> !Cells.mayMeanMissing(cell) && Cells.number(cell) < -1)
                .distinct()
                .count();
        long all = layout.cellsOf(column).distinct().count();
        if (negative > 1 && 5 * negative > all && pairWith(column).isEmpty()) {
            throw new HistoryException(
                    column
                            + " has many negative values, so it is no speed. If it is a component, head it and its other half u and v. Otherwise choose with --speed-column.");
        }
    }

    /** Columns that are named as speeds, or else vectors, or else whatever may be a speed. */
    private List<Column> candidates() {
        List<Column> whole = others.stream()
                .filter(column -> pairWith(column).isEmpty() && !Components.isHalf(column))
                .toList();
        return Stream.of(
                        whole.stream().filter(Column::isSpeed),
                        whole.stream().filter(column -> column.words().equals("speed")),
                        pairs.stream().map(Components::eastward),
                        whole.stream().filter(Column::mayBeSpeed),
                        whole.stream().filter(column -> layout.explained(column).isSpeed()))
                .map(Stream::toList)
                .filter(some -> !some.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private List<Column> named(List<String> wanted) {
        return wanted.stream()
                .flatMap(names -> layout.required(names, "--speed-column").stream())
                .map(column -> pairWith(column).map(Components::eastward).orElse(column))
                .distinct()
                .toList();
    }

    private double meanOf(Column column) {
        return layout.cellsOf(column)
                .filter(cell -> !Cells.mayMeanMissing(cell))
                .mapToDouble(Cells::number)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }
}
