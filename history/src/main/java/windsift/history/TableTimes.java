package windsift.history;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import windsift.history.ReadOptions.DateOrder;

/** Reads the times in some columns of a {@link SmallTable}, which are all written in one way. */
final class TableTimes {
    private final DateOrder order;
    private final ZoneId zone;

    /** The options' zone is for the times that have none. Without it they are in UTC, and a note says so. */
    TableTimes(SmallTable table, List<Column> columns, ReadOptions options, Consumer<String> notes) {
        List<String> cells = table.rows().stream()
                .flatMap(row -> columns.stream().map(column -> column.cellIn(row.cells())))
                .filter(cell -> !cell.isBlank())
                .toList();
        order = options.dateOrder() != null ? options.dateOrder() : orderOf(cells);
        zone = requireNonNullElse(options.zone(), ZoneOffset.UTC);
        if (options.zone() == null && read(cells, order).stream().anyMatch(time -> time.offset() == null)) {
            notes.accept("its times have no zone, and are taken as UTC. If they are local, add --zone.");
        }
    }

    Instant in(SmallTable.Row row, Column column) {
        String cell = column.cellIn(row.cells());
        ParsedTime time = parse(cell, order)
                .orElseThrow(() -> row.fault("its " + column
                        + (cell.isBlank() ? " is empty." : " is no time: '" + Cells.shortened(cell) + "'.")));
        return time.offset() != null
                ? time.local().toInstant(time.offset())
                : time.local().atZone(zone).toInstant();
    }

    /** A time in a table that no flag explains, which must therefore leave no doubt. */
    static Instant statedIn(SmallTable.Row row, Column column) {
        String cell = column.cellIn(row.cells());
        List<ParsedTime> readings = Stream.of(DateOrder.DMY, DateOrder.MDY)
                .flatMap(order -> parse(cell, order).stream())
                .distinct()
                .toList();
        if (readings.size() != 1 || readings.get(0).offset() == null) {
            throw row.fault("its " + column + " is no clear time with a zone: '" + Cells.shortened(cell)
                    + "'. Write it as 2024-05-01T06:00+02:00.");
        }
        return readings.get(0).local().toInstant(readings.get(0).offset());
    }

    private static DateOrder orderOf(List<String> cells) {
        List<ParsedTime> dayFirst = read(cells, DateOrder.DMY);
        List<ParsedTime> monthFirst = read(cells, DateOrder.MDY);
        // No country puts the month first between points.
        if (dayFirst.size() == monthFirst.size()
                && !dayFirst.equals(monthFirst)
                && !cells.get(0).matches("\\d+\\.\\d+\\..*")) {
            throw new HistoryException("dates such as " + Cells.shortened(cells.get(0))
                    + " fit both day-first and month-first. Add --date-order dmy or mdy.");
        }
        return monthFirst.size() > dayFirst.size() ? DateOrder.MDY : DateOrder.DMY;
    }

    private static List<ParsedTime> read(List<String> cells, DateOrder order) {
        return cells.stream().flatMap(cell -> parse(cell, order).stream()).toList();
    }

    private static Optional<ParsedTime> parse(String cell, DateOrder order) {
        try {
            return Optional.of(
                            cell.matches("[\\d.,]+") && !cell.matches(".*\\..*\\..*")
                                    ? ParsedTime.ofNumber(cell)
                                    : ParsedTime.parse(cell, order))
                    .filter(time -> time.lack() == ParsedTime.Lack.NOTHING);
        } catch (BrokenRow unreadable) {
            return Optional.empty();
        }
    }
}
