package windsift.backtest;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.forecast.Settings;
import windsift.history.Track;
import windsift.output.Issue;
import windsift.output.TargetIssue;
import windsift.weather.Run;

/**
 * Feeds history to the same forecasters that the stream uses, reading by reading. Series and models run side by side on
 * every core, and share nothing, so the number of cores changes no result.
 */
public final class Backtest {
    /** What all the series of a run share. */
    record Setup(
            Plan plan,
            Plants plants,
            Consumer<Issue> forecasts,
            Consumer<TargetIssue> powers,
            LongConsumer progress,
            Instant now) {}

    private final Plan plan;
    private final Consumer<Issue> forecasts;
    private final LongConsumer progress;
    private final Instant now = Instant.now();

    /**
     * Prepares a backtest.
     *
     * @param forecasts receives each sensor's forecasts in order, but may be called from different threads for
     *     different sensors
     * @param progress receives the number of readings that one model has just processed, from any thread
     */
    public Backtest(Plan plan, Consumer<Issue> forecasts, LongConsumer progress) {
        this.plan = plan;
        this.forecasts = forecasts;
        this.progress = progress;
    }

    public List<SeriesResult> run(List<Track> tracks, Function<Track, Settings> settings) {
        return run(tracks, settings, sensorId -> List.of());
    }

    /**
     * The same with weather runs, which the papers' protocol does not use.
     *
     * @param weather gives a sensor's runs in order of issue
     */
    public List<SeriesResult> run(
            List<Track> tracks, Function<Track, Settings> settings, Function<String, Iterable<Run>> weather) {
        return run(tracks, settings, weather, Plants.NONE, issue -> {}).series();
    }

    /**
     * The same with farms, and with the scores of gusts and power. A farm's members must all have tracks, and the same step.
     *
     * @param powers receives the forecasts of farms and meters, as the constructor's consumer does those of sensors
     */
    public Results run(
            List<Track> tracks,
            Function<Track, Settings> settings,
            Function<String, Iterable<Run>> weather,
            Plants plants,
            Consumer<TargetIssue> powers) {
        var setup = new Setup(plan, plants, forecasts, powers, progress, now);
        Map<String, Supplier<SeriesReplay>> starters = new LinkedHashMap<>();
        for (Track track : tracks) {
            Settings own = settings.apply(track);
            starters.put(track.sensorId(), () -> new SeriesReplay(setup, track, own, weather.apply(track.sensorId())));
        }

        List<Supplier<List<Results>>> jobs = new ArrayList<>();
        for (String farmId : plants.farms().ids()) {
            List<Supplier<SeriesReplay>> members = plants.farms().membersOf(farmId).stream()
                    .map(id -> requireNonNull(starters.remove(id), id))
                    .toList();
            jobs.add(() -> new FarmReplay(setup, farmId, Parallel.map(members, Supplier::get)).run());
        }
        starters.values().forEach(starter -> jobs.add(() -> List.of(runAlone(starter.get()))));
        return merged(
                Parallel.map(jobs, Supplier::get).stream().flatMap(List::stream).toList(),
                tracks.stream().map(Track::sensorId).toList());
    }

    private static Results runAlone(SeriesReplay series) {
        while (series.hasReadingsLeft()) {
            series.feedBlock(SeriesReplay.BLOCK_READINGS);
            series.settle();
        }
        return series.finish();
    }

    private static Results merged(List<Results> parts, List<String> order) {
        Map<String, SeriesResult> series = parts.stream()
                .flatMap(part -> part.series().stream())
                .collect(Collectors.toMap(SeriesResult::sensorId, one -> one));
        return new Results(
                order.stream().flatMap(id -> Stream.ofNullable(series.get(id))).toList(),
                parts.stream()
                        .flatMap(part -> part.targets().stream())
                        .sorted(Comparator.comparing(TargetResult::kind).thenComparing(TargetResult::id))
                        .toList());
    }
}
