package windsift.backtest;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.farm.FarmForecaster;
import windsift.farm.FarmListener;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.journal.Excerpt;
import windsift.plant.FarmPlan;
import windsift.plant.Limit;
import windsift.schedule.Schedule;
import windsift.stage.Score;
import windsift.state.Storage;

/** Takes the members of some farms through their histories side by side, and their reports through each model's farm stages. */
final class FarmReplay {
    /** Bounds the heap: about so many horizons of all members' forecasts are in hand at once. */
    private static final int MOST_HORIZONS_IN_HAND = 200_000;

    private static final int LEAST_BLOCK_READINGS = 4;

    private final FarmPlan plan;
    private final int blockReadings;
    private final List<SeriesReplay> members;
    private final Map<String, SeriesReplay> memberById;
    private final List<Lane> lanes = new ArrayList<>();

    /** By farm. A portfolio comes after its farms. */
    private final Map<String, Scorer> totals = new LinkedHashMap<>();

    private final Map<String, Products> products = new HashMap<>();

    /**
     * Prepares farms that have members in common, or are each other's members.
     *
     * @param group their ids, and their members'
     * @param members those with readings, in the order of their ids. All have the same step
     */
    FarmReplay(Backtest.Setup setup, Set<String> group, List<SeriesReplay> members) {
        this.members = members;
        plan = setup.farms();
        memberById = members.stream().collect(Collectors.toMap(SeriesReplay::id, member -> member));
        Settings settings = members.get(0).settings();
        int horizonsAStep =
                members.size() * settings.horizon() * setup.plan().models().size();
        blockReadings = Math.max(
                LEAST_BLOCK_READINGS, Math.min(SeriesReplay.BLOCK_READINGS, MOST_HORIZONS_IN_HAND / horizonsAStep));
        long unscoredSteps =
                members.stream().mapToLong(SeriesReplay::unscoredSteps).max().orElseThrow();
        group.stream()
                .filter(plan.farmIds()::contains)
                .sorted(Comparator.comparingInt(
                        id -> -plan.ever(farms -> farms.above(id)).size()))
                .forEach(id -> totals.put(id, new Scorer(setup, id, settings, unscoredSteps, Kind.TOTAL)));
        totals.keySet().forEach(id -> products.put(id, new Products(setup, id, settings, unscoredSteps)));
        Instant end = members.stream()
                .map(SeriesReplay::end)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        members.forEach(member -> member.scheduleUntil(end));
        setup.plan()
                .models()
                .forEach(model -> lanes.add(new Lane(lanes.size(), setup.plan().settingsOf(model, settings))));
        members.forEach(member -> setup.limits().apply(member.id()).stream()
                .filter(limit -> limit.id().equals(member.id()))
                .forEach(limit -> lanes.forEach(lane -> lane.keep(limit))));
    }

    List<SeriesResult> run() {
        for (List<SeriesReplay> due = due(); !due.isEmpty(); due = due()) {
            Parallel.forEach(due, member -> member.feedBlock(blockReadings));
            Parallel.forEach(lanes, Lane::work);
            Parallel.forEach(members, SeriesReplay::settle);
            totals.values().forEach(Scorer::settle);
        }
        List<SeriesResult> results = new ArrayList<>();
        Map<String, SeriesResult> powers = new HashMap<>();
        for (SeriesReplay member : members) {
            List<SeriesResult> own = member.finish();
            results.addAll(own);
            own.stream().filter(one -> one.kind().isPower()).forEach(one -> powers.putIfAbsent(member.id(), one));
        }
        totals.forEach((id, total) -> {
            SeriesResult sum = total.finish().get(0);
            requireNonNull(products.get(id)).finish(List.of(sum));
            sum.addUpCapacity(plan.ever(farms -> farms.membersOf(id)).stream()
                    .flatMap(member -> Stream.ofNullable(powers.get(member)))
                    .toList());
            Map<Boolean, List<String>> byPower = plan.ever(farms -> farms.membersOf(id)).stream()
                    .sorted()
                    .collect(Collectors.partitioningBy(member -> powers.containsKey(member)
                            || members.get(0).settings().powerCurveOf(member) != null));
            sum.nameMembers(byPower.getOrDefault(true, List.of()), byPower.getOrDefault(false, List.of()));
            if (sum.steps() > 0) {
                powers.put(id, sum);
                results.add(sum);
            }
        });
        return results;
    }

    /** Those that are not far ahead of the slowest, so that few reports have to wait. */
    private List<SeriesReplay> due() {
        List<SeriesReplay> unfinished =
                members.stream().filter(SeriesReplay::hasReadingsLeft).toList();
        long slowest = unfinished.stream()
                .mapToLong(SeriesReplay::lastReportedStep)
                .min()
                .orElse(0);
        return unfinished.stream()
                .filter(member -> member.lastReportedStep() < slowest + blockReadings / 2)
                .toList();
    }

