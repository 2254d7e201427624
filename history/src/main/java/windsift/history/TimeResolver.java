package windsift.history;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.ReadOptions.DateOrder;

/** Turns a table's timestamps into instants, with what the table or the user says about their order, year and zone. */
final class TimeResolver {
    private static final int MOST_ZONES = 1000;

    private final TimeColumns time;
    private final @Nullable DateOrder knownOrder;
    private final DateOrder order;
    private final StatedZone stated;
    private final boolean zoneIsGiven;
    private final @Nullable Integer firstYear;
    private final String description;
    private final boolean newestFirst;
    private final Instant firstTime;
    private final Map<String, RepeatedHour> repeatedHours = new HashMap<>();
    private final Map<String, MissingYear> years = new HashMap<>();
    private final Map<String, ZoneId> zonesByCell = new HashMap<>();
    private long rowsInRepeatedHour;

    /** @param earlierOrder that of the rows above this table in its file */
    TimeResolver(TableLayout layout, Lines.Opener opener, ReadOptions options, @Nullable DateOrder earlierOrder)
            throws IOException {
        time = layout.time();
        knownOrder = options.dateOrder() != null
                ? options.dateOrder()
                : DateOrders.of(layout, opener, List.of(time), earlierOrder);
        order = requireNonNullElse(knownOrder, DateOrder.DMY);
        List<ParsedTime> sample = layout.rows().stream()
                .flatMap(row -> Stream.ofNullable(time.readOrNull(row, order)))
                .toList();
        firstYear = options.hints().year();
        if (firstYear == null) {
            MissingYear.refuseIfNeeded(sample);
        }
        newestFirst = IntStream.range(1, sample.size())
                        .map(i -> Integer.signum(sample.get(i)
                                .local()
                                .compareTo(sample.get(i - 1).local())))
                        .sum()
                < 0;
        firstTime = sample.isEmpty() ? Instant.EPOCH : sample.get(0).local().toInstant(ZoneOffset.UTC);
        zoneIsGiven = options.zone() != null;
        stated = StatedZone.of(layout, options.zone(), order);
        boolean orderMatters = layout.rows().stream().anyMatch(time::dependsOnOrder);
        description = (orderMatters ? order.name().toLowerCase(Locale.ROOT) + ", " : "") + stated.description();
    }

    /** The date order and zone that were chosen, in words for the user to check. */
    String description() {
        return description;
    }

    /** Null if the table does not tell it. */
    @Nullable
    DateOrder order() {
        return knownOrder;
    }

    /** The zone in which the table's days begin. */
    ZoneId calendarZone() {
        return stated.standardTime() ? stated.zone().getRules().getStandardOffset(firstTime) : stated.zone();
    }

    /** The column of zones, if there is one. */
    Optional<Column> zoneColumn() {
        return Optional.ofNullable(stated.column()).map(ZoneColumn::column);
    }

    /** How many rows fell in an hour that the clocks ran through twice. */
    long rowsInRepeatedHour() {
        return rowsInRepeatedHour;
    }

    /** The instants that a row's time can mean, in order: two in the hour that the clocks repeat, and otherwise one. */
    long[] occurrencesOf(List<String> row) throws BrokenRow {
        ParsedTime stamp = stampOf(row, "");
        return occurrencesOf(stamp, zoneOf(row, stamp));
    }

    long millisOf(List<String> row, String sensor) throws BrokenRow {
        ParsedTime stamp = stampOf(row, sensor);
        ZoneId zone = zoneOf(row, stamp);
        long[] occurrences = occurrencesOf(stamp, zone);
        if (hasFixedOffset(stamp, zone)) {
            return occurrences[0];
        }
        RepeatedHour hour = repeatedHours.computeIfAbsent(sensor, absent -> new RepeatedHour(newestFirst));
        if (occurrences.length == 1) {
            hour.pass(stamp.local());
            return occurrences[0];
        }
        rowsInRepeatedHour++;
        return hour.choose(stamp.local(), occurrences[0], occurrences[1]);
    }

    private ParsedTime stampOf(List<String> row, String sensor) throws BrokenRow {
        ParsedTime stamp = time.read(row, order);
        if (stamp.lack() == ParsedTime.Lack.ZONE && !zoneIsGiven) {
            throw new BrokenRow("its time ends in letters that name no one zone; give --zone");
        }
        if (!MissingYear.isNeededBy(stamp)) {
            return stamp;
        }
        if (firstYear == null) {
            throw new BrokenRow("its date has no year");
        }
        int year = firstYear;
        return years.computeIfAbsent(sensor, absent -> new MissingYear(year)).complete(stamp);
    }

    private ZoneId zoneOf(List<String> row, ParsedTime stamp) throws BrokenRow {
        ZoneColumn zones = stated.column();
        if (zones == null || stamp.offset() != null) {
            return stated.zone();
        }
        String cell = zones.column().cellIn(row);
        ZoneId zone = zonesByCell.get(cell);
        if (zone == null) {
            zone = zones.zoneOfCell()
                    .apply(cell)
                    .orElseThrow(() ->
                            new BrokenRow("its zone '" + Cells.shortened(cell) + "' is not understood; give --zone"));
            if (zonesByCell.size() < MOST_ZONES) {
                zonesByCell.put(cell, zone);
            }
        }
        return zone;
    }

    private boolean hasFixedOffset(ParsedTime stamp, ZoneId zone) {
        return stamp.offset() != null || stated.standardTime() || zone instanceof ZoneOffset;
    }

    private long[] occurrencesOf(ParsedTime stamp, ZoneId zone) throws BrokenRow {
        LocalDateTime local = stamp.local();
        if (hasFixedOffset(stamp, zone)) {
            ZoneOffset own = stamp.offset();
            ZoneOffset offset = own != null ? own : zone.getRules().getStandardOffset(local.toInstant(ZoneOffset.UTC));
            return new long[] {local.toInstant(offset).toEpochMilli()};
        }
        long[] occurrences = zone.getRules().getValidOffsets(local).stream()
                .mapToLong(offset -> local.toInstant(offset).toEpochMilli())
                .sorted()
                .toArray();
        if (occurrences.length == 0) {
            throw new BrokenRow(local + " did not exist in " + zone
                    + "; if the logger ignores daylight saving, give --zone as an offset");
        }
        return occurrences;
    }
}
