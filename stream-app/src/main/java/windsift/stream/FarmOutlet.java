package windsift.stream;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.farm.FarmListener;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.journal.RebuildCause;
import windsift.schedule.Schedule;
import windsift.stage.Score;
import windsift.stream.store.FarmInput;
import windsift.stream.store.PlantBoard;
import windsift.targets.Target;
import windsift.wire.RecordMapper;

/** Publishes the forecasts of one task's farms, and shows the latest on the board. */
record FarmOutlet(
        PlantBoard.Part board,
        Metrics metrics,
        ScheduleOutlet schedules,
        BiConsumer<String, StageOutput<WindForecast>> output)
        implements FarmListener {
    private static final Logger LOG = LoggerFactory.getLogger(FarmOutlet.class);

    @Override
    public void onForecast(Forecast forecast, Supplier<List<Score>> scores, boolean isNew) {
        if (!forecast.has(Target.SPEED)) {
            onPower(forecast, isNew);
            return;
        }
        board.put(forecast, scores.get());
        if (isNew) {
            output.accept(forecast.id(), new StageOutput.Result<>(RecordMapper.toRecord(forecast)));
            metrics.forecasts.increment();
        }
    }

    private void onPower(Forecast forecast, boolean isNew) {
        WindPowerForecast record = RecordMapper.toPowerRecord(forecast);
        board.put(record);
        if (isNew) {
            output.accept(forecast.id(), new StageOutput.Power<>(record));
            metrics.powerForecasts.increment();
        }
    }

    @Override
    public void onReport(String portfolioId, Report report) {
        toPortfolio(portfolioId, new FarmInput.Reported(report));
    }

    @Override
    public void onSchedule(Schedule schedule) {
        schedules.publish(schedule);
    }

    @Override
    public void onPart(String portfolioId, Schedule schedule) {
        schedules.toFarm(portfolioId, schedule);
    }

    void toPortfolio(String portfolioId, FarmInput input) {
        output.accept(portfolioId, new StageOutput.ToFarm<>(input));
    }

    @Override
    public void onTimeout() {
        metrics.farmTimeouts.increment();
    }

    @Override
    public void onReset(String id, RebuildCause cause) {
        metrics.farmModelReset(id, cause);
    }

    @Override
    public void onDamage(String memberId, String part) {
        LOG.warn(
                "The part {} of a farm's copy of the history of {} is damaged, and is left out. The rest is used.",
                part,
                memberId);
    }

    @Override
    public void onGone(String id) {
        board.remove(id);
        // Its farm may have published a step that still waited after its own stage had said so.
        output.accept(id, new StageOutput.Removed<>());
    }
}
