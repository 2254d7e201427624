package windsift.farm;

import java.util.List;
import java.util.function.Supplier;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.journal.RebuildCause;
import windsift.schedule.Schedule;
import windsift.stage.Score;

/** Hears a farm's forecasts. After a restore it hears the latest of each once more, marked as not new. */
public interface FarmListener {
    /** A member's final forecast or the farm's total, with how a sensor's recent ones did, by horizon. */
    void onForecast(Forecast forecast, Supplier<List<Score>> scores, boolean isNew);

    /** The total, for the portfolio that the farm is in. */
    default void onReport(String portfolioId, Report report) {}

    /** The farm's schedule or outlook. */
    default void onSchedule(Schedule schedule) {}

    /** The same for the portfolio that the farm is in. */
    default void onPart(String portfolioId, Schedule schedule) {}

    /** A step goes ahead without some members, since the wait for them is over. */
    default void onTimeout() {}

    /** A member's correction, or with the farm's own id the total's spread, cannot go on, and is learned again. */
    default void onReset(String id, RebuildCause cause) {}

    /** A member, or with its own id the farm, has no forecast any more: it was forgotten, or has long been silent. */
    default void onGone(String id) {}

    /** A part of the farm's copy of a member's history cannot be read, and is left out. */
    default void onDamage(String memberId, String part) {}
}
