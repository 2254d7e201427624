package windsift.history;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;
import windsift.history.ReadOptions.DateOrder;

/** Reads a source part by part. A part ends where a header comes that differs from its own, as after a logger was reprogrammed. */
final class Sections {
    /** Presents a layout that is no plain table as one. It returns the opener unchanged unless the sample is of its layout. */
    private interface Adapter {
        Lines.Opener adapt(Lines.Opener opener, List<Line> sample);
    }

    /** Each sees what those before it have made. */
    private static final List<Adapter> ADAPTERS =
            List.of(NestedRecordLines::adapt, RecordLines::adapt, EpwLines::adapt);

    /**
     * The lines from one header on.
     *
     * @param before how the part above it ended; null for the first
     */
    record Section(
            String label,
            String stem,
            Lines.Opener opener,
            @Nullable End before) {
        /** Finds its table. A part that states no zone or unit has those that the file has stated further up. */
        TableLayout layout(ReadOptions options, Predicate<Column> alsoSpeed) throws IOException {
            TableLayout own = new TableFinder(TableRows.sample(opener), options, alsoSpeed).find();
            if (before == null) {
                return own;
            }
            requireSameColumnsByNumber(before.layout(), own, options);
            return own.preamble().stream().anyMatch(HeaderWatch::statesZoneOrUnit)
                    ? own
                    : own.withPreamble(before.layout().preamble());
        }

        @Nullable
        DateOrder earlierOrder() {
            return before == null ? null : before.order();
        }
    }

    /**
     * How a part was read.
     *
     * @param nextLine where the next part starts; empty at the end of the source
     */
    record End(TableLayout layout, @Nullable DateOrder order, OptionalLong nextLine) {}

    interface Reader {
        End read(Section section) throws IOException;
    }

    private Sections() {}

    static void readAll(TableSource source, Consumer<String> notes, Reader reader) throws IOException {
        Lines.Opener table = asTable(source.opener());
        End end = reader.read(new Section(source.label(), source.stem(), table, null));
        while (end.nextLine().isPresent()) {
            long first = end.nextLine().getAsLong();
            try {
                end = reader.read(new Section(
                        source.label() + ", from line " + first, source.stem(), () -> from(first, table.open()), end));
            } catch (HistoryException e) {
                throw new HistoryException("from its new header on line " + first + ": " + e.getMessage());
            }
        }
        try (Lines lines = source.opener().open()) {
            lines.remark().ifPresent(remark -> notes.accept(source.label() + ": " + remark));
        }
    }

    private static Lines.Opener asTable(Lines.Opener source) throws IOException {
        Lines.Opener table = source;
        List<Line> sample = TableRows.sample(table);
        for (Adapter adapter : ADAPTERS) {
            Lines.Opener adapted = adapter.adapt(table, sample);
            if (!adapted.equals(table)) {
                table = adapted;
                sample = TableRows.sample(table);
            }
        }
        return table;
    }

    /** A flag that gives a column's number would otherwise pick another quantity below the new header. */
    private static void requireSameColumnsByNumber(TableLayout before, TableLayout after, ReadOptions options) {
        Stream.concat(
                        options.speedColumns().stream(),
                        Stream.of(
                                options.directionColumn(),
                                options.timeColumn(),
                                options.sensorColumn(),
                                options.gustColumn(),
                                options.powerColumn()))
                .filter(Objects::nonNull)
                .flatMap(names -> Arrays.stream(names.split(",")))
                .filter(name -> name.matches("\\d+"))
                .forEach(number -> {
                    if (!Column.find(before.columns(), number)
                            .map(Column::name)
                            .equals(Column.find(after.columns(), number).map(Column::name))) {
                        throw new HistoryException(
                                "column " + number + " is now another. Give the column's name in place of its number.");
                    }
                });
    }

    private static Lines from(long first, Lines all) {
        return new Lines() {
            @Override
            public @Nullable Line next() throws IOException {
                Line line = all.next();
                while (line != null && line.number() < first) {
                    line = all.next();
                }
                return line;
            }

            @Override
            public void close() throws IOException {
                all.close();
            }
        };
    }
}
