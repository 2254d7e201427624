package windsift.history;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.MonthDay;
import java.time.Year;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts one sensor's times that have no year into the year that the user gave, and goes on to the next at each new year. */
final class MissingYear {
    private static final Duration HALF_A_YEAR = Duration.ofDays(183);

    private int year;
    private @Nullable LocalDateTime previous;

    MissingYear(int firstYear) {
        year = firstYear;
    }

    /** Throws a {@link HistoryException} that asks for the year, if most of these times need one. */
    static void refuseIfNeeded(List<ParsedTime> sample) {
        if (2 * sample.stream().filter(MissingYear::isNeededBy).count() > sample.size()) {
            throw new HistoryException((sample.get(0).lack() == ParsedTime.Lack.FIRST_DAY
                            ? "its days are numbered, and have no date. To make day 1 the first of January, add"
                            : "its dates have no year. Add")
                    + " --year with the year of the first row.");
        }
    }

    static boolean isNeededBy(ParsedTime stamp) {
        return stamp.lack() == ParsedTime.Lack.YEAR || stamp.lack() == ParsedTime.Lack.FIRST_DAY;
    }

    ParsedTime complete(ParsedTime stamp) throws BrokenRow {
        LocalDateTime local = stamp.local();
        if (previous != null
                && Duration.between(previous, local).abs().compareTo(HALF_A_YEAR) > 0
                && (previous.getMonthValue() == 12 || local.getMonthValue() == 12)) {
            year += local.isBefore(previous) ? 1 : -1;
        }
        previous = local;
        if (stamp.lack() == ParsedTime.Lack.FIRST_DAY) {
            Duration sinceFirstDay =
                    Duration.between(Year.of(ParsedTime.ANY_YEAR).atDay(1).atStartOfDay(), local);
            return new ParsedTime(Year.of(year).atDay(1).atStartOfDay().plus(sinceFirstDay), stamp.offset());
        }
        if (!Year.of(year).isValidMonthDay(MonthDay.from(local))) {
            throw new BrokenRow(year + " has no 29 February");
        }
        return new ParsedTime(local.plusYears(year - ParsedTime.ANY_YEAR), stamp.offset());
    }
}
