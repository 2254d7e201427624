package windsift.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the ways in which a table's columns could give the time. */
final class TimeFinder {
    private static final Pattern DIGITS = Pattern.compile("-?\\d+([.,]\\d+)?");
    private static final Pattern SIXTIETH = Pattern.compile("[0-5]?\\d([.,]0+)?");
    private static final Pattern HALF = Pattern.compile("(?i)[ap](\\.? ?m\\.?)?");

    private final List<Column> all;
    private final List<List<String>> rows;
    private final Map<TimeRole, List<Column>> byRole = new EnumMap<>(TimeRole.class);

    private TimeFinder(List<Column> all, List<List<String>> rows) {
        this.all = all;
        this.rows = rows;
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
    }

    /**
     * Lists the ways in which these columns could give the time, the likeliest first.
     *
     * @param byNameOnly whether to leave out the columns that look like times only by their content
     */
    static List<TimeColumns> candidates(List<Column> all, boolean byNameOnly, List<List<String>> rows) {
        var finder = new TimeFinder(all, rows);
        return Stream.concat(finder.stamps(byNameOnly).map(finder::fromStamp), finder.fromParts(byNameOnly).stream())
                .map(candidate -> new TimeColumns(candidate, rows))
                .toList();
    }

    /** The ways in which exactly these columns, which the user has listed, give the time, those that read the most rows first. */
    static List<TimeColumns> madeOf(List<Column> listed, List<List<String>> rows) {
        Stream<TimeColumns> byHeading = candidates(listed, false, rows).stream()
                .filter(time -> time.columns().size() == listed.size());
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

    /** The columns that could hold a whole date. */
    private Stream<Column> stamps(boolean byNameOnly) {
        Stream<Column> dated =
                Stream.of(TimeRole.STAMP, TimeRole.DATE, TimeRole.TIME_OF_DAY).flatMap(this::named);
        Predicate<String> couldBeDate =
                cell -> !DIGITS.matcher(cell).matches() || cell.length() >= TimeColumns.DATE_DIGITS;
        Stream<Column> byContent =
                all.stream().filter(column -> !byNameOnly && (all.size() == 1 || column.mostly(rows, couldBeDate)));
        return Stream.concat(dated, byContent).distinct();
    }

    private Map<TimeRole, Column> fromStamp(Column date) {
        Map<TimeRole, Column> candidate = new EnumMap<>(Map.of(TimeRole.STAMP, date));
        if (date.mostly(rows, TimeColumns::isBareDate)) {
            Stream<Column> clocks = Stream.concat(named(TimeRole.TIME_OF_DAY), after(date, cell -> cell.contains(":")));
            addTimeOfDay(candidate, clocks.filter(column -> !column.equals(date)));
        } else {
            addHalf(candidate, date);
        }
        if (rows.stream().anyMatch(new TimeColumns(candidate, rows)::lacksYear)) {
            addNamed(candidate, TimeRole.YEAR);
        }
        return candidate;
    }

    private Optional<Map<TimeRole, Column>> fromParts(boolean byNameOnly) {
        boolean hasDay = has(TimeRole.DAY_OF_YEAR) || (has(TimeRole.MONTH) && has(TimeRole.DAY));
        boolean hasClock = has(TimeRole.HOUR) || has(TimeRole.TIME_OF_DAY);
        if (has(TimeRole.YEAR) ? !hasDay && !has(TimeRole.MONTH) : !hasDay || !hasClock || byNameOnly) {
            return Optional.empty();
        }
        Map<TimeRole, Column> candidate = new EnumMap<>(TimeRole.class);
        addNamed(candidate, TimeRole.YEAR, TimeRole.MONTH, TimeRole.DAY, TimeRole.DAY_OF_YEAR);
        if (has(TimeRole.DAY_OF_YEAR) && !has(TimeRole.DAY)) {
            candidate.remove(TimeRole.MONTH);
        }
        addTimeOfDay(candidate, named(TimeRole.TIME_OF_DAY));
        return Optional.of(candidate);
    }

    private void addTimeOfDay(Map<TimeRole, Column> candidate, Stream<Column> clocks) {
        if (has(TimeRole.MINUTE)) {
            addNamed(candidate, TimeRole.HOUR, TimeRole.MINUTE, TimeRole.SECOND);
        } else {
            Stream.concat(clocks, named(TimeRole.HOUR).limit(1))
                    .filter(column -> column.mostly(rows, ClockColumn::couldHold))
                    .findFirst()
                    .ifPresentOrElse(
                            clock -> addClock(candidate, clock), () -> addNamed(candidate, TimeRole.MINUTE_OF_DAY));
        }
        candidate.values().stream()
                .max(Comparator.comparingInt(Column::index))
                .ifPresent(last -> addHalf(candidate, last));
    }

    /** The column after a clock may give what that lacks: the minutes of a plain hour, or the seconds. */
    private void addClock(Map<TimeRole, Column> candidate, Column clock) {
        Optional<Column> next = after(clock, SIXTIETH.asMatchPredicate()).findFirst();
        boolean hasMinutesApart = clock.mostly(rows, cell -> cell.matches("\\d\\d?"))
                && next.filter(TimeRole.MINUTE::isNamedBy).isPresent();
        candidate.put(hasMinutesApart ? TimeRole.HOUR : TimeRole.TIME_OF_DAY, clock);
        if (hasMinutesApart) {
            candidate.put(TimeRole.MINUTE, next.orElseThrow());
            addNamed(candidate, TimeRole.SECOND);
        } else if (clock.mostly(rows, cell -> cell.matches("\\d\\d?:\\d\\d"))) {
            next.filter(TimeRole.SECOND::isNamedBy).ifPresent(seconds -> candidate.put(TimeRole.SECOND, seconds));
        }
    }

    /** A lone A or P is also a mark of quality, so its heading must say that it is not. */
    private void addHalf(Map<TimeRole, Column> candidate, Column clock) {
        after(clock, HALF.asMatchPredicate())
                .filter(column -> TimeRole.HALF.isNamedBy(column) || column.mostly(rows, cell -> cell.length() > 1))
                .forEach(column -> candidate.put(TimeRole.HALF, column));
    }

    private void addNamed(Map<TimeRole, Column> candidate, TimeRole... roles) {
        Arrays.stream(roles).forEach(role -> named(role).limit(1).forEach(column -> candidate.put(role, column)));
    }

    /** The next column, if most of its cells pass a test. */
    private Stream<Column> after(Column before, Predicate<String> test) {
        return all.stream().filter(column -> column.index() == before.index() + 1 && column.mostly(rows, test));
    }

    private Stream<Column> named(TimeRole role) {
        return byRole.getOrDefault(role, List.of()).stream();
    }

    private boolean has(TimeRole role) {
        return byRole.containsKey(role);
    }
}
