package windsift.history;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.ReadOptions.DateOrder;

/** The column or columns that give a row's time, and how to read them. */
final class TimeColumns {
    private static final Pattern DIGITS = Pattern.compile("-?\\d+([.,]\\d+)?");
    private static final Pattern COMPACT_DATE = Pattern.compile(
            "(1[89]|20)\\d\\d(0[1-9]|1[0-2])(([0-2]\\d|3[01])(([01]\\d|2[0-4])([0-5]\\d){0,2})?)?(\\.0)?");
    private static final Pattern ZERO_DECIMALS = Pattern.compile("[.,]0+$");
    private static final Pattern MIDNIGHT = Pattern.compile("[ T]0?0:00(:00)?$");
    /** A start and an end, as in 00:00-01:00 or 1.3.2024 00:00 - 1.3.2024 00:15. */
    private static final Pattern PERIOD =
            Pattern.compile("(?<start>.*?\\d:\\d\\d\\S*?)(?<dash> ?[-\u2013] ?| to |/)(?<end>[\\d./ T-]*\\d:\\d\\d.*)");

    private static final int MINUTES_A_DAY = 1440;
    static final int DATE_DIGITS = 8;

    private final Map<TimeRole, Column> columns;
    private final List<Column> leftToRight;
    /** Whether plain numbers count from an epoch, as 1709251200 does, and are not dates such as 20240301. */
    private final boolean numbersAreCounts;

    private final boolean givesPeriods;
    private final ClockColumn clock;

    TimeColumns(Map<TimeRole, Column> columns, List<List<String>> rows) {
        this.columns = columns;
        leftToRight = columns.values().stream()
                .sorted(Comparator.comparingInt(Column::index))
                .toList();
        List<String> dates =
                cells(TimeRole.STAMP, rows).filter(DIGITS.asMatchPredicate()).toList();
        numbersAreCounts =
                2 * dates.stream().filter(COMPACT_DATE.asMatchPredicate()).count() < dates.size();
        clock = new ClockColumn(cells(TimeRole.TIME_OF_DAY, rows).toList());
        givesPeriods = arePeriods(Stream.concat(cells(TimeRole.STAMP, rows), cells(TimeRole.TIME_OF_DAY, rows)));
    }

    /** 09:00-05:00 is a time and its offset, unless the second number moves on as the first does. */
    private static boolean arePeriods(Stream<String> cells) {
        List<Matcher> periods =
                cells.map(PERIOD::matcher).filter(Matcher::matches).toList();
        long ends =
                periods.stream().map(period -> period.group("end")).distinct().count();
        long clocks = periods.stream()
                .map(period -> period.group("start").replaceFirst(".*[ T]", ""))
                .distinct()
                .count();
        return ends > Math.max(2, clocks / 2)
                || periods.stream().anyMatch(period -> !period.group("dash").matches(" ?-"));
    }

    /** Whether a column's heading says that it gives a date or a time. */
    static boolean isNamed(Column column) {
        return Stream.of(TimeRole.STAMP, TimeRole.DATE, TimeRole.TIME_OF_DAY, TimeRole.YEAR, TimeRole.DAY_OF_YEAR)
                .anyMatch(role -> role.isNamedBy(column));
    }

    /**
     * Whether a cell is a date without a time of day. A time of 00:00 counts as none, since a spreadsheet may add that
     * to a date and keep the real time in another column.
     */
    static boolean isBareDate(String cell) {
        if (!cell.matches("(\\d{8}|[^:]*\\D[^:]*)([ T]0?0:00(:00)?)?")) {
            return false;
        }
        String digits = withoutMidnight(cell).replaceAll("\\D", "");
        return digits.length() <= DATE_DIGITS;
    }

    private static String withoutMidnight(String date) {
        return date.endsWith(":00") ? MIDNIGHT.matcher(date).replaceFirst("") : date;
    }

    List<Column> columns() {
        return leftToRight;
    }

    /** Whether most of these rows give a day and no time of day. */
    boolean givesOnlyDates(List<List<String>> rows) {
        Column stamp = columns.get(TimeRole.STAMP);
        return !columns.containsKey(TimeRole.TIME_OF_DAY)
                && !columns.containsKey(TimeRole.HOUR)
                && !columns.containsKey(TimeRole.MINUTE_OF_DAY)
                && (stamp == null || stamp.mostly(rows, TimeColumns::isBareDate));
    }

    /** The text of a row's date, for messages and for telling the order of day and month. */
    String dateText(List<String> row) {
        return startIn(TimeRole.STAMP, row);
    }

    /** Whether the row's time can be read in at least one order of day, month and year. */
    boolean reads(List<String> row) {
        return Arrays.stream(DateOrder.values()).anyMatch(order -> readOrNull(row, order) != null);
    }

    @Nullable
    ParsedTime readOrNull(List<String> row, DateOrder order) {
        try {
            return read(row, order);
        } catch (BrokenRow e) {
            return null;
        }
    }

    boolean lacksYear(List<String> row) {
        return Stream.of(DateOrder.DMY, DateOrder.MDY)
                .map(order -> readOrNull(row, order))
                .anyMatch(time -> time != null && time.lack() == ParsedTime.Lack.YEAR);
    }

    /** Whether the row's date is another with the day first than with the month first. */
    boolean dependsOnOrder(List<String> row) {
        return !Objects.equals(readOrNull(row, DateOrder.DMY), readOrNull(row, DateOrder.MDY));
    }

