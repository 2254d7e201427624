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
import windsift.history.ReadOptions.DateOrder;

/** Reads a source part by part. A part ends where a header comes that differs from its own, as after a logger was reprogrammed. */
final class Sections {
    private static final int MOST_EARLIER_PREAMBLES = 16;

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
                return own.withStatedElsewhere(List.of(footerOf(own)));
            }
            requireSameColumnsByNumber(before.layout(), own, options);
            return own.withStatedElsewhere(before.layout()
                    .statements()
                    .filter(block -> block.stream().anyMatch(HeaderWatch::statesZoneOrUnit))
                    .distinct()
                    .limit(MOST_EARLIER_PREAMBLES)
                    .toList());
        }

        /** The lines below the file's last row. */
        private List<String> footerOf(TableLayout layout) throws IOException {
            try (Lines lines = opener.open()) {
                List<String> tail = lines.tail();
                for (int row = tail.size() - 1; row >= 0; row--) {
                    if (layout.time()
                            .reads(layout.dialect()
                                    .split(tail.get(row), layout.columns().size()))) {
                        return List.copyOf(tail.subList(row + 1, tail.size()));
                    }
                }
                return List.of();
            }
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
    record End(
            TableLayout layout,
            @Nullable DateOrder order,
            @Nullable StationBlocks blocks,
            OptionalLong nextLine) {}

    interface Reader {
        End read(Section section) throws IOException;
    }

    private Sections() {}

    static void readAll(TableSource source, Consumer<String> notes, Reader reader) throws IOException {
        Lines.Opener table = Adapters.asTable(source.opener());
        End end = reader.read(new Section(source.label(), source.stem(), table, null));
        if (end.nextLine().isPresent()) {
            try (var rest = new LineSpool()) {
                rest.copy(table, end.nextLine().getAsLong());
                while (end.nextLine().isPresent()) {
                    end = readAfter(end, source, rest, reader);
                }
            }
        }
        try (Lines lines = source.opener().open()) {
            lines.remark().ifPresent(remark -> notes.accept(source.label() + ": " + remark));
        }
    }

    private static End readAfter(End before, TableSource source, LineSpool rest, Reader reader) throws IOException {
        long first = before.nextLine().getAsLong();
        try {
            return reader.read(new Section(
                    source.label() + ", from line " + first, source.stem(), () -> rest.from(first), before));
        } catch (HistoryException e) {
            throw new HistoryException("from its new header on line " + first + ": " + e.getMessage());
        }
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
}
