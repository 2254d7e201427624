package windsift.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.ReadOptions.DateOrder;

/**
 * The zone of a table's times, and where it is stated.
 *
 * @param description the words that tell the user which it is and where it came from
 * @param standardTime whether the times ignore the zone's daylight saving
 * @param column the column that gives each row's own zone, if there is one
 */
record StatedZone(
        ZoneId zone,
        String description,
        boolean standardTime,
        @Nullable ZoneColumn column) {
    private static final String REMEDY = " Add --zone, such as Europe/Berlin or -05:00.";
    private static final Pattern STANDARD = Pattern.compile("(?<![a-z])lst(?![a-z])|local standard|normaltid");
    private static final Pattern METAR = Pattern.compile("\\b\\d\\d(?<hour>\\d\\d)(?<minute>\\d\\d)Z\\b");
    private static final int MOST_HOURS_BEHIND_UTC = 11;

    /**
     * Finds the zone, or throws a {@link HistoryException} that asks for it.
     *
     * @param given the user's choice
     */
    static StatedZone of(TableLayout layout, @Nullable ZoneId given, DateOrder order) {
        List<ParsedTime> sample = layout.rows().stream()
                .flatMap(row -> Stream.ofNullable(layout.time().readOrNull(row, order)))
                .toList();
        if (sample.stream().allMatch(stamp -> stamp.offset() != null)) {
            ZoneId first = sample.isEmpty()
                    ? ZoneOffset.UTC
                    : requireNonNull(sample.get(0).offset());
            return new StatedZone(requireNonNullElse(given, first), "zone as the stamps give it", false, null);
        }
        ZoneHeading heading = ZoneHeading.of(layout.time());
        List<String> statements = ZoneStatements.valuesIn(layout.statements());
        Optional<KnownFormat> format = KnownFormat.of(layout.columns());
        boolean standard = format.map(KnownFormat::localStandardTime).orElse(false)
                || STANDARD.matcher(heading.words()).find()
                || statements.stream().anyMatch(STANDARD.asPredicate());
        if (given != null) {
            return from(given, standard ? "--zone, in standard time" : "--zone", standard);
        }
        Optional<StatedZone> stated = heading.zone()
                .map(zone -> from(zone, "its heading", standard))
                .or(() -> ZoneColumn.in(layout).map(column -> from(column, layout)))
                .or(() -> statements.stream()
                        .flatMap(value -> ZoneStatements.zoneOf(value).stream())
                        .findFirst()
                        .map(zone -> from(zone, "the preamble", standard)))
                .or(() -> standard
                        ? metarOffset(layout, order).map(zone -> from(zone, "its METAR reports", true))
                        : Optional.empty());
        if (stated.isPresent()) {
            return stated.get();
        }
        if (standard || heading.isLocal()) {
            throw new HistoryException("its times are local, and it does not say where." + REMEDY);
        }
        if (2
                        * sample.stream()
                                .filter(stamp -> stamp.lack() == ParsedTime.Lack.ZONE)
                                .count()
                > sample.size()) {
            throw new HistoryException("its times end in letters that name no one zone." + REMEDY);
        }
        statements.stream().findFirst().ifPresent(value -> {
            throw notUnderstood(value);
        });
        return from(ZoneOffset.UTC, format.isPresent() ? "the format" : "assumed; --zone sets another", false);
    }

    private static StatedZone from(ZoneId zone, String source, boolean standardTime) {
        return new StatedZone(
                zone, (zone.equals(ZoneOffset.UTC) ? "UTC" : zone) + " (" + source + ")", standardTime, null);
    }

    private static HistoryException notUnderstood(String value) {
        return new HistoryException(
                "its time zone '" + Cells.shortened(value) + "' is not understood, or may mean several." + REMEDY);
    }

    private static StatedZone from(ZoneColumn zones, TableLayout layout) {
        String cell = zones.firstCellIn(layout).orElse("");
        ZoneId first = zones.zoneOfCell().apply(cell).orElseThrow(() -> notUnderstood(cell));
        return new StatedZone(first, "zone from " + zones.column(), false, zones);
    }

    /** Works out the offset from a row with a METAR report, which gives the row's local time again in UTC. */
    private static Optional<ZoneId> metarOffset(TableLayout layout, DateOrder order) {
        for (List<String> row : layout.rows()) {
            Matcher report = METAR.matcher(String.join(" ", row));
            ParsedTime stamp = layout.time().readOrNull(row, order);
            if (stamp != null
                    && report.find()
                    && stamp.local().getMinute() == Integer.parseInt(report.group("minute"))) {
                int hoursAhead = stamp.local().getHour() - Integer.parseInt(report.group("hour"));
                return Optional.of(ZoneOffset.ofHours(
                        Math.floorMod(hoursAhead + MOST_HOURS_BEHIND_UTC, 24) - MOST_HOURS_BEHIND_UTC));
            }
        }
        return Optional.empty();
    }
}
