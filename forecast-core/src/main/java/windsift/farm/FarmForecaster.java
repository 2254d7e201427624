package windsift.farm;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.journal.Excerpt;
import windsift.journal.RebuildCause;
import windsift.pipeline.Output;
import windsift.schedule.Schedule;
import windsift.stage.neighbours.Neighbour;
import windsift.state.Storage;

/**
 * Turns the {@link Report reports} of one farm's members into their final forecasts and the farm's total.
 *
 * <p>The stream and the backtest both drive this class. A step is taken up once every member has reported it or a later one,
 * so the result does not depend on the order in which the members' reports come. Only a member that is later than the farm
 * waits changes anything: the others go on without it, and it follows when it comes. All changes are written to the storage
 * at once, except to the models, which a restore brings up to date. An instance is for one thread at a time.
 */
public final class FarmForecaster {
    /** The name of the value that every farm with state has. */
    public static final String ROSTER = Roster.NAME;

    /** More than one, so that a log which a smaller setting {@code checkpoint} has made too long shrinks. */
    private static final int MOST_BATCHES_DROPPED_AT_ONCE = 4;

    private final String farmId;
    private final Settings settings;
    private final FarmListener listener;
    private final Roster roster;
    private final Storage storage;
    private final FarmModels models;
    private final FarmSchedules schedules;
    private FarmLog log;
    private FarmHistory history;
    /** Null unless one is under way. */
    private @Nullable FarmRebuild rebuild;

    private RecentSteps recent = new RecentSteps();
    /** The first batch of the log that the heap does not reflect. */
    private long nextBatch;

    /**
     * Continues from what is in a storage. The settings name its members. Reports from other ids are served too, but are not waited for.
     */
    public FarmForecaster(String farmId, Settings settings, Storage storage, FarmListener listener) {
        this.farmId = farmId;
        this.settings = settings;
        this.listener = listener;
        roster = new Roster(farmId, settings, storage);
        this.storage = storage;
        log = new FarmLog(storage);
        history = new FarmHistory(storage, settings, listener);
        models = new FarmModels(farmId, settings, storage, listener, this::onReset);
        schedules = new FarmSchedules(roster, settings, storage, listener);
        nextBatch = log.oldest();
    }

    /** Queues a member's next report. The time is that of the wall clock, and only serves to judge how long to wait. */
    public void add(Report report, long nowMillis) {
        roster.admit(report.id()).add(report, nowMillis);
    }

    /** The same for its schedule or its outlook. */
    public void add(Schedule part, long nowMillis) {
        schedules.add(part, nowMillis);
    }

    /** Keeps a part of a member's history. The end of a replay of history lets the farm learn from it. */
    public void keep(String memberId, Excerpt excerpt) {
        boolean becomesDue = history.add(roster.admit(memberId), excerpt, log.farmStep());
        // Only a copy for a farm that the member has joined has many steps.
        if (becomesDue || excerpt.steps().size() > 1) {
            abandonRebuild();
        }
    }

    /**
     * Notes that a member has readings which are still being worked on, so that it is not taken for silent.
     *
     * @param sinceMillis none of them was sent before this time; empty once it has none
     */
    public void markBusy(String memberId, OptionalLong sinceMillis) {
        roster.admit(memberId).markBusySince(sinceMillis.orElse(Member.NOT_BUSY));
    }

    /** Notes that a member's history is over, so that it is no longer waited for. This is not stored. */
    public void markEnded(String memberId) {
        roster.markEnded(memberId);
    }

    /** Lets the next {@link #expire} remove what has been learned for a member, once its reports have had their forecasts. */
    public void forget(String memberId) {
        Member member = roster.admit(memberId);
        member.markForgotten();
        schedules.forget(member);
        history.of(member).erase();
        abandonRebuild();
    }

