package windsift.farm;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.Stream;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.Settings;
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
    /** More than one, so that a log which a smaller setting {@code checkpoint} has made too long shrinks. */
    private static final int MOST_BATCHES_DROPPED_AT_ONCE = 4;

    private final String farmId;
    private final Settings settings;
    private final FarmListener listener;
    private final Roster roster;
    private final Storage storage;
    private final FarmModels models;
    private FarmLog log;
    private RecentSteps recent = new RecentSteps();
    /** The first batch of the log that the heap does not reflect. */
    private long nextBatch;

    /**
     * Continues from what is in a storage.
     *
     * @param members those that the farm has now, in the order of their ids. Reports from other ids are served too, but are not waited for
     */
    public FarmForecaster(
            String farmId, List<String> members, Settings settings, Storage storage, FarmListener listener) {
        this.farmId = farmId;
        this.settings = settings;
        this.listener = listener;
        roster = new Roster(storage, settings.step(), members);
        this.storage = storage;
        log = new FarmLog(storage);
        models = new FarmModels(farmId, settings, storage, listener);
        nextBatch = log.oldest();
    }

    /** Queues a member's next report. The time is that of the wall clock, and only serves to judge how long to wait. */
    public void add(Report report, long nowMillis) {
        roster.admit(report.id()).add(report, nowMillis);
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
        roster.admit(memberId).markForgotten();
    }

    /** Whether it must {@link #work} to bring its models up to date before it can forecast. */
    public boolean isRestoring() {
        return nextBatch < log.end();
    }

    /** Whether any report waits for its forecast. */
    public boolean hasWaiting() {
        return roster.firstStep().isPresent();
    }

    /** Whether it has stored anything. */
    public boolean isEmpty() {
        return roster.all().isEmpty();
    }

    /** Takes up the next step if all members have reported it, and returns how many reports that served. */
    public int workIfComplete() {
        if (isRestoring()) {
            return 0;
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
        if (isRestoring()) {
            relearnNextBatch();
            return true;
        }
        if (workIfComplete() > 0) {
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

    /** Removes the models of the members that are forgotten or were last heard before a time, and the whole farm with the last. */
    public void expire(long heardBeforeMillis) {
        if (isRestoring() || isEmpty()) {
            return;
        }
        for (Member member : roster.all()) {
            if (member.isExpired(heardBeforeMillis)) {
                models.reset(member, log.end());
                member.markErased();
                listener.onErased(member.id());
            }
        }
        if (roster.all().stream().allMatch(Member::isGone)) {
            models.erase(roster.all());
            log.erase();
            log = new FarmLog(storage);
            roster.erase();
            recent = new RecentSteps();
            nextBatch = 0;
            listener.onErased(farmId);
        }
    }

    /** A step from a wrong clock gets the forecast that its sensor would have had alone, and is no part of the farm's. */
    private void publishStray(Member member) {
        Member.Waiting stray = member.take();

        member.save();
        if (!stray.report().silent()) {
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
        Sum sum = makesTotal ? new Tally(roster, contributions, settings.horizon()).addUp() : null;
        if (sum != null) {
            Forecast total = models.learnTotal(nextBatch, step, sum);
            if (total != null) {
                listener.onForecast(total, List::of, true);
            }
        }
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

    /** Returns the step's contributions, with the final forecasts of these members in place of their own. */
    private Map<String, Contribution> forecastMembers(
            Map<Member, Member.Waiting> taken, Map<String, Contribution> gathered) {
        List<Neighbour> present = neighboursIn(gathered);
        Map<String, Contribution> contributions = new HashMap<>(gathered);
        taken.forEach((member, waiting) -> {
            Report report = waiting.report();
            Forecast forecast = models.learn(nextBatch, member, report, present);
            contributions.computeIfPresent(member.id(), (id, own) -> own.with(forecast));
            if (!report.predictions().isEmpty()) {
                member.share().describe(report.output());
            }
            if (!report.silent()) {
                models.announce(member, forecast, true);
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
        List<Neighbour> present = neighboursIn(gather(batch.step(), batch.round(), taken.values()));
        taken.forEach((member, report) -> models.learn(nextBatch, member, report, present));
        if (batch.sum() != null) {
            models.learnTotal(nextBatch, batch.step(), batch.sum());
        }
        if (++nextBatch == log.end()) {
            if (batch.round() - log.at(log.oldest()).round() > models.checkpointRounds() + RecentSteps.ROUNDS) {
                models.checkpointAll();
            }
            models.announceLatest(roster.present().stream()
                    .flatMap(id -> Stream.ofNullable(roster.find(id)))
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

    private static List<Neighbour> neighboursIn(Map<String, Contribution> contributions) {
        return contributions.values().stream()
                .map(Contribution::neighbour)
                .filter(Objects::nonNull)
                .toList();
    }
}
