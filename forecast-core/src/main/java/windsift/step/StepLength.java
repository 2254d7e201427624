package windsift.step;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The length of a step: a fixed duration, or a calendar month. Steps are numbered from the one that starts
 * 1970-01-01T00:00Z; each is named by its start and covers [start, start + step).
 */
public final class StepLength {
    private static final long DAY_MILLIS = 86_400_000;
    private static final long YEAR_MILLIS = 31_556_952_000L;

    public static final StepLength MONTH = new StepLength(YEAR_MILLIS / 12, true, null);

    private final long millis;
    private final boolean month;

    /** Null for days that begin at midnight UTC and are counted from 1970. */
    private final @Nullable StepCalendar calendar;

    private StepLength(long millis, boolean month, @Nullable StepCalendar calendar) {
        this.calendar = StepCalendar.UTC.equals(calendar) ? null : calendar;
        this.millis = millis;
        this.month = month;
    }

    public static StepLength of(Duration duration) {
        long millis = duration.toMillis();
        if (millis < 1000 || millis % 1000 != 0 || millis > 28 * DAY_MILLIS) {
            throw new IllegalArgumentException(
                    "a step is a whole number of seconds from 1s to 28d, or 1mo, not " + Durations.format(duration));
        }
        return new StepLength(millis, false, null);
    }

    /** Reads {@code 30s}, {@code 10m}, {@code 1h}, {@code 1d} or {@code 1mo}, or with a calendar, {@code 1d@Europe/London} or {@code 7d@monday}. */
    public static StepLength parse(String text) {
        List<String> parts = List.of(text.split("@", 2));
        StepLength plain = parts.get(0).strip().equalsIgnoreCase("1mo") ? MONTH : of(Durations.parse(parts.get(0)));
        if (parts.size() == 1) {
            return plain;
        }
        plain.requireWholeDays();
        return new StepLength(plain.millis, plain.month, StepCalendar.parse(parts.get(1), plain.days()));
    }

    /** This step of whole days or a month, beginning at midnight in a zone. Of steps of several days, one begins on the given date. */
    public StepLength inCalendar(ZoneId zone, LocalDate start) {
        requireWholeDays();
        return new StepLength(millis, month, StepCalendar.of(zone, start, days()));
    }

    /** Whether it is a month or a number of days, and so can follow a calendar. */
    public boolean isWholeDays() {
        return month || millis % DAY_MILLIS == 0;
    }

    public boolean isMonth() {
        return month;
    }

    private void requireWholeDays() {
        if (!isWholeDays()) {
            throw new IllegalArgumentException("only a step of whole days or 1mo can have a calendar, not " + this);
        }
    }

    /** How many dates a step can begin on, before they repeat. */
    private long days() {
        return month ? 1 : millis / DAY_MILLIS;
    }

    /** The number of the step that holds a time. */
    public long indexOf(Instant time) {
        return indexOf(time.toEpochMilli());
    }

    long indexOf(long epochMillis) {
        if (!month && calendar == null) {
            return Math.floorDiv(epochMillis, millis);
        }
        StepCalendar days = calendar == null ? StepCalendar.UTC : calendar;
        LocalDate date = days.dateOf(epochMillis);
        return month
                ? 12L * (date.getYear() - 1970) + date.getMonthValue() - 1
                : Math.floorDiv(date.toEpochDay() - days.firstDay(), days());
    }

    public Instant startOf(long index) {
        return Instant.ofEpochMilli(startMillis(index));
    }

    long startMillis(long index) {
        if (!month && calendar == null) {
            return index * millis;
        }
        StepCalendar days = calendar == null ? StepCalendar.UTC : calendar;
        return days.startOf(
                month ? LocalDate.EPOCH.plusMonths(index) : LocalDate.ofEpochDay(days.firstDay() + index * days()));
    }

    /** How much shorter than usual a step can be, when the clocks go forward. */
    private long clockChangeMillis() {
        return calendar == null ? 0 : DAY_MILLIS / 24;
    }

    /** The length; for a month, the mean length. */
    public Duration nominal() {
        return Duration.ofMillis(millis);
    }

    /** Whether readings this far apart come at most once a step. Clocks wobble, and months differ in length. */
    boolean isSpannedBy(long periodMillis) {
        return periodMillis >= (month ? 28 * DAY_MILLIS : millis) - clockChangeMillis() - 2 * Wobble.millisFor(millis);
    }

    /** The most steps from one reading's to the next one's, if they are this far apart. It is at least 1. */
    long stepsSpannedBy(long periodMillis) {
        long slack = month ? 3 * DAY_MILLIS : 2 * Wobble.millisFor(millis);
        return Math.max(1, (periodMillis - slack + millis - 1) / millis);
    }

    /** How many steps the wind's main cycle takes: the day, or the year for steps of over half a day. */
    public double stepsPerCycle() {
        return (double) (millis > DAY_MILLIS / 2 ? YEAR_MILLIS : DAY_MILLIS) / millis;
    }

    /** How far through that cycle a step starts, from 0 to 1. */
    public double phaseOf(long index) {
        long cycle = millis > DAY_MILLIS / 2 ? YEAR_MILLIS : DAY_MILLIS;
        return (double) Math.floorMod(index * millis, cycle) / cycle;
    }

    /** The sine and cosine of a step's {@link #phaseOf phase}, then of twice that phase. */
    public double[] harmonicsOf(long index) {
        double angle = 2 * Math.PI * phaseOf(index);
        double sin = StrictMath.sin(angle);
        double cos = StrictMath.cos(angle);
        return new double[] {sin, cos, 2 * sin * cos, cos * cos - sin * sin};
    }

    /** The length in ISO-8601 form: {@code PT10M}, {@code P1M}. */
    public String iso() {
        return month ? "P1M" : nominal().toString();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StepLength length
                && length.millis == millis
                && Objects.equals(length.calendar, calendar);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(millis);
    }

    /** The form that {@link #parse} reads. */
    @Override
    public String toString() {
        return (month ? "1mo" : Durations.format(nominal())) + (calendar == null ? "" : calendar.suffix(days()));
    }

    /** At least 1. Errors within an hour are much alike, so that many steps teach no more than one. */
    public double stepsAnHour() {
        return Math.max(1, 3600.0 / (double) nominal().toSeconds());
    }
}
