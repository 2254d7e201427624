package windsift.stream;

import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.journal.Excerpt;
import windsift.pipeline.Output;
import windsift.plant.Farms;
import windsift.plant.Limit;
import windsift.stream.store.DecodedNotice;
import windsift.stream.store.FarmInput;
import windsift.stream.store.PlantBoard;
import windsift.stream.store.SensorActivity;
import windsift.stream.store.SensorStates;
import windsift.targets.Target;
import windsift.wire.Purpose;
import windsift.wire.RecordMapper;

/**
 * Sends on what one task's forecasters make. A lone sensor's or meter's forecasts are published, and a member's reports
 * go to its farm, which is also told while more are to be expected.
 */
final class SensorOutlet {
    private static final Logger LOG = LoggerFactory.getLogger(SensorOutlet.class);

    /** The time given for a member whose work has no known start. */
    static final long LONG_AGO = 0;

    private record LastReading(long arrivalMillis, boolean isLive) {
        static final LastReading UNKNOWN = new LastReading(LONG_AGO, false);
    }

    private final Settings settings;
    private final PlantBoard.Part board;
    private final Metrics metrics;
    private final BiConsumer<String, StageOutput<WindForecast>> output;

    /** What each member's farm has been told since this task started. */
    private final Map<String, Map.Entry<Set<String>, OptionalLong>> toldBusy = new HashMap<>();

    /** The ids whose capacity has been found to be wrong since then. */
    private final Set<String> misrated = new HashSet<>();

    /** The reading that each member last had processed since this task started. */
    private final Map<String, LastReading> lastReadings = new HashMap<>();

    SensorOutlet(
            Settings settings,
            PlantBoard.Part board,
            Metrics metrics,
            BiConsumer<String, StageOutput<WindForecast>> output) {
        this.settings = settings;
        this.board = board;
        this.metrics = metrics;
        this.output = output;
    }

    /** Each that may have reports of an id, now or later. */
    private Set<String> farmsOf(String id) {
        return settings.farms().ever(farms -> farms.farmOfReadings(id).stream().toList());
    }

    /** Shows the stored forecasts of those of some ids that are lone meters. */
    void showMeters(List<String> ids, SensorStates states) {
        ids.stream()
                .filter(id -> settings.farms().last().farmOfReadings(id).isEmpty())
                .forEach(id -> states.latestPower(id).ifPresent(board::put));
    }

    /** Sends on a forecaster's reports, and returns its own last forecast of a speed. */
    Optional<Forecast> publish(String id, List<Report> reports, SensorStates states) {
        for (Report report : reports) {
            Farms farms = settings.farmsAt(report.step());
            warnIfMisrated(report, farms.capacityOf(id));
            farms.farmOfReadings(id)
                    .ifPresentOrElse(
                            farmId -> toFarm(farmId, new FarmInput.Reported(report)),
                            () -> Report.forecastsIn(List.of(report)).forEach(forecast -> publish(forecast, states)));
        }
        return Report.forecastsIn(reports).stream()
                .filter(forecast -> forecast.has(Target.SPEED))
                .reduce((earlier, later) -> later);
    }

    private void warnIfMisrated(Report report, double capacityKw) {
        Output output = report.output();
        if (output != null && !output.isRated() && !Double.isNaN(capacityKw) && misrated.add(report.id())) {
            LOG.warn(
                    "The capacity of {} kW for {} is not used, since its highest power is {} kW. Give it in kW with `windsift farms`.",
                    capacityKw,
                    report.id(),
                    output.highest());
        }
    }

    private void publish(Forecast forecast, SensorStates states) {
        if (forecast.has(Target.SPEED)) {
            WindForecast record = RecordMapper.toRecord(forecast);
            output.accept(forecast.id(), new StageOutput.Result<>(record));
            metrics.forecasts.increment();
            states.keepLatest(forecast.id(), record);
            // A turbine is a meter only while it has no speed.
            board.remove(forecast.id());
        } else {
            WindPowerForecast record = RecordMapper.toPowerRecord(forecast);
            output.accept(forecast.id(), new StageOutput.Power<>(record));
            metrics.powerForecasts.increment();
            states.keepLatest(forecast.id(), record);
            board.put(record);
        }
    }

    void noteLimit(Limit limit) {
        farmsOf(limit.id())
                .forEach(farmId -> toFarm(farmId, new FarmInput.Kept(limit.id(), Excerpt.of(limit, settings.step()))));
    }

    void noteReading(String id, Purpose purpose, Instant arrival) {
        if (!farmsOf(id).isEmpty()) {
            lastReadings.put(id, new LastReading(arrival.toEpochMilli(), !purpose.isFromFile()));
        }
    }

    /**
     * Tells a member's farm when it starts or ceases to have readings that are yet to lead to reports. A file's open step
     * counts, since a backtest would wait for it too. A live one does not, or a member that fell silent would delay all.
     */
    void noteActivity(String id, SensorActivity activity) {
        Set<String> farms = farmsOf(id);
        if (!farms.isEmpty()) {
            LastReading last = lastReadings.getOrDefault(id, LastReading.UNKNOWN);
            // Buffered readings were sent after the last one. The time at which they were buffered would depend on lag.
            OptionalLong since = activity.behind() || (activity.hasOpenStep() && !last.isLive())
                    ? OptionalLong.of(LONG_AGO)
                    : activity.hasBufferedReadings()
                            ? OptionalLong.of(Math.min(last.arrivalMillis(), activity.bufferedMillis()))
                            : OptionalLong.empty();
            var news = Map.entry(farms, since);
            if (!news.equals(toldBusy.put(id, news))) {
                farms.forEach(farmId -> toFarm(farmId, new FarmInput.Busy(id, since)));
            }
        }
    }

    /** Passes on that an id has lost its state. */
    void noteErased(String id) {
        farmsOf(id).forEach(farmId -> toFarm(farmId, new FarmInput.Forgotten(id)));
        noteGone(id);
    }

    /** Passes on that an id has no forecast any more. */
    void noteGone(String id) {
        board.remove(id);
        toldBusy.remove(id);
        lastReadings.remove(id);
        output.accept(id, new StageOutput.Removed<>());
    }

    void forgetFarm(String farmId) {
        toFarm(farmId, new FarmInput.Forgotten(farmId));
    }

    void share(String farmId, DecodedNotice run) {
        output.accept(farmId, new StageOutput.Shared<>(run));
    }

    void reject(String id, Rejection rejection) {
        output.accept(id, new StageOutput.Rejected<>(rejection));
    }

    void close() {
        board.leave();
    }

    void toFarm(String farmId, FarmInput input) {
        output.accept(farmId, new StageOutput.ToFarm<>(input));
    }
}
