package windsift.stream;

import static java.util.Objects.requireNonNull;

import java.time.InstantSource;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindForecast;
import windsift.stream.store.FarmInput;
import windsift.stream.store.FarmStore;
import windsift.stream.store.PlantBoard;
import windsift.stream.time.TimeSlice;

/** Starts a new {@link FarmTask} each time Kafka Streams starts the task, so that it knows only what is stored. */
final class FarmProcessor implements Processor<String, FarmInput, String, StageOutput<WindForecast>> {
    private final FarmTask.Rules rules;
    private final PlantBoard board;
    private final Meters meters;
    private final InstantSource clock;
    private @Nullable FarmTask task;

    FarmProcessor(FarmTask.Rules rules, PlantBoard board, Meters meters, InstantSource clock) {
        this.rules = rules;
        this.board = board;
        this.meters = meters;
        this.clock = clock;
    }

    @Override
    public void init(ProcessorContext<String, StageOutput<WindForecast>> context) {
        close();
        var outlet = new FarmOutlet(board.join(), meters, new Forwarder(context));
        task = new FarmTask(
                rules, new FarmStore(context.getStateStore(FarmStore.NAME)), new TimeSlice(System::nanoTime), outlet);
        context.schedule(
                ForecastProcessor.TICK,
                PunctuationType.WALL_CLOCK_TIME,
                now -> requireNonNull(task).onTick());
    }

    @Override
    public void process(Record<String, FarmInput> record) {
        requireNonNull(task).onInput(record.key(), record.value(), clock.millis());
    }

    @Override
    public void close() {
        if (task != null) {
            task.close();
            task = null;
        }
    }
}
