package windsift.history;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A table that fits in memory, such as a power curve or a list of farms. It may be in any container, encoding and dialect that a history may, and have
 * text above its header.
 */
record SmallTable(Dialect dialect, List<Column> columns, List<Row> rows) {
    private static final int MOST_LINES = 1_000_000;
    private static final int MOST_LINES_ABOVE = 1500;

    /** A row that is neither empty nor a comment, and the number of its line. */
    record Row(long line, List<String> cells) {
        HistoryException fault(String complaint) {
            return new HistoryException("line " + line + ": " + complaint);
        }
    }

    /**
     * Finds the first table in a file that has a fitting header, and makes something of it. An error is given the file's name.
     *
     * @param wanted the headings, as the user should write them if there is no such header
     */
    static <T> T read(Path file, String wanted, Predicate<List<Column>> isHeader, Function<SmallTable, T> meaning) {
        List<T> found = new ArrayList<>();
        try {
            TableFiles.forEachTable(
                    file,
                    null,
                    source -> {
                        if (found.isEmpty()) {
                            try (Lines lines = source.opener().open()) {
                                found.add(meaning.apply(in(lines, wanted, isHeader)));
                            }
                        }
                    },
                    note -> {});
        } catch (IOException e) {
            throw new HistoryException(file + ": cannot be read.");
        }
        return found.get(0);
    }

    private static SmallTable in(Lines lines, String wanted, Predicate<List<Column>> isHeader) throws IOException {
        for (var line = lines.next(); line != null && line.number() < MOST_LINES_ABOVE; line = lines.next()) {
            for (Dialect dialect : Dialect.values()) {
                List<Column> columns = Headings.plain(Headings.namesIn(line.text(), dialect));
                // Cut at its spaces, a title may seem to have the headings.
                boolean isSentence = dialect == Dialect.SPACES && line.text().matches(".*[,;:].*");
                if (columns.size() > 1 && !isSentence && isHeader.test(columns)) {
                    return new SmallTable(dialect, columns, rows(lines, dialect, columns.size()));
                }
            }
        }
        throw HistoryException.noWindData("has no header with " + wanted + ".");
    }

    private static List<Row> rows(Lines lines, Dialect dialect, int width) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (var line = lines.next(); line != null; line = lines.next()) {
            if (line.number() > MOST_LINES) {
                throw new HistoryException("is over the limit of " + MOST_LINES + " lines.");
            }
            List<String> cells = dialect.split(line.text(), width);
            if (Headings.usedWidth(cells) > (line.text().startsWith("#") ? 1 : 0)) {
                rows.add(new Row(line.number(), cells));
            }
        }
        return rows;
    }
}
