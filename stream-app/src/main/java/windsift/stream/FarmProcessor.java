package windsift.stream;

import static java.util.Objects.requireNonNull;

import java.time.InstantSource;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import windsift.alert.Rules;
import windsift.avro.WindForecast;
import windsift.stream.store.FarmInput;
import windsift.stream.store.FarmStore;
import windsift.stream.store.PlantBoard;
import windsift.stream.time.TimeSlice;

/** Starts a new {@link FarmTask} and {@link AlertTask} each time Kafka Streams starts the task, so that it knows only what is stored. */
final class FarmProcessor implements Processor<String, FarmInput, String, StageOutput<WindForecast>> {
    private final FarmTask.Rules rules;
    private final Supplier<Rules> alertRules;
    private final PlantBoard board;
    private final Metrics metrics;
    private final InstantSource clock;
    private final IntConsumer wakeCall;
    private @Nullable TaskTicks ticks;
    private @Nullable FarmTask task;
    private @Nullable AlertTask alerts;

    FarmProcessor(
            FarmTask.Rules rules,
            Supplier<Rules> alertRules,
            PlantBoard board,
            Metrics metrics,
            InstantSource clock,
            IntConsumer wakeCall) {
        this.rules = rules;
        this.alertRules = alertRules;
        this.board = board;
        this.metrics = metrics;
        this.clock = clock;
        this.wakeCall = wakeCall;
    }

    @Override
    public void init(ProcessorContext<String, StageOutput<WindForecast>> context) {
        close();
        var forwarder = new Forwarder(context);
        var outlet = new FarmOutlet(
                board.join(),
                metrics,
                new ScheduleOutlet(rules.settings(), rules.deadlines().watermark(), clock, metrics, forwarder),
                forwarder);
        var learners = new Learners(context.getStateStore(FarmStore.NAME), clock, forwarder);
        var slice = new TimeSlice(System::nanoTime);
        var farms = new FarmTask(
                rules,
                new FarmStore(context.getStateStore(FarmStore.NAME)),
                new TimeSlice(System::nanoTime),
                outlet,
                learners);
        var watching = new AlertTask(
                alertRules,
                rules.settings().step(),
                rules.deadlines().watermark(),
                context.getStateStore(FarmStore.NAME),
                forwarder);
        task = farms;
        alerts = watching;
        ticks = new TaskTicks(context, farms.hasState() || watching.hasState(), wakeCall, () -> {
            slice.run(() -> watching.onTick(slice::hasTime));
            farms.onTick();
        });
    }

    @Override
    public void process(Record<String, FarmInput> record) {
        requireNonNull(ticks).onRecord();
        if (record.value() instanceof FarmInput.Watched it) {
            requireNonNull(alerts).onForecast(record.key(), it.forecast(), clock.millis());
        } else if (record.value() != null) {
            requireNonNull(task).onInput(record.key(), record.value(), clock.millis());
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
