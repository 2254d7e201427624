package windsift.journal;

import org.jspecify.annotations.Nullable;
import windsift.schedule.Schedule;

/**
 * What a program that runs many sensors can offer their forecasters, so that no one of them holds up the others.
 * Nothing here changes any forecast, only when it is made, and at what cost.
 */
public interface ForecasterHost {
    /** Offers all the time that is needed, and no snapshot. */
    ForecasterHost PATIENT = new ForecasterHost() {};

    /**
     * Asked before each past step that a model has to learn, after a restore or in a rebuild. If the answer is no, the
     * forecaster falls behind until it is asked to catch up.
     */
    default boolean hasTime() {
        return true;
    }

    /** The sensor's last snapshot, or null. One that is out of date does no harm. */
    default byte @Nullable [] snapshot() {
        return null;
    }

    /** Hears that the model starts to learn the sensor's stored steps again. */
    default void onRebuild(RebuildCause cause) {}

    /** Hears the name of a part of the sensor's history that cannot be read, and is left out. */
    default void onDamage(String part) {}

    /** Takes a part of the sensor's history for its farm. It comes before the reports that are made from it. */
    default void share(String farmId, Excerpt excerpt) {}

    /** Takes a schedule or an outlook, before the reports of the steps that it was made with. A member's has yet to go through its farm's limits. */
    default void onSchedule(Schedule schedule) {}
}
