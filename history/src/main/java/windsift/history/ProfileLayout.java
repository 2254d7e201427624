package windsift.history;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import windsift.history.Lines.Line;

/** Presents a profiler's blocks as one table. Each block is a time on a line of its own, the headings, and a row for each height. */
final class ProfileLayout implements UnaryOperator<String> {
    private static final Pattern TIME = Pattern.compile(
            "[#\\s]*(?<time>\\d[\\d./-]{7,9}[ T]\\d\\d?:\\d\\d(?::\\d\\d)?(?:Z|[+-]\\d\\d:?\\d\\d)?)(?: +\\d\\d:\\d\\d:\\d\\d)?[\\s,;]*");

    private final String header;
    private final Dialect dialect;
    private String time = "";
    private boolean isInTable;

    private ProfileLayout(String header) {
        this.header = header;
        dialect = Dialect.widestFor(header);
    }

    /** Wraps the opener if the sample has such a block, and otherwise returns it unchanged. */
    static Lines.Opener adapt(Lines.Opener opener, List<Line> sample) {
        for (int i = 0; i + 2 < sample.size(); i++) {
            String header = sample.get(i + 1).text();
            if (TIME.matcher(sample.get(i).text()).matches() && headsProfile(header)) {
                return () -> new MappedLines(opener.open(), new ProfileLayout(header));
            }
        }
        return opener;
    }

    private static boolean headsProfile(String line) {
        List<Column> columns = Headings.plain(Headings.namesIn(line, Dialect.widestFor(line)));
        return columns.stream().anyMatch(column -> column.isSpeed() || column.mayBeSpeed())
                && columns.stream().anyMatch(SensorChoice::isHeight)
                && columns.stream().noneMatch(TimeColumns::isNamed);
    }

    @Override
    public String apply(String text) {
        Matcher stamp = TIME.matcher(text);
        if (stamp.matches()) {
            time = stamp.group("time");
            return "";
        }
        if (text.equals(header)) {
            isInTable = true;
            return Dialect.joined(Stream.concat(Stream.of("time"), Headings.namesIn(text, dialect).stream()));
        }
        return !isInTable || text.isBlank()
                ? text
                : Dialect.joined(Stream.concat(Stream.of(time), dialect.split(text, Integer.MAX_VALUE).stream()));
    }
}
