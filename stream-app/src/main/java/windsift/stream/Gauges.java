package windsift.stream;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import windsift.avro.ForecastStatus;
import windsift.avro.WindAlert;
import windsift.cluster.Heartbeat;
import windsift.forecast.Settings;
import windsift.stage.Score;
import windsift.stream.http.AlertBoard;
import windsift.stream.http.ScheduleLog;
import windsift.stream.store.ClockOffset;
import windsift.stream.store.ForecastSummary;
import windsift.stream.store.PlantBoard;
import windsift.stream.store.SensorRoster;
import windsift.stream.time.Watermark;
import windsift.wire.AlertRecords;
import windsift.wire.Staleness;

/** The metrics that are measured when Prometheus asks. Only the open alerts are labelled by id, and only so many, so their number does not grow. */
final class Gauges {
    private static final int MOST_OPEN_ALERTS = 500;

    private final MeterRegistry registry;
    private final InstantSource clock;

    Gauges(MeterRegistry registry, InstantSource clock) {
        this.registry = registry;
        this.clock = clock;
    }

    void addProcess(BooleanSupplier isReady) {
        Runtime java = Runtime.getRuntime();
        gauge(
                "windsift.ready",
                "1 while this instance has its state and is at work",
                () -> isReady.getAsBoolean() ? 1 : 0);
        gauge("windsift.heap.used.bytes", "Java heap in use", () -> java.totalMemory() - java.freeMemory());
    }

    void addLag(LongSupplier lag, Heartbeat kafka, Watermark watermark) {
        gauge("windsift.kafka.connected", "1 while Kafka answers", () -> kafka.isConnected() ? 1 : 0);
        gauge(
                "windsift.lag.records",
                "Records that the group has yet to process; NaN while Kafka is away",
                () -> kafka.isConnected() ? (double) lag.getAsLong() : Double.NaN);
        gauge(
                "windsift.lag.seconds",
                "Age of the oldest reading that may still be unprocessed",
                () -> (clock.millis() - Math.max(watermark.processedUntil(), watermark.reachableSince())) / 1e3);
    }

    void addSensors(SensorRoster roster, Settings settings) {
        gauge("windsift.sensors", "Sensors held", roster::size);
        gauge(
                "windsift.behind.sensors",
                "Sensors whose forecasts wait for a restore or rebuild of their model",
                roster::behind);

        gauge(
                "windsift.stale.sensors",
                "Sensors whose forecast is overdue",
                () -> count(roster, latest -> latest.isStale(settings.step(), clock.instant())));
        gauge(
                "windsift.suspect.sensors",
                "Sensors that look stuck or iced, or have just sent a spike",
                () -> count(roster, latest -> latest.status() == ForecastStatus.SENSOR_SUSPECT));
        gauge(
                "windsift.fallback.sensors",
                "Sensors whose model has just failed",
                () -> count(roster, latest -> latest.status() == ForecastStatus.FALLBACK));
        addClocks(roster);
        addScores(roster, settings.horizon(), ForecastSummary::lastScore);
        if (settings.horizon() > 1) {
            addScores(roster, 1, ForecastSummary::firstScore);
        }
    }

    void addWeather(SensorRoster roster, Metrics metrics) {
        gauge(
                "windsift.weather.sensors",
                "Sensors whose latest forecast used a weather run",
                () -> count(roster, ForecastSummary::usesRun));
        gauge(
                "windsift.weather.age.seconds",
                "Age of the newest weather run; NaN before the first",
                () -> agesOf(metrics.newestRun().map(Stream::of).orElseGet(() -> newestRuns(roster)))
                        .min()
                        .orElse(Double.NaN));
        gauge(
                "windsift.weather.largest.age.seconds",
                "The same for the sensor whose newest used run is the oldest",
                () -> agesOf(newestRuns(roster)).max().orElse(Double.NaN));
    }

    void addFarms(PlantBoard board) {
        gauge(
                "windsift.missing.members",
                "Members that their farm's latest total had to do without",
                () -> board.plants()
                        .mapToInt(plant -> plant.forecast().getMissing().size())
                        .sum());
        gauge(
                "windsift.stale.plants",
                "Farms and meters whose forecast of power is overdue",
                () -> board.plants()
                        .filter(plant -> Staleness.isStale(plant.forecast(), clock.instant()))
                        .count());
    }

