package windsift.stream;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import windsift.forecast.Report;
import windsift.forecast.Scheduler;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.schedule.Gates;
import windsift.stream.store.SensorActivity;
import windsift.stream.store.SensorStates;
import windsift.stream.time.DeadlineQueue;
import windsift.stream.time.Watermark;

/**
 * Visits one task's plants when the clock passes a gate, and when there is news for their outlooks, whether or not they send readings. The times are
 * the watermark's, so all that was in Kafka by then has been taken in. Nothing of it is stored: a task that starts visits every id.
 */
final class GateClock {
    /** A run that is issued at the gate may be this long on its way. */
    private static final Duration LEAST_WAIT = Duration.ofSeconds(5);

    /** A plant whose last step ended this long before a gate, and two steps, has no reading that is worth waiting for. */
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(65);

    private static final Duration BETWEEN_VISITS = Duration.ofHours(1);
    private static final long RETRY_MILLIS = 1000;

    private record Visit(long dueMillis, String id) {}

    /** When an outlook was made, and with the steps until when. */
    private record Look(Instant time, Instant measuredUntil) {}

    private final Settings settings;
    private final Gates gates;
    private final Watermark watermark;
    private final SensorStates states;
    private final DeadlineQueue sensors;
    private final NavigableSet<Visit> queue =
            new TreeSet<>(Comparator.comparingLong(Visit::dueMillis).thenComparing(Visit::id));
    private final Map<String, Visit> visitById = new HashMap<>();
    private final Map<String, Look> looks = new HashMap<>();

    GateClock(Settings settings, Watermark watermark, SensorStates states, DeadlineQueue sensors) {
        this.settings = settings;
        this.watermark = watermark;
        this.states = states;
        this.sensors = sensors;
        gates = settings.market().gates();
        sensors.ids().forEach(id -> visitBy(0, id));
    }

    /** Notes that a run or a limit has come for an id, or for all below a farm. */
    void onNotice(String id, long nowMillis) {
        if (!gates.isEmpty()) {
            looks.remove(id);
            if (sensors.get(id) != null) {
                visitBy(nowMillis, id);
            }
            settings.farms().last().membersOf(id).forEach(member -> onNotice(member, nowMillis));
        }
    }

    void onReports(String id, List<Report> reports, long nowMillis) {
        if (reports.stream().anyMatch(report -> report.output() != null)) {
            visitBy(nowMillis, id);
        }
    }

    /** A lone id's history leads to no reports. */
    void onHistory(String id, long nowMillis) {
        looks.remove(id);
        visitBy(nowMillis, id);
    }

    void work(BooleanSupplier hasTime) {
        long now = watermark.processedUntil();
        while (!queue.isEmpty() && queue.first().dueMillis() <= now && hasTime.getAsBoolean()) {
            String id = requireNonNull(queue.pollFirst()).id();
            visitById.remove(id);
            SensorActivity activity = sensors.get(id);
            if (activity == null) {
                looks.remove(id);
            } else if (activity.behind() || (activity.hasBufferedReadings() && activity.bufferedMillis() < now)) {
                visitBy(now + RETRY_MILLIS, id);
            } else if (states.has(id)) {
                SensorForecaster forecaster = states.load(id);
                if (forecaster.scheduler().isOn()) {
                    visitBy(
                            visit(id, forecaster.scheduler(), activity, Instant.ofEpochMilli(now))
                                    .toEpochMilli(),
                            id);
                }
                states.save(id, forecaster);
            }
        }
    }

    /** Returns when the next visit is due. */
    private Instant visit(String id, Scheduler scheduler, SensorActivity activity, Instant now) {
        Instant measuredUntil = scheduler.measuredUntil();
        Duration wait = waitFor(activity, measuredUntil, now);
        Instant silentAt = Instant.ofEpochMilli(activity.heardMillis())
                .plus(settings.timing().grace());
        if (!scheduler.onClock(now, now.minus(wait), !now.isBefore(silentAt))) {
            return now.plusMillis(1);
        }
        Look last = looks.get(id);
        boolean isOld = last == null
                || !last.measuredUntil().plus(BETWEEN_VISITS).isAfter(measuredUntil)
                || !last.time().plus(BETWEEN_VISITS.multipliedBy(2)).isAfter(now);
        if (isOld && scheduler.lookOut(now)) {
            looks.put(id, new Look(now, measuredUntil));
        }
        Instant gate = gates.firstAfter(now.minus(wait)).gate();
        return Stream.of(
                        now.plus(BETWEEN_VISITS),
                        silentAt,
                        gate.plus(LEAST_WAIT),
                        gate.plus(settings.timing().grace()),
                        gate.plus(wait))
                .filter(now::isBefore)
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }

    /** How long a gate waits for the steps that end by it. */
    private Duration waitFor(SensorActivity activity, Instant measuredUntil, Instant now) {
        Duration pause = LONGEST_PAUSE.plus(settings.step().nominal().multipliedBy(2));
        Duration wait = activity.hasOpenStep()
                ? settings.timing().longestWaitAtGate()
                : settings.timing().grace();
        return measuredUntil.plus(pause).isBefore(now) && !activity.hasOpenStep()
                ? LEAST_WAIT
                : Collections.max(List.of(LEAST_WAIT, wait));
    }

    private void visitBy(long dueMillis, String id) {
        Visit planned = visitById.get(id);
        if (!gates.isEmpty() && (planned == null || dueMillis < planned.dueMillis())) {
            if (planned != null) {
                queue.remove(planned);
            }
            var visit = new Visit(dueMillis, id);
            visitById.put(id, visit);
            queue.add(visit);
        }
    }
}
