package windsift.history;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
    private final RunWind wind;
    private final @Nullable Column idColumn;
    private final @Nullable HeightRows heights;
    private final TableRows rows;

    /** The id of every row, or null if each gives its own. */
    private final @Nullable String fixedId;

    private @Nullable String replacedId;
    private long usedRows;
    private long rowsOfOtherIds;
    private long rowsWithoutSpeed;
    private long rowsWithoutDirection;

    /** Works out how to read the table, or throws a {@link HistoryException} that says why it cannot. */
    RunTableReader(Sections.Section source, RunIds ids, WeatherOptions options) throws IOException {
        this.source = source;
        this.ids = ids;
        this.options = options;
        Lines.Opener opener = source.opener();
        layout = inUsualOrderIfUnnamed(source.layout(options.asReadOptions(), WindLevel::isSuggestedBy), remarks::add);
        timeColumns = RunTimeColumns.chooseIn(layout, options, remarks::add);
        List<Column> used = new ArrayList<>(timeColumns.columns());
        wind = new RunWind(without(used, layout), layout, options, remarks::add);
        used.addAll(wind.columns());
        times = new RunTimes(timeColumns, layout, source, options);
        String wanted = options.sensorColumn();
        if (wanted == null) {
            idColumn = ids.columnAmong(without(used, layout), layout.rows());
        } else {
            idColumn = wanted.equals("none")
                    ? null
                    : WindColumns.requiredColumn(layout, wanted, "--weather-sensor-column");
        }
        fixedId = options.sensor() == null && idColumn == null ? ids.forFileNamed(source.stem()) : options.sensor();
        heights = HeightRows.among(without(used, layout), options);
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

    boolean namesModelStart() {
        return usedRows > 0 && timeColumns.namesModelStart();
    }

    Sections.End readInto(SpillingSorter<RunRow> sorter, Consumer<String> notes, LongConsumer progress)
            throws IOException {
        if (heights != null) {
            surveyHeights(heights, progress);
        }
        TableRows.Skipped skipped = rows.forEach(row -> readRow(row, sorter), options.strict(), progress);
        if (usedRows == 0 && (rowsOfOtherIds == 0 || skipped.count() > rowsOfOtherIds)) {
            throw skipped.noUsableRow();
        }
        notes.accept(source.label() + ": " + summary(skipped.count()));
        remarks.forEach(remark -> notes.accept(source.label() + ": " + remark));
        skipped.examples().forEach(complaint -> notes.accept(source.label() + ": skipped " + complaint + "."));
        return new Sections.End(layout, times.order(), null, skipped.nextTable());
    }

    private void surveyHeights(HeightRows survey, LongConsumer progress) throws IOException {
        TableRows.RowHandler handler = row -> {
            String id = idOf(row);
            if (ids.admit(id)) {
                survey.survey(id, row);
            }
        };
        rows.forEach(handler, false, progress);
    }

    private void readRow(List<String> row, SpillingSorter<RunRow> sorter) throws BrokenRow, IOException {
        String id = idOf(row);
        if (!ids.admit(id)) {
            rowsOfOtherIds++;
            return;
        }
        if (heights != null && !heights.keeps(id, row)) {
            return;
        }
        RunTimes.Times at = times.of(row, id);
        RunWind.Wind value = wind.in(row);
        requireOneSite(row);
        sorter.add(id, new RunRow(at.issuedMillis(), at.validMillis(), value.speed(), value.direction()));
        usedRows++;
        rowsWithoutSpeed += Double.isNaN(value.speed()) ? 1 : 0;
        rowsWithoutDirection += Double.isNaN(value.direction()) ? 1 : 0;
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
        wind.remark().ifPresent(remarks::add);
        if (heights != null) {
            heights.remark().ifPresent(remarks::add);
        }
        return String.format(
                Locale.ROOT,
                "%s; %s; sensor %s. %,d rows used (%,d without a speed%s), %,d skipped%s.",
                times.description(),
                wind.description(),
                fixedId != null ? fixedId : "from " + idColumn,
                usedRows,
                rowsWithoutSpeed,
                wind.hasDirections()
                        ? String.format(Locale.ROOT, ", %,d without a direction", rowsWithoutDirection)
                        : "",
                brokenRows,
                rowsOfOtherIds == 0 ? "" : String.format(Locale.ROOT, ", %,d of ids without readings", rowsOfOtherIds));
    }
}
