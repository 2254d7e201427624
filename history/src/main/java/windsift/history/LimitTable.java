package windsift.history;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import windsift.plant.Limit;

/** Reads a table of {@code sensor_id,issued,from,to,max_kw[,kind]}. It may be saved in any way that a history may. */
public final class LimitTable {
    private static final String TIME = "(at|on|time|date|utc)*";
    private static final String ID = "(sensor|turbine|meter|farm|plant|asset|unit|unique)(id|name)?|id";
    private static final String ISSUED = "(issued?|published|announced)" + TIME;
    private static final String FROM = "(valid)?(from|start|begin)" + TIME;
    private static final String TO = "(valid)?(to|end|until)" + TIME;
    private static final String MAX = "(max(imum)?|limit)(power)?([kmg]?w)?";

    private LimitTable() {}

    /** The limits in a file, in order of issue. Of the options, it uses the zone and the order of dates. */
    public static List<Limit> read(Path file, ReadOptions options, Consumer<String> notes) {
        return SmallTable.read(
                file,
                "sensor_id, issued, from, to and max_kw",
                columns -> Stream.of(ID, ISSUED, FROM, TO, MAX)
                        .allMatch(words -> SmallTable.named(words, columns).isPresent()),
                table -> limitsIn(table, options, note -> notes.accept(file + ": " + note)));
    }

    private static List<Limit> limitsIn(SmallTable table, ReadOptions options, Consumer<String> notes) {
        Function<String, Column> column =
                words -> SmallTable.named(words, table.columns()).orElseThrow();
        Column id = column.apply(ID);
        List<Column> ofTimes = Stream.of(ISSUED, FROM, TO).map(column).toList();
        Optional<Column> kind = SmallTable.named("kind", table.columns());
        var times = new TableTimes(table, ofTimes, options, notes);
        Column ofMax = column.apply(MAX);
        ToDoubleFunction<SmallTable.Row> max = table.kilowattsIn(ofMax);
        List<Limit> limits = new ArrayList<>();
        for (SmallTable.Row row : table.rows()) {
            double kilowatts = max.applyAsDouble(row);
            String cell = ofMax.cellIn(row.cells()).strip();
            if (Double.isNaN(kilowatts) && !cell.matches("(?i)|null")) {
                throw row.fault("its " + ofMax + " is no number: '" + Cells.shortened(cell)
                        + "'. To lift a limit, leave it empty.");
            }
            try {
                limits.add(new Limit(
                        FarmTable.idIn(row, id, "sensor_id"),
                        times.in(row, ofTimes.get(0)),
                        times.in(row, ofTimes.get(1)),
                        times.in(row, ofTimes.get(2)),
                        Double.isNaN(kilowatts) ? Limit.LIFTED : kilowatts,
                        Limit.Kind.named(kind.map(it -> it.cellIn(row.cells())).orElse(""))));
            } catch (IllegalArgumentException flaw) {
                throw row.fault(flaw.getMessage() + ".");
            }
        }
        limits.sort(Comparator.comparing(Limit::issued));
        return limits;
    }
}
