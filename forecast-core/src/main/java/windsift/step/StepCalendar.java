package windsift.step;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAdjusters;
import java.util.Locale;

/**
 * Where steps of whole days or months begin.
 *
 * @param zone the one in which they begin at midnight
 * @param firstDay the day on which step 0 begins, counted from 1970-01-01
 */
record StepCalendar(ZoneId zone, long firstDay) {
    static final StepCalendar UTC = new StepCalendar(ZoneOffset.UTC, 0);

    private static final int WEEK_DAYS = 7;

    /** The calendar in which one of the steps of so many days begins on this date. */
    static StepCalendar of(ZoneId zone, LocalDate start, long days) {
        return new StepCalendar(zone.normalized(), Math.floorMod(start.toEpochDay(), days));
    }

    /** Reads a zone, a weekday or a date, or a zone and one of the others with an {@code @} between. */
    static StepCalendar parse(String text, long days) {
        ZoneId zone = ZoneOffset.UTC;
        LocalDate start = LocalDate.EPOCH;
        for (String part : text.strip().split("@", -1)) {
            try {
                if (part.matches("(?i)[a-z]+day") && days % WEEK_DAYS == 0) {
                    start = LocalDate.EPOCH.with(
                            TemporalAdjusters.nextOrSame(DayOfWeek.valueOf(part.toUpperCase(Locale.ROOT))));
                } else if (part.matches("\\d{4}-.*")) {
                    start = LocalDate.parse(part);
                } else {
                    zone = ZoneId.of(part);
                }
            } catch (DateTimeException | IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        "'" + part
                                + "' is not a zone, a date, or the first day of a week. Write 1d@Europe/London, 7d@monday or 10d@2024-01-01",
                        e);
            }
        }
        return of(zone, start, days);
    }

    LocalDate dateOf(long epochMillis) {
        return LocalDate.ofInstant(Instant.ofEpochMilli(epochMillis), zone);
    }

    long startOf(LocalDate date) {
        return date.atStartOfDay(zone).toInstant().toEpochMilli();
    }

    /** What follows the length of a step of so many days in the form that {@link #parse} reads; empty for {@link #UTC}. */
    String suffix(long days) {
        LocalDate start = LocalDate.ofEpochDay(firstDay);
        String day = "@" + (days == WEEK_DAYS ? start.getDayOfWeek().name().toLowerCase(Locale.ROOT) : start);
        return (firstDay == 0 ? "" : day) + (zone.equals(ZoneOffset.UTC) ? "" : "@" + zone);
    }
}
