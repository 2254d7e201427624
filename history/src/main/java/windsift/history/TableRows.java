package windsift.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import windsift.history.Lines.Line;

/** Goes through the rows of a table, and skips and counts those that are broken. */
final class TableRows {
    private static final int SAMPLE_LINES = 2000;
    private static final int SAMPLE_CHARS = 4 << 20;
    private static final int MOST_BLANK_LINES = 1 << 21;
    private static final int MOST_LINES_OF_TEXT = 1600;
    private static final int BROKEN_ROWS_SHOWN = 5;
    private static final int LINES_PER_PROGRESS_REPORT = 4096;
    private static final Pattern BLANK = Pattern.compile("[\\s,;|\"]*+");

    /** A comment, or the mark with which some formats end their data. */
    private static final Pattern NO_ROW = Pattern.compile("(?is)#.*|\\W{0,9}(end( of)?[ _]?(data|file)?|eod|eof)\\W*+");

    interface RowHandler {
        void handle(List<String> row) throws BrokenRow, IOException;
    }

    /** How many rows were broken, the line and the fault of the first few, and the line of another table that ended this one. */
    record Skipped(long count, List<String> examples, OptionalLong nextTable) {
        HistoryException noUsableRow() {
            return new HistoryException("has no row that can be used"
                    + examples.stream().findFirst().map(first -> "; " + first).orElse("")
                    + ". If that is the wrong column, choose with --speed-column or --time-column.");
        }
    }

    private final Lines.Opener opener;
    private final TableLayout layout;
    private final int fewestCells;
    private final Predicate<String> takesAsLabel;

    /** A row must have a cell for each of the used columns. A line of text that is taken as a label is no row. */
    TableRows(Lines.Opener opener, TableLayout layout, List<Column> usedColumns, Predicate<String> takesAsLabel) {
        this.takesAsLabel = takesAsLabel;
        this.opener = opener;
        this.layout = layout;
        int needed = 1 + usedColumns.stream().mapToInt(Column::index).max().orElseThrow();
        // A row that stops at the last cell that is needed, short of the full width, was probably cut off inside that
        // cell. It counts as broken, unless many rows stop there.
        long endingThere =
                layout.rows().stream().filter(row -> row.size() == needed).count();
        boolean ragged = endingThere > Math.max(1, layout.rows().size() / 20);
        fewestCells = Math.min(layout.columns().size(), ragged ? needed : needed + 1);
    }

    /** The first lines that are not blank, in which to look for the table. */
    static List<Line> sample(Lines.Opener opener) throws IOException {
        List<Line> sample = new ArrayList<>();
        try (Lines lines = opener.open()) {
            long chars = 0;
            for (Line line = lines.next();
                    line != null && sample.size() < SAMPLE_LINES && chars < SAMPLE_CHARS;
                    line = lines.next()) {
                if (!BLANK.matcher(line.text()).matches()) {
                    sample.add(line);
                    chars += line.text().length();
                } else if (line.number() > MOST_BLANK_LINES) {
                    break;
                }
            }
        }
        if (sample.isEmpty()) {
            throw HistoryException.noWindData("is empty.");
        }
        return sample;
    }

    /** Hands over each row's cells, up to the end or to another table's header. If {@code strict}, a broken row is an error. */
    Skipped forEach(RowHandler handler, boolean strict, LongConsumer progress) throws IOException {
        var pass = new Pass(handler, strict);
        try (Lines lines = opener.open()) {
            for (Line line = lines.next(); line != null && pass.nextTable.isEmpty(); line = lines.next()) {
                if (line.number() % LINES_PER_PROGRESS_REPORT == 0) {
                    progress.accept(line.number());
                }
                if (line.number() >= layout.firstRow()
                        && !BLANK.matcher(line.text()).matches()) {
                    pass.take(line);
                }
            }
        }
        pass.finish();
        return new Skipped(pass.brokenRows, pass.complaints, pass.nextTable);
    }

    /** One reading of the rows. Lines of text are held until a line of data shows whether they were a header. */
    private final class Pass {
        final List<String> complaints = new ArrayList<>();
        long brokenRows;
        OptionalLong nextTable = OptionalLong.empty();

        private final RowHandler handler;
        private final boolean strict;
        private final HeaderWatch watch = new HeaderWatch(layout);
        private final List<Line> text = new ArrayList<>();

        Pass(RowHandler handler, boolean strict) {
            this.handler = handler;
            this.strict = strict;
        }

        void take(Line line) throws IOException {
            List<String> row =
                    layout.dialect().split(line.text(), layout.columns().size());
            if (watch.isText(row) && text.size() < MOST_LINES_OF_TEXT) {
                text.add(line);
                return;
            }
            settleText(line);
            if (nextTable.isEmpty() && !watch.isRepeat(line)) {
                handle(line, row);
            }
        }

        /** Another table's rows may have looked like text to the end. */
        void finish() throws IOException {
            if (!text.isEmpty() && nextTable.isEmpty()) {
                settleText(text.get(text.size() - 1));
            }
        }

        private void settleText(Line following) throws IOException {
            // A table cannot end before its first row, or the same lines would be read for ever.
            if (!text.isEmpty()
                    && text.get(0).number() > layout.firstRow()
                    && watch.startsAnotherTable(text, following)) {
                nextTable = OptionalLong.of(text.get(0).number());
                return;
            }
            for (Line line : text) {
                if (!line.text().equals(layout.header()) && !takesAsLabel.test(line.text()) && !watch.isRepeat(line)) {
                    handle(
                            line,
                            layout.dialect().split(line.text(), layout.columns().size()));
                }
            }
            text.clear();
        }

        private void handle(Line line, List<String> row) throws IOException {
            try {
                handler.handle(requireWhole(row));
            } catch (BrokenRow e) {
                String complaint = "line " + line.number() + ": " + e.getMessage();
                if (NO_ROW.matcher(line.text()).matches()) {
                    return;
                }
                if (strict) {
                    throw new HistoryException(complaint + ". Mend it, or leave out --strict to skip it.");
                }
                if (brokenRows++ < BROKEN_ROWS_SHOWN) {
                    complaints.add(complaint);
                }
            }
        }
    }

    private List<String> requireWhole(List<String> row) throws BrokenRow {
        int width = layout.columns().size();
        if (row.size() < fewestCells || Headings.usedWidth(row) > width) {
            throw new BrokenRow(
                    "it has " + row.size() + (row.size() == 1 ? " cell" : " cells") + " and the header " + width);
        }
        return row;
    }
}
