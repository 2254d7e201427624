package windsift.stream;

import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.kafka.streams.state.KeyValueStore;
import windsift.avro.WindForecast;
import windsift.cluster.Learning;
import windsift.stream.time.IdTimes;

/** Publishes which of a task's ids are {@link Learning}. That is committed with the input that caused it, so whoever sent that cannot miss it. */
final class Learners {
    private static final long PAUSE_MILLIS = 1000;

    private final IdTimes stored;
    private final InstantSource clock;
    private final BiConsumer<String, StageOutput<WindForecast>> output;
    /** When each was last published. */
    private final Map<String, Long> published;

    Learners(
            KeyValueStore<String, byte[]> store,
            InstantSource clock,
            BiConsumer<String, StageOutput<WindForecast>> output) {
        stored = new IdTimes(store, "learning");
        this.clock = clock;
        this.output = output;
        published = new HashMap<>(stored.all());
    }

    Set<String> ids() {
        return Set.copyOf(published.keySet());
    }

    boolean has(String id) {
        return published.containsKey(id);
    }

    /** Publishes an id's progress, unless it just has. */
    void note(Learning learning) {
        long now = clock.millis();
        Long last = published.get(learning.id());
        if (last == null) {
            stored.put(learning.id(), now);
        }
        if (last == null || Math.abs(now - last) >= PAUSE_MILLIS) {
            published.put(learning.id(), now);
            output.accept(learning.id(), new StageOutput.Progress<>(learning));
        }
    }

    void end(String id) {
        if (published.remove(id) != null) {
            stored.remove(id);
            output.accept(id, new StageOutput.Progress<>(null));
        }
    }
}
