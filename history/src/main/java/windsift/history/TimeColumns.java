package windsift.history;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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
    private static final int DATE_DIGITS = 8;

    private final Map<TimeRole, Column> columns;
    /** Whether plain numbers count from an epoch, as 1709251200 does, and are not dates such as 20240301. */
    private final boolean numbersAreCounts;

    private final ClockColumn clock;

    private TimeColumns(Map<TimeRole, Column> columns, List<List<String>> rows) {
        this.columns = columns;
        List<String> dates =
                cells(TimeRole.STAMP, rows).filter(DIGITS.asMatchPredicate()).toList();
        numbersAreCounts =
                2 * dates.stream().filter(COMPACT_DATE.asMatchPredicate()).count() < dates.size();
        clock = new ClockColumn(cells(TimeRole.TIME_OF_DAY, rows).toList());
    }

    /** Whether a column's heading says that it gives a date or a time. */
    static boolean isNamed(Column column) {
        return Stream.of(TimeRole.STAMP, TimeRole.DATE, TimeRole.TIME_OF_DAY, TimeRole.YEAR, TimeRole.DAY_OF_YEAR)
                .anyMatch(role -> role.isNamedBy(column));
    }

    /** The ways in which exactly these columns, which the user has listed, give the time, those that read the most rows first. */
    static List<TimeColumns> madeOf(List<Column> listed, List<List<String>> rows) {
        Stream<TimeColumns> byHeading =
                candidates(listed, false, rows).stream().filter(time -> time.columns.size() == listed.size());
        Stream<TimeColumns> byPlace = TimeRole.USUAL_ORDERS.stream()
                .filter(roles -> roles.size() == listed.size()
                        && IntStream.range(0, roles.size())
                                .allMatch(i -> roles.get(i).suits(listed.get(i))))
                .map(roles -> {
                    Map<TimeRole, Column> columns = new EnumMap<>(TimeRole.class);
                    IntStream.range(0, roles.size()).forEach(i -> columns.put(roles.get(i), listed.get(i)));
                    return new TimeColumns(columns, rows);
                });
        return Stream.concat(byHeading, byPlace)
                .sorted(Comparator.comparingLong(
                        time -> -rows.stream().filter(time::reads).count()))
                .toList();
    }

    /**
     * Lists the ways in which these columns could give the time, the likeliest first.
     *
     * @param byNameOnly whether to leave out the columns that look like times only by their content
     */
    static List<TimeColumns> candidates(List<Column> all, boolean byNameOnly, List<List<String>> rows) {
        Map<TimeRole, List<Column>> byRole = new EnumMap<>(TimeRole.class);
        for (Column column : all) {
            // Names can mislead: NDBC's month is MM and its minute mm, and KNMI's DD is a direction. So only the first
            // such column is the month, a minute must follow an hour, and a day needs a year column.
            Arrays.stream(TimeRole.values())
                    .filter(role -> role.isNamedBy(column))
                    .filter(role -> role != TimeRole.MONTH || !byRole.containsKey(TimeRole.MONTH))
                    .filter(role -> role != TimeRole.MINUTE || byRole.containsKey(TimeRole.HOUR))
                    .findFirst()
                    .ifPresent(role -> byRole.computeIfAbsent(role, absent -> new ArrayList<>())
                            .add(column));
        }
        List<Map<TimeRole, Column>> candidates = new ArrayList<>();
        Stream<Column> dated = Stream.of(TimeRole.STAMP, TimeRole.DATE, TimeRole.TIME_OF_DAY)
                .flatMap(role -> byRole.getOrDefault(role, List.of()).stream());
        Predicate<String> couldBeDate = cell -> !DIGITS.matcher(cell).matches() || cell.length() >= DATE_DIGITS;
        Stream<Column> byContent = byNameOnly
                ? Stream.of()
                : all.stream().filter(column -> all.size() == 1 || mostCells(column, rows, couldBeDate));
        Stream.concat(dated, byContent).distinct().forEach(date -> {
            Map<TimeRole, Column> candidate = new EnumMap<>(Map.of(TimeRole.STAMP, date));
            if (mostCells(date, rows, TimeColumns::isBareDate)) {
                Stream<Column> beside = all.stream()
                        .filter(column -> column.index() == date.index() + 1
                                && mostCells(column, rows, cell -> cell.contains(":")));
                Stream<Column> clocks = Stream.concat(
                                byRole.getOrDefault(TimeRole.TIME_OF_DAY, List.of()).stream(), beside)
                        .filter(column -> !column.equals(date));
                addTimeOfDay(candidate, byRole, clocks, rows);
            }
            candidates.add(candidate);
        });
        boolean hasDay = byRole.containsKey(TimeRole.DAY_OF_YEAR)
                || (byRole.containsKey(TimeRole.MONTH) && byRole.containsKey(TimeRole.DAY));
        boolean hasClock = byRole.containsKey(TimeRole.HOUR) || byRole.containsKey(TimeRole.TIME_OF_DAY);
        if (byRole.containsKey(TimeRole.YEAR)
                ? hasDay || byRole.containsKey(TimeRole.MONTH)
                : hasDay && hasClock && !byNameOnly) {
            Map<TimeRole, Column> candidate = new EnumMap<>(TimeRole.class);
            Stream.of(TimeRole.YEAR, TimeRole.MONTH, TimeRole.DAY, TimeRole.DAY_OF_YEAR)
                    .forEach(role -> byRole.getOrDefault(role, List.of()).stream()
                            .findFirst()
                            .ifPresent(column -> candidate.put(role, column)));
            if (candidate.containsKey(TimeRole.DAY_OF_YEAR) && !candidate.containsKey(TimeRole.DAY)) {
                candidate.remove(TimeRole.MONTH);
            }
            addTimeOfDay(candidate, byRole, byRole.getOrDefault(TimeRole.TIME_OF_DAY, List.of()).stream(), rows);
            candidates.add(candidate);
        }
        return candidates.stream()
                .map(candidate -> new TimeColumns(candidate, rows))
                .toList();
    }

    private static void addTimeOfDay(
            Map<TimeRole, Column> candidate,
            Map<TimeRole, List<Column>> byRole,
            Stream<Column> clocks,
            List<List<String>> rows) {
        Optional<Column> hour =
                byRole.getOrDefault(TimeRole.HOUR, List.of()).stream().findFirst();
        if (byRole.containsKey(TimeRole.MINUTE)) {
            Stream.of(TimeRole.HOUR, TimeRole.MINUTE, TimeRole.SECOND)
                    .forEach(role -> byRole.getOrDefault(role, List.of()).stream()
                            .findFirst()
                            .ifPresent(column -> candidate.put(role, column)));
        } else {
            Stream.concat(clocks, hour.stream())
                    .filter(column -> mostCells(column, rows, ClockColumn::couldHold))
                    .findFirst()
                    .ifPresent(column -> candidate.put(TimeRole.TIME_OF_DAY, column));
        }
    }

    /**
     * Whether a cell is a date without a time of day. A time of 00:00 counts as none, since a spreadsheet may add that
     * to a date and keep the real time in another column.
     */
    private static boolean isBareDate(String cell) {
        if (!cell.matches("(\\d{8}|[^:]*\\D[^:]*)([ T]0?0:00(:00)?)?")) {
            return false;
        }
        String digits = withoutMidnight(cell).replaceAll("\\D", "");
        return digits.length() <= DATE_DIGITS;
    }

    private static String withoutMidnight(String date) {
        return MIDNIGHT.matcher(date).replaceFirst("");
    }

    /** Whether the column's cell passes the test in more than half of the rows. */
    private static boolean mostCells(Column column, List<List<String>> rows, Predicate<String> test) {
        long passing = rows.stream()
                .filter(row -> column.index() < row.size() && test.test(row.get(column.index())))
                .count();
        return 2 * passing > rows.size();
    }

    List<Column> columns() {
        return columns.values().stream()
                .sorted(Comparator.comparingInt(Column::index))
                .toList();
    }

    /** Whether most of these rows give a day and no time of day. */
    boolean givesOnlyDates(List<List<String>> rows) {
        Column stamp = columns.get(TimeRole.STAMP);
        return !columns.containsKey(TimeRole.TIME_OF_DAY)
                && !columns.containsKey(TimeRole.HOUR)
                && (stamp == null || mostCells(stamp, rows, TimeColumns::isBareDate));
    }

    /** The text of a row's date, for messages and for telling the order of day and month. */
    String dateText(List<String> row) {
        return cell(TimeRole.STAMP, row);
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

    /** Whether the row's date is another with the day first than with the month first. */
    boolean dependsOnOrder(List<String> row) {
        return !Objects.equals(readOrNull(row, DateOrder.DMY), readOrNull(row, DateOrder.MDY));
    }

    ParsedTime read(List<String> row, DateOrder order) throws BrokenRow {
        String date = columns.containsKey(TimeRole.STAMP) ? dateText(row) : dateOfParts(row);
        if (date.indexOf(':') < 0 && DIGITS.matcher(date).matches()) {
            if (numbersAreCounts && date.length() != DATE_DIGITS) {
                return ParsedTime.ofNumber(date);
            }
            date = date.replaceFirst("\\.0$", "").replaceFirst("^(\\d{4})(\\d\\d)$", "$1-$2");
            date = numbersAreCounts ? date.replaceFirst("(..)(..)", "$1/$2/") : date;
        }
        if (columns.containsKey(TimeRole.TIME_OF_DAY) || columns.containsKey(TimeRole.HOUR)) {
            date = withoutMidnight(date) + " " + timeOfDay(row);
        }
        ParsedTime time = ParsedTime.parse(date, order);
        if (columns.containsKey(TimeRole.STAMP) || columns.containsKey(TimeRole.YEAR)) {
            return time;
        }
        return new ParsedTime(
                time.local(),
                time.offset(),
                columns.containsKey(TimeRole.MONTH) ? ParsedTime.Lack.YEAR : ParsedTime.Lack.FIRST_DAY);
    }

    private String dateOfParts(List<String> row) throws BrokenRow {
        boolean hasYear = columns.containsKey(TimeRole.YEAR);
        String year = hasYear ? padded(whole(TimeRole.YEAR, row)) : String.valueOf(ParsedTime.ANY_YEAR);
        try {
            int full = ParsedTime.year(year);
            if (columns.containsKey(TimeRole.MONTH)) {
                return full + "-" + whole(TimeRole.MONTH, row) + "-"
                        + (columns.containsKey(TimeRole.DAY) ? whole(TimeRole.DAY, row) : "1");
            }
            int day = Integer.parseInt(whole(TimeRole.DAY_OF_YEAR, row));
            return (hasYear
                            ? LocalDate.ofYearDay(full, day)
                            : LocalDate.ofYearDay(full, 1).plusDays(day - 1L))
                    .toString();
        } catch (DateTimeException | NumberFormatException e) {
            throw ParsedTime.unreadable(year);
        }
    }

    private String timeOfDay(List<String> row) throws BrokenRow {
        if (columns.containsKey(TimeRole.HOUR)) {
            return whole(TimeRole.HOUR, row) + ":" + padded(whole(TimeRole.MINUTE, row))
                    + (columns.containsKey(TimeRole.SECOND) ? ":" + padded(whole(TimeRole.SECOND, row)) : "");
        }
        return clock.textOf(cell(TimeRole.TIME_OF_DAY, row));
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
        return column == null || column.index() >= row.size() ? "" : row.get(column.index());
    }
}
