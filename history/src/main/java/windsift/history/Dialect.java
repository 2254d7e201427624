package windsift.history;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How a line is cut into cells. A quoted cell ends with its line at the latest, so that one stray quote breaks one row
 * and not the rest of the file.
 */
enum Dialect {
    TAB('\t'),
    SEMICOLON(';'),
    COMMA(','),
    BAR('|'),
    /** Two spaces or more, for aligned columns whose names have spaces. */
    WIDE_GAPS(' '),
    SPACES(' ');

    private static final Pattern GAP = Pattern.compile("\\s{2,}|\\t");
    private static final Pattern WORD = Pattern.compile("\"(?<quoted>[^\"]*)\"|(?<bare>\\S+)");
    private static final Pattern REST_OF_TIME =
            Pattern.compile("(?i)\\d\\d?:\\d\\d\\S*|[ap]m?|utc|gmt|z|[+-]\\d\\d:\\d\\d");

    private final char separator;

    Dialect(char separator) {
        this.separator = separator;
    }

    boolean isSpaced() {
        return separator == ' ';
    }

    /** The separator that cuts a line into the most cells; spaces if none cuts it. */
    static Dialect widestFor(String line) {
        return Stream.of(TAB, SEMICOLON, COMMA, BAR)
                .filter(dialect -> dialect.splitAtSeparator(line).size() > 1)
                .max(Comparator.comparingInt(
                        dialect -> dialect.splitAtSeparator(line).size()))
                .orElse(SPACES);
    }

    /** Joins cells into a line that {@link #TAB} splits again. A line break in a cell becomes a space. */
    static String joined(Stream<String> cells) {
        return cells.map(Dialect::quotedIfNeeded)
                .map(cell -> cell.replace('\n', ' ').replace('\r', ' '))
                .collect(Collectors.joining("\t"));
    }

    private static String quotedIfNeeded(String cell) {
        return cell.indexOf('"') < 0 && cell.indexOf('\t') < 0 ? cell : '"' + cell.replace("\"", "\"\"") + '"';
    }

    /**
     * Splits a line into cells without their surrounding spaces. {@link #SPACES} also cuts a date from its time, so it
     * joins those again while there are more cells than expected.
     */
    List<String> split(String line, int expectedCells) {
        if (this == WIDE_GAPS) {
            return List.of(GAP.split(line.strip(), -1));
        }
        return this == SPACES ? splitAtSpaces(line, expectedCells) : splitAtSeparator(line);
    }

    private static List<String> splitAtSpaces(String line, int expectedCells) {
        List<String> cells = new ArrayList<>();
        for (Matcher word = WORD.matcher(line); word.find(); ) {
            String quoted = word.group("quoted");
            cells.add(quoted != null ? quoted : word.group("bare"));
        }
        for (int i = 1; i < cells.size() && cells.size() > expectedCells; i++) {
            if (REST_OF_TIME.matcher(cells.get(i)).matches()) {
                cells.set(i - 1, cells.get(i - 1) + " " + cells.remove(i--));
            }
        }
        return cells;
    }

    private List<String> splitAtSeparator(String line) {
        List<String> cells = new ArrayList<>();
        for (int from = 0; from <= line.length(); ) {
            while (from < line.length() && line.charAt(from) == ' ') {
                from++;
            }
            int close = line.startsWith("\"", from) ? closingQuote(line, from) : -1;
            int end = line.indexOf(separator, Math.max(from, close));
            end = end < 0 ? line.length() : end;
            String cell = close < 0
                    ? line.substring(from, end)
                    : line.substring(from + 1, close).replace("\"\"", "\"") + line.substring(close + 1, end);
            cells.add(cell.strip());
            from = end + 1;
        }
        return cells;
    }

    private static int closingQuote(String line, int open) {
        int at = line.indexOf('"', open + 1);
        while (at >= 0 && line.startsWith("\"\"", at)) {
            at = line.indexOf('"', at + 2);
        }
        return at;
    }
}
