package windsift.backtest;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import windsift.avro.WindForecast;
import windsift.avro.WindReading;
import windsift.forecast.Forecast;
import windsift.forecast.PlantForecast;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.history.Track;
import windsift.journal.ForecasterHost;
import windsift.output.OutcomeJoin;
import windsift.output.TargetForecast;
import windsift.step.Reading;
import windsift.weather.Run;
import windsift.wire.RecordMapper;

/** Takes one id's readings through every model, block by block, and scores the final forecasts. */
final class SeriesReplay {
    static final int BLOCK_READINGS = 256;

    private final Backtest.Setup setup;
    private final Track track;
    private final Settings settings;
    private final Iterator<WindReading> readings;
    private final long unscoredSteps;
    private final List<Lane> lanes = new ArrayList<>();
    private final SeriesResult speeds;
    private final OutcomeJoin speedJoin;
    private final ModelQueues<WindForecast> forecasts;
    private final TargetRun gusts;
    private final TargetRun turbine;
    private final TargetRun meter;

    SeriesReplay(Backtest.Setup setup, Track track, Settings settings, Iterable<Run> weather) {
        this.setup = setup;
        this.track = track;
        this.settings = settings;
        readings = track.iterator();
        Plan plan = setup.plan();
        unscoredSteps = plan.unscored().applyAsLong(measuredSteps());
        speeds = new SeriesResult(id(), settings, plan, unscoredSteps);
        speedJoin = new OutcomeJoin(setup.forecasts().andThen(speeds::add));
        forecasts = new ModelQueues<>(plan.models().size(), WindForecast::getCutoff);
        gusts = new TargetRun(setup, id(), TargetResult.Kind.GUSTS, settings, unscoredSteps);
        turbine = new TargetRun(setup, id(), TargetResult.Kind.TURBINE, settings, unscoredSteps);
        meter = new TargetRun(setup, id(), TargetResult.Kind.METER, settings, unscoredSteps);
        plan.models().forEach(model -> lanes.add(new Lane(lanes.size(), settings.with("model", model), weather)));
    }

    String id() {
        return track.sensorId();
    }

    Settings settings() {
        return settings;
    }

    long unscoredSteps() {
        return unscoredSteps;
    }

    boolean hasReadingsLeft() {
        return readings.hasNext();
    }

    /** The step of the last report that it has made for its farm; the least value before the first. */
    long lastReportedStep() {
        return lanes.get(0).lastReportedStep;
    }

    void feedBlock(int mostReadings) {
        List<Reading> block = new ArrayList<>();
        while (block.size() < mostReadings && readings.hasNext()) {
            block.add(RecordMapper.toCore(readings.next()).withInferredPeriod());
        }
        boolean isLast = !readings.hasNext();
        Parallel.forEach(lanes, lane -> {
            lane.run.feed(block, isLast).forEach(forecast -> add(lane.model, forecast));
            // A model that looks ahead does all its work on the last block.
            setup.progress().accept(!setup.plan().looksAhead() ? block.size() : isLast ? track.size() : 0);
        });
    }

    /** Hands over the reports that a model has made since the last call. */
    void takeReports(int model, Consumer<Report> taker) {
        lanes.get(model).reports.forEach(taker);
        lanes.get(model).reports.clear();
    }

    void charge(int model, long nanos) {
        lanes.get(model).run.charge(nanos);
    }

    /** Takes a model's final forecast. */
    void add(int model, Forecast forecast) {
        WindForecast record = RecordMapper.toRecord(forecast);
        forecasts.add(model, record);
        TargetForecast.ofGusts(record).ifPresent(it -> gusts.add(model, it));
        if (track.hasPower()) {
            TargetForecast.ofPower(record).ifPresent(it -> turbine.add(model, it));
        }
    }

    /** The same for a meter. */
    void add(int model, PlantForecast forecast) {
        meter.add(model, TargetForecast.of(RecordMapper.toRecord(forecast)));
    }

    /** Scores and passes on the steps that every model has forecast. */
    void settle() {
        forecasts.drainTo(speedJoin::add);
        List.of(gusts, turbine, meter).forEach(TargetRun::settle);
    }

    Results finish() {
        speedJoin.finish();
        speeds.finish(lanes.stream().map(lane -> lane.run).toList());
        return new Results(
                track.isMeter() ? List.of() : List.of(speeds),
                Stream.of(gusts, turbine, meter)
                        .map(TargetRun::finish)
                        .filter(TargetResult::hasMeasurements)
                        .toList());
    }

    private long measuredSteps() {
        long count = 0;
        long last = Long.MIN_VALUE;
        for (WindReading reading : track) {
            long index = track.stepOf(reading, settings.step());
            if ((track.isMeter() ? reading.getPowerKw() : reading.getWindSpeed()) != null && index != last) {
                count++;
                last = index;
            }
        }
        return count;
    }

    /** One model's part. */
    private final class Lane implements ForecasterHost {
        final int model;
        final ModelReplay run;
        final List<Report> reports = new ArrayList<>();
        long lastReportedStep = Long.MIN_VALUE;

        Lane(int model, Settings own, Iterable<Run> weather) {
            this.model = model;
            run = new ModelReplay(id(), own, setup.plan(), weather, this, setup.now());
        }

        @Override
        public boolean isInFarm() {
            return setup.plants().farms().farmOf(id()).isPresent();
        }

        @Override
        public void onReport(Report report) {
            reports.add(report);
            lastReportedStep = report.step();
        }

        @Override
        public void onMeterForecast(PlantForecast forecast) {
            add(model, forecast);
        }
    }
}
