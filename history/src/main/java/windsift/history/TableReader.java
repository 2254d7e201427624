package windsift.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Reads the rows of one table into a {@link RowSorter}, and tells the user how it read them. */
final class TableReader {
    private final Sections.Section source;
    private final ReadOptions options;
    private final TableLayout layout;
    private final List<String> remarks = new ArrayList<>();
    private final List<SensorColumns> sensors;
    private final RowIds ids;
    private final TimeResolver times;
    private final TableRows rows;
    private long usedReadings;
    private long emptyReadings;
    private long rowsOfOthers;

    /** Works out how to read the table, or throws a {@link HistoryException} that says why it cannot. */
    TableReader(Sections.Section source, ReadOptions options) throws IOException {
        this.source = source;
        this.options = options;
        Lines.Opener opener = source.opener();
        layout = source.layout(options, column -> SensorColumns.isPower(column, options));
        sensors = SensorColumns.chooseIn(layout, options, remarks::add);
        ids = new RowIds(
                source, layout, sensors.stream().map(SensorColumns::main).toList(), options);
        times = new TimeResolver(layout, opener, options, source.earlierOrder());
        List<Column> usedColumns = new ArrayList<>(layout.time().columns());
        sensors.forEach(sensor -> usedColumns.add(sensor.main()));
        usedColumns.addAll(ids.columns());
        rows = new TableRows(opener, layout, usedColumns, ids::takesAsLabel);
    }

    Sections.End readInto(RowSorter sorter, Consumer<String> notes, LongConsumer progress) throws IOException {
        sorter.useCalendar(times.calendarZone());
        TableRows.Skipped skipped = rows.forEach(row -> readRow(row, sorter), options.strict(), progress);
        if (usedReadings == 0 && rowsOfOthers == 0) {
            throw skipped.noUsableRow();
        }
        notes.accept(source.label() + ": " + summary(skipped.count()));
        remarks.forEach(remark -> notes.accept(source.label() + ": " + remark));
        skipped.examples().forEach(complaint -> notes.accept(source.label() + ": skipped " + complaint + "."));
        return new Sections.End(layout, times.order(), ids.blocks(), skipped.nextTable());
    }

    private void readRow(List<String> row, RowSorter sorter) throws BrokenRow, IOException {
        String sensor = ids.of(row);
        long millis = times.millisOf(row, sensor);
        BrokenRow fault = null;
        for (SensorColumns columns : sensors) {
            String id = sensors.size() == 1 ? sensor : sensor + ":" + nameOrNumber(columns.main());
            if (!ids.isWanted(id, row)) {
                rowsOfOthers++;
                continue;
            }
            try {
                RowFile.Row reading = columns.read(row, millis);
                sorter.add(id, reading);
                emptyReadings += Double.isNaN(columns.isMeter() ? reading.powerKw() : reading.speed()) ? 1 : 0;
                usedReadings++;
            } catch (BrokenRow e) {
                // A bad cell of one sensor must not lose the other sensors' readings in this row.
                fault = e;
            }
        }
        if (fault != null) {
            throw fault;
        }
    }

    private static String nameOrNumber(Column column) {
        return column.label().isEmpty() ? String.valueOf(column.index() + 1) : column.label();
    }

    private String summary(long brokenRows) {
        var text = new StringBuilder(KnownFormat.of(layout.columns())
                .map(format -> format.name() + " format; ")
                .orElse(""));
        text.append("time from ")
                .append(Column.namesOf(layout.time().columns()))
                .append(", ")
                .append(times.description());
        sensors.forEach(columns -> text.append("; ").append(columns.description()));
        sensors.stream()
                .flatMap(columns -> columns.remarkOnDirections().stream())
                .distinct()
                .forEach(remarks::add);
        long unreadable =
                sensors.stream().mapToLong(SensorColumns::unreadableCells).sum();
        if (unreadable > 0) {
            remarks.add(String.format(
                    Locale.ROOT,
                    "%,d speeds, gusts or powers cannot be read, and are left out. --strict stops at the first.",
                    unreadable));
        }
        text.append("; ").append(ids.description());
        if (times.rowsInRepeatedHour() > 0) {
            remarks.add(times.rowsInRepeatedHour()
                    + " rows fall in the hour that the clocks repeat; their order in the file decided which is which.");
        }
        long keptColumns = options.only().isEmpty() ? sensors.size() : 1;
        return text.append(String.format(
                        Locale.ROOT,
                        ". %,d rows used (%,d without a %s), %,d skipped.",
                        usedReadings / keptColumns,
                        emptyReadings / keptColumns,
                        sensors.get(0).isMeter() ? "power" : "speed",
                        brokenRows))
                .toString();
    }
}