    /** Removes the corrections of all members and the total's spread, and what they were learned from. */
    public void forgetAll() {
        abandonRebuild();
        for (Member member : roster.all()) {
            models.reset(member, log.end());
            history.of(member).erase();
        }
        models.total().reset(log.end());
        history.markRebuilt();
        schedules.erase();
        listener.onGone(farmId);
    }

    /** Whether it must {@link #work} to bring its models up to date before it can forecast. */
    public boolean isRestoring() {
        return nextBatch < log.end() || rebuild != null || isReadyToRebuild();
    }

    /** How many steps of its members' histories it has in hand, and has yet to learn; empty if there are none, and no rebuild is due. */
    public OptionalLong stepsToLearn() {
        long queued = roster.all().stream().mapToLong(Member::queuedHistory).sum();
        return queued == 0 && !history.isRebuildDue()
                ? OptionalLong.empty()
                : OptionalLong.of(queued + (rebuild == null ? 0 : rebuild.stepsLeft()));
    }

    /** Does the next piece of a restore or a rebuild, and says whether there was any. */
    public boolean relearn() {
        if (!isRestoring()) {
            return false;
        }
        if (nextBatch < log.end()) {
            relearnNextBatch();
        } else if (rebuild == null) {
            rebuild = new FarmRebuild(settings, roster, history, models, log.farmStep());
        } else if (!rebuild.advance()) {
            rebuild.finish(log.end());
            rebuild = null;
        }
        return true;
    }

    /** Whether any report waits for its forecast. */
    public boolean hasWaiting() {
        return roster.firstStep().isPresent();
    }

    /** Whether a gate or an outlook waits for its sum. */
    public boolean hasSchedulesWaiting() {
        return schedules.hasWaiting();
    }

    /** Whether it has work in hand or on the way that will lead to totals, so that its portfolio should wait for it. */
    public boolean isBusy() {
        return hasWaiting()
                || isRestoring()
                || roster.all().stream().anyMatch(member -> member.busySinceMillis() != Member.NOT_BUSY);
    }

    /** The ids that have reported, and whose next steps go elsewhere. */
    public List<String> formerMembers() {
        return roster.all().stream()
                .filter(member -> member.isInUse() && member.first() == null)
                .filter(member -> !settings.farmsAt(Math.max(log.farmStep(), member.nextStep()))
                        .farmOfReadings(member.id())
                        .equals(Optional.of(farmId)))
                .map(Member::id)
                .filter(id -> !roster.isFarm(id))
                .toList();
    }

    /** Whether it has neither had a report nor been told that one is on the way. */
    public boolean isUnused() {
        return roster.all().stream().allMatch(Member::isGone);
    }

    /** Whether it has stored anything. */
    public boolean isEmpty() {
        return roster.all().isEmpty();
    }

    /** Takes up the next gate or step if all members have reported it, and returns how many reports that served. A gate counts as one. */
    public int workIfComplete() {
        if (isRestoring()) {
            return 0;
        }
        if (schedules.serveIfComplete()) {
            return 1;
        }
        Member strayed = roster.firstWithStray();
        if (strayed != null) {
            publishStray(strayed);
            return 1;
        }
        OptionalLong step = roster.firstStep();
        return step.isPresent() && roster.hasAllFor(step.getAsLong()) ? release(step.getAsLong()) : 0;
    }

    /**
     * Does the next piece of work, and says whether there was any: a step of the restore, or a step that is complete or has waited long enough.
     *
     * @param processedUntilMillis every reading that was sent before this time has led to its reports
     */
    public boolean work(Duration wait, long processedUntilMillis) {
        if (relearn() || workIfComplete() > 0 || schedules.work(wait, processedUntilMillis)) {
            return true;
        }
        OptionalLong step = roster.firstStep();
        if (step.isEmpty()
                || !new StepWait(settings.timing(), roster, step.getAsLong(), log.farmStep())
                        .isOver(wait, processedUntilMillis)) {
            return false;
        }
        listener.onTimeout();
        release(step.getAsLong());
        return true;
    }