    /** One model's farm stages. */
    private final class Lane implements FarmListener {
        private final int model;
        private final Settings settings;
        private final Map<String, FarmForecaster> farms = new LinkedHashMap<>();
        private final Set<String> ended = new HashSet<>();

        /** By member and cutoff, the forecasts that have not been scored yet; empty while its farm has yet to make one. */
        private final Map<String, Map<Instant, Optional<Forecast>>> owed = new HashMap<>();

        Lane(int model, Settings settings) {
            this.model = model;
            this.settings = settings;
            for (String id : totals.keySet()) {
                farms.put(id, new FarmForecaster(id, settings, Storage.inMemory(), this));
                if (memberById.containsKey(id)) {
                    farm(id).markBusy(id, OptionalLong.of(0));
                }
            }
        }

        void keep(Limit limit) {
            plan.ever(edition -> edition.farmOf(limit.id()).stream().toList()).stream()
                    .filter(id -> !farms.containsKey(limit.id()))
                    .forEach(id -> farm(id).keep(limit.id(), Excerpt.of(limit, settings.step())));
        }

        void work() {
            long start = ModelReplay.threadNanos();
            for (SeriesReplay member : members) {
                member.takeExcerpts(model, (farmId, excerpt) -> farm(farmId).keep(member.id(), excerpt));
                if (model == 0) {
                    member.takeSchedules(this::onPart);
                }
                member.takeReports(model, report -> take(member, report));
                if (!member.hasReadingsLeft()) {
                    markEnded(member.id());
                }
            }
            farms.forEach((id, farm) -> {
                workOff(farm);
                if (ended.containsAll(plan.ever(edition -> edition.membersOf(id))) && !farm.hasWaiting()) {
                    farms.entrySet().stream()
                            .filter(other -> !other.getKey().equals(id))
                            .forEach(other -> other.getValue().markEnded(id));
                    ended.add(id);
                }
            });
            long share = (ModelReplay.threadNanos() - start) / members.size();
            members.forEach(member -> member.charge(model, share));
        }

        /** As if each came when its step ended: a file has no wrong clock to wait out. */
        @Override
        public void onReport(String farmId, Report report) {
            farm(farmId).add(report, settings.step().startOf(report.step() + 1).toEpochMilli());
        }

        @Override
        public void onForecast(Forecast forecast, Supplier<List<Score>> scores, boolean isNew) {
            Scorer total = totals.get(forecast.id());
            if (total != null) {
                total.add(model, forecast);
                if (model == 0) {
                    requireNonNull(products.get(forecast.id())).add(forecast);
                }
            } else {
                deliver(forecast);
            }
        }

        @Override
        public void onSchedule(Schedule schedule) {
            requireNonNull(products.get(schedule.id())).schedules().add(schedule);
        }

        @Override
        public void onPart(String farmId, Schedule schedule) {
            farm(farmId).add(schedule, schedule.call().gate().toEpochMilli());
        }

        private void take(SeriesReplay member, Report report) {
            Optional<String> farmId = settings.farmsAt(report.step()).farmOfReadings(member.id());
            Optional<Forecast> own =
                    Report.forecastsIn(List.of(report)).stream().findAny().filter(it -> !totals.containsKey(it.id()));
            own.ifPresent(forecast -> owed.computeIfAbsent(member.id(), id -> new LinkedHashMap<>())
                    .putIfAbsent(forecast.cutoff(), Optional.empty()));
            farmId.ifPresentOrElse(id -> onReport(id, report), () -> own.ifPresent(this::deliver));
        }

        /** A member that has moved may get a forecast from its new farm before the last from its old. They are scored in order. */
        private void deliver(Forecast forecast) {
            Map<Instant, Optional<Forecast>> waiting = requireNonNull(owed.get(forecast.id()));
            waiting.put(forecast.cutoff(), Optional.of(forecast));
            for (Iterator<Optional<Forecast>> all = waiting.values().iterator(); all.hasNext(); all.remove()) {
                Optional<Forecast> next = all.next();
                if (next.isEmpty()) {
                    return;
                }
                requireNonNull(memberById.get(forecast.id())).add(model, next.get());
            }
        }

        private void markEnded(String id) {
            if (farms.containsKey(id)) {
                farm(id).markEnded(id);
            } else {
                farms.values().forEach(farm -> farm.markEnded(id));
                ended.add(id);
            }
        }

        private static void workOff(FarmForecaster farm) {
            boolean hasWorked;
            do {
                hasWorked = farm.relearn() || farm.workIfComplete() > 0;
            } while (hasWorked);
        }

        private FarmForecaster farm(String id) {
            return requireNonNull(farms.get(id));
        }
    }
}
