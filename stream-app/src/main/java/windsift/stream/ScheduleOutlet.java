package windsift.stream;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.BiConsumer;
import windsift.avro.WindForecast;
import windsift.forecast.Route;
import windsift.forecast.Settings;
import windsift.schedule.Schedule;
import windsift.stream.store.FarmInput;
import windsift.stream.time.Watermark;
import windsift.wire.ScheduleMapper;

/** Publishes one task's schedules and outlooks, and marks those that are late. */
record ScheduleOutlet(
        Settings settings,
        Watermark watermark,
        InstantSource clock,
        Metrics metrics,
        BiConsumer<String, StageOutput<WindForecast>> output) {
    /** What the farms' waits and a busy broker may add to that at the gate. */
    private static final Duration SLACK = Duration.ofMinutes(3);

    /** A schedule that comes later than this after its gate is late. */
    static Duration mostDelay(Settings settings) {
        return settings.timing().longestWaitAtGate().plus(SLACK);
    }

    void publish(Schedule schedule) {
        Instant now = clock.instant();
        Instant gate = schedule.call().gate();
        boolean isOutlook = schedule.call().isOutlook();
        boolean isLate = !isOutlook
                && (gate.toEpochMilli() < watermark.reachableSince() || now.isAfter(gate.plus(mostDelay(settings))));
        output.accept(
                schedule.id(), new StageOutput.Scheduled<>(ScheduleMapper.toRecord(schedule, settings, now, isLate)));
        metrics.schedules.increment(isOutlook ? 0 : 1);
    }

    /** Takes a sensor's or a meter's. */
    void route(Schedule schedule) {
        Route route = Route.of(schedule, settings);
        route.published().ifPresent(this::publish);
        route.farmId().ifPresent(farmId -> toFarm(farmId, schedule));
    }

    void toFarm(String farmId, Schedule part) {
        output.accept(farmId, new StageOutput.ToFarm<>(new FarmInput.Scheduled(part)));
    }
}
