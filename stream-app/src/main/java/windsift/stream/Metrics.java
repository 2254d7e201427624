package windsift.stream;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BinaryOperator;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.journal.RebuildCause;

/** What this instance counts. Work that is redone after an aborted transaction is counted again. */
public final class Metrics {
    private static final Logger LOG = LoggerFactory.getLogger(Metrics.class);
    private static final String REJECTED = "windsift.rejected";

    final Counter readings;
    final Counter limits;
    final Counter weatherRuns;
    final Counter duplicates;
    final Counter ignoredDirections;
    final Counter ignoredGusts;
    final Counter ignoredPowers;
    final Counter pastReadings;
    final Counter forecasts;
    final Counter powerForecasts;
    final Counter schedules;
    final Counter farmTimeouts;
    final Counter expiredSensors;
    final Counter forgottenSensors;
    final Timer stepTime;
    final Timer retrainingTime;

    private final MeterRegistry registry;
    private final AtomicReference<Instant> newestRun = new AtomicReference<>(Instant.MIN);

    Metrics(MeterRegistry registry) {
        this.registry = registry;
        readings = counter("windsift.readings", "Readings taken from the readings topic; each of a batch counts");
        weatherRuns = counter("windsift.weather.runs", "Records taken from the weather topic");
        limits = counter("windsift.limits", "Records taken from the limits topic");
        duplicates = counter("windsift.duplicates", "Readings that had arrived before");
        ignoredDirections = counter(
                "windsift.ignored.directions", "Readings used without their impossible or unreadable direction");
        ignoredGusts = counter("windsift.ignored.gusts", "Readings used without their impossible or unreadable gust");
        ignoredPowers =
                counter("windsift.ignored.powers", "Readings used without their impossible or unreadable power");
        pastReadings = counter(
                "windsift.past.readings", "Readings of a backlog or a warm-up, which teach and get no forecast");
        forecasts = counter("windsift.forecasts", "Forecasts published");
        schedules = counter("windsift.schedules", "Schedules published");
        powerForecasts = counter("windsift.power.forecasts", "Forecasts of farms and meters published");
        farmTimeouts =
                counter("windsift.farm.timeouts", "Steps that a farm took up without a member that it had waited for");
        expiredSensors = counter("windsift.expired.sensors", "Sensors whose state was removed after long silence");
        forgottenSensors = counter("windsift.forgotten.sensors", "Sensors whose state was removed on request");
        stepTime = timer("windsift.step", "Time to close and forecast a step");
        retrainingTime = timer("windsift.retraining", "Time of a step that also retrains a model");
        // Registered at zero, or Prometheus would not see the first rejection of each kind as a rise.
        Rejection.allReasons().forEach(this::rejected);
        Arrays.stream(RebuildCause.values()).forEach(this::rebuilds);
        List.of(RebuildCause.SETTINGS, RebuildCause.REVISION, RebuildCause.FAILURE)
                .forEach(this::farmResets);
    }

    Counter rejected(String reason) {
        return Counter.builder(REJECTED)
                .description("Records sent to the rejected topic")
                .tag("reason", reason)
                .register(registry);
    }

    void runIssued(Instant issued) {
        newestRun.accumulateAndGet(issued, BinaryOperator.maxBy(Comparator.naturalOrder()));
    }

    /** When the newest weather run that has reached this instance was issued. */
    Optional<Instant> newestRun() {
        return Optional.ofNullable(newestRun.get()).filter(Instant.MIN::isBefore);
    }

    /** Counts a rebuild. Only the first for each cause is logged, since a cause usually holds for the whole fleet. */
    void rebuildStarted(String sensorId, RebuildCause cause) {
        Counter counter = rebuilds(cause);
        if (counter.count() == 0) {
            LOG.info(
                    "Rebuilding the model of {} from its stored steps (cause: {}). windsift_rebuilds_total counts any others.",
                    sensorId,
                    counter.getId().getTag("cause"));
        }
        counter.increment();
    }

    /** Counts a farm's model that starts afresh. Any cause but a failure holds for all members, and is logged once. */
    void farmModelReset(String id, RebuildCause cause) {
        Counter counter = farmResets(cause);
        if (counter.count() == 0 || cause == RebuildCause.FAILURE) {
            LOG.warn(
                    "What its farm has learned for {} starts afresh (cause: {}).",
                    id,
                    counter.getId().getTag("cause"));
        }
        counter.increment();
    }

    Counter farmResets(RebuildCause cause) {
        return byCause("windsift.farm.resets", "Corrections and totals' spreads that started afresh", cause);
    }

    Counter rebuilds(RebuildCause cause) {
        return byCause("windsift.rebuilds", "Models rebuilt from their stored steps", cause);
    }

    private Counter byCause(String name, String description, RebuildCause cause) {
        return Counter.builder(name)
                .description(description)
                .tag("cause", cause.name().toLowerCase(Locale.ROOT))
                .register(registry);
    }

    public long forecasts() {
        return (long) forecasts.count();
    }

    public long powerForecasts() {
        return (long) powerForecasts.count();
    }

    public long schedules() {
        return (long) schedules.count();
    }

    /** The counts in a line for people. */
    public String summary() {
        var line = new StringBuilder(
                String.format(Locale.ROOT, "%,.0f readings, %,.0f forecasts", readings.count(), forecasts.count()));
        Map<String, Double> others = new TreeMap<>(Map.of(
                "duplicate",
                duplicates.count(),
                "schedules",
                schedules.count(),
                "weather runs",
                weatherRuns.count(),
                "forecasts of farms and meters",
                powerForecasts.count()));
        registry.find(REJECTED)
                .counters()
                .forEach(counter -> others.put("rejected as " + counter.getId().getTag("reason"), counter.count()));
        others.forEach(
                (what, count) -> line.append(count > 0 ? String.format(Locale.ROOT, ", %,.0f %s", count, what) : ""));
        return line.toString();
    }

    private Timer timer(String name, String description) {
        return Timer.builder(name)
                .description(description)
                .serviceLevelObjectives(LongStream.of(1, 3, 10, 30, 100, 300, 1000, 3000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry);
    }

    private Counter counter(String name, String description) {
        return Counter.builder(name).description(description).register(registry);
    }
}
