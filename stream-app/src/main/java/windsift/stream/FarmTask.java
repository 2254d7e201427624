package windsift.stream;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Learning;
import windsift.farm.FarmForecaster;
import windsift.forecast.Settings;
import windsift.stream.store.FarmInput;
import windsift.stream.store.FarmStore;
import windsift.stream.time.Deadlines;
import windsift.stream.time.TimeSlice;
import windsift.upgrade.FarmUpgrade;

/**
 * The farms of one partition. A step that is complete is forecast at once. Restores, backlogs and the steps that have
 * waited long enough are worked on between inputs, in slices.
 */
final class FarmTask {
    /** A transaction may hold a thousand reports, so each of them may bring the work for only so many with it. */
    private static final int REPORTS_SERVED_A_REPORT = 2;

    private static final long SWEEP_MILLIS = Duration.ofMinutes(1).toMillis();

    /**
     * What all of an instance's farm tasks go by.
     *
     * @param patience how long a farm waits for the members that are overdue
     */
    record Rules(Settings settings, Duration patience, Deadlines deadlines) {}

    private final Rules rules;
    private final FarmStore store;
    private final TimeSlice slice;
    private final FarmOutlet outlet;
    private final Learners learners;
    private final Map<String, FarmForecaster> farms = new HashMap<>();

    /** The farms that may have something to do, in the order of their turns. */
    private final Set<String> atWork = new LinkedHashSet<>();

    /** The farms that can do nothing until a member reports, or the wait for it is over. */
    private final Set<String> waiting = new LinkedHashSet<>();

    /** How many reports each farm has served ahead of its allowance. */
    private final Map<String, Integer> overdrawn = new HashMap<>();

    /**
     * The farms that have yet to take up their first step, each with the time at which it first heard of readings. It starts once all that was sent
     * by then has been processed, since only that shows whether it has a grid meter to wait for.
     */
    private final Map<String, Long> starting = new HashMap<>();

    /** The farms in portfolios, each with whether it has last told those that it is busy. */
    private final Map<String, Boolean> toldBusy = new HashMap<>();

    private long sweptMillis = Long.MIN_VALUE;

    FarmTask(Rules rules, FarmStore store, TimeSlice slice, FarmOutlet outlet, Learners learners) {
        this.learners = learners;
        this.rules = rules;
        this.store = store;
        this.slice = slice;
        this.outlet = outlet;
        store.farmIds().forEach(id -> farms.put(id, open(id)));
        atWork.addAll(farms.keySet());
        count();
    }

    void onInput(String farmId, FarmInput input, long nowMillis) {
        FarmForecaster farm = farms.computeIfAbsent(farmId, id -> {
            store.add(id);
            return open(id);
        });
        if (farm.isUnused()) {
            starting.put(farmId, nowMillis);
        }
        if (input instanceof FarmInput.Reported reported) {
            farm.add(reported.report(), nowMillis);
            if (!starting.containsKey(farmId)) {
                serveComplete(farmId, farm);
            }
        } else if (input instanceof FarmInput.Scheduled it) {
            farm.add(it.schedule(), nowMillis);
        } else if (input instanceof FarmInput.Kept kept) {
            farm.keep(kept.memberId(), kept.excerpt());
        } else if (input instanceof FarmInput.Busy busy) {
            farm.markBusy(busy.memberId(), busy.sinceMillis());
        } else if (input.equals(new FarmInput.Forgotten(farmId))) {
            farm.forgetAll();
        } else if (input instanceof FarmInput.Forgotten forgotten) {
            farm.forget(forgotten.memberId());
        }
        if (!learners.has(farmId)) {
            noteLearning(farmId, farm);
        }
        tellPortfolios(farmId, farm);
        waiting.remove(farmId);
        atWork.add(farmId);
        count();
    }

    boolean hasState() {
        return !farms.isEmpty();
    }

    void onTick() {
        long processedUntil = rules.deadlines().watermark().processedUntil();
        if (processedUntil >= sweptMillis + SWEEP_MILLIS) {
            sweptMillis = processedUntil;
            atWork.addAll(farms.keySet());
        }
        atWork.addAll(waiting);
        waiting.clear();
        slice.run(() -> work(processedUntil));
        learners.ids().forEach(id -> noteLearning(id, farms.get(id)));
        count();
    }

    void close() {
        outlet.board().leave();
    }

    private void serveComplete(String farmId, FarmForecaster farm) {
        int served = Math.max(0, overdrawn.getOrDefault(farmId, 0)) - REPORTS_SERVED_A_REPORT;
        while (served < 0) {
            int more = farm.workIfComplete();
            served = more == 0 ? 0 : served + more;
        }
        overdrawn.put(farmId, served);
    }

    /** Gives the farms their turns, one piece of work each, so that one's backlog does not hold up the others. */
    private void work(long processedUntil) {
        while (!atWork.isEmpty() && slice.hasTime()) {
            String id = atWork.iterator().next();
            atWork.remove(id);
            FarmForecaster farm = requireNonNull(farms.get(id));
            starting.computeIfPresent(id, (same, since) -> since <= processedUntil ? null : since);
            if (starting.containsKey(id)) {
                waiting.add(id);
            } else if (farm.work(rules.patience(), processedUntil)) {
                atWork.add(id);
                if (farm.isRestoring() && !learners.has(id)) {
                    noteLearning(id, farm);
                }
            } else {
                rest(id, farm);
            }
        }
    }

    private void rest(String id, FarmForecaster farm) {
        overdrawn.remove(id);
        tellPortfolios(id, farm);
        if (rules.settings().farms().editions().size() > 1) {
            // The last forecast that a member had here must not hide those from its new place.
            farm.formerMembers().stream()
                    .filter(member -> rules.settings()
                            .farms()
                            .last()
                            .farmOf(member)
                            .filter(farms::containsKey)
                            .isEmpty())
                    .forEach(outlet.board()::remove);
        }
        farm.expire(rules.deadlines().expiredIfHeardBefore(), rules.deadlines().erasedIfHeardBefore());
        if (farm.hasWaiting() || farm.hasSchedulesWaiting()) {
            waiting.add(id);
        } else if (farm.isEmpty()) {
            farms.remove(id);
            store.remove(id);
        }
    }

    /** A portfolio must not take a farm for silent while that waits for a member, or works off a backlog. */
    private void tellPortfolios(String id, FarmForecaster farm) {
        Set<String> portfolios = rules.settings()
                .farms()
                .ever(edition -> edition.farmOf(id).stream().toList());
        if (!portfolios.isEmpty()) {
            Boolean isBusy = farm.isBusy();
            if (!isBusy.equals(toldBusy.put(id, isBusy))) {
                var news =
                        new FarmInput.Busy(id, isBusy ? OptionalLong.of(SensorOutlet.LONG_AGO) : OptionalLong.empty());
                portfolios.forEach(portfolio -> outlet.toPortfolio(portfolio, news));
            }
        }
    }

    private void noteLearning(String id, @Nullable FarmForecaster farm) {
        OptionalLong steps = farm == null ? OptionalLong.empty() : farm.stepsToLearn();
        steps.ifPresentOrElse(left -> learners.note(new Learning(id, true, null, left)), () -> learners.end(id));
    }

    private FarmForecaster open(String id) {
        return new FarmForecaster(
                id,
                rules.settings(),
                new FarmUpgrade(store.storageOf(id), rules.settings().step()),
                outlet);
    }

    private void count() {
        outlet.board().countFarms(atWork.size(), atWork.size() + waiting.size());
    }
}