    ParsedTime read(List<String> row, DateOrder order) throws BrokenRow {
        String date = columns.containsKey(TimeRole.STAMP) ? dateText(row) : dateOfParts(row);
        if (date.indexOf(':') < 0 && DIGITS.matcher(date).matches()) {
            if (numbersAreCounts
                    && (date.length() != DATE_DIGITS || !date.chars().allMatch(Character::isDigit))) {
                return ParsedTime.ofNumber(date);
            }
            date = date.replaceFirst("\\.0$", "").replaceFirst("^(\\d{4})(\\d\\d)$", "$1-$2");
            date = numbersAreCounts ? date.replaceFirst("(..)(..)", "$1/$2/") : date;
        }
        String timeOfDay = timeOfDay(row);
        if (!timeOfDay.isEmpty()) {
            date = withoutMidnight(date) + " " + timeOfDay;
        }
        if (columns.containsKey(TimeRole.HALF)) {
            date += " " + cell(TimeRole.HALF, row);
        }
        ParsedTime time = ParsedTime.parse(date, order);
        if (columns.containsKey(TimeRole.YEAR)) {
            return time.lack() == ParsedTime.Lack.YEAR ? new MissingYear(yearIn(row)).complete(time) : time;
        }
        if (columns.containsKey(TimeRole.STAMP)) {
            return time;
        }
        return new ParsedTime(
                time.local(),
                time.offset(),
                columns.containsKey(TimeRole.MONTH) ? ParsedTime.Lack.YEAR : ParsedTime.Lack.FIRST_DAY);
    }

    private String dateOfParts(List<String> row) throws BrokenRow {
        boolean hasYear = columns.containsKey(TimeRole.YEAR);
        int year = hasYear ? yearIn(row) : ParsedTime.ANY_YEAR;
        if (columns.containsKey(TimeRole.MONTH)) {
            return year + "-" + whole(TimeRole.MONTH, row) + "-"
                    + (columns.containsKey(TimeRole.DAY) ? whole(TimeRole.DAY, row) : "1");
        }
        String cell = cell(TimeRole.DAY_OF_YEAR, row);
        try {
            int day = Integer.parseInt(cell.replaceFirst("[.,]\\d*$", ""));
            return (hasYear
                            ? LocalDate.ofYearDay(year, day)
                            : LocalDate.ofYearDay(year, 1).plusDays(day - 1L))
                    .toString();
        } catch (DateTimeException | NumberFormatException e) {
            throw ParsedTime.unreadable(cell);
        }
    }

    private int yearIn(List<String> row) throws BrokenRow {
        String year = padded(whole(TimeRole.YEAR, row));
        try {
            return ParsedTime.year(year);
        } catch (DateTimeException | NumberFormatException e) {
            throw ParsedTime.unreadable(year);
        }
    }

    /** Empty if no column gives one apart from the date. */
    private String timeOfDay(List<String> row) throws BrokenRow {
        String seconds = columns.containsKey(TimeRole.SECOND) ? ":" + padded(whole(TimeRole.SECOND, row)) : "";
        if (columns.containsKey(TimeRole.HOUR)) {
            return whole(TimeRole.HOUR, row) + ":" + padded(whole(TimeRole.MINUTE, row)) + seconds;
        }
        if (columns.containsKey(TimeRole.TIME_OF_DAY)) {
            return clock.textOf(startIn(TimeRole.TIME_OF_DAY, row)) + seconds;
        }
        if (columns.containsKey(TimeRole.MINUTE_OF_DAY)) {
            return ClockColumn.textOfMinutes(Cells.number(cell(TimeRole.MINUTE_OF_DAY, row)));
        }
        return columns.containsKey(TimeRole.DAY_OF_YEAR) && !columns.containsKey(TimeRole.MONTH)
                ? fractionOfDay(cell(TimeRole.DAY_OF_YEAR, row))
                : "";
    }

    /** Three decimals of a day miss a time by up to 43 s, so they are rounded to five minutes. */
    private static String fractionOfDay(String day) throws BrokenRow {
        int grid = day.matches(".*[.,]\\d{4,}") ? 1 : 5;
        return ClockColumn.textOfMinutes(grid * Math.rint(Cells.number(day) % 1 * MINUTES_A_DAY / grid));
    }

    /** A step is named by its start, so that is what a period stands for. */
    private String startIn(TimeRole role, List<String> row) {
        return givesPeriods ? PERIOD.matcher(cell(role, row)).replaceFirst("${start}") : cell(role, row);
    }

    /** A part of the time, without the decimals that it gets in a table of floating-point numbers. */
    private String whole(TimeRole role, List<String> row) throws BrokenRow {
        String cell = cell(role, row);
        if (cell.isEmpty()) {
            throw ParsedTime.unreadable(cell);
        }
        return cell.endsWith("0") ? ZERO_DECIMALS.matcher(cell).replaceFirst("") : cell;
    }

    private static String padded(String digits) {
        return digits.length() == 1 ? "0" + digits : digits;
    }

    private Stream<String> cells(TimeRole role, List<List<String>> rows) {
        return rows.stream().map(row -> cell(role, row));
    }

    private String cell(TimeRole role, List<String> row) {
        Column column = columns.get(role);
        return column == null ? "" : column.cellIn(row);
    }
}
