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
import java.util.stream.IntStream;
import windsift.forecast.Settings;
import windsift.history.Track;
import windsift.output.Issue;
import windsift.weather.Run;

/**
 * Feeds history to the same forecasters that the stream uses, reading by reading. Series and models run side by side on
 * every core, and share nothing, so the number of cores changes no result.
 */
public final class Backtest {
    /** What all the series of a run share. */
    record Setup(Plan plan, Plants plants, Consumer<Issue> forecasts, LongConsumer progress, Instant now) {}

    private final Plan plan;
    private final Consumer<Issue> forecasts;
    private final LongConsumer progress;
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

    public Results run(List<Track> tracks, Function<Track, Settings> settings) {
        return run(tracks, settings, sensorId -> List.of(), Plants.NONE);
    }

    /**
     * The same with weather runs and farms, which the papers' protocol does not use. A farm's members must all have tracks, and the same step.
     *
     * @param weather gives a sensor's runs in order of issue
     */
    public Results run(
            List<Track> tracks,
            Function<Track, Settings> settings,
            Function<String, Iterable<Run>> weather,
            Plants plants) {
        var setup = new Setup(plan, plants, forecasts, progress, now);
        Map<String, Supplier<SeriesReplay>> starters = new LinkedHashMap<>();
        for (Track track : tracks) {
            Settings own = settings.apply(track);
            starters.put(track.sensorId(), () -> new SeriesReplay(setup, track, own, weather.apply(track.sensorId())));
        }

        List<Supplier<List<SeriesResult>>> jobs = new ArrayList<>();
        for (String farmId : plants.farms().ids()) {
            List<Supplier<SeriesReplay>> members = plants.farms().membersOf(farmId).stream()
                    .map(id -> requireNonNull(starters.remove(id), id))
                    .toList();
            jobs.add(() -> new FarmReplay(setup, farmId, Parallel.map(members, Supplier::get)).run());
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

    private static List<SeriesResult> runAlone(SeriesReplay series) {
        while (series.hasReadingsLeft()) {
            series.feedBlock(SeriesReplay.BLOCK_READINGS);
            series.settle();
        }
        return series.finish();
    }
}
