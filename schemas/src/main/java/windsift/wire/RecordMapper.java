package windsift.wire;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import windsift.avro.Exceedance;
import windsift.avro.ForecastStatus;
import windsift.avro.GustForecast;
import windsift.avro.HorizonForecast;
import windsift.avro.PowerForecast;
import windsift.avro.PowerHorizon;
import windsift.avro.PowerLimit;
import windsift.avro.WeatherBasis;
import windsift.avro.WeatherRun;
import windsift.avro.WeatherValue;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindReading;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.plant.Limit;
import windsift.step.Reading;
import windsift.targets.RunBasis;
import windsift.targets.Target;
import windsift.weather.Run;
import windsift.weather.Source;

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
                        requireNonNullElse(reading.getPowerKw(), Double.NaN))
                .withLimit(requireNonNullElse(reading.getPowerLimitKw(), Double.NaN));
    }

    /**
     * The run in a record.
     *
     * @throws IllegalArgumentException if it cannot be used; the message says why
     */
    public static Run toCore(WeatherRun run) {
        return new Run(
                Source.of(Objects.toString(run.getSource(), ""), requireNonNullElse(run.getHeight(), Double.NaN)),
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
                        .toList(),
                run.source().name().isEmpty() ? null : run.source().name(),
                run.source().heightMetres() == 0
                        ? null
                        : Double.valueOf(run.source().height()));
    }

    public static PowerLimit toRecord(Limit limit) {
        return new PowerLimit(
                limit.id(),
                limit.issued(),
                limit.from(),
                limit.to(),
                limit.maxKw() == Limit.LIFTED ? null : Double.valueOf(limit.maxKw()),
                limit.kind().word());
    }

    /** The record of a sensor's forecast. */
    public static WindForecast toRecord(Forecast forecast) {
        List<HorizonForecast> horizons = new ArrayList<>();
        for (Forecast.Horizon at : forecast.horizons()) {
            Estimate speed = at.of(Target.SPEED);
            Estimate.Quantiles q = speed.quantiles();
            horizons.add(new HorizonForecast(
                    horizons.size() + 1,
                    at.target(),
                    speed.expected(),
                    q.q05(),
                    q.q10(),
                    q.q25(),
                    q.q50(),
                    q.q75(),
                    q.q90(),
                    q.q95(),
                    toPower(at),
                    toRecords(speed.exceedances()),
                    toRecord(at.weather()),
                    toGust(at.estimates().get(Target.GUST))));
        }
        Forecast.Basis basis = forecast.basis();
        Forecast.Measured measured = forecast.measured();
        return new WindForecast(
                forecast.id(),
                forecast.cutoff(),
                forecast.step().iso(),
                basis.model(),
                ForecastStatus.valueOf(forecast.status().name()),
                measured.of(Target.SPEED),
                orNull(measured.direction()),
                horizons,
                forecast.periodSteps(),
                !measured.isSpike(),
                basis.weatherIssued(),
                orNull(measured.of(Target.GUST)),
                orNull(measured.of(Target.POWER)),
                basis.neighbours(),
                basis.standsInFor(),
                orNull(basis.capacityKw()));
    }

    /** The record of a meter's or a farm's forecast. */
    public static WindPowerForecast toPowerRecord(Forecast forecast) {
        List<PowerHorizon> horizons = new ArrayList<>();
        for (Forecast.Horizon at : forecast.horizons()) {
            Estimate.Quantiles q = at.of(Target.POWER).quantiles();
            horizons.add(new PowerHorizon(
                    horizons.size() + 1,
                    at.target(),
                    at.expected(Target.POWER),
                    q.q05(),
                    q.q10(),
                    q.q25(),
                    q.q50(),
                    q.q75(),
                    q.q90(),
                    q.q95(),
                    at.availableKw(),
                    orNull(at.ceilingKw())));
        }
        Forecast.Basis basis = forecast.basis();
        return new WindPowerForecast(
                forecast.id(),
                forecast.cutoff(),
                forecast.step().iso(),
                basis.model(),
                forecast.status().name(),
                orNull(forecast.measured().of(Target.POWER)),
                horizons,
                forecast.periodSteps(),
                basis.weatherIssued(),
                basis.neighbours(),
                basis.members(),
                List.copyOf(basis.missing()),
                basis.standsInFor(),
                orNull(basis.capacityKw()));
    }

    private static @Nullable Float orNull(float value) {
        return Float.isNaN(value) ? null : value;
    }

    private static List<Exceedance> toRecords(List<Estimate.Exceedance> exceedances) {
        List<Exceedance> records = new ArrayList<>();
        exceedances.forEach(it -> records.add(new Exceedance(it.threshold(), it.probability())));
        return records;
    }

    private static @Nullable GustForecast toGust(@Nullable Estimate gust) {
        if (gust == null) {
            return null;
        }
        Estimate.Quantiles q = gust.quantiles();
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

    private static @Nullable PowerForecast toPower(Forecast.Horizon at) {
        Estimate power = at.estimates().get(Target.POWER);
        if (power == null) {
            return null;
        }
        Estimate.Quantiles q = power.quantiles();
        return new PowerForecast(
                power.expected(),
                q.q05(),
                q.q10(),
                q.q25(),
                q.q50(),
                q.q75(),
                q.q90(),
                q.q95(),
                at.availableKw(),
                orNull(at.ceilingKw()));
    }

    private static @Nullable WeatherBasis toRecord(@Nullable RunBasis weather) {
        return weather == null ? null : new WeatherBasis(weather.issued(), weather.runSpeed(), weather.own());
    }
}
