package windsift.farm;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import windsift.fixtures.OpenStorage;
import windsift.fixtures.Winds;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.journal.RebuildCause;
import windsift.plant.Farms;
import windsift.stage.Score;
import windsift.targets.Target;
import windsift.upgrade.FarmUpgrade;

/** A farm's stage, and all that it has published. */
final class RecordedFarm implements FarmListener {
    static final String ID = "farm";
    static final Duration WAIT = Duration.ofSeconds(15);

    final OpenStorage storage = new OpenStorage();
    final Map<String, List<Forecast>> forecasts = new TreeMap<>();
    final Map<String, List<Forecast>> powers = new TreeMap<>();
    final List<String> repeated = new ArrayList<>();
    final List<String> resets = new ArrayList<>();
    FarmForecaster stage;

    RecordedFarm(Settings settings, Collection<String> members) {
        restart(settings, members);
    }

    /** The farm after all reports, which come step by step. */
    static RecordedFarm of(Settings settings, Map<String, List<Report>> reports) {
        var farm = new RecordedFarm(settings, reports.keySet());
        inStepOrder(reports).forEach(farm::add);
        reports.keySet().forEach(farm.stage::markEnded);
        farm.workUntil(Long.MIN_VALUE);
        return farm;
    }

    static List<Report> inStepOrder(Map<String, List<Report>> reports) {
        return reports.values().stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingLong(Report::step).thenComparing(Report::id))
                .toList();
    }

    /** The wall-clock time at which the step with some index has just ended. */
    static long endOf(long step) {
        return (step + 1) * Winds.STEP.toMillis();
    }

    /** Goes on from the storage alone. */
    void restart(Settings settings, Collection<String> members) {
        stage = new FarmForecaster(
                ID,
                settings.withFarms(
                        Farms.of(ID, members).with(settings.farms().last().statedKw())),
                new FarmUpgrade(storage, settings.step()),
                this);
    }

    /** Takes a report at the end of its step, and does all that needs no wait. */
    void add(Report report) {
        stage.add(report, endOf(report.step()));
        workUntil(Long.MIN_VALUE);
    }

    void workUntil(long processedUntilMillis) {
        boolean hasWorked;
        do {
            hasWorked = stage.work(WAIT, processedUntilMillis);
        } while (hasWorked);
    }

    List<Forecast> totals() {
        return powers.getOrDefault(ID, List.of());
    }

    @Override
    public void onForecast(Forecast forecast, Supplier<List<Score>> scores, boolean isNew) {
        if (isNew) {
            (forecast.has(Target.SPEED) ? forecasts : powers)
                    .computeIfAbsent(forecast.id(), id -> new ArrayList<>())
                    .add(forecast);
        } else {
            repeated.add(forecast.id() + " " + forecast.cutoff());
        }
    }

    @Override
    public void onReset(String id, RebuildCause cause) {
        resets.add(id + " " + cause);
    }
}
