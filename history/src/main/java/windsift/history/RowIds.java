package windsift.history;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells which sensor a row of a history is of: by its cells, the block that it is in, or the file's name. Several parts are joined with colons. */
final class RowIds {
    private final ReadOptions options;
    private final String stem;
    private final List<Column> columns;
    private final @Nullable StationBlocks blocks;
    private final @Nullable Column height;

    /** The speeds or powers are in the given columns. */
    RowIds(Sections.Section source, TableLayout layout, List<Column> values, ReadOptions options) throws IOException {
        this.options = options;
        stem = source.stem();
        var choice = new SensorChoice(layout, source.opener());
        columns = choice.columns(values, options);
        boolean isOpen = options.sensorColumn() == null;
        height = isOpen ? choice.heightBeside(columns) : null;
        blocks = source.before() != null
                ? source.before().blocks()
                : isOpen && columns.isEmpty() ? StationBlocks.in(layout, source.opener()) : null;
        layout.preamble().forEach(this::takesAsLabel);
    }

    String of(List<String> row) {
        String id = blocks == null ? options.sensor() : after(options.sensor(), blocks.station());
        for (Column column : columns) {
            id = after(id, Cells.id(column.cellIn(row)));
        }
        id = requireNonNullElse(id, stem);
        return height == null ? id : after(id, height.cellIn(row));
    }

    /** With several columns of ids, {@code --only} may name a value in one of them. */
    boolean isWanted(String id, List<String> row) {
        return options.only().isEmpty()
                || options.only().contains(id)
                || (columns.size() > 1
                        && columns.stream().anyMatch(column -> options.only().contains(column.cellIn(row))));
    }

    /** Takes note of a line of text among the rows, and returns whether it names the station of those below. */
    boolean takesAsLabel(String line) {
        return blocks != null && blocks.takes(line);
    }

    @Nullable
    StationBlocks blocks() {
        return blocks;
    }

    List<Column> columns() {
        return Stream.concat(columns.stream(), Stream.ofNullable(height)).toList();
    }

    /** Where the ids come from, in words for the user. */
    String description() {
        if (blocks != null) {
            return "sensor from the line above each block";
        }
        return columns().isEmpty() ? "sensor " + of(List.of()) : "sensor from " + Column.namesOf(columns());
    }

    private static String after(@Nullable String start, String part) {
        return start == null ? part : start + ":" + part;
    }
}
