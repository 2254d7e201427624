package windsift.history;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;

/** Finds the table in a file's first lines, as the likeliest of the {@link TableCandidates}. */
final class TableFinder {
    private static final int MOST_PREAMBLE_LINES = 1500;
    /** What becomes of 202403010000 in a spreadsheet: 2.02403E+11, or 202,403,010,000. */
    private static final Pattern AS_QUANTITY =
            Pattern.compile("\\d[.,]\\d+E\\+\\d\\d|\\b\\d{1,3}([,. ])\\d{3}(\\1\\d{3}){1,3}\\b");

    private final List<Line> lines;
    private final ReadOptions options;
    private final TableCandidates candidates;

    /** @param alsoSpeed the columns that count as a speed besides those that do in a history */
    TableFinder(List<Line> lines, ReadOptions options, Predicate<Column> alsoSpeed) {
        this.lines = lines;
        this.options = options;
        candidates = new TableCandidates(lines, options, alsoSpeed);
    }

    TableLayout find() {
        TableLayout best = bestByHeader();
        if (best == null || isTooNarrow(best)) {
            best = belowLegend().orElse(best);
        }
        if (best == null
                && lines.size() == 1
                && Headings.namesTimeAndSpeed(lines.get(0).text())) {
            throw HistoryException.noWindData("has no rows below its header.");
        }
        if (best == null) {
            String reason = options.timeColumn() != null
                    ? "has no column '" + options.timeColumn() + "' with times under it."
                    : "has no rows with a time that can be read. If it should, name its columns with --time-column, as in Date,Hour or 1,2,3. A row needs a time of its own, and separators between its cells.";
            String start = lines.stream()
                    .limit(2)
                    .map(line -> Cells.shortened(line.text()))
                    .collect(Collectors.joining(" / "));
            boolean isReformatted =
                    AS_QUANTITY.matcher(lines.get(lines.size() - 1).text()).find();
            String cause = isReformatted
                    ? " A spreadsheet may have saved the times as quantities; if so, export them again as text."
                    : "";
            throw HistoryException.noWindData(reason + cause + " It starts: " + start);
        }
        return best;
    }

    /**
     * Tries no header, and then each line as the header, with each dialect. The best {@link #score} wins, the earliest if there is a tie. The
     * search ends on reaching the data of a layout that has a speed column.
     */
    private @Nullable TableLayout bestByHeader() {
        TableLayout best = null;
        int firstDataIndex = 0;
        for (int index = -1; index < Math.min(lines.size() - 1, MOST_PREAMBLE_LINES); index++) {
            if (best != null
                    && candidates.hasSpeedColumn(best.columns(), best.header())
                    && !isTooNarrow(best)
                    && index >= firstDataIndex) {
                break;
            }
            for (Dialect dialect : Dialect.values()) {
                TableLayout candidate =
                        index < 0 ? candidates.withoutHeaderAt(0, dialect) : candidates.withHeaderAt(index, dialect);
                if (candidate != null && (best == null || score(candidate) > score(best))) {
                    best = candidate;
                    long linesAbove = lines.stream()
                            .takeWhile(line -> line.number() < candidate.firstRow())
                            .count();
                    firstDataIndex = (int) (linesAbove
                            + candidate.rows().stream()
                                    .takeWhile(Predicate.not(candidate.time()::reads))
                                    .count());
                }
            }
        }
        return best;
    }

    /** Rows that have text above them, but no header. */
    private Optional<TableLayout> belowLegend() {
        return IntStream.range(1, Math.min(lines.size(), MOST_PREAMBLE_LINES))
                .boxed()
                .flatMap(index -> Arrays.stream(Dialect.values())
                        .flatMap(dialect -> Stream.ofNullable(candidates.withoutHeaderAt(index, dialect))))
                .filter(layout -> !isTooNarrow(layout))
                .findFirst()
                // A real header that lacks a name is no legend, and its rows are better reported as broken.
                .filter(layout -> !layout.header().isEmpty() || !endsInHeadings(layout));
    }

    private static boolean endsInHeadings(TableLayout layout) {
        List<String> last =
                Headings.namesIn(layout.preamble().get(layout.preamble().size() - 1), layout.dialect());
        return last.size() > 1 && !Headings.isMostlyData(last);
    }

    /**
     * How likely this is to be the real table. Each test outweighs all those after it. A speed column is not enough, because a title may
     * mention the wind too; but a title has fewer cells than the rows, and names no time column.
     */
    private double score(TableLayout layout) {
        boolean timeNamed = layout.time().columns().stream().anyMatch(TimeColumns::isNamed);
        boolean asWide = 2
                        * layout.rows().stream()
                                .filter(row -> row.size() == layout.columns().size())
                                .count()
                >= layout.rows().size();
        return (isTooNarrow(layout) ? 0 : 4)
                + (candidates.hasSpeedColumn(layout.columns(), layout.header()) ? 2 : 0)
                + (asWide ? 0.5 : 0)
                + (timeNamed ? 0.25 : 0)
                + (layout.dialect().isSpaced() ? 0 : 0.125);
    }

    private static boolean isTooNarrow(TableLayout layout) {
        return TableCandidates.isMost(
                layout.rows(), row -> Headings.usedWidth(row) > layout.columns().size());
    }
}
