package windsift.stream;

import java.time.Instant;
import java.util.ArrayList;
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
import windsift.forecast.PlantForecast;
import windsift.forecast.Report;
import windsift.stream.store.DecodedRun;
import windsift.stream.store.FarmInput;
import windsift.stream.store.PlantBoard;
import windsift.stream.store.SensorActivity;
import windsift.stream.store.SensorStates;
import windsift.wire.Purpose;
import windsift.wire.RecordMapper;

/**
 * Sends on what one task's forecasters make. A lone sensor's or meter's forecasts are published, and a member's reports
 * go to its farm, which is also told while more are to be expected.
 */
final class SensorOutlet implements SensorStates.Outlet {
    /** The time given for a member whose work has no known start. */
    private static final long LONG_AGO = 0;

    private record LastReading(long arrivalMillis, boolean isLive) {
        static final LastReading UNKNOWN = new LastReading(LONG_AGO, false);
    }

    private final Farms farms;
    private final PlantBoard.Part board;
    private final Metrics metrics;
    private final BiConsumer<String, StageOutput<WindForecast>> output;
    private final List<Report> reports = new ArrayList<>();
    private final List<PlantForecast> meterForecasts = new ArrayList<>();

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

    @Override
    public boolean isInFarm(String id) {
        return farms.farmOf(id).isPresent();
    }

    @Override
    public void onReport(Report report) {
        reports.add(report);
    }

    @Override
    public void onMeterForecast(PlantForecast forecast) {
        meterForecasts.add(forecast);
    }

    /** Whether a forecaster has handed over anything since the last {@link #publish}. */
    boolean hasPending() {
        return !reports.isEmpty() || !meterForecasts.isEmpty();
    }

    /** Shows the stored forecasts of those of some ids that are lone meters. */
    void showMeters(List<String> ids, SensorStates states) {
        ids.stream()
                .filter(id -> !isInFarm(id))
                .forEach(id -> states.latestPower(id).ifPresent(board::put));
    }

    /** Sends on a forecaster's returned forecasts and all that it has handed over, and returns its own last forecast of a speed. */
    Optional<Forecast> publish(String id, List<Forecast> forecasts, SensorStates states) {
        WindForecast latest = null;
        for (Forecast forecast : forecasts) {
            latest = RecordMapper.toRecord(forecast);
            output.accept(id, new StageOutput.Result<>(latest));
            metrics.forecasts.increment();
        }
        if (latest != null) {
            states.keepLatest(id, latest);
            // A turbine is a meter only while it has no speed.
            board.remove(id);
        }
        for (PlantForecast forecast : meterForecasts) {
            WindPowerForecast record = RecordMapper.toRecord(forecast);
            output.accept(id, new StageOutput.Power<>(record));
            metrics.powerForecasts.increment();
            states.keepLatest(id, record);
            board.put(record);
        }
        meterForecasts.clear();
        return forecasts.isEmpty() ? sendReports(id) : Optional.of(forecasts.get(forecasts.size() - 1));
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
        board.remove(id);
        toldBusy.remove(id);
        lastReadings.remove(id);
        toFarm(id, new FarmInput.Forgotten(id));
        output.accept(id, new StageOutput.Removed<>());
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

    private Optional<Forecast> sendReports(String id) {
        Forecast own = null;
        for (Report report : reports) {
            toFarm(id, new FarmInput.Reported(report));
            own = report.silent() || report.forecast() == null ? own : report.forecast();
        }
        reports.clear();
        return Optional.ofNullable(own);
    }

    private void toFarm(String id, FarmInput input) {
        farms.farmOf(id).ifPresent(farm -> output.accept(farm, new StageOutput.ToFarm<>(input)));
    }
}
