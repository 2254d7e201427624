package windsift.history;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a table that have no use yet. Times and lead times are taken from them one by one. */
final class FreeColumns {
    private static final int TRIED_ROWS = 40;
    private static final Pattern FORECAST = Pattern.compile("^(forecast|fcst|fc|prediction) ?");
    private static final Pattern HOUR_HEADING = Pattern.compile(".*(time|hour|\\bhr|\\bhh|zeit|stunde)( utc)?");
    private static final Pattern HOUR_OF_DAY = Pattern.compile("(?i)t?([01]?\\d|2[0-4])(:?[0-5]\\d){0,2} ?(z|utc|h)?");

    private final TableLayout layout;
    private final List<List<String>> rows;
    private final List<Column> free;

    FreeColumns(TableLayout layout) {
        this.layout = layout;
        rows = layout.rows().stream().limit(TRIED_ROWS).toList();
        free = new ArrayList<>(layout.columns());
    }

    /** Matches a heading with one of these words. The group "part" is what it says besides, such as date or hour. */
    static Pattern namedAs(String words) {
        return Pattern.compile("((forecast|fcst|fc|model|nwp|time|date|datetime|timestamp)( of)? ?)*(" + words + ")"
                + "( ?(at|on|for|from))? ?"
                + "(?<part>date|time|date ?time|time ?stamp|year|month|day|hour|hr|minute|zeit|datum)?"
                + "( ?(utc|gmt|z|local|lst|ces?t|mes?z|ts|dt|epoch|unix|iso|s|\\d+))*");
    }

    /** Takes the time in the columns that a flag names, if it was given. */
    @Nullable
    TimeColumns takeChosen(@Nullable String names, String flag) {
        if (names == null) {
            return null;
        }
        List<Column> named = TableLayout.columnsNamed(layout.columns(), names);
        List<Column> parts = named.size() == 2
                ? asDateAndTime(named.get(0), named.get(1))
                : named.stream()
                        .map(column -> column.meaning(column.words().replaceFirst(".* ", "")))
                        .toList();
        TimeColumns time = named.size() > 2
                ? TimeFinder.madeOf(parts, rows).stream()
                        .filter(it -> inMostRows(it::reads))
                        .findFirst()
                        .orElse(null)
                : timeIn(parts, false);
        boolean allFound =
                Column.find(layout.columns(), names).isPresent() || named.size() == names.split(",", -1).length;
        if (time == null || !allFound || time.columns().size() < named.size()) {
            throw new HistoryException("has no column '" + names + "' with times under it for " + flag + ". It has "
                    + Column.namesOf(layout.columns()) + ".");
        }
        return taken(time);
    }

    /** Takes the time whose headings match. One that gives only the hour, as cycle does, goes with a plain date. */
    @Nullable
    TimeColumns takeNamed(Pattern name) {
        List<Column> parts = partsNamed(name);
        List<Column> hours = parts.stream().filter(this::holdsHoursOfDay).toList();
        TimeColumns time = timeIn(parts, true);
        if (time == null && !hours.isEmpty()) {
            Stream<Column> dates =
                    withPlainHeadings().stream().filter(column -> column.words().matches("date|datum|year|month|day"));
            time = timeIn(Stream.concat(hours.stream(), dates).toList(), true);
            if (time != null && !time.givesOnlyDates(rows) && time.columns().size() == 1) {
                return null;
            }
        }
        if (time == null) {
            return null;
        }
        if (!hours.isEmpty() && time.givesOnlyDates(rows)) {
            throw new HistoryException("the hours in " + hours.get(0) + " cannot be read. Write them as 06 or 06:00.");
        }
        free.removeIf(column -> column.isAmong(parts));
        return taken(time);
    }

    /** The columns whose headings match and that each give a date by themselves. They stay free. */
    List<Column> timesNamed(Pattern name) {
        return partsNamed(name).stream()
                .filter(column -> timeIn(List.of(column), true) != null)
                .map(column -> layout.columns().get(column.index()))
                .toList();
    }