    void addSchedules(ScheduleLog log, Settings settings) {
        gauge("windsift.late.schedules", "Plants whose schedule for the last gate is overdue, or came late", () -> {
            Instant due = clock.instant().minus(ScheduleOutlet.mostDelay(settings));
            return settings.market()
                    .gates()
                    .between(due.minus(Duration.ofDays(2)), due)
                    .reduce((earlier, later) -> later)
                    .map(call -> log.lateAt(call.gate()))
                    .orElse(0L);
        });
    }

    /** Returns what must be run before each scrape. */
    Runnable addAlerts(AlertBoard board) {
        MultiGauge counts = MultiGauge.builder("windsift.alerts")
                .description("Alerts of all instances, by state")
                .register(registry);
        MultiGauge open = MultiGauge.builder("windsift.open.alert")
                .description("1 for an alert that is raised or unknown")
                .register(registry);
        return () -> {
            List<WindAlert> all = board.isCurrent() ? board.list(Optional.empty()) : List.of();
            counts.register(
                    Stream.of(AlertRecords.RAISED, AlertRecords.UNKNOWN, AlertRecords.CLEAR)
                            .<MultiGauge.Row<?>>map(state -> MultiGauge.Row.of(
                                    Tags.of("state", state),
                                    all.stream()
                                            .filter(it -> state.contentEquals(it.getState()))
                                            .count()))
                            .toList(),
                    true);
            open.register(all.stream()
                    .filter(it -> !AlertRecords.CLEAR.contentEquals(it.getState()))
                    .limit(MOST_OPEN_ALERTS)
                    .<MultiGauge.Row<?>>map(it -> MultiGauge.Row.of(
                            Tags.of(
                                    "id",
                                    it.getId().toString(),
                                    "rule",
                                    it.getRule().toString(),
                                    "state",
                                    it.getState().toString()),
                            1))
                    .toList());
        };
    }

    private static Stream<Instant> newestRuns(SensorRoster roster) {
        return roster.summaries()
                .flatMap(sensor -> Stream.ofNullable(sensor.getValue().newestRun()));
    }

    private DoubleStream agesOf(Stream<Instant> times) {
        return times.mapToDouble(time -> Math.max(0, clock.millis() - time.toEpochMilli()) / 1e3);
    }

    private void addClocks(SensorRoster roster) {
        Arrays.stream(ClockOffset.Finding.values())
                .filter(ClockOffset.Finding::isFault)
                .forEach(finding -> gauge(
                        "windsift.clock.offset.sensors",
                        "Sensors whose stamps are steadily off their records' Kafka timestamps",
                        () -> roster.clocks()
                                .filter(it -> it.finding() == finding)
                                .count(),
                        "clock",
                        finding.word()));
        gauge(
                "windsift.clock.offset.largest.seconds",
                "The largest of those offsets, without its sign",
                () -> roster.clocks()
                        .filter(it -> it.finding().isFault())
                        .mapToDouble(it -> Math.abs(it.steadyMillis()) / 1e3)
                        .max()
                        .orElse(0));
    }

    private void addScores(SensorRoster roster, int horizon, Function<ForecastSummary, Score> score) {
        String[] label = {"horizon", String.valueOf(horizon)};
        gauge(
                "windsift.skill.percent",
                "Mean recent skill over persistence",
                () -> meanOfWarm(roster, latest -> score.apply(latest).skill()),
                label);
        gauge(
                "windsift.coverage.percent",
                "Mean recent coverage of the 80% interval",
                () -> meanOfWarm(roster, latest -> score.apply(latest).coverage()),
                label);
    }

    private static long count(SensorRoster roster, Predicate<ForecastSummary> test) {
        return roster.summaries().map(Map.Entry::getValue).filter(test).count();
    }

    private static double meanOfWarm(SensorRoster roster, ToDoubleFunction<ForecastSummary> figure) {
        return roster.summaries()
                .map(Map.Entry::getValue)
                .filter(latest -> latest.status() != ForecastStatus.WARMING_UP)
                .mapToDouble(figure)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    private void gauge(String name, String description, Supplier<Number> value, String... tags) {
        Gauge.builder(name, value).description(description).tags(tags).register(registry);
    }
}
