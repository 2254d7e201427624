package windsift.stream;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.InstantSource;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.SensorForecaster;
import windsift.forecast.SensorForecaster.Outcome;
import windsift.plant.Limit;
import windsift.step.Verdict;
import windsift.stream.store.DecodedNotice;
import windsift.stream.store.DecodedReading;
import windsift.stream.store.ForecastSummary;
import windsift.stream.store.OriginalRecord;
import windsift.stream.store.SensorActivity;
import windsift.stream.store.SensorRoster;
import windsift.stream.store.SensorStates;
import windsift.stream.time.DeadlineQueue;
import windsift.stream.time.DormantSensors;
import windsift.stream.time.FarmRuns;
import windsift.stream.time.ReorderBuffer;
import windsift.stream.time.RunInbox;
import windsift.stream.time.TimeSlice;
import windsift.weather.Run;
import windsift.wire.Mark;
import windsift.wire.Purpose;

/** The work of one partition: it hands readings to their sensors' forecasters, acts when a sensor is silent, and
 * brings models up to date between readings. */
final class ForecastTask {

    private static final int MOST_BUFFERED_A_TURN = 100;
    /** A transaction may hold a thousand readings, so each of them must bring little work with it. */
    private static final int MOST_BUFFERED_A_READING = 8;
    /** Only a reading of the present, whose time is believed, ends a silence. */
    private static final Set<Verdict> ENDS_SILENCE =
            EnumSet.of(Verdict.USED, Verdict.HELD, Verdict.IMPOSSIBLE_SPEED, Verdict.SPIKE);

    private final SensorStates states;
    private final DeadlineQueue deadlines;
    private final ReorderBuffer reorderBuffer;
    private final RunInbox runs;
    private final FarmRuns farmRuns;
    private final DormantSensors dormant;
    private final SensorLessons lessons;
    private final TimeSlice deadlineSlice = new TimeSlice(System::nanoTime);
    private final TimeSlice slice;
    private final SensorRoster roster;
    private final Metrics metrics;
    private final InstantSource clock;
    private final SensorOutlet outlet;
    private final GateClock gates;

    ForecastTask(
            SensorStates states,
            DeadlineQueue deadlines,
            ReorderBuffer reorderBuffer,
            RunInbox runs,
            FarmRuns farmRuns,
            DormantSensors dormant,
            SensorLessons lessons,
            GateClock gates,
            TimeSlice slice,
            SensorRoster roster,
            Metrics metrics,
            InstantSource clock,
            SensorOutlet outlet) {
        this.states = states;
        this.deadlines = deadlines;
        this.reorderBuffer = reorderBuffer;
        this.runs = runs;
        this.farmRuns = farmRuns;
        this.dormant = dormant;
        this.lessons = lessons;
        this.gates = gates;
        this.slice = slice;
        this.roster = roster;
        this.metrics = metrics;
        this.clock = clock;
        this.outlet = outlet;
        outlet.showMeters(deadlines.idsWithoutForecast(), states);
    }

    /** Sends all tasks the runs that came under an id which has since become a farm's. */
    void shareWithNewFarms() {
        var count = new AtomicLong();
        farmRuns.takeUnshared((id, run) -> outlet.share(
                id, new DecodedNotice(run, OriginalRecord.absent(count.getAndIncrement(), clock.millis()))));
    }

    void onRun(String id, DecodedNotice decoded) {
        if (!farmRuns.isFarm(id)
                && runs.countOf(id) == 0
                && deadlines.get(id) == null
                && runs.sensors() >= roster.limit()) {
            outlet.reject(id, Rejection.tooManySensors(decoded.original(), roster.limit()));
        } else if (runs.countOf(id) >= RunInbox.MOST_RUNS_A_SENSOR) {
            // A member has its own copy of what it shares.
            if (!(decoded.notice() instanceof Run run) || run.source().isOwn()) {
                outlet.reject(id, Rejection.tooManyRuns(decoded.original(), RunInbox.MOST_RUNS_A_SENSOR));
            }
        } else if (farmRuns.isFarm(id)) {
            farmRuns.add(id, decoded, clock.millis());
            gates.onNotice(id, clock.millis());
        } else {
            runs.add(id, decoded, clock.millis());
            gates.onNotice(id, clock.millis());
            if (decoded.notice() instanceof Limit limit) {
                outlet.noteLimit(limit);
            }
        }
    }

