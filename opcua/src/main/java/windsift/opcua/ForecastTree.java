package windsift.opcua;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindSchedule;
import windsift.cluster.Risks;

/**
 * The latest forecasts as folders and values, such as {@code Sensors/<id>/H01/Speed} and {@code Farms/<id>/H01/Power}. A
 * node is worked out when it is asked for, so a sensor costs the memory of one forecast and not of its hundreds of nodes.
 */
public final class ForecastTree {
    static final List<String> ROOTS = List.of("Sensors", "Farms", "Meters", "Outlooks", "Alerts", "Connection");

    sealed interface Node {}

    record Folder(Supplier<Collection<String>> children, Function<String, Optional<Node>> child) implements Node {
        /** One whose children are made from the values of a map, which may change. */
        static <T> Folder over(Map<String, T> values, Function<T, Node> nodeOf) {
            return new Folder(
                    values::keySet,
                    name -> Optional.ofNullable(values.get(name)).map(nodeOf));
        }
    }

    /** A value with its quality, and the time at which either last changed. */
    record Leaf(Object value, @Nullable Analog analog, String description, StatusCode quality, Instant source)
            implements Node {
        Map<String, Property> properties() {
            return analog == null
                    ? Map.of()
                    : Map.of(
                            "EngineeringUnits", new Property(analog.unit(), NodeIds.EUInformation),
                            "EURange", new Property(analog.range(), NodeIds.Range));
        }
    }

    /** One of the properties that OPC UA itself defines for a value. */
    record Property(Object value, NodeId dataType) implements Node {}

    /** An id's latest forecast, with its Kafka timestamp, and the range of all the powers that the id has had. */
    private record Latest<T>(T forecast, Instant published, Freshness freshness, Analog power) {}

    private final Map<String, Latest<WindForecast>> sensors = new ConcurrentSkipListMap<>();
    private final Map<String, Latest<WindPowerForecast>> farms = new ConcurrentSkipListMap<>();
    private final Map<String, Latest<WindPowerForecast>> meters = new ConcurrentSkipListMap<>();
    private final List<Map<String, ? extends Latest<?>>> all = List.of(sensors, farms, meters);
    private final Map<String, WindSchedule> outlooks = new ConcurrentSkipListMap<>();
    private final Map<String, Instant> removals = new ConcurrentHashMap<>();
    private final Risks risks = new Risks();
    private final InstantSource clock;
    private final Folder top;
    private volatile Leaf kafka;

    public ForecastTree(InstantSource clock) {
        this.clock = clock;
        kafka = kafkaLeaf(true, clock.instant());
        Function<Latest<WindPowerForecast>, Node> plant =
                it -> ForecastNodes.of(it.forecast(), it.freshness(), it.power(), clock.instant());
        top = Folder.over(
                Map.of(
                        "Sensors",
                        Folder.over(
                                sensors,
                                it -> ForecastNodes.of(it.forecast(), it.freshness(), it.power(), clock.instant())),
                        "Farms",
                        Folder.over(farms, plant),
                        "Meters",
                        Folder.over(meters, plant),
                        "Outlooks",
                        Folder.over(outlooks, it -> ForecastNodes.of(it, clock.instant())),
                        "Alerts",
                        AlertNodes.of(risks, clock),
                        "Connection",
                        Folder.over(Map.<String, Supplier<Node>>of("Kafka", () -> kafka), Supplier::get)),
                folder -> folder);
    }

    public void put(WindForecast forecast) {
        put(forecast, clock.instant());
    }

    void put(WindForecast forecast, Instant published) {
        Stream<Float> powers = forecast.getHorizons().stream()
                .flatMap(it -> Stream.ofNullable(it.getPower()))
                .flatMap(it -> Stream.of(it.getQ05(), it.getQ95()));
        String id = forecast.getSensorId().toString();
        keep(
                sensors,
                id,
                forecast,
                published,
                Freshness.of(forecast),
                Stream.concat(powers, Stream.ofNullable(forecast.getPowerKw())),
                forecast.getCapacityKw());
        dropIfNoLongerAMeter(id);
    }

