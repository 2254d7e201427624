package windsift.history;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;

/** Follows the station's name through a file that has a block of rows for each, below a line such as "Station: North". */
final class StationBlocks {
    private static final Pattern LABEL = Pattern.compile(
            "(?iu)[#\"\\s]*(?<label>(?:station|site|location|turbine|mast|standort|estaci[oó]n|estação|станция)(?:[ _]?(?:id|name|no|nr|number|code))?)[.\"\\s]*[:=,;\\t][\"\\s,;]*(?<name>[^\",;\\t]*[^\",;\\s]).*");

    private final String label;
    private String station;

    private StationBlocks(String label, String station) {
        this.label = label;
        this.station = station;
    }

    /** Null unless the preamble names a station, and a line further down names another in the same way. */
    static @Nullable StationBlocks in(TableLayout layout, Lines.Opener opener) throws IOException {
        Map<String, String> first = new HashMap<>();
        layout.preamble().stream()
                .map(LABEL::matcher)
                .filter(Matcher::matches)
                .forEach(line -> first.put(line.group("label"), line.group("name")));
        if (first.isEmpty()) {
            return null;
        }
        try (Lines lines = opener.open()) {
            for (Line line = lines.next(); line != null; line = lines.next()) {
                Matcher other = LABEL.matcher(line.text());
                if (line.number() > layout.firstRow()
                        && other.matches()
                        && !layout.head().contains(line.text())) {
                    String name = first.get(other.group("label"));
                    if (name != null && !name.equals(other.group("name"))) {
                        return new StationBlocks(other.group("label"), name);
                    }
                }
            }
        }
        return null;
    }

    String station() {
        return station;
    }

    /** Takes note of a line of text, and returns whether it starts a block. */
    boolean takes(String line) {
        Matcher named = LABEL.matcher(line);
        boolean isLabel = named.matches() && named.group("label").equals(label);
        station = isLabel ? named.group("name") : station;
        return isLabel;
    }
}
