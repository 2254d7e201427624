package windsift.history;

import static java.util.Objects.requireNonNullElse;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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
        @Nullable Column column) {
    private static final String REMEDY = " Add --zone, such as Europe/Berlin or -05:00.";
    private static final String ZONE =
            "(?:time[ _]?zone|time sync|time offset|(?:utc|gmt)[ _]offset|offset (?:from|to) (?:utc|gmt)|zeitzone|tijdzone|tidszone?|aikavyöhyke|fuseau horaire|zona horaria|fuso (?:horário|orario)|часовой пояс|时区|\\btz\\b)";
    private static final String VALUE =
            "(?: offset| used| name| of \\w+)?(?: ?[(\\[](?:hours?|hrs?|h)[)\\]])?(?: is)?(?:[=: \"]*[,;\\t]|[=: \"])[=: \"(]*(?<value>.*)";

    /** How a preamble states a zone. The first of these that it has counts, since a file may give its site's zone beside that of its data. */
    private static final List<Pattern> STATEMENTS = Stream.of(
                    "data[ _]" + ZONE + VALUE,
                    "(?<!site[ _]|local[ _]|station[ _])" + ZONE + VALUE,
                    "\\b(?:times?|time ?stamps?|dates?|hours?|zeit(?:en|angaben|stempel)?|tijd|heures?)\\b[^.;]{0,60}?\\b(?:in|are|en)\\b[ :]+(?<value>(?:utc|gmt|lst|local (?:\\w+ )?time|ortszeit|mes?z|ces?t|[ecmp][sd]t|jst|bst|ist)\\b.*)",
                    // TMY3's first line: number, name, state, offset, latitude, longitude and height.
                    "^\\d{1,7}[,;\\t].+[,;\\t]\"?[a-z]{2}\"?[,;\\t](?<value>-?\\d\\d?(?:[.,]\\d+)?)(?:[,;\\t]-?[\\d.,]+){3}(?:[,;\\t].*)?$",
                    ZONE + VALUE)
            .map(Pattern::compile)
            .toList();

    private static final Pattern OFFSET_SECONDS = Pattern.compile("utc_offset_seconds\\W*?[ :,=](-?\\d{1,5})\\b");
    private static final Pattern COLUMN = Pattern.compile(ZONE + "( cd| code| name)?");
    private static final Pattern IN_HEADING =
            Pattern.compile("utc|gmt|[a-z]+/[a-z_]{4,}|(?<![a-z])(?:[emp][sd]t|[hjk]st|aest|nzst)(?![a-z])");
    private static final Pattern LOCAL =
            Pattern.compile("local|lokal|ortszeit|(?<![a-z])(?:l[sd]?t|mes?z|[cew]es?t|c[sd]t|[bia]st)(?![a-z])");
    private static final Pattern STANDARD = Pattern.compile("(?<![a-z])lst(?![a-z])|local standard|normaltid");
    private static final Pattern METAR = Pattern.compile("\\b\\d\\d(?<hour>\\d\\d)(?<minute>\\d\\d)Z\\b");
    private static final int MOST_HOURS_BEHIND_UTC = 11;

    static boolean isColumn(Column column) {
        return COLUMN.matcher(column.words()).matches()
                || COLUMN.matcher(column.name().toLowerCase(Locale.ROOT)).matches();
    }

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
            return new StatedZone(requireNonNullElse(given, ZoneOffset.UTC), "zone as the stamps give it", false, null);
        }
        String heading = Glossary.inEnglish(layout.time().columns().stream()
                .map(column -> column.name() + " " + column.details())
                .collect(Collectors.joining(" "))
                .toLowerCase(Locale.ROOT));
        List<String> statements = layout.statements().stream()
                .map(line -> line.toLowerCase(Locale.ROOT))
                .toList();
        Optional<KnownFormat> format = KnownFormat.of(layout.columns());
        boolean standard = format.map(KnownFormat::localStandardTime).orElse(false)
                || STANDARD.matcher(heading).find()
                || valuesIn(statements).stream().anyMatch(STANDARD.asPredicate());
        if (given != null) {
            return from(given, standard ? "--zone, in standard time" : "--zone", standard);
        }
        Optional<StatedZone> stated = inHeading(heading)
                .map(zone -> from(zone, "its heading", standard))
                .or(() -> inColumn(layout))
                .or(() -> inPreamble(statements).map(zone -> from(zone, "the preamble", standard)))
                .or(() -> standard
                        ? metarOffset(layout, order).map(zone -> from(zone, "its METAR reports", true))
                        : Optional.empty());
        if (stated.isPresent()) {
            return stated.get();
        }
        if (standard || LOCAL.matcher(heading).find()) {
            throw new HistoryException("its times are local, and it does not say where." + REMEDY);
        }
        if (2
                        * sample.stream()
                                .filter(stamp -> stamp.lack() == ParsedTime.Lack.ZONE)
                                .count()
                > sample.size()) {
            throw new HistoryException("its times end in letters that name no one zone." + REMEDY);
        }
        valuesIn(statements).stream().findFirst().ifPresent(value -> {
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

    private static Optional<ZoneId> inHeading(String heading) {
        return IN_HEADING
                .matcher(heading)
                .results()
                .flatMap(
                        found -> ZoneNames.atStartOf(
                                heading.substring(found.start()).replaceFirst("^(utc|gmt)(?! ?[+-] ?\\d).*", "$1"))
                                .stream())
                .findFirst();
    }

    private static Optional<StatedZone> inColumn(TableLayout layout) {
        for (Column column :
                layout.columns().stream().filter(StatedZone::isColumn).toList()) {
            Optional<String> cell = layout.rows().stream()
                    .filter(layout.time()::reads)
                    .map(column::cellIn)
                    .filter(text -> !Cells.isMissing(text))
                    .findFirst();
            if (cell.isPresent()) {
                ZoneId zone = ZoneNames.ofRow(cell.get().toLowerCase(Locale.ROOT))
                        .orElseThrow(() -> notUnderstood(cell.get()));
                return Optional.of(new StatedZone(zone, "zone from " + column, false, column));
            }
        }
        return Optional.empty();
    }

    private static Optional<ZoneId> inPreamble(List<String> statements) {
        // Open-Meteo shifts all rows by this one offset, whatever the clocks of the zone that it also names do.
        Matcher seconds = OFFSET_SECONDS.matcher(String.join("\n", statements));
        if (seconds.find() && Math.abs(Integer.parseInt(seconds.group(1))) <= ZoneOffset.MAX.getTotalSeconds()) {
            return Optional.of(ZoneOffset.ofTotalSeconds(Integer.parseInt(seconds.group(1))));
        }
        return valuesIn(statements).stream()
                .flatMap(value -> ZoneNames.atStartOf(value).or(() -> offsetInBrackets(value)).stream())
                .findFirst();
    }

    /** As in "India Standard Time (UTC+05:30)". */
    private static Optional<ZoneId> offsetInBrackets(String value) {
        return value.matches("[^,;\\t(]*\\((utc|gmt).*")
                ? ZoneNames.atStartOf(value.substring(value.indexOf('(') + 1))
                : Optional.empty();
    }

    /** What follows each label of the first kind that the preamble has. */
    private static List<String> valuesIn(List<String> statements) {
        return STATEMENTS.stream()
                .map(pattern -> statements.stream()
                        .map(pattern::matcher)
                        .filter(Matcher::find)
                        .map(match -> match.group("value").strip())
                        .filter(value -> value.matches("[\\p{L}\\d+-].*"))
                        .toList())
                .filter(values -> !values.isEmpty())
                .findFirst()
                .orElse(List.of());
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
