package windsift.history;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.ReadOptions.DateOrder;

/** Works out each row's time of issue and valid time, by the rules for zones and dates that a history has. */
final class RunTimes {
    record Times(long issuedMillis, long validMillis) {}

    /** A local time in the hour that the clocks repeat, in one run. */
    private record RepeatedTime(String id, long issuedMillis, long earlierMillis) {}

    private static final Pattern UTC_HEADING = Pattern.compile("(?i).*(utc|gmt).*");

    private final RunTimeColumns columns;
    private final @Nullable DateOrder order;
    private final @Nullable RememberedTimes issued;
    private final @Nullable RememberedTimes valid;
    private final Map<RepeatedTime, Long> firstChoices = new HashMap<>();
    private @Nullable Times previous;
    private long rowsInRepeatedHour;

    RunTimes(RunTimeColumns columns, TableLayout layout, Sections.Section source, WeatherOptions options)
            throws IOException {
        this.columns = columns;
        Lines.Opener opener = source.opener();
        // A file may have one time of issue that fits both orders, and valid times that settle it.
        List<TimeColumns> ordered = columns.times().stream()
                .filter(time -> layout.rows().stream().anyMatch(time::dependsOnOrder))
                .toList();
        DateOrder earlier = source.earlierOrder();
        order = options.dateOrder() != null
                ? options.dateOrder()
                : ordered.isEmpty() ? earlier : DateOrders.of(layout, opener, ordered, earlier);
        issued = resolver(columns.issued(), layout, opener, options, order);
        valid = resolver(columns.valid(), layout, opener, options, order);
    }

    private @Nullable RememberedTimes resolver(
            @Nullable TimeColumns time,
            TableLayout layout,
            Lines.Opener opener,
            WeatherOptions options,
            @Nullable DateOrder order)
            throws IOException {
        if (time == null) {
            return null;
        }
        // Beside init_utc and valid_local, the user's zone is meant for the second alone.
        boolean aloneInUtc = saysUtc(time) && !columns.times().stream().allMatch(RunTimes::saysUtc);
        var resolver = new TimeResolver(
                layout.with(
                        Stream.concat(
                                        time.columns().stream(),
                                        layout.columns().stream().filter(ZoneColumn::mayBe))
                                .toList(),
                        time),
                opener,
                options.asReadOptions(aloneInUtc ? null : options.zone(), order),
                null);
        return new RememberedTimes(time, resolver);
    }

    private static boolean saysUtc(TimeColumns time) {
        return time.columns().stream()
                .anyMatch(column ->
                        UTC_HEADING.matcher(column.name() + column.details()).matches());
    }

    Times of(List<String> row, String id) throws BrokenRow {
        LeadColumn lead = columns.lead();
        if (lead != null) {
            long[] occurrences = requireNonNull(issued != null ? issued : valid).occurrencesOf(row);
            if (occurrences.length > 1) {
                throw new BrokenRow("its time is in the hour that the clocks repeat, and does not say which is meant");
            }
            long millis = occurrences[0];
            return issued != null
                    ? new Times(millis, millis + lead.millisIn(row))
                    : new Times(millis - lead.millisIn(row), millis);
        }
        long[] issues = requireNonNull(issued).occurrencesOf(row);
        long[] valids = requireNonNull(valid).occurrencesOf(row);
        rowsInRepeatedHour += issues.length > 1 || valids.length > 1 ? 1 : 0;
        // Of two times of issue, the later cannot make a forecast look ahead.
        long issuedMillis = issues[issues.length - 1];
        previous = new Times(
                issuedMillis, valids.length == 1 ? valids[0] : choose(id, issuedMillis, valids[0], valids[1]));
        return previous;
    }

    /** A run's first row for a repeated time is the earlier, unless its rows go backwards. Its second is the other. */
    private long choose(String id, long issuedMillis, long earlier, long later) {
        boolean backwards =
                previous != null && previous.issuedMillis() == issuedMillis && previous.validMillis() > later;
        long first = backwards ? later : earlier;
        Long taken = firstChoices.putIfAbsent(new RepeatedTime(id, issuedMillis, earlier), first);
        if (taken == null) {
            return first;
        }
        return taken == earlier ? later : earlier;
    }

    /** Null if the table does not tell it. */
    @Nullable
    DateOrder order() {
        return order;
    }

    long rowsInRepeatedHour() {
        return rowsInRepeatedHour;
    }

    /** Where the times come from, in words for the user to check. */
    String description() {
        return Stream.of(
                        issued == null ? "" : "issued from " + issued.description(),
                        valid == null ? "" : "valid from " + valid.description(),
                        columns.lead() == null ? "" : "lead time from " + columns.lead())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("; "));
    }
}