    /** Takes a reading. Unless all weather runs that were in Kafka before it have come, it waits for them. */
    void onReading(String id, DecodedReading decoded, boolean hasAllRuns) {
        if (decoded.purpose() == Purpose.FORGET && farmRuns.isFarm(id)) {
            runs.forget(id, decoded.original().arrival(clock.instant()).toEpochMilli());
            outlet.forgetFarm(id);
            // The task of its grid meter goes on to forget that.
            if (!states.has(id)) {
                return;
            }
        }
        long now = clock.millis();
        SensorActivity activity = deadlines.get(id);
        if (activity == null) {
            if (roster.isFull() && decoded.purpose() != Purpose.FORGET) {
                reject(id, decoded, original -> Rejection.tooManySensors(original, roster.limit()));
                return;
            }
            activity = SensorActivity.firstHeardAt(now);
            dormant.remove(id);
        }
        if (decoded.purpose().isWarm()) {
            lessons.onArrival(id, now);
        }
        activity = activity.withOrder(activity.order().after(decoded, now));
        boolean isInOrder = decoded.inOrder() && reorderBuffer.isCertain(activity.order());
        if (isInOrder && hasAllRuns && !activity.hasBufferedReadings()) {
            update(id, accept(id, decoded, activity));
            return;
        }
        if (isInOrder) {
            reorderBuffer.append(id, decoded, now);
        } else {
            reorderBuffer.add(id, decoded, now);
        }
        update(id, activity.hasBufferedReadings() ? activity : activity.bufferedSince(now));
        if (isInOrder && hasAllRuns) {
            // Otherwise a sensor that sends faster than the watermark moves would never leave the buffer.
            acceptBuffered(id, reorderBuffer.takeFirst(id, MOST_BUFFERED_A_READING));
        }
    }

    boolean hasState() {
        return !deadlines.isEmpty() || runs.sensors() > 0 || !dormant.isEmpty();
    }

    void onTick() {
        deadlineSlice.run(() -> {
            serveDeadlines();
            dormant.removeOverdue(deadlineSlice::hasTime, this::erase);
        });
        shareWithNewFarms();
        farmRuns.expire();
        lessons.endPaused(deadlines);
        slice.run(() -> {
            gates.work(slice::hasTime);
            catchUp();
        });
    }

    void close() {
        states.close();
        outlet.close();
        deadlines.close();
    }

    /** Serves the sensors whose deadline has passed, for as long as a tick may take. */
    private void serveDeadlines() {
        for (String id = deadlines.nextDue(); id != null && deadlineSlice.hasTime(); id = deadlines.nextDue()) {
            SensorActivity activity = requireNonNull(deadlines.get(id));
            if (activity.hasBufferedReadings()) {
                acceptBuffered(id, reorderBuffer.takeReady(id, MOST_BUFFERED_A_TURN));
            } else if (activity.hasOpenStep()) {
                update(id, closeForSilence(id, activity));
            } else {
                putToRest(id, activity);
            }
        }
    }

    /** Finishes one sensor before it starts the next, so that few half-built models are on the heap. */
    private void catchUp() {
        for (String id = deadlines.firstBehind(); id != null && slice.hasTime(); id = deadlines.firstBehind()) {
            SensorForecaster forecaster = states.load(id);
            update(id, publishAndSave(id, requireNonNull(deadlines.get(id)), forecaster, forecaster.catchUp()));
        }
    }

    private void acceptBuffered(String id, ReorderBuffer.Batch batch) {
        SensorActivity activity = requireNonNull(deadlines.get(id));

        boolean isForgotten = false;
        for (DecodedReading decoded : batch.readings()) {
            isForgotten = decoded.purpose() == Purpose.FORGET;
            activity = isForgotten ? forget(id, decoded, activity) : accept(id, decoded, activity);
        }
        activity = activity.bufferedSince(batch.restSinceMillis());
        if (isForgotten && !activity.hasBufferedReadings()) {
            outlet.noteActivity(id, activity);
            deadlines.remove(id);
        } else {
            update(id, activity);
        }
    }

    private SensorActivity forget(String id, DecodedReading order, SensorActivity activity) {
        boolean hadRuns =
                runs.forget(id, order.original().arrival(clock.instant()).toEpochMilli());
        if (states.has(id) || hadRuns) {
            erase(id);
            metrics.forgottenSensors.increment();
        } else {
            outlet.reject(id, Rejection.unknownSensor(order.original()));
        }
        return activity.forgotten();
    }

    private SensorActivity accept(String id, DecodedReading decoded, SensorActivity before) {
        if (decoded.marks().contains(Mark.CLASSIC_GOOD)) {
            states.markClassicOpc(id);
        } else if (decoded.marks().contains(Mark.CLASSIC_BAD) && states.followsClassicOpc(id)) {
            reject(id, decoded, Rejection::badInClassicOpc);
            return before;
        }
        Instant now = clock.instant();
        Instant arrival = decoded.original().arrival(now);
        Purpose purpose = decoded.purpose();
        outlet.noteReading(id, purpose, arrival);
        SensorForecaster forecaster = states.load(id);
        OptionalLong wasHeld = forecaster.heldMillis();
        boolean omitsFields = purpose == Purpose.LIVE && decoded.marks().contains(Mark.OMITS_FIELDS);
        Outcome outcome = timed(
                forecaster,
                () -> purpose.isWarm()
                        ? forecaster.teach(decoded.reading(), arrival, purpose == Purpose.WARM_LAST)
                        : forecaster.accept(decoded.reading(), omitsFields, arrival),
                Outcome::reports);
        if (purpose.isWarm()) {
            lessons.onTaught(id, decoded.reading().time(), purpose == Purpose.WARM_LAST, now.toEpochMilli());
            gates.onHistory(id, now.toEpochMilli());
        }
        Verdict verdict = outcome.verdict();
        account(id, decoded, outcome);
        boolean hasReleased = releaseIfDecided(id, wasHeld, forecaster);
        if (verdict == Verdict.HELD) {
            states.hold(id, decoded);
        }

        SensorActivity activity = purpose == Purpose.LIVE && verdict != Verdict.CLOCK_UNSET
                ? before.withClock(before.clock().after(decoded.reading(), forecaster.stamps(), arrival))
                : before;
        if (ENDS_SILENCE.contains(verdict) || hasReleased) {
            activity = activity.heardAt(now.toEpochMilli(), forecaster.patience());
        } else if (!activity.hasOpenStep()) {
            activity = activity.heardAt(activity.heardMillis(), forecaster.patience());
        }
        return publishAndSave(id, activity, forecaster, outcome.reports());
    }

