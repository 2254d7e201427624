package windsift.history;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import windsift.history.Lines.Line;

/** Presents NREL's TMY2, whose cells have fixed places and no separators, as a table that states its zone. */
final class Tmy2Layout {
    private static final Pattern STATION = Pattern.compile(" ?\\d{5} .{22} [A-Z]{2} +(?<zone>-?\\d+) [NS] .*");
    private static final Pattern ROW = Pattern.compile(
            " ?(?<year>\\d\\d)(?<month>\\d\\d)(?<day>\\d\\d)(?<hour>\\d\\d).{81}(?<direction>\\d{3})..(?<speed>\\d{3}).*");

    private Tmy2Layout() {}

    /** Wraps the opener if the sample is of such a file, and otherwise returns it unchanged. */
    static Lines.Opener adapt(Lines.Opener opener, List<Line> sample) {
        boolean isTmy2 = sample.size() > 1
                && STATION.matcher(sample.get(0).text()).matches()
                && ROW.matcher(sample.get(1).text()).matches();
        return isTmy2 ? () -> new MappedLines(opener.open(), Tmy2Layout::translated) : opener;
    }

    private static String translated(String text) {
        Matcher station = STATION.matcher(text);
        if (station.matches()) {
            return String.format(
                    Locale.ROOT,
                    "time (UTC%+d),wind direction,wind speed (0.1 m/s)",
                    Integer.parseInt(station.group("zone")));
        }
        // All its years are between 1961 and 1990.
        return ROW.matcher(text).replaceFirst("19${year}-${month}-${day} ${hour}:00,${direction},${speed}");
    }
}
