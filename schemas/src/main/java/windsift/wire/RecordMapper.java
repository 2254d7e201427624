package windsift.wire;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.avro.Exceedance;
import windsift.avro.ForecastStatus;
import windsift.avro.GustForecast;
import windsift.avro.HorizonForecast;
import windsift.avro.PowerForecast;
import windsift.avro.PowerHorizon;
import windsift.avro.WeatherBasis;
import windsift.avro.WeatherRun;
import windsift.avro.WeatherValue;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindReading;
import windsift.forecast.Forecast;
import windsift.forecast.PlantForecast;
import windsift.step.Reading;
import windsift.weather.Run;

/** Converts between the Avro records on the topics and the core's own readings, weather runs and forecasts. */
public final class RecordMapper {
    private RecordMapper() {}

    public static Reading toCore(WindReading reading) {
        Double speed = reading.getWindSpeed();
        return new Reading(
                        reading.getTimestamp(),
                        // In a record, null means missing; in the core, NaN does. So a NaN in a record becomes
                        // infinity, which
                        // the core rejects like any other impossible speed.
                        speed == null ? Double.NaN : speed.isNaN() ? Double.POSITIVE_INFINITY : speed,
                        requireNonNullElse(reading.getWindDirection(), Double.NaN),
                        requireNonNullElse(reading.getPeriodSeconds(), 0.0))
                .withGustAndPower(
                        requireNonNullElse(reading.getWindGust(), Double.NaN),
                        requireNonNullElse(reading.getPowerKw(), Double.NaN));
    }

    /**
     * The run in a record.
     *
     * @throws IllegalArgumentException if it cannot be used; the message says why
     */
    public static Run toCore(WeatherRun run) {
        return new Run(
                run.getIssued(),
                run.getValues().stream()
                        .map(value -> new Run.Value(
                                value.getValid(),
                                requireNonNullElse(value.getWindSpeed(), Double.NaN),
                                requireNonNullElse(value.getWindDirection(), Double.NaN)))
                        .toList());
    }

    public static WeatherRun toRecord(String sensorId, Run run) {
        return new WeatherRun(
                sensorId,
                run.issued(),
                run.values().stream()
                        .map(value -> new WeatherValue(
                                value.valid(),
                                value.speed(),
                                Double.isNaN(value.direction()) ? null : value.direction()))
                        .toList());
    }

    public static WindForecast toRecord(Forecast forecast) {
        List<HorizonForecast> horizons = new ArrayList<>();
        for (Forecast.Horizon horizon : forecast.horizons()) {
            Forecast.Quantiles q = horizon.quantiles();
            horizons.add(new HorizonForecast(
                    horizons.size() + 1,
                    horizon.target(),
                    horizon.speed(),
                    q.q05(),
                    q.q10(),
                    q.q25(),
                    q.q50(),
                    q.q75(),
                    q.q90(),
                    q.q95(),
                    toRecord(horizon.power()),
                    toRecords(horizon.exceedances()),
                    toRecord(horizon.weather()),
                    toRecord(horizon.gust())));
        }
        return new WindForecast(
                forecast.sensorId(),
                forecast.cutoff(),
                forecast.step().iso(),
                forecast.model(),
                ForecastStatus.valueOf(forecast.status().name()),
                forecast.speed(),
                orNull(forecast.direction()),
                horizons,
                forecast.periodSteps(),
                forecast.measured(),
                forecast.weatherIssued().orElse(null),
                orNull(forecast.gust()),
                orNull(forecast.powerKw()),
                forecast.neighbours(),
                forecast.standsInFor());
    }

    public static WindPowerForecast toRecord(PlantForecast forecast) {
        List<PowerHorizon> horizons = new ArrayList<>();
        long cutoff = forecast.step().indexOf(forecast.cutoff());
        for (Forecast.Power power : forecast.horizons()) {
            int horizon = horizons.size() + 1;
            Forecast.Quantiles q = power.quantiles();
            horizons.add(new PowerHorizon(
                    horizon,
                    forecast.step().startOf(cutoff + horizon),
                    power.expected(),
                    q.q05(),
                    q.q10(),
                    q.q25(),
                    q.q50(),
                    q.q75(),
                    q.q90(),
                    q.q95()));
        }
        return new WindPowerForecast(
                forecast.id(),
                forecast.cutoff(),
                forecast.step().iso(),
                forecast.model(),
                forecast.status().name(),
                orNull(forecast.powerKw()),
                horizons,
                forecast.periodSteps(),
                forecast.weatherIssued(),
                forecast.neighbours(),
                forecast.members(),
                List.copyOf(forecast.missing()),
                forecast.standsInFor());
    }

    private static @Nullable Float orNull(float value) {
        return Float.isNaN(value) ? null : value;
    }

    private static List<Exceedance> toRecords(List<Forecast.Exceedance> exceedances) {
        List<Exceedance> records = new ArrayList<>();
        exceedances.forEach(it -> records.add(new Exceedance(it.threshold(), it.probability())));
        return records;
    }

    private static @Nullable GustForecast toRecord(Forecast.@Nullable Gust gust) {
        if (gust == null) {
            return null;
        }
        Forecast.Quantiles q = gust.quantiles();
        return new GustForecast(
                gust.expected(),
                q.q05(),
                q.q10(),
                q.q25(),
                q.q50(),
                q.q75(),
                q.q90(),
                q.q95(),
                toRecords(gust.exceedances()));
    }

    private static @Nullable PowerForecast toRecord(Forecast.@Nullable Power power) {
        if (power == null) {
            return null;
        }
        Forecast.Quantiles q = power.quantiles();
        return new PowerForecast(power.expected(), q.q05(), q.q10(), q.q25(), q.q50(), q.q75(), q.q90(), q.q95());
    }

    private static @Nullable WeatherBasis toRecord(Forecast.@Nullable Weather weather) {
        return weather == null ? null : new WeatherBasis(weather.issued(), weather.runSpeed(), weather.ownSpeed());
    }
}