    /** Rejects or counts a reading that is not simply used. */
    private void account(String id, DecodedReading decoded, Outcome outcome) {
        if (outcome.heldWasStray()) {
            states.held(id).forEach(held -> reject(id, held, original -> Rejection.of(original, Verdict.STRAY_TIME)));
        }
        Verdict verdict = outcome.verdict();
        if (verdict.isRejection()) {
            reject(id, decoded, original -> Rejection.of(original, verdict));
        } else if (verdict == Verdict.DUPLICATE) {
            metrics.duplicates.increment();
        } else {
            metrics.pastReadings.increment(
                    verdict == Verdict.BACKLOG || decoded.purpose().isWarm() ? 1 : 0);
            metrics.ignoredDirections.increment(decoded.reading().hasImpossibleDirection() ? 1 : 0);
            metrics.ignoredGusts.increment(decoded.reading().hasImpossibleGust() ? 1 : 0);
            metrics.ignoredPowers.increment(decoded.reading().hasImpossiblePower() ? 1 : 0);
        }
    }

    /** No record is rejected twice. */
    private void reject(String id, DecodedReading decoded, Function<OriginalRecord, Rejection> reason) {
        if (!decoded.marks().contains(Mark.REST_OF_REJECTED)) {
            outlet.reject(id, reason.apply(decoded.original()));
        }
    }

    private SensorActivity closeForSilence(String id, SensorActivity activity) {
        SensorForecaster forecaster = states.load(id);
        OptionalLong wasHeld = forecaster.heldMillis();
        List<Report> reports = timed(forecaster, forecaster::onSilence, Function.identity());
        releaseIfDecided(id, wasHeld, forecaster);
        return publishAndSave(id, activity.heardAt(activity.heardMillis(), forecaster.patience()), forecaster, reports);
    }

    /** Drops the original of a reading that is no longer held, and says whether there was one. */
    private boolean releaseIfDecided(String id, OptionalLong wasHeld, SensorForecaster forecaster) {
        boolean isDecided = wasHeld.isPresent() && !wasHeld.equals(forecaster.heldMillis());
        if (isDecided) {
            states.release(id);
        }
        return isDecided;
    }

    private void erase(String id) {
        states.erase(id);
        farmRuns.forget(id);
        outlet.noteErased(id);
        lessons.onActivity(id, null);
    }

    /** A sensor that has long been silent leaves the lists and the caches, and keeps its state. */
    private void putToRest(String id, SensorActivity activity) {
        states.unload(id);
        farmRuns.forget(id);
        outlet.noteGone(id);
        dormant.add(id, activity.heardMillis());
        deadlines.remove(id);
        metrics.expiredSensors.increment();
    }

    /** Does some work, and records how long it took if it closed a step. */
    private <T> T timed(SensorForecaster forecaster, Supplier<T> work, Function<T, List<Report>> reportsOf) {
        long retrainings = forecaster.retrainings();
        long start = System.nanoTime();
        T result = work.get();
        if (!reportsOf.apply(result).isEmpty()) {
            (forecaster.retrainings() > retrainings ? metrics.retrainingTime : metrics.stepTime)
                    .record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
        }
        return result;
    }

    private SensorActivity publishAndSave(
            String id, SensorActivity before, SensorForecaster forecaster, List<Report> reports) {
        SensorActivity activity = before.withBehind(forecaster.isBehind());
        if (activity.behind()) {
            lessons.onBehind(id, forecaster.stepsToLearn());
        }
        gates.onReports(id, reports, clock.millis());
        Optional<Forecast> latest = outlet.publish(id, reports, states);
        if (latest.isPresent()) {
            activity = activity.withLatest(ForecastSummary.of(latest.get(), forecaster.scores(), before.latest()));
        }
        states.save(id, forecaster);
        return activity;
    }

    private void update(String id, SensorActivity activity) {
        deadlines.put(id, activity);
        lessons.onActivity(id, activity);
        outlet.noteActivity(id, activity);
    }
}
