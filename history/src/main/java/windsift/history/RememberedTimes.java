package windsift.history;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads one of a table's times, and remembers the results, since weather runs repeat each time in many rows. */
final class RememberedTimes {
    /** Over three years of hours, in about 4 MB. */
    private static final int MOST_REMEMBERED = 30_000;

    private final List<Column> columns;
    private final List<Column> keyColumns;
    private final TimeResolver resolver;
    private final Map<String, long[]> byText = new HashMap<>();

    RememberedTimes(TimeColumns time, TimeResolver resolver) {
        columns = time.columns();
        keyColumns =
                Stream.concat(columns.stream(), resolver.zoneColumn().stream()).toList();
        this.resolver = resolver;
    }

    /** As {@link TimeResolver#occurrencesOf(List)}. The array must not be changed. */
    long[] occurrencesOf(List<String> row) throws BrokenRow {
        String text = keyColumns.get(0).cellIn(row);
        for (int i = 1; i < keyColumns.size(); i++) {
            text = text + '\n' + keyColumns.get(i).cellIn(row);
        }
        long[] occurrences = byText.get(text);
        if (occurrences == null) {
            occurrences = resolver.occurrencesOf(row);
            if (byText.size() == MOST_REMEMBERED) {
                byText.clear();
            }
            byText.put(text, occurrences);
        }
        return occurrences;
    }

    /** The columns, the date order and the zone, in words for the user to check. */
    String description() {
        return Column.namesOf(columns) + ", " + resolver.description();
    }
}
