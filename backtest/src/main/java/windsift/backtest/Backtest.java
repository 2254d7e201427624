package windsift.backtest;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.alert.Rules;
import windsift.forecast.RunSource;
import windsift.forecast.Settings;
import windsift.history.Track;
import windsift.output.AlertJoin;
import windsift.output.Issue;
import windsift.plant.FarmPlan;
import windsift.plant.Limit;
import windsift.weather.Run;

/**
 * Feeds history to the same forecasters that the stream uses, reading by reading. Series and models run side by side on
 * every core, and share nothing, so the number of cores changes no result.
 */
public final class Backtest {
    /** What all the series of a run share. */
    record Setup(
            Plan plan,
            FarmPlan farms,
            Function<String, List<Limit>> limits,
            Consumer<Issue> forecasts,
            BiConsumer<String, String> schedules,
            Rules rules,
            Consumer<AlertJoin.Row> alerts,
            LongConsumer progress,
            Instant now) {}

    private final Plan plan;
    private final Consumer<Issue> forecasts;
    private final LongConsumer progress;
    private BiConsumer<String, String> schedules = (id, rows) -> {};
    private Rules rules = Rules.NONE;
    private Consumer<AlertJoin.Row> alerts = row -> {};
    private final Instant now = Instant.now();

    /**
     * Prepares a backtest.
     *
     * @param forecasts receives the forecasts of each sensor, meter and farm in order, but may be called from different threads for
     *     different ids
     * @param progress receives the number of readings that one model has just processed, from any thread
     */
    public Backtest(Plan plan, Consumer<Issue> forecasts, LongConsumer progress) {
        this.plan = plan;
        this.forecasts = forecasts;
        this.progress = progress;
    }

    /** Lets it hand over each plant's schedules as the rows of a {@link ScheduleCsv}, in the same way as the forecasts. They are the first model's. */
    public Backtest writingSchedules(BiConsumer<String, String> byId) {
        schedules = byId;
        return this;
    }

    /** Lets it follow some rules through the first model's forecasts, and hand over the alerts likewise. */
    public Backtest watching(Rules followed, Consumer<AlertJoin.Row> taker) {
        rules = followed;
        alerts = taker;
        return this;
    }

    public Results run(List<Track> tracks, Function<Track, Settings> settings) {
        return run(tracks, settings, sensorId -> List.of(), FarmPlan.NONE, List.of());
    }

    /**
     * The same with weather runs, farms and limits, which the papers' protocol does not use. A farm's members must all have tracks, and the same step.
     *
     * @param weather gives a sensor's runs in order of issue
     * @param limits in order of issue too
     */
    public Results run(
            List<Track> tracks,
            Function<Track, Settings> settings,
            Function<String, Iterable<Run>> weather,
            FarmPlan farms,
            List<Limit> limits) {
        Map<String, List<Limit>> limitsById = limits.stream().collect(Collectors.groupingBy(Limit::id));
        var setup = new Setup(
                plan,
                farms,
                id -> limitsFor(id, limitsById, farms),
                forecasts,
                schedules,
                rules,
                alerts,
                progress,
                now);
        Map<String, Supplier<SeriesReplay>> starters = new LinkedHashMap<>();
        for (Track track : tracks) {
            Settings own = settings.apply(track).withFarms(() -> farms);
            starters.put(
                    track.sensorId(),
                    () -> new SeriesReplay(setup, track, own, () -> runsFor(track.sensorId(), weather, farms)));
        }

        List<Supplier<List<SeriesResult>>> jobs = new ArrayList<>();
        for (Set<String> group : groupsIn(farms)) {
            List<Supplier<SeriesReplay>> members = group.stream()
                    .flatMap(id -> Stream.ofNullable(starters.remove(id)))
                    .toList();
            jobs.add(() -> new FarmReplay(setup, group, Parallel.map(members, Supplier::get)).run());
        }
        starters.values().forEach(starter -> jobs.add(() -> runAlone(starter.get())));
        List<String> order = tracks.stream().map(Track::sensorId).toList();
        Map<String, Integer> places =
                IntStream.range(0, order.size()).boxed().collect(Collectors.toMap(order::get, place -> place));
        return new Results(Parallel.map(jobs, Supplier::get).stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparing(SeriesResult::kind)
                        .thenComparing(one -> one.kind() == Kind.SPEED ? places.getOrDefault(one.id(), 0) : 0)
                        .thenComparing(SeriesResult::id))
                .toList());
    }

    /** The ids that farms ever tie together, those farms included. */
    private static Collection<Set<String>> groupsIn(FarmPlan farms) {
        Map<String, Set<String>> groups = new TreeMap<>();
        farms.editions()
                .values()
                .forEach(edition -> edition.farmByMember().forEach((member, farm) -> {
                    Set<String> joined = groups.computeIfAbsent(farm, id -> new TreeSet<>(Set.of(id)));
                    for (String id : List.copyOf(
                            groups.get(member) == joined
                                    ? Set.<String>of()
                                    : groups.getOrDefault(member, Set.of(member)))) {
                        joined.add(id);
                        groups.put(id, joined);
                    }
                }));
        return farms.farmIds().stream()
                .map(id -> requireNonNull(groups.get(id)))
                .distinct()
                .toList();
    }

    /** An id's own, and those that its neighbours share. */
    private static RunSource runsFor(String id, Function<String, Iterable<Run>> weather, FarmPlan farms) {
        RunSource all = RunSource.of(weather.apply(id));
        for (String neighbour : farms.ever(edition -> edition.farmOf(id).stream()
                .flatMap(farm -> edition.membersOf(farm).stream())
                .filter(edition::sharesRuns)
                .toList())) {
            RunSource theirs = RunSource.of(neighbour.equals(id) ? List.<Run>of() : weather.apply(neighbour));
            all = all.and(theirs.map(notice -> {
                Run run = ((Run) notice).ofNeighbour(neighbour);
                return farms.sharedWith(neighbour, run)
                        .filter(farm -> farms.passesOn(run, farm, id))
                        .map(farm -> run);
            }));
        }
        return all;
    }

    /** An id's own, and those of the farms above it. */
    private static List<Limit> limitsFor(String id, Map<String, List<Limit>> byId, FarmPlan farms) {
        Stream<Limit> ofFarms = farms.ever(edition -> edition.above(id)).stream()
                .flatMap(farm -> byId.getOrDefault(farm, List.of()).stream())
                .filter(limit -> farms.passesOn(limit, limit.id(), id));
        return Stream.concat(ofFarms, byId.getOrDefault(id, List.of()).stream())
                .sorted(Comparator.comparing(Limit::issued))
                .toList();
    }

    private static List<SeriesResult> runAlone(SeriesReplay series) {
        while (series.hasReadingsLeft()) {
            series.feedBlock(SeriesReplay.BLOCK_READINGS);
            series.settle();
        }
        return series.finish();
    }
}
