package windsift.history;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAdjusters;
import org.jspecify.annotations.Nullable;
import windsift.step.StepLength;

/** Finds where one sensor's days and weeks begin. */
final class DataCalendar {
    private static final long DAY_MILLIS = 86_400_000;
    private static final long HOUR_MILLIS = 3_600_000;

    private final ZoneId stated;

    /** The latest row that came a day or more after the one before. */
    private @Nullable Instant sparse;

    /** The offset that keeps the rows on days of their own, if a change of the clocks would put two on one day at the stated offset. */
    private @Nullable ZoneOffset ofSummer;

    DataCalendar(ZoneId stated) {
        this.stated = stated;
    }

    /** Takes note of two successive times. */
    void add(long earlier, long later) {
        long interval = later - earlier;
        if (interval < DAY_MILLIS - HOUR_MILLIS) {
            return;
        }
        sparse = Instant.ofEpochMilli(later);
        if (!(stated instanceof ZoneOffset fixed)) {
            return;
        }
        // At a fixed offset, local midnights move by an hour when the clocks change.
        long shift = Math.floorMod(interval + HOUR_MILLIS, DAY_MILLIS) - HOUR_MILLIS;
        long summer = Math.floorMod((shift < 0 ? later : earlier) + 1000L * fixed.getTotalSeconds(), DAY_MILLIS);
        if (Math.abs(shift) == HOUR_MILLIS && summer + HOUR_MILLIS >= DAY_MILLIS) {
            ofSummer = ZoneOffset.ofTotalSeconds(fixed.getTotalSeconds() + (int) ((DAY_MILLIS - summer) / 1000));
        }
    }

    /**
     * A step in this calendar. Steps of several days begin on the rows' own days, and weeks of finer rows on Mondays.
     *
     * @param spacing the usual time between rows
     */
    StepLength align(StepLength step, Duration spacing) {
        if (!step.isWholeDays()) {
            return step;
        }
        boolean isRowAStep = spacing.toMillis() >= step.nominal().toMillis() * 9 / 10;
        ZoneId zone = isRowAStep && ofSummer != null ? ofSummer : stated;
        return step.inCalendar(
                zone,
                isRowAStep && sparse != null
                        ? LocalDate.ofInstant(sparse, zone)
                        : LocalDate.EPOCH.with(TemporalAdjusters.next(DayOfWeek.MONDAY)));
    }
}
