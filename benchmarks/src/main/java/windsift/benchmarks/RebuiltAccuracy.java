package windsift.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import windsift.farm.FarmForecaster;
import windsift.forecast.Forecast;
import windsift.forecast.RunSource;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.history.History;
import windsift.history.ReadOptions;
import windsift.history.WeatherFile;
import windsift.history.WeatherOptions;
import windsift.journal.Excerpt;
import windsift.journal.ForecasterHost;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.state.Storage;
import windsift.step.Reading;
import windsift.targets.Target;
import windsift.weather.Run;
import windsift.wire.RecordMapper;

/** Prints what a change of model and horizon costs in the 1,000 steps after it. The argument is the folder of measured data. */
public final class RebuiltAccuracy {
    private static final int SCORED_STEPS = 1000;
    private static final String FARM = "farm";
    private static final Settings AFTER = Settings.defaults().with("step", "1h").with("horizon", "24");
    private static final Settings BEFORE = AFTER.with("model", "persistence").with("horizon", "2");

    private RebuiltAccuracy() {}

    public static void main(String[] arguments) throws IOException {
        Path data = Path.of(arguments[0]);
        for (Map<String, Double> ratios : List.of(atWeatherSites(data), inFarm(data, Integer.MAX_VALUE))) {
            ratios.forEach(
                    (id, ratio) -> System.out.printf(Locale.ROOT, "%-16s %.4f of an unbroken run's RMSE%n", id, ratio));
        }
    }

    static Map<String, Double> atWeatherSites(Path data) throws IOException {
        Map<String, List<Reading>> sites = readingsIn(data.resolve("weather/sites"), Integer.MAX_VALUE);
        Map<String, Double> ratios = new TreeMap<>();
        try (var runs = new WeatherFile(
                List.of(data.resolve("weather/runs.csv")),
                sites.keySet(),
                WeatherOptions.NONE,
                note -> {},
                line -> {})) {
            sites.forEach((id, readings) -> ratios.putAll(ratios(Map.of(id, readings), FarmPlan.NONE, runs::runsOf)));
        }
        return ratios;
    }

    static Map<String, Double> inFarm(Path data, int mostMembers) throws IOException {
        Map<String, List<Reading>> members = readingsIn(data.resolve("networks/knmi-delta"), mostMembers);
        return ratios(members, FarmPlan.of(Farms.of(FARM, members.keySet())), id -> List.of());
    }

    private static Map<String, List<Reading>> readingsIn(Path folder, int mostFiles) throws IOException {
        Map<String, List<Reading>> byId = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder);
                var history = new History(
                        files.filter(file -> !file.endsWith("farms.csv"))
                                .sorted()
                                .limit(mostFiles)
                                .toList(),
                        ReadOptions.NONE,
                        note -> {},
                        line -> {})) {
            history.inTimeOrder()
                    .forEachRemaining(reading -> byId.computeIfAbsent(
                                    reading.getSensorId().toString(), id -> new ArrayList<>())
                            .add(RecordMapper.toCore(reading)));
        }
        return byId;
    }

    private static Map<String, Double> ratios(
            Map<String, List<Reading>> readings, FarmPlan plan, Function<String, Iterable<Run>> runs) {
        List<Reading> first = readings.values().iterator().next();
        Instant change = first.get(first.size() - SCORED_STEPS).time();
        Map<String, Double> ratios = new TreeMap<>();
        for (Settings start : List.of(BEFORE, AFTER)) {
            var site = new Site(readings, plan, runs);
            site.run(start, Instant.MIN, change);
            site.run(AFTER, change, Instant.MAX)
                    .forEach((id, forecasts) ->
                            ratios.merge(id, rmse(forecasts), (rebuilt, unbroken) -> rebuilt / unbroken));
        }
        return ratios;
    }

    private static double rmse(List<Forecast> all) {
        List<Forecast> forecasts =
                all.stream().filter(it -> it.has(Target.SPEED)).toList();
        Map<Instant, Float> measured = forecasts.stream()
                .collect(Collectors.toMap(Forecast::cutoff, it -> it.measured().of(Target.SPEED)));
        return Math.sqrt(forecasts.stream()
                .flatMap(forecast -> forecast.horizons().stream())
                .filter(horizon -> measured.containsKey(horizon.target()))
                .mapToDouble(horizon -> Math.pow(horizon.speed() - requireNonNull(measured.get(horizon.target())), 2))
                .average()
                .orElseThrow());
    }

    /** Some sensors and their farm, whose storage outlasts a change of settings. */
    private static final class Site {
        private final Map<String, List<Reading>> readings;
        private final FarmPlan plan;
        private final Map<String, RunSource> runs = new HashMap<>();
        private final Map<String, Storage> storages = new HashMap<>();

        Site(Map<String, List<Reading>> readings, FarmPlan plan, Function<String, Iterable<Run>> runsById) {
            this.readings = readings;
            this.plan = plan;
            readings.keySet().forEach(id -> runs.put(id, RunSource.of(runsById.apply(id))));
        }

        Map<String, List<Forecast>> run(Settings chosen, Instant from, Instant until) {
            Settings settings = chosen.withFarms(() -> plan);
            Map<String, List<Forecast>> forecasts = new TreeMap<>();
            Consumer<Forecast> published = forecast -> forecasts
                    .computeIfAbsent(forecast.id(), id -> new ArrayList<>())
                    .add(forecast);
            var farm = new FarmForecaster(FARM, settings, storageOf(FARM), (forecast, scores, isNew) -> {
                if (isNew) {
                    published.accept(forecast);
                }
            });
            readings.forEach((id, all) -> {
                var host = new ForecasterHost() {
                    @Override
                    public void share(String farmId, Excerpt excerpt) {
                        farm.keep(id, excerpt);
                    }
                };
                var sensor = new SensorForecaster(id, settings, storageOf(id), host, requireNonNull(runs.get(id)));
                all.stream()
                        .filter(it -> !it.time().isBefore(from) && it.time().isBefore(until))
                        .forEach(reading -> {
                            SensorForecaster.Outcome outcome = sensor.accept(reading, Feed.NEVER);
                            if (plan.farmIds().isEmpty()) {
                                outcome.forecasts().forEach(published);
                            } else {
                                outcome.reports().forEach(report -> farm.add(report, 0));
                            }
                        });
                sensor.save();
                farm.markEnded(id);
            });
            boolean hasWorked;
            do {
                hasWorked = farm.relearn() || farm.workIfComplete() > 0;
            } while (hasWorked);
            return forecasts;
        }

        private Storage storageOf(String id) {
            return storages.computeIfAbsent(id, absent -> Storage.inMemory());
        }
    }
}
