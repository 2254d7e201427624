package windsift.history;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;
import windsift.history.ReadOptions.DateOrder;

/** Works out whether a table's dates start with the day, the month or the year. */
final class DateOrders {
    private static final Pattern DATE = Pattern.compile(
            "(?<![\\d./-])(?<first>\\d\\d?)(?<separator>[-/.])(?<second>\\d\\d?)\\k<separator>(\\d{4}|\\d\\d)(?![\\d./-])");

    /** How a heading spells each order out. */
    private static final Map<DateOrder, Pattern> SPELLED = Map.of(
            DateOrder.DMY, Pattern.compile("(?i)(?<![a-z./-])(dd?|day|tt|jj)[-/.](mm?|month)[-/.](yy|year|jj|aa)"),
            DateOrder.MDY, Pattern.compile("(?i)(?<![a-z./-])(mm?|month)[-/.](dd?|day)[-/.](yy|year)"),
            DateOrder.YMD, Pattern.compile("(?i)(?<![a-z./-])yy[-/.]mm[-/.]dd"));

    private static final int MONTHS = 12;
    private static final int ENOUGH_VOTES = 50;
    private static final int MOST_ORDERLESS_DATES = 20;

    /** Counts the dates that can be read in one order only. */
    private static final class DateOrderVotes {
        int dayFirst;
        int monthFirst;
        int yearFirst;

        int total() {
            return dayFirst + monthFirst + yearFirst;
        }

        /** The orders with over a fifth of the votes, so that a few garbled dates do not count. */
        List<DateOrder> supportedOrders() {
            return Arrays.stream(DateOrder.values())
                    .filter(order -> 5 * votesFor(order) > total())
                    .toList();
        }

        private int votesFor(DateOrder order) {
            return switch (order) {
                case DMY -> dayFirst;
                case MDY -> monthFirst;
                case YMD -> yearFirst;
            };
        }
    }

    private DateOrders() {}

    /**
     * Finds the order of day, month and year. Dates in the first twelve days of a month fit more than one order, so
     * this reads on through the file until it has seen enough that fit only one.
     *
     * @param times the table's times that are taken to share one order
     * @param earlier the order of the rows above this table in the file, which serves if its own do not tell
     * @return null if nothing tells, and every order reads the dates alike
     */
    static @Nullable DateOrder of(
            TableLayout layout, Lines.Opener opener, List<TimeColumns> times, @Nullable DateOrder earlier)
            throws IOException {
        Optional<DateOrder> stated = inHeading(layout, times.get(0));
        if (stated.isPresent()) {
            return stated.get();
        }
        var votes = new DateOrderVotes();

        String ambiguousDate = null;
        try (Lines lines = opener.open()) {
            long orderlessDates = 0;
            for (Line line = lines.next(); line != null && votes.total() < ENOUGH_VOTES; line = lines.next()) {
                if (line.number() < layout.firstRow()) {
                    continue;
                }
                List<String> row =
                        layout.dialect().split(line.text(), layout.columns().size());
                for (TimeColumns time : times) {
                    ParsedTime dayFirst = time.readOrNull(row, DateOrder.DMY);
                    ParsedTime monthFirst = time.readOrNull(row, DateOrder.MDY);
                    if (dayFirst == null && monthFirst == null) {
                        votes.yearFirst += time.reads(row) ? 1 : 0;
                    } else if (monthFirst == null) {
                        votes.dayFirst++;
                    } else if (dayFirst == null) {
                        votes.monthFirst++;
                    } else if (!dayFirst.equals(monthFirst)) {
                        ambiguousDate = ambiguousDate == null ? time.dateText(row) : ambiguousDate;
                    } else if (!mayDependOnOrder(time.dateText(row)) && ++orderlessDates > MOST_ORDERLESS_DATES) {
                        // The dates are spelled so that every order reads them alike, as ISO's are.
                        return earlier;
                    }
                }
            }
        }
        if (votes.total() == 0 && ambiguousDate != null) {
            countPreambleDates(layout, ambiguousDate, votes);
        }
        List<DateOrder> fitting = votes.supportedOrders();
        if (fitting.size() > 1) {
            throw new HistoryException(
                    "its dates are not all in one order of day, month and year. Say which is right with --date-order dmy, mdy or ymd.");
        }
        if (fitting.isEmpty() && ambiguousDate != null && earlier == null) {
            throw new HistoryException("dates such as " + ambiguousDate
                    + " fit both day-first and month-first. Add --date-order dmy or mdy.");
        }
        return fitting.isEmpty() ? earlier : fitting.get(0);
    }

    private static boolean mayDependOnOrder(String date) {
        return date.matches("(\\d\\d?\\D+\\d\\d?\\D|\\d{8}$).*");
    }

    /**
     * Counts the preamble's dates that have the same separator as the example from the rows, since a logger writes both
     * in the same order.
     */
    private static void countPreambleDates(TableLayout layout, String example, DateOrderVotes votes) {
        Matcher date = DATE.matcher(String.join("\n", layout.preamble()));
        while (date.find()) {
            if (example.contains(date.group("separator"))) {
                votes.dayFirst += Integer.parseInt(date.group("first")) > MONTHS ? 1 : 0;
                votes.monthFirst += Integer.parseInt(date.group("second")) > MONTHS ? 1 : 0;
            }
        }
    }

    /** The order that the heading spells out, unless the rows belie it. */
    private static Optional<DateOrder> inHeading(TableLayout layout, TimeColumns time) {
        String heading = time.columns().stream()
                .map(column -> column.name() + " " + column.details())
                .collect(Collectors.joining(" "));
        return Arrays.stream(DateOrder.values())
                .filter(order ->
                        requireNonNull(SPELLED.get(order)).matcher(heading).find())
                .filter(order ->
                        layout.rows().stream().filter(time::reads).allMatch(row -> time.readOrNull(row, order) != null))
                .findFirst();
    }
}
