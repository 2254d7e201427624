package windsift.stream.store;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.journal.Excerpt;
import windsift.schedule.Schedule;

/** What goes from a member's task to its farm's. All of a member's inputs come in the order in which they were made. */
public sealed interface FarmInput {
    /** A closed step. */
    record Reported(Report report) implements FarmInput {}

    /** A schedule or an outlook. */
    record Scheduled(Schedule schedule) implements FarmInput {}

    /** Since when a member has had readings that are yet to lead to reports; empty once it has none. */
    record Busy(String memberId, OptionalLong sinceMillis) implements FarmInput {}

    /** A part of a member's history. */
    record Kept(String memberId, Excerpt excerpt) implements FarmInput {}

    /** A published forecast of an id that has alert rules; null once the id has none any more. It goes under that id, whether or not it is a farm's. */
    record Watched(@Nullable Forecast forecast) implements FarmInput {}

    /** A member, or with its own id the farm, has lost its state. */
    record Forgotten(String memberId) implements FarmInput {}
}
