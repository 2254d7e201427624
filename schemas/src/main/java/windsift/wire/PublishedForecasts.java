package windsift.wire;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;
import windsift.avro.Exceedance;
import windsift.avro.HorizonForecast;
import windsift.avro.WeatherBasis;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.forecast.Forecast.Basis;
import windsift.forecast.Forecast.Horizon;
import windsift.forecast.Forecast.Measured;
import windsift.forecast.Restraint;
import windsift.step.Durations;
import windsift.step.StepLength;
import windsift.targets.RunBasis;
import windsift.targets.Status;
import windsift.targets.Target;

/** Turns the records of the topics back into the core's forecasts. A record does not name the zone of a calendar step, so that is UTC. */
public final class PublishedForecasts {
    private PublishedForecasts() {}

    public static Forecast of(WindForecast record) {
        return new Forecast(
                record.getSensorId().toString(),
                record.getCutoff(),
                stepOf(record.getStep()),
                record.getPeriodSteps(),
                statusOf(record.getStatus().name()),
                new Basis(
                        record.getModel().toString(),
                        Objects.toString(record.getStandsInFor(), null),
                        record.getWeatherIssued(),
                        record.getNeighbours(),
                        0,
                        List.of(),
                        orNaN(record.getCapacityKw())),
                new Measured(
                        Map.of(
                                Target.SPEED,
                                record.getWindSpeed(),
                                Target.GUST,
                                orNaN(record.getWindGust()),
                                Target.POWER,
                                orNaN(record.getPowerKw())),
                        orNaN(record.getWindDirection()),
                        !record.getMeasured()),
                record.getHorizons().stream().map(PublishedForecasts::horizonOf).toList());
    }

    public static Forecast of(WindPowerForecast record) {
        return new Forecast(
                record.getId().toString(),
                record.getCutoff(),
                stepOf(record.getStep()),
                record.getPeriodSteps(),
                statusOf(record.getStatus().toString()),
                new Basis(
                        record.getModel().toString(),
                        Objects.toString(record.getStandsInFor(), null),
                        record.getWeatherIssued(),
                        record.getNeighbours(),
                        record.getMembers(),
                        record.getMissing().stream().map(CharSequence::toString).toList(),
                        orNaN(record.getCapacityKw())),
                Measured.ofPower(orNaN(record.getPowerKw())),
                record.getHorizons().stream()
                        .map(at -> new Horizon(
                                at.getTarget(),
                                Map.of(Target.POWER, estimateIn(at, at.getExpected(), List.of())),
                                null,
                                restraintIn(at)))
                        .toList());
    }

    private static Horizon horizonOf(HorizonForecast at) {
        Map<Target, Estimate> estimates = new EnumMap<>(Target.class);
        estimates.put(Target.SPEED, estimateIn(at, at.getSpeed(), at.getExceedances()));
        if (at.getGust() != null) {
            estimates.put(
                    Target.GUST,
                    estimateIn(
                            at.getGust(),
                            at.getGust().getExpected(),
                            at.getGust().getExceedances()));
        }
        if (at.getPower() != null) {
            estimates.put(Target.POWER, estimateIn(at.getPower(), at.getPower().getExpected(), List.of()));
        }
        WeatherBasis run = at.getWeather();
        return new Horizon(
                at.getTarget(),
                estimates,
                run == null ? null : new RunBasis(run.getIssued(), run.getRunSpeed(), run.getOwnSpeed()),
                at.getPower() == null ? null : restraintIn(at.getPower()));
    }

    /** A record does not say whose limits they are. */
    private static @Nullable Restraint restraintIn(GenericRecord power) {
        Float available = (Float) power.get("available_kw");
        Float limit = (Float) power.get("limit_kw");
        return available == null || (limit == null && available.equals(power.get("expected")))
                ? null
                : new Restraint(available, orNaN(limit), Map.of(), false);
    }

    /** All records name their quantiles alike. */
    private static Estimate estimateIn(GenericRecord record, float expected, List<Exceedance> exceedances) {
        Function<String, Float> field = name -> (Float) record.get(name);
        return new Estimate(
                expected,
                new Estimate.Quantiles(
                        field.apply("q05"),
                        field.apply("q10"),
                        field.apply("q25"),
                        field.apply("q50"),
                        field.apply("q75"),
                        field.apply("q90"),
                        field.apply("q95")),
                exceedances.stream()
                        .map(it -> new Estimate.Exceedance(it.getThreshold(), it.getProbability()))
                        .toList());
    }

    private static StepLength stepOf(CharSequence iso) {
        return StepLength.parse("P1M".contentEquals(iso) ? "1mo" : Durations.format(Duration.parse(iso)));
    }

    /** One that only a later release knows is not to be trusted. */
    private static Status statusOf(String name) {
        return Stream.of(Status.values())
                .filter(status -> status.name().equals(name))
                .findAny()
                .orElse(Status.SENSOR_SUSPECT);
    }

    private static float orNaN(@Nullable Float value) {
        return requireNonNullElse(value, Float.NaN);
    }
}