    void put(WindPowerForecast forecast, Instant published) {
        Stream<Float> powers = forecast.getHorizons().stream().flatMap(it -> Stream.of(it.getQ05(), it.getQ95()));
        String id = forecast.getId().toString();
        keep(
                forecast.getMembers() == 0 ? meters : farms,
                id,
                forecast,
                published,
                Freshness.of(forecast),
                Stream.concat(powers, Stream.ofNullable(forecast.getPowerKw())),
                forecast.getCapacityKw());
        dropIfNoLongerAMeter(id);
    }

    Risks risks() {
        return risks;
    }

    /** Null takes an id's away. */
    void putOutlook(String id, @Nullable WindSchedule outlook) {
        outlooks.compute(id, (same, old) -> outlook);
    }

    /** Removes what was published of an id up to some time, also if that is put only later. */
    void remove(String id, Instant time) {
        removals.merge(id, time, BinaryOperator.maxBy(Comparator.naturalOrder()));
        for (var kind : all) {
            Latest<?> latest = kind.get(id);
            if (latest != null && !latest.published().isAfter(time)) {
                kind.remove(id);
            }
        }
    }

    /** Removes the ids that have had no forecast for so long. */
    void expire(Duration silence) {
        Instant oldest = clock.instant().minus(silence);
        all.forEach(kind -> kind.values().removeIf(latest -> latest.published().isBefore(oldest)));
        removals.values().removeIf(oldest::isAfter);
    }

    /** Shows whether Kafka answers, and returns whether that is news. */
    boolean showKafka(boolean isConnected) {
        boolean isNews = !kafka.value().equals(isConnected);
        if (isNews) {
            kafka = kafkaLeaf(isConnected, clock.instant());
        }
        return isNews;
    }

    private static Leaf kafkaLeaf(boolean isConnected, Instant since) {
        return new Leaf(
                isConnected,
                null,
                "Whether Kafka answers. No forecast is renewed while it does not",
                StatusCode.GOOD,
                since);
    }

    private <T> void keep(
            Map<String, Latest<T>> kind,
            String id,
            T forecast,
            Instant published,
            Freshness freshness,
            Stream<Float> powers,
            @Nullable Float capacityKw) {
        if (published.isAfter(removals.getOrDefault(id, Instant.MIN))) {
            Latest<T> before = kind.get(id);
            DoubleSummaryStatistics span = powers.mapToDouble(Float::doubleValue)
                    .filter(Double::isFinite)
                    .summaryStatistics();
            Analog known = before == null ? Analog.LEAST_POWER : before.power();
            Analog power = span.getCount() == 0
                    ? known
                    : known.widenedTo(span.getMin()).widenedTo(span.getMax());
            kind.put(
                    id,
                    new Latest<>(
                            forecast,
                            published,
                            before == null ? freshness : freshness.following(before.freshness(), published),
                            capacityKw == null ? power : power.upTo(capacityKw)));
        }
    }

    /** A turbine is a meter only while it sends no speed. */
    private void dropIfNoLongerAMeter(String id) {
        Latest<WindForecast> sensor = sensors.get(id);
        if (sensor != null) {
            meters.computeIfPresent(
                    id,
                    (same, meter) -> meter.forecast()
                                    .getCutoff()
                                    .isAfter(sensor.forecast().getCutoff())
                            ? meter
                            : null);
        }
    }

    public int sensors() {
        return sensors.size();
    }

    /** Appends a name to a path, escaping the name's own slashes and percent signs. */
    static String child(String path, String name) {
        return path + "/" + name.replace("%", "%25").replace("/", "%2F");
    }

    static List<String> namesIn(String path) {
        return Arrays.stream(path.split("/", -1))
                .map(name -> name.replace("%2F", "/").replace("%25", "%"))
                .toList();
    }

    Optional<Node> find(String path) {
        Optional<Node> node = Optional.of(top);
        for (String name : namesIn(path)) {
            node = node.flatMap(parent -> childOf(parent, name));
        }
        return node;
    }

    private static Optional<Node> childOf(Node parent, String name) {
        if (parent instanceof Leaf leaf) {
            return Optional.ofNullable(leaf.properties().get(name));
        }
        return parent instanceof Folder folder ? folder.child().apply(name) : Optional.empty();
    }
}