    /**
     * Lays aside the members that were last heard before a time, and removes those that are forgotten or were last heard before an earlier one.
     * The whole farm goes with the last.
     */
    public void expire(long dormantBeforeMillis, long erasedBeforeMillis) {
        if (isRestoring() || isEmpty()) {
            return;
        }
        boolean wasInUse = roster.all().stream().anyMatch(Member::isInUse);
        roster.all().forEach(member -> expire(member, dormantBeforeMillis, erasedBeforeMillis));
        if (wasInUse && roster.all().stream().noneMatch(Member::isInUse)) {
            listener.onGone(farmId);
        }
        if (roster.all().stream()
                .allMatch(member -> member.isGone() && history.of(member).isEmpty())) {
            models.erase(roster.all());
            log.erase();
            log = new FarmLog(storage);
            history.erase();
            history = new FarmHistory(storage, settings, listener);
            schedules.erase();
            roster.erase();
            recent = new RecentSteps();
            nextBatch = 0;
        }
    }

    private void expire(Member member, long dormantBeforeMillis, long erasedBeforeMillis) {
        if (member.isInUse() && member.isSilentSince(dormantBeforeMillis)) {
            member.markDormant();
            if (!member.id().equals(farmId) && !roster.isFarm(member.id())) {
                listener.onGone(member.id());
            }
        }
        if (member.isSilentSince(erasedBeforeMillis)) {
            models.reset(member, log.end());
            history.of(member).erase();
            member.markErased();
        } else if (member.isDormant()) {
            models.unload(member);
        }
    }

    /**
     * Reports of steps that the farm has passed come first, since the rebuilt models must not go back to those. After an upgrade,
     * each member's history comes only with its next step.
     */
    private boolean isReadyToRebuild() {
        return history.isRebuildDue()
                && roster.firstStep().orElse(Long.MAX_VALUE) > log.farmStep()
                && roster.all().stream()
                        .allMatch(member -> !member.isInUse()
                                || roster.isFarm(member.id())
                                || member.time().lastStep() < log.farmStep()
                                || history.of(member).hasSteps());
    }

    /** Goes back to what is stored, as a crash would. A rebuild that is still due then starts again. */
    private void abandonRebuild() {
        if (rebuild != null) {
            rebuild = null;
            models.dropUnsaved();
            recent = new RecentSteps();
            nextBatch = log.oldest();
        }
    }

    private void onReset(String id, RebuildCause cause) {
        listener.onReset(id, cause);
        history.onReset(cause, recent.step(), recent.round());
    }

    /** A step from a wrong clock gets the forecast that its sensor would have had alone, and is no part of the farm's. */
    private void publishStray(Member member) {
        Member.Waiting stray = member.take();

        member.save();
        if (!stray.report().silent() && !stray.report().isTotal()) {
            models.announce(member, stray.report().forecast(), true);
        }
    }

    private int release(long step) {
        long round = recent.roundFor(step);
        if (round != recent.round()) {
            models.checkpointDue(round);
        }
        Map<Member, Member.Waiting> taken = new LinkedHashMap<>();
        for (Member member : roster.all()) {
            Member.Waiting first = member.first();
            if (first != null && first.report().step() == step) {
                taken.put(member, member.take());
            }
        }
        Map<String, Contribution> contributions = forecastMembers(
                taken,
                gather(
                        step,
                        round,
                        taken.values().stream().map(Member.Waiting::report).toList()));
        boolean makesTotal = !log.hasTotal(step) && (step >= log.farmStep() || contributions.size() > membersAhead());
        Sum sum = makesTotal ? makeTotal(step, new Tally(roster, step, contributions, settings, history)) : null;
        contributions.keySet().forEach(id -> roster.admit(id).save());
        log.dropBefore(round - models.checkpointRounds() - RecentSteps.ROUNDS, roster, MOST_BATCHES_DROPPED_AT_ONCE);
        log.append(
                new Batch(
                        round,
                        step,
                        taken.entrySet().stream()
                                .map(it -> new Batch.Entry(
                                        it.getKey().place(), it.getValue().number()))
                                .toList(),
                        sum),
                makesTotal);
        nextBatch++;
        return taken.size();
    }

