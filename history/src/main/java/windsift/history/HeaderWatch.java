package windsift.history;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import windsift.history.Lines.Line;
import windsift.step.Unit;

/** Judges the lines of text that come between a table's rows: a repeat of its header, a new header, or only noise. */
final class HeaderWatch {

    private final TableLayout layout;
    private final Set<String> ownLines;

    HeaderWatch(TableLayout layout) {
        this.layout = layout;
        ownLines = Set.copyOf(layout.head());
    }

    static boolean statesZoneOrUnit(String line) {
        return !ZoneStatements.valuesIn(Stream.of(List.of(line))).isEmpty()
                || Unit.mentionedIn(line).isPresent();
    }

    /** Whether a row has no time. Nearly every time starts with a digit, so most rows need not be parsed for this. */
    boolean isText(List<String> row) {
        String cell = layout.time().columns().get(0).cellIn(row);
        return (cell.isEmpty() || !Character.isDigit(cell.charAt(0)))
                && !layout.time().reads(row);
    }

    /** Whether a line also stands above the table, as where files were joined. */
    boolean isRepeat(Line line) {
        return ownLines.contains(line.text());
    }

    /** Whether some lines of text start a table that is to be read in another way, given a line that follows them. */
    boolean startsAnotherTable(List<Line> text, Line following) {
        for (int i = 0; i < text.size(); i++) {
            if (text.get(i).text().equals(layout.header())) {
                return text.stream().anyMatch(line -> !isRepeat(line) && statesZoneOrUnit(line.text()));
            }
            if (!isRepeat(text.get(i)) && isHeaderOf(text.get(i).text(), following.text())) {
                return true;
            }
        }
        return false;
    }

    private boolean isHeaderOf(String line, String data) {
        return Stream.of(layout.dialect(), Dialect.TAB, Dialect.SEMICOLON, Dialect.COMMA)
                .distinct()
                .anyMatch(dialect -> {
                    List<String> names = Headings.namesIn(line, dialect);
                    List<String> row = dialect.split(data, names.size());
                    if (names.size() < 2
                            || Headings.hasData(names)
                            || !Headings.hasData(row)
                            || Headings.usedWidth(row) > names.size()) {
                        return false;
                    }
                    List<Column> columns = Headings.plain(names);
                    long shared = layout.columns().stream()
                            .filter(column -> !column.name().isEmpty() && names.contains(column.name()))
                            .count();
                    boolean hasTime = columns.stream().anyMatch(TimeColumns::isNamed)
                            || layout.time().columns().stream().anyMatch(column -> names.contains(column.name()));
                    boolean hasSpeed = columns.stream().anyMatch(Column::isSpeed);
                    boolean isAsWide = row.size() == names.size();
                    return hasTime
                            ? shared > 1 || (isAsWide && (hasSpeed || !line.startsWith("#")))
                            : isAsWide && (shared > 1 || hasSpeed) && !line.startsWith("#");
                });
    }
}
