package windsift.farm;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.PlantForecast;
import windsift.forecast.Report;
import windsift.targets.Status;

/**
 * A member's final forecast from one step. Both parts are null if the step had too little to forecast from.
 *
 * @param sensor that of a sensor
 * @param meter that of a meter
 */
public record MemberForecast(
        @Nullable Forecast sensor, @Nullable PlantForecast meter) {
    static final MemberForecast NONE = new MemberForecast(null, null);

    /** The member's own, uncorrected. */
    public static MemberForecast in(Report report) {
        return new MemberForecast(report.forecast(), report.meterForecast());
    }

    /** The same numbers, marked as made without a model that has failed. */
    MemberForecast asFallback() {
        return new MemberForecast(
                sensor == null ? null : sensor.with(Status.FALLBACK),
                meter == null ? null : meter.with(Status.FALLBACK));
    }

    Status status() {
        return sensor != null ? sensor.status() : meter != null ? meter.status() : Status.FALLBACK;
    }

    /** By horizon from 1; empty if it has none that a total can rely on. */
    List<Forecast.Power> power() {
        if (status() == Status.SENSOR_SUSPECT || status() == Status.FALLBACK) {
            return List.of();
        }
        return sensor == null
                ? requireNonNull(meter).horizons()
                : sensor.horizons().stream()
                        .map(Forecast.Horizon::power)
                        .filter(Objects::nonNull)
                        .toList();
    }
}