    private @Nullable Sum makeTotal(long step, Tally tally) {
        Sum sum = tally.addUp();
        Forecast total = sum == null ? null : models.learnTotal(nextBatch, step, sum);
        if (sum != null && total != null) {
            if (!sum.silent()) {
                listener.onForecast(requireNonNull(models.total().latest()), List::of, true);
            }
            boolean isMeasured = !Float.isNaN(sum.measured());
            var output = new Output(
                    isMeasured ? sum.measured() : sum.outcome(),
                    isMeasured,
                    sum.lowest(),
                    sum.highest(),
                    sum.isRated(),
                    tally.limits());
            settings.farmsAt(step)
                    .farmOf(farmId)
                    .ifPresent(portfolio -> listener.onReport(
                            portfolio,
                            new Report(farmId, step, sum.silent(), false, 0, null, List.of(), output, total)));
        }
        return sum;
    }

    /** Returns the step's contributions, with the final forecasts of these members in place of their own. */
    private Map<String, Contribution> forecastMembers(
            Map<Member, Member.Waiting> taken, Map<String, Contribution> gathered) {
        List<Neighbour> present = Contribution.neighboursIn(gathered);
        Map<String, Contribution> contributions = new HashMap<>(gathered);
        taken.forEach((member, waiting) -> {
            Report report = waiting.report();
            Forecast forecast = models.learn(nextBatch, member, report, present);
            contributions.computeIfPresent(member.id(), (id, own) -> own.with(forecast));
            member.share().describe(report);
            if (!report.silent() && forecast != null) {
                models.announce(member, models.modelOf(member).latest(), true);
            }
        });
        return contributions;
    }

    /** How many have reached the farm's time. If more bring an earlier step, the farm goes back to that. */
    private long membersAhead() {
        return roster.all().stream()
                .filter(member -> member.time().lastStep() >= log.farmStep())
                .count();
    }

    private void relearnNextBatch() {
        Batch batch = log.at(nextBatch);
        Map<Member, Report> taken = new LinkedHashMap<>();
        batch.entries()
                .forEach(entry -> taken.put(
                        roster.at(entry.place()),
                        roster.at(entry.place()).load(entry.number()).report()));
        List<Neighbour> present = Contribution.neighboursIn(gather(batch.step(), batch.round(), taken.values()));
        taken.forEach((member, report) -> {
            // A model that is too young for a checkpoint shows a change of the horizon only here.
            if (!report.isTotal()
                    && !models.modelOf(member).hasLearned(nextBatch)
                    && report.predictions().stream().anyMatch(it -> it.horizons() != settings.horizon())) {
                history.onReset(RebuildCause.SETTINGS, batch.step(), batch.round());
            }
            models.learn(nextBatch, member, report, present);
        });
        if (batch.sum() != null) {
            models.learnTotal(nextBatch, batch.step(), batch.sum());
        }
        if (++nextBatch == log.end()) {
            if (batch.round() - log.at(log.oldest()).round() > models.checkpointRounds() + RecentSteps.ROUNDS) {
                models.checkpointAll();
            }
            models.announceLatest(roster.presentAt(batch.step()).stream()
                    .flatMap(id -> Stream.ofNullable(roster.find(id)))
                    .filter(member -> !member.isDormant())
                    .toList());
        }
    }

    /** Adds some reports to their step, and returns all that has been contributed to it, in the order of the ids. */
    private Map<String, Contribution> gather(long step, long round, Collection<Report> reports) {
        return recent.add(
                step,
                round,
                reports.stream()
                        .map(report -> Contribution.of(report, settings.horizon()))
                        .toList());
    }
}
