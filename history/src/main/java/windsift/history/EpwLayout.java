package windsift.history;

import java.util.List;
import java.util.Locale;
import windsift.history.Lines.Line;

/** Presents an EnergyPlus weather file, which has no headings, as a table that states its zone. */
final class EpwLayout {
    // Places in the first line, and in a row.
    private static final int ZONE = 8;
    private static final int HOUR = 3;
    private static final int MINUTE = 4;
    private static final int DIRECTION = 20;
    private static final int SPEED = 21;

    private EpwLayout() {}

    /** Wraps the opener if the sample is of such a file, and otherwise returns it unchanged. */
    static Lines.Opener adapt(Lines.Opener opener, List<Line> sample) {
        boolean isEpw = sample.get(0).text().matches("(?i)\"?LOCATION\"?[,;\\t].*")
                && sample.stream().anyMatch(line -> line.text().matches("(?i)\"?DATA PERIODS\"?[,;\\t].*"));
        Dialect dialect = Dialect.widestFor(sample.get(0).text());
        return isEpw ? () -> new MappedLines(opener.open(), text -> translated(text, dialect)) : opener;
    }

    private static String translated(String text, Dialect dialect) {
        List<String> cells = dialect.split(text, Integer.MAX_VALUE);
        if (cells.get(0).equalsIgnoreCase("LOCATION")) {
            return "Time zone: " + (cells.size() > ZONE ? cells.get(ZONE) : "not given");
        }
        if (cells.get(0).equalsIgnoreCase("DATA PERIODS")) {
            return "year\tmonth\tday\ttime\twind direction\twind speed (m/s)";
        }
        if (!cells.get(0).matches("\\d+")) {
            return "";
        }
        if (cells.size() <= SPEED || !(cells.get(HOUR) + ":" + cells.get(MINUTE)).matches("\\d\\d?:\\d\\d?")) {
            return cells.get(0);
        }
        // Hours count from 1, and a row is stamped with its end. Hourly files write that minute as 60, or as 0.
        int minute = Integer.parseInt(cells.get(MINUTE)) % 60;
        String time = String.format(
                Locale.ROOT, "%02d:%02d", Integer.parseInt(cells.get(HOUR)) - (minute == 0 ? 0 : 1), minute);
        return String.join(
                "\t", cells.get(0), cells.get(1), cells.get(2), time, cells.get(DIRECTION), cells.get(SPEED));
    }
}
