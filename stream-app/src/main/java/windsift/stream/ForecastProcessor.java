package windsift.stream;

import static java.util.Objects.requireNonNull;

import java.time.InstantSource;
import java.util.function.IntConsumer;
import java.util.function.LongPredicate;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindForecast;
import windsift.forecast.Settings;
import windsift.stream.store.DecodedNotice;
import windsift.stream.store.DecodedReading;
import windsift.stream.store.ForecasterCache;
import windsift.stream.store.PlantBoard;
import windsift.stream.store.SensorInput;
import windsift.stream.store.SensorRoster;
import windsift.stream.store.SensorStates;
import windsift.stream.store.SensorStores;
import windsift.stream.time.DeadlineQueue;
import windsift.stream.time.Deadlines;
import windsift.stream.time.DormantSensors;
import windsift.stream.time.FarmRuns;
import windsift.stream.time.ReorderBuffer;
import windsift.stream.time.RunInbox;
import windsift.stream.time.TimeSlice;

/** Starts a new {@link ForecastTask} each time Kafka Streams starts the task, so that it knows only what is stored. */
final class ForecastProcessor implements Processor<String, SensorInput, String, StageOutput<WindForecast>> {

    private final ForecasterCache cache;
    private final SensorRoster roster;
    private final Deadlines deadlines;
    private final LongPredicate hasAllRuns;
    private final Settings settings;
    private final PlantBoard board;
    private final Metrics metrics;
    private final InstantSource clock;
    private final IntConsumer wakeCall;
    private @Nullable TaskTicks ticks;
    private @Nullable ForecastTask task;

    /**
     * Prepares the processor.
     *
     * @param hasAllRuns whether the weather runs and limits that were in Kafka at some time have all reached their sensors
     */
    ForecastProcessor(
            ForecasterCache cache,
            SensorRoster roster,
            Deadlines deadlines,
            LongPredicate hasAllRuns,
            Settings settings,
            PlantBoard board,
            Metrics metrics,
            InstantSource clock,
            IntConsumer wakeCall) {
        this.cache = cache;
        this.roster = roster;
        this.deadlines = deadlines;
        this.hasAllRuns = hasAllRuns;
        this.settings = settings;
        this.board = board;
        this.metrics = metrics;
        this.clock = clock;
        this.wakeCall = wakeCall;
    }

    @Override
    public void init(ProcessorContext<String, StageOutput<WindForecast>> context) {
        close();
        var slice = new TimeSlice(System::nanoTime);
        var runs = new RunInbox(context.getStateStore(SensorStores.REORDER), deadlines, metrics::runIssued);
        var farmRuns = new FarmRuns(context.getStateStore(SensorStores.REORDER), runs, settings::farms);
        var forwarder = new Forwarder(context);
        var learners = new Learners(context.getStateStore(SensorStores.REORDER), clock, forwarder);
        var outlet = new SensorOutlet(settings, board.join(), metrics, forwarder);
        var queue = new DeadlineQueue(context.getStateStore(SensorStores.ACTIVITY), deadlines, roster);
        var schedules = new ScheduleOutlet(settings, deadlines.watermark(), clock, metrics, forwarder);
        var states = new SensorStates(
                cache,
                context,
                farmRuns::sourceFor,
                slice::hasTime,
                metrics::rebuildStarted,
                outlet::toFarm,
                schedules::route);
        task = new ForecastTask(
                states,
                queue,
                new ReorderBuffer(
                        context.getStateStore(SensorStores.REORDER),
                        deadlines.watermark(),
                        queue.idsWithBufferedReadings(),
                        roster.bufferedOf(queue)),
                runs,
                farmRuns,
                new DormantSensors(context.getStateStore(SensorStores.REORDER), deadlines),
                new SensorLessons(learners, deadlines.watermark(), queue, clock.millis()),
                new GateClock(settings, deadlines.watermark(), states, queue),
                slice,
                roster,
                metrics,
                clock,
                outlet);
        ticks = new TaskTicks(context, task.hasState(), wakeCall, task::onTick);
    }

    @Override
    public void process(Record<String, SensorInput> record) {
        if (requireNonNull(ticks).onRecord()) {
            requireNonNull(task).shareWithNewFarms();
        }
        if (record.value() instanceof DecodedNotice run) {
            requireNonNull(task).onRun(record.key(), run);
        } else if (record.value() instanceof DecodedReading reading) {
            requireNonNull(task).onReading(record.key(), reading, hasAllRuns.test(record.timestamp()));
        }
    }

    @Override
    public void close() {
        if (task != null) {
            task.close();
            task = null;
        }
    }
}
