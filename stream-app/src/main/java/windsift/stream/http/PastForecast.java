package windsift.stream.http;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;

/**
 * As much of a published forecast of speed or power as it takes to judge it.
 *
 * @param measured the value of its cutoff step; null if that was not measured
 * @param powerKw likewise its power
 */
record PastForecast(
        Instant cutoff, @Nullable Float measured, @Nullable Float powerKw, List<Horizon> horizons) {
    record Horizon(long targetMillis, float expected, float q10, float q90) {}

    static PastForecast of(WindForecast forecast) {
        return new PastForecast(
                forecast.getCutoff(),
                forecast.getMeasured() ? forecast.getWindSpeed() : null,
                forecast.getPowerKw(),
                forecast.getHorizons().stream()
                        .map(it -> new Horizon(it.getTarget().toEpochMilli(), it.getSpeed(), it.getQ10(), it.getQ90()))
                        .toList());
    }

    static PastForecast of(WindPowerForecast forecast) {
        return new PastForecast(
                forecast.getCutoff(),
                forecast.getPowerKw(),
                forecast.getPowerKw(),
                forecast.getHorizons().stream()
                        .map(it ->
                                new Horizon(it.getTarget().toEpochMilli(), it.getExpected(), it.getQ10(), it.getQ90()))
                        .toList());
    }
}