    /** Puts aside the columns whose headings match, so that they are not taken for another time. */
    void discard(Pattern name) {
        List<Column> times = timesNamed(name);
        free.removeIf(column -> column.isAmong(times));
    }

    /** Takes a time whose heading, such as timestamp, does not say which it is. */
    @Nullable
    TimeColumns takePlain() {
        TimeColumns time = timeIn(withPlainHeadings(), true);
        return time == null ? null : taken(time);
    }

    /** Takes any time, first by a plain heading and then by its content. */
    @Nullable
    TimeColumns takeAny() {
        TimeColumns time = takePlain();
        if (time == null && free.size() > 1) {
            time = timeIn(withPlainHeadings(), false);
        }
        return time == null ? null : taken(time);
    }

    LeadColumn takeLead(String name) {
        Column column = WindColumns.requiredColumn(layout, name, "--weather-lead-column");
        free.remove(column);
        return new LeadColumn(column, layout.rows());
    }

    @Nullable
    LeadColumn takeLead(Predicate<Column> isNamed) {
        for (Column column : free.stream().filter(isNamed).toList()) {
            var lead = new LeadColumn(column, layout.rows());
            if (inMostRows(row -> lead.tryMillisIn(row).isPresent())) {
                free.remove(column);
                return lead;
            }
        }
        return null;
    }

    /**
     * Joins a plain date with the hours in the next column. Hours that stand elsewhere may belong to either of a row's
     * times, so the user must say.
     */
    @Nullable
    TimeColumns withItsHour(@Nullable TimeColumns time, String flag) {
        if (time == null || time.columns().size() > 1) {
            return time;
        }
        Column date = time.columns().get(0);
        boolean plainDates = time.givesOnlyDates(layout.rows())
                && layout.rows().stream().noneMatch(row -> date.cellIn(row).contains(":"));
        List<Column> hours = free.stream()
                .filter(column -> HOUR_HEADING.matcher(column.words()).matches() && !LeadColumn.isNamed(column))
                .filter(this::holdsHoursOfDay)
                .toList();
        if (!plainDates || hours.isEmpty()) {
            return time;
        }
        for (Column hour : hours) {
            TimeColumns joined = timeIn(asDateAndTime(date, hour), true);
            if (hour.index() == date.index() + 1
                    && joined != null
                    && joined.columns().size() == 2) {
                return taken(joined);
            }
        }
        throw new HistoryException(date + " has no time of day, and " + hours.get(0) + " may give it. Name both with "
                + flag + ", with a comma between, or the date alone for midnight.");
    }

    private List<Column> withPlainHeadings() {
        return free.stream()
                .map(column -> column.meaning(FORECAST.matcher(column.words()).replaceFirst("")))
                .toList();
    }

    private static List<Column> asDateAndTime(Column date, Column timeOfDay) {
        return List.of(date.meaning("date"), timeOfDay.meaning("time"));
    }

    /** The columns whose headings match, each to be read as the part of a time that it names. */
    private List<Column> partsNamed(Pattern name) {
        List<Column> parts = new ArrayList<>();
        for (Column column : free) {
            Matcher heading = name.matcher(column.words());
            if (heading.matches()) {
                parts.add(column.meaning(requireNonNullElse(heading.group("part"), "time")));
            }
        }
        return parts;
    }

    private boolean holdsHoursOfDay(Column column) {
        return inMostRows(row -> HOUR_OF_DAY.matcher(column.cellIn(row)).matches());
    }

    private @Nullable TimeColumns timeIn(List<Column> columns, boolean byNameOnly) {
        return TimeFinder.candidates(columns, byNameOnly, rows).stream()
                .filter(time -> inMostRows(time::reads))
                .findFirst()
                .orElse(null);
    }

    private TimeColumns taken(TimeColumns time) {
        free.removeIf(column -> column.isAmong(time.columns()));
        return time;
    }

    private boolean inMostRows(Predicate<List<String>> test) {
        return 2 * rows.stream().filter(test).count() >= rows.size();
    }
}
