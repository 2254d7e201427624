package windsift.stream;

import java.util.HashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import windsift.avro.WindForecast;

/**
 * Passes on a stage's outputs, stamped with the present. Forecasts and removals go to different topics, whose readers order them by
 * these stamps. So what follows an id's removal within the same millisecond is stamped one later.
 */
final class Forwarder implements BiConsumer<String, StageOutput<WindForecast>> {
    private final ProcessorContext<String, StageOutput<WindForecast>> context;
    private final Set<String> justRemoved = new HashSet<>();
    private long millis;

    Forwarder(ProcessorContext<String, StageOutput<WindForecast>> context) {
        this.context = context;
    }

    @Override
    public void accept(String id, StageOutput<WindForecast> output) {
        if (context.currentSystemTimeMs() != millis) {
            millis = context.currentSystemTimeMs();
            justRemoved.clear();
        }
        context.forward(new Record<>(id, output, justRemoved.contains(id) ? millis + 1 : millis));
        if (output instanceof StageOutput.Removed) {
            justRemoved.add(id);
        }
    }
}
