package windsift.journal;

import org.jspecify.annotations.Nullable;
import windsift.forecast.PlantForecast;
import windsift.forecast.Report;

/**
 * What a program that runs many sensors can offer a {@link SensorForecaster}, so that no one of them holds up the others.
 * Nothing here changes any forecast, only when it is made, at what cost, and where it goes.
 */
public interface ForecasterHost {
    /** Offers all the time that is needed, and no snapshot. */
    ForecasterHost PATIENT = new ForecasterHost() {};

    /**
     * Asked before each past step that a model has to learn, after a restore or in a rebuild. If the answer is no, the
     * forecaster {@link SensorForecaster#isBehind falls behind} until it is asked to {@link SensorForecaster#catchUp catch up}.
     */
    default boolean hasTime() {
        return true;
    }

    /** The sensor's last {@link SensorForecaster#snapshot snapshot}, or null. One that is out of date does no harm. */
    default byte @Nullable [] snapshot() {
        return null;
    }

    /** Hears that the model starts to learn the sensor's stored steps again. */
    default void onRebuild(RebuildCause cause) {}

    /** Whether the sensor belongs to a farm. Its forecasts then come in {@link #onReport reports}, and are not returned. */
    default boolean isInFarm() {
        return false;
    }

    /** Takes what a farm's member has made of a step. */
    default void onReport(Report report) {}

    /** Takes the forecast of a meter that belongs to no farm. */
    default void onMeterForecast(PlantForecast forecast) {}
}
