package windsift.opcua;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecordBase;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;
import windsift.avro.Exceedance;
import windsift.avro.HorizonForecast;
import windsift.avro.SchedulePeriod;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindSchedule;
import windsift.opcua.ForecastTree.Folder;
import windsift.opcua.ForecastTree.Leaf;
import windsift.opcua.ForecastTree.Node;
import windsift.wire.ScheduleCsv;
import windsift.wire.Thresholds;

/** The folder of one forecast. */
final class ForecastNodes {
    private static final List<String> QUANTILES = List.of("q05", "q10", "q25", "q50", "q75", "q90", "q95");

    /** A running forecaster renews an outlook at least every three hours. */
    private static final Duration OUTLOOK_LIFE = Duration.ofHours(4);

    private final Map<String, Supplier<Node>> children = new LinkedHashMap<>();
    private final Instant cutoff;
    /** When the values or their quality last changed: at the cutoff, or on going stale. */
    private final Instant changed;

    private final StatusCode quality;
    private final Analog power;

    private ForecastNodes(Instant cutoff, Instant changed, StatusCode quality, Analog power) {
        this.cutoff = cutoff;
        this.changed = changed;
        this.quality = quality;
        this.power = power;
    }

    static Folder of(WindForecast forecast, Freshness freshness, Analog power, Instant now) {
        boolean isStale = freshness.isStaleAt(now);
        var nodes = new ForecastNodes(
                forecast.getCutoff(),
                freshness.timestampAt(now),
                qualityOf(forecast.getStatus().name(), isStale, StatusCode.GOOD),
                power);
        nodes.describe(forecast.getStatus().name(), isStale, forecast.getModel());
        nodes.add("MeasuredSpeed", forecast.getWindSpeed(), Analog.SPEED, "The mean speed of the last step, m/s");
        boolean hasGusts = forecast.getHorizons().stream().anyMatch(horizon -> horizon.getGust() != null);
        if (hasGusts) {
            nodes.addMeasured(
                    "MeasuredGust", forecast.getWindGust(), Analog.GUST, "The highest gust of the last step, m/s");
        }
        if (forecast.getHorizons().stream().anyMatch(horizon -> horizon.getPower() != null)) {
            nodes.addMeasured("MeasuredPower", forecast.getPowerKw(), power, "The mean power of the last step, kW");
        }
        nodes.addFact("Neighbours", forecast.getNeighbours(), "How many other members of its farm it used");
        forecast.getHorizons()
                .forEach(horizon ->
                        nodes.addHorizon(horizon.getHorizon(), horizon.getTarget(), inner -> inner.addValues(horizon)));
        return nodes.folder();
    }

    static Folder of(WindPowerForecast forecast, Freshness freshness, Analog power, Instant now) {
        boolean isStale = freshness.isStaleAt(now);
        StatusCode otherwise =
                forecast.getMissing().isEmpty() ? StatusCode.GOOD : new StatusCode(StatusCodes.Uncertain_SubNormal);
        var nodes = new ForecastNodes(
                forecast.getCutoff(),
                freshness.timestampAt(now),
                qualityOf(forecast.getStatus().toString(), isStale, otherwise),
                power);
        nodes.describe(forecast.getStatus().toString(), isStale, forecast.getModel());
        nodes.addMeasured("MeasuredPower", forecast.getPowerKw(), power, "The mean power of the last step, kW");
        if (forecast.getMembers() > 0) {
            nodes.addFact("Members", forecast.getMembers(), "How many members the total stands for");
            nodes.addFact("Missing", forecast.getMissing().size(), "How many members gave no usable forecast");
        }
        forecast.getHorizons()
                .forEach(horizon ->
                        nodes.addHorizon(horizon.getHorizon(), horizon.getTarget(), inner -> inner.addPower(horizon)));
        return nodes.folder();
    }

    static Folder of(WindSchedule outlook, Instant now) {
        boolean isStale = now.isAfter(outlook.getMade().plus(OUTLOOK_LIFE));
        double highest = outlook.getPeriods().stream()
                .flatMap(period -> period.getQuantiles().stream())
                .mapToDouble(Float::doubleValue)
                .max()
                .orElse(0);
        Analog power = outlook.getCapacityKw() == null
                ? Analog.LEAST_POWER.widenedTo(highest)
                : Analog.LEAST_POWER.upTo(outlook.getCapacityKw());
        var nodes = new ForecastNodes(outlook.getMade(), outlook.getMade(), StatusCode.GOOD, power);
        nodes.addFact("Made", new DateTime(outlook.getMade()), "When it was made");
        nodes.addFact("Basis", outlook.getBasis().toString(), "weather, partly, or usual if no run covers it");
        for (int hour = 0; hour < outlook.getPeriods().size(); hour++) {
            SchedulePeriod period = outlook.getPeriods().get(hour);
            nodes.children.put((hour < 10 ? "H0" : "H") + hour, () -> {
                var inner = new ForecastNodes(
                        nodes.cutoff,
                        nodes.changed,
                        qualityOf(period.getFromWeather() ? "GOOD" : "FALLBACK", isStale, StatusCode.GOOD),
                        power);
                inner.addHour(period, outlook.getQuantiles());
                return inner.folder();
            });
        }
        return nodes.folder();
    }

