package windsift.farm;

import java.util.List;
import java.util.function.Supplier;
import windsift.forecast.Forecast;
import windsift.journal.RebuildCause;
import windsift.stage.Score;

/** Hears a farm's forecasts. After a restore it hears the latest of each once more, marked as not new. */
public interface FarmListener {
    /** A member's final forecast or the farm's total, with how a sensor's recent ones did, by horizon. */
    void onForecast(Forecast forecast, Supplier<List<Score>> scores, boolean isNew);

    /** A step goes ahead without some members, since the wait for them is over. */
    default void onTimeout() {}

    /** A member's correction, or with the farm's own id the total's spread, starts afresh. */
    default void onReset(String id, RebuildCause cause) {}

    /** A member's model, or with the farm's own id the total's, has been removed. */
    default void onErased(String id) {}
}
