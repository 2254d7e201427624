package windsift.backtest;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.avro.WindReading;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.Route;
import windsift.forecast.RunSource;
import windsift.forecast.Settings;
import windsift.history.Track;
import windsift.journal.Excerpt;
import windsift.schedule.Schedule;
import windsift.step.Reading;
import windsift.targets.Target;
import windsift.wire.RecordMapper;

/** Takes one id's readings through every model, block by block, and scores the final forecasts. */
final class SeriesReplay {
    static final int BLOCK_READINGS = 256;

    private final Backtest.Setup setup;
    private final Track track;
    private final Settings settings;
    private final Iterator<WindReading> readings;
    private final long unscoredSteps;
    private final List<ModelReplay> replays;
    private final Scorer asSensor;
    private final Scorer asMeter;

    /** By model, the reports that wait for its farm. */
    private final List<Deque<Report>> reports;

    private final Products products;

    /** Those that wait for its farm, each with that farm's id. */
    private final List<Map.Entry<String, Schedule>> parts = new ArrayList<>();

    private final boolean isEverInFarm;
    private final Instant end;
    private Instant scheduledUntil;
    private long lastReportedStep = Long.MIN_VALUE;

    SeriesReplay(Backtest.Setup setup, Track track, Settings settings, Supplier<RunSource> weather) {
        this.setup = setup;
        this.track = track;
        this.settings = settings;
        readings = track.iterator();
        isEverInFarm = !setup.farms()
                .ever(farms -> farms.farmOfReadings(id()).stream().toList())
                .isEmpty();
        Plan plan = setup.plan();
        LongSummaryStatistics measured = measuredSteps();
        unscoredSteps = plan.unscored().applyAsLong(measured.getCount());
        end = measured.getCount() == 0 ? Instant.EPOCH : settings.step().startOf(measured.getMax() + 1);
        scheduledUntil = end;
        products = new Products(setup, id(), settings, unscoredSteps);
        asSensor = new Scorer(setup, id(), settings, unscoredSteps, Kind.SPEED, Kind.GUSTS, Kind.TURBINE);
        asMeter = new Scorer(setup, id(), settings, unscoredSteps, Kind.METER);
        replays = plan.models().stream()
                .map(model -> new ModelReplay(id(), plan.settingsOf(model, settings), setup, weather.get()))
                .toList();
        reports = Stream.<Deque<Report>>generate(ArrayDeque::new)
                .limit(replays.size())
                .toList();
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

    /** That of its last step. */
    Instant end() {
        return end;
    }

    /** Lets it go on making schedules after that, as it would while its farm has readings. */
    void scheduleUntil(Instant time) {
        scheduledUntil = time;
    }

    boolean hasReadingsLeft() {
        return readings.hasNext();
    }

    /** The step of the last report that it has made for its farm; the least value before the first. */
    long lastReportedStep() {
        return lastReportedStep;
    }

    void feedBlock(int mostReadings) {
        List<Reading> block = new ArrayList<>();
        while (block.size() < mostReadings && readings.hasNext()) {
            block.add(RecordMapper.toCore(readings.next()).withInferredPeriod());
        }
        boolean isLast = !readings.hasNext();
        Parallel.forEach(IntStream.range(0, replays.size()).boxed().toList(), model -> {
            List<Report> made = replays.get(model).feed(block, isLast);
            if (isLast) {
                replays.get(model).scheduleOn(scheduledUntil);
            }
            replays.get(model).takeSchedules(this::route);
            if (isEverInFarm) {
                reports.get(model).addAll(made);
            } else {
                Report.forecastsIn(made).forEach(forecast -> add(model, forecast));
            }
            // A model that looks ahead does all its work on the last block.
            setup.progress().accept(!setup.plan().looksAhead() ? block.size() : isLast ? track.size() : 0);
        });
        lastReportedStep = reports.get(0).isEmpty()
                ? lastReportedStep
                : reports.get(0).getLast().step();
    }

    /** Hands over the reports that a model has made since the last call. */
    void takeReports(int model, Consumer<Report> taker) {
        reports.get(model).forEach(taker);
        reports.get(model).clear();
    }

    void takeSchedules(BiConsumer<String, Schedule> byFarm) {
        parts.forEach(part -> byFarm.accept(part.getKey(), part.getValue()));
        parts.clear();
    }

    void takeExcerpts(int model, BiConsumer<String, Excerpt> taker) {
        replays.get(model).takeExcerpts(taker);
    }

    void charge(int model, long nanos) {
        replays.get(model).charge(nanos);
    }

    /** Takes a model's final forecast. */
    void add(int model, Forecast forecast) {
        (forecast.has(Target.SPEED) ? asSensor : asMeter).add(model, forecast);
        if (model == 0) {
            products.add(forecast);
        }
    }

    /** Scores and passes on the steps that every model has forecast. */
    void settle() {
        asSensor.settle();
        asMeter.settle();
    }

    List<SeriesResult> finish() {
        List<SeriesResult> results = Stream.of(asSensor, asMeter)
                .flatMap(scorer -> scorer.finish().stream())
                .toList();
        results.stream()
                .filter(one -> one.kind() == (track.isMeter() ? Kind.METER : Kind.SPEED))
                .forEach(one -> one.finish(replays));
        List<SeriesResult> kept = results.stream()
                .filter(one -> one.kind() == Kind.SPEED ? !track.isMeter() : one.hasMeasurements())
                .toList();
        products.finish(kept);
        return kept;
    }

    private void route(Schedule schedule) {
        Route route = Route.of(schedule, settings);
        route.published().ifPresent(products.schedules()::add);
        route.farmId().ifPresent(farmId -> parts.add(Map.entry(farmId, schedule)));
    }

    private LongSummaryStatistics measuredSteps() {
        var steps = new LongSummaryStatistics();
        long last = Long.MIN_VALUE;
        for (WindReading reading : track) {
            long index = track.stepOf(reading, settings.step());
            if ((track.isMeter() ? reading.getPowerKw() : reading.getWindSpeed()) != null && index != last) {
                steps.accept(index);
                last = index;
            }
        }
        return steps;
    }
}