    private void addHour(SchedulePeriod hour, List<Float> percents) {
        add("TargetTime", new DateTime(hour.getStart()), null, "The start of the hour");
        add("Power", hour.getExpected(), power, "The expected power, kW");
        add(
                "PowerAvailable",
                hour.getAvailableKw(),
                power,
                "The power that the wind would give without stops and limits, kW");
        for (int i = 0; i < percents.size(); i++) {
            add(
                    "Power" + ScheduleCsv.labelOf(percents.get(i)).toUpperCase(Locale.ROOT),
                    hour.getQuantiles().get(i),
                    power,
                    "A quantile of the power, kW");
        }
    }

    private static StatusCode qualityOf(String status, boolean isStale, StatusCode otherwise) {
        // This comes first, since a subscription notifies only if the value or its quality changes.
        if (isStale) {
            return new StatusCode(StatusCodes.Uncertain_LastUsableValue);
        }
        return switch (status) {
            case "SENSOR_SUSPECT" -> new StatusCode(StatusCodes.Uncertain_SensorNotAccurate);
            case "FALLBACK" -> new StatusCode(StatusCodes.Uncertain_SubstituteValue);
            case "GOOD", "WARMING_UP", "AFTER_GAP" -> otherwise;
            default -> StatusCode.UNCERTAIN;
        };
    }

    private Folder folder() {
        return Folder.over(children, Supplier::get);
    }

    private void describe(String status, boolean isStale, CharSequence model) {
        addFact("Cutoff", new DateTime(cutoff), "The start of the last step used");
        addFact("Status", status, "How far to trust the forecast");
        children.put(
                "Stale",
                () -> new Leaf(isStale, null, "Whether a newer forecast is overdue", StatusCode.GOOD, changed));
        addFact("Model", model.toString(), "The model's name");
    }

    private void addHorizon(int horizon, Instant target, Consumer<ForecastNodes> addValues) {
        children.put((horizon < 10 ? "H0" : "H") + horizon, () -> {
            var inner = new ForecastNodes(cutoff, changed, quality, power);
            inner.add("TargetTime", new DateTime(target), null, "The start of the step forecast");
            addValues.accept(inner);
            return inner.folder();
        });
    }

    private void addValues(HorizonForecast horizon) {
        add("Speed", horizon.getSpeed(), Analog.SPEED, "The expected mean speed, m/s");
        addQuantiles("", horizon, Analog.SPEED, "speed, m/s");
        if (horizon.getPower() != null) {
            addPower(horizon.getPower());
        }
        addExceedances("Above", horizon.getExceedances(), "The probability of exceeding this speed in m/s, 0 to 1");
        if (horizon.getGust() != null) {
            addTarget("Gust", horizon.getGust(), Analog.GUST, "gust, m/s");
            addExceedances(
                    "GustAbove",
                    horizon.getGust().getExceedances(),
                    "The probability of a gust above this speed in m/s, 0 to 1");
        }
    }

    /** A record of an earlier release has no available power. */
    private void addPower(SpecificRecordBase record) {
        addTarget("Power", record, power, "power, kW");
        add(
                "PowerAvailable",
                requireNonNullElse(record.get("available_kw"), record.get("expected")),
                power,
                "The power that the wind would give without stops and limits, kW");
    }

    private void addTarget(String name, SpecificRecordBase record, Analog analog, String what) {
        add(name, record.get("expected"), analog, "The expected " + what);
        addQuantiles(name, record, analog, what);
    }

    private void addQuantiles(String prefix, SpecificRecordBase record, Analog analog, String what) {
        QUANTILES.forEach(
                q -> add(prefix + q.toUpperCase(Locale.ROOT), record.get(q), analog, "A quantile of the " + what));
    }

    private void addExceedances(String prefix, List<Exceedance> exceedances, String description) {
        exceedances.forEach(above -> add(
                prefix + Thresholds.label(above.getThreshold()),
                above.getProbability(),
                Analog.PROBABILITY,
                description));
    }

    private void add(String name, Object value, @Nullable Analog analog, String description) {
        children.put(name, () -> new Leaf(value, analog, description, quality, changed));
    }

    /** A value that a step lacks keeps its node, so that subscriptions to it last. */
    private void addMeasured(String name, @Nullable Float value, Analog analog, String description) {
        children.put(
                name,
                () -> value == null
                        ? new Leaf(Float.NaN, analog, description, new StatusCode(StatusCodes.Bad_NoData), cutoff)
                        : new Leaf(value, analog, description, quality, changed));
    }

    /** It describes the forecast itself, so its quality is good even when the forecast is not. */
    private void addFact(String name, Object value, String description) {
        children.put(name, () -> new Leaf(value, null, description, StatusCode.GOOD, cutoff));
    }
}
