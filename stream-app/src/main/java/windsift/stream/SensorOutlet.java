package windsift.stream;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.farm.Farms;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.journal.Excerpt;
import windsift.stream.store.DecodedRun;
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
    /** The time given for a member whose work has no known start. */
    private static final long LONG_AGO = 0;

    private record LastReading(long arrivalMillis, boolean isLive) {
        static final LastReading UNKNOWN = new LastReading(LONG_AGO, false);
    }

    private final Farms farms;
    private final PlantBoard.Part board;
    private final Metrics metrics;
    private final BiConsumer<String, StageOutput<WindForecast>> output;

    /** What each member's farm has been told since this task started. */
    private final Map<String, OptionalLong> toldBusy = new HashMap<>();

    /** The reading that each member last had processed since this task started. */
    private final Map<String, LastReading> lastReadings = new HashMap<>();

    SensorOutlet(
            Farms farms, PlantBoard.Part board, Metrics metrics, BiConsumer<String, StageOutput<WindForecast>> output) {
        this.farms = farms;
        this.board = board;
        this.metrics = metrics;
        this.output = output;
    }

    private boolean isInFarm(String id) {
        return farms.farmOf(id).isPresent();
    }

    /** Shows the stored forecasts of those of some ids that are lone meters. */
    void showMeters(List<String> ids, SensorStates states) {
        ids.stream()
                .filter(id -> !isInFarm(id))
                .forEach(id -> states.latestPower(id).ifPresent(board::put));
    }

    /** Sends on a forecaster's reports, and returns its own last forecast of a speed. */
    Optional<Forecast> publish(String id, List<Report> reports, SensorStates states) {
        List<Forecast> forecasts = Report.forecastsIn(reports);
        if (isInFarm(id)) {
            reports.forEach(report -> toFarm(id, new FarmInput.Reported(report)));
        } else {
            forecasts.forEach(forecast -> publish(forecast, states));
        }
        return forecasts.stream().filter(forecast -> forecast.has(Target.SPEED)).reduce((earlier, later) -> later);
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

    void noteReading(String id, Purpose purpose, Instant arrival) {
        if (isInFarm(id)) {
            lastReadings.put(id, new LastReading(arrival.toEpochMilli(), !purpose.isFromFile()));
        }
    }

    /**
     * Tells a member's farm when it starts or ceases to have readings that are yet to lead to reports. A file's open step
     * counts, since a backtest would wait for it too. A live one does not, or a member that fell silent would delay all.
     */
    void noteActivity(String id, SensorActivity activity) {
        if (isInFarm(id)) {
            LastReading last = lastReadings.getOrDefault(id, LastReading.UNKNOWN);
            // Buffered readings were sent after the last one. The time at which they were buffered would depend on lag.
            OptionalLong since = activity.behind() || (activity.hasOpenStep() && !last.isLive())
                    ? OptionalLong.of(LONG_AGO)
                    : activity.hasBufferedReadings()
                            ? OptionalLong.of(Math.min(last.arrivalMillis(), activity.bufferedMillis()))
                            : OptionalLong.empty();
            if (!since.equals(toldBusy.put(id, since))) {
                toFarm(id, new FarmInput.Busy(id, since));
            }
        }
    }

    /** Passes on that an id has lost its state. */
    void noteErased(String id) {
        toFarm(id, new FarmInput.Forgotten(id));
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
        output.accept(farmId, new StageOutput.ToFarm<>(new FarmInput.Forgotten(farmId)));
    }

    void keepInFarm(String id, Excerpt excerpt) {
        toFarm(id, new FarmInput.Kept(id, excerpt));
    }

    void share(String farmId, DecodedRun run) {
        output.accept(farmId, new StageOutput.Shared<>(run));
    }

    void reject(String id, Rejection rejection) {
        output.accept(id, new StageOutput.Rejected<>(rejection));
    }

    void close() {
        board.leave();
    }

    private void toFarm(String id, FarmInput input) {
        farms.farmOf(id).ifPresent(farm -> output.accept(farm, new StageOutput.ToFarm<>(input)));
    }
}
