package windsift.history;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.weather.Source;

/** Reads the rows of one table of weather runs into a sorter, and tells the user how it read them. */
final class RunTableReader {
    private static final List<String> USUAL_ORDER =
            List.of("sensor id", "issued", "valid", "wind speed", "wind direction");

    private final Sections.Section source;
    private final TableLayout layout;
    private final RunIds ids;
    private final WeatherOptions options;
    private final List<String> remarks = new ArrayList<>();
    private final RunTimeColumns timeColumns;
    private final RunTimes times;

    /** Each with what its heading says of its source. */
    private final Map<RunWind, Source> winds = new LinkedHashMap<>();

    private final @Nullable Column idColumn;
    private final RunSources sources;
    private final TableRows rows;

    /** The id of every row, or null if each gives its own. */
    private final @Nullable String fixedId;

    private @Nullable String replacedId;
    private long usedRows;
    private long rowsOfOtherIds;
    private long rowsWithoutSpeed;
    private long rowsWithoutDirection;

    /** Works out how to read the table, or throws a {@link HistoryException} that says why it cannot. */
    RunTableReader(Sections.Section source, String sourceName, RunIds ids, WeatherOptions options) throws IOException {
        this.source = source;
        this.ids = ids;
        this.options = options;
        Lines.Opener opener = source.opener();
        layout = inUsualOrderIfUnnamed(source.layout(options.asReadOptions(), WindLevel::isSuggestedBy), remarks::add);
        timeColumns = RunTimeColumns.chooseIn(layout, options, remarks::add);
        List<Column> used = new ArrayList<>(timeColumns.columns());
        List<Column> free = without(used, layout);
        WindLevel.chooseAmong(free, layout, options, remarks::add)
                .forEach((level, byHeading) ->
                        winds.put(new RunWind(level, free, layout, options, remarks::add), byHeading));
        winds.keySet().forEach(wind -> used.addAll(wind.columns()));
        sources = new RunSources(
                sourceName,
                without(used, layout).stream()
                        .filter(column -> !ids.areIn(column, layout.rows()))
                        .toList(),
                layout,
                options);
        times = new RunTimes(timeColumns, layout, source, options);
        String wanted = options.sensorColumn();
        if (wanted == null) {
            idColumn = ids.columnAmong(
                    without(used, layout).stream()
                            .filter(column -> !column.isAmong(sources.columns()))
                            .toList(),
                    layout.rows());
        } else {
            idColumn = wanted.equals("none")
                    ? null
                    : WindColumns.requiredColumn(layout, wanted, "--weather-sensor-column");
        }
        fixedId = options.sensor() == null && idColumn == null ? ids.forFileNamed(source.stem()) : options.sensor();

        Stream.ofNullable(idColumn).forEach(used::add);
        rows = new TableRows(opener, layout, used, line -> false);
    }

    private static List<Column> without(List<Column> used, TableLayout layout) {
        return layout.columns().stream().filter(column -> !column.isAmong(used)).toList();
    }

    /** A table without a header is taken to have windsift's own columns, if its first time and its width fit them. */
    private static TableLayout inUsualOrderIfUnnamed(TableLayout layout, Consumer<String> remarks) {
        int issuedIndex = layout.time().columns().get(0).index();
        int fromIssued = layout.columns().size() - issuedIndex;
        if (!layout.header().isEmpty() || issuedIndex > 1 || fromIssued < 3 || fromIssued > 4) {
            return layout;
        }
        List<String> names = USUAL_ORDER.subList(1 - issuedIndex, 1 + fromIssued);
        remarks.accept("It has no header, so its columns are assumed to be " + String.join(", ", names) + ".");
        return layout.with(
                layout.columns().stream()
                        .map(column -> column.meaning(names.get(column.index())))
                        .toList(),
                layout.time());
    }

    Sections.End readInto(RunSorter sorter, Consumer<String> notes, LongConsumer progress) throws IOException {
        int table = sorter.startTable(source.stem(), timeColumns.namesModelStart());
        TableRows.Skipped skipped = rows.forEach(row -> readRow(row, table, sorter), options.strict(), progress);
        if (usedRows == 0 && (rowsOfOtherIds == 0 || skipped.count() > rowsOfOtherIds)) {
            throw skipped.noUsableRow();
        }
        notes.accept(source.label() + ": " + summary(skipped.count()));
        remarks.stream().distinct().forEach(remark -> notes.accept(source.label() + ": " + remark));
        skipped.examples().forEach(complaint -> notes.accept(source.label() + ": skipped " + complaint + "."));
        return new Sections.End(layout, times.order(), null, skipped.nextTable());
    }

    private void readRow(List<String> row, int table, RunSorter sorter) throws BrokenRow, IOException {
        String id = idOf(row);
        if (!ids.admit(id)) {
            rowsOfOtherIds++;
            return;
        }

        RunTimes.Times at = times.of(row, id);
        Map<Source, RunWind.Wind> values = new LinkedHashMap<>();
        for (var wind : winds.entrySet()) {
            values.put(sources.of(row, wind.getValue()), wind.getKey().in(row));
        }
        requireOneSite(row);
        for (var value : values.entrySet()) {
            sorter.add(
                    id,
                    value.getKey(),
                    new RunRow(
                            at.issuedMillis(),
                            at.validMillis(),
                            value.getValue().speed(),
                            value.getValue().direction(),
                            table));
        }
        usedRows++;
        rowsWithoutSpeed += values.values().stream().allMatch(value -> Double.isNaN(value.speed())) ? 1 : 0;
        rowsWithoutDirection += values.values().stream().allMatch(value -> Double.isNaN(value.direction())) ? 1 : 0;
    }

    private String idOf(List<String> row) {
        return fixedId != null ? fixedId : Cells.id(requireNonNull(idColumn).cellIn(row));
    }

    /** The user's id may replace the table's own only if the table has just one. */
    private void requireOneSite(List<String> row) {
        if (fixedId == null || idColumn == null) {
            return;
        }
        String id = idColumn.cellIn(row);
        if (replacedId != null && !replacedId.equals(id)) {
            throw new HistoryException("has runs for both " + replacedId + " and " + id
                    + ", and --weather-sensor is for a file of one site. Leave it out, and make the ids agree.");
        }
        replacedId = id;
    }

    private String summary(long brokenRows) {
        if (times.rowsInRepeatedHour() > 0) {
            remarks.add(times.rowsInRepeatedHour() + " rows have a time in the hour that the clocks repeat. A time of"
                    + " issue was taken as the later one; for a valid time, the order of the rows decided.");
        }
        winds.keySet().forEach(wind -> wind.remark().ifPresent(remarks::add));
        return String.format(
                Locale.ROOT,
                "%s; %s; sensor %s. %,d rows used (%,d without a speed%s), %,d skipped%s.",
                times.description(),
                winds.keySet().stream().map(RunWind::description).collect(Collectors.joining("; "))
                        + sources.description(),
                fixedId != null ? fixedId : "from " + idColumn,
                usedRows,
                rowsWithoutSpeed,
                winds.keySet().stream().anyMatch(RunWind::hasDirections)
                        ? String.format(Locale.ROOT, ", %,d without a direction", rowsWithoutDirection)
                        : "",
                brokenRows,
                rowsOfOtherIds == 0 ? "" : String.format(Locale.ROOT, ", %,d of ids without readings", rowsOfOtherIds));
    }
}
