package windsift.forecast;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import windsift.stage.neighbours.Conditions;
import windsift.targets.Projection;

/**
 * What a sensor or a meter hands to its farm when a step has closed.
 *
 * @param silent whether the step only teaches, and gets no published forecast
 * @param isFirst whether it is the first step of this id, or the first since the id was forgotten
 * @param forecast a sensor's own; null if the step had no speed
 * @param meterForecast a meter's own; otherwise null
 * @param conditions null if the step is not to be trusted
 * @param projections the targets that the farm may correct. The first is the speed, or a meter's power
 * @param output null unless it gives power
 */
public record Report(
        String sensorId,
        long step,
        boolean silent,
        boolean isFirst,
        @Nullable Forecast forecast,
        @Nullable PlantForecast meterForecast,
        @Nullable Conditions conditions,
        List<Projection> projections,
        @Nullable Output output) {
    /**
     * A member's part in its farm's total, in kW.
     *
     * @param kilowatts in that step; NaN if unknown
     * @param isMeasured false if that comes from a power curve
     */
    public record Output(float kilowatts, boolean isMeasured, float lowest, float highest) {}

    /** The most steps until its next report is due. */
    public int periodSteps() {
        return forecast != null ? forecast.periodSteps() : meterForecast != null ? meterForecast.periodSteps() : 1;
    }

    /** When the newest weather run that its own forecast used was issued. */
    public Optional<Instant> weatherIssued() {
        return forecast != null
                ? forecast.weatherIssued()
                : Optional.ofNullable(meterForecast).map(PlantForecast::weatherIssued);
    }
}
