package windsift.wire;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.avro.Schema;

/**
 * Remembers what the registry has said of each schema, so that no stream of records costs a call a record. That a schema is
 * missing is not remembered, since it may be there a moment later. A denial is remembered briefly, since a right can be granted.
 */
final class WriterSchemas {
    static final int MOST = 1000;
    static final Duration DENIAL_MEMORY = Duration.ofSeconds(5);

    /** It gives a schema, or throws why there is none that is of use. */
    private record Answer(Supplier<Schema> schema, boolean isDenial, long nanos) {}

    private final RegistryClient registry;
    private final LongSupplier nanoTime;
    private final Map<SchemaPlace, Answer> answers = new ConcurrentHashMap<>();

    WriterSchemas(RegistryClient registry, LongSupplier nanoTime) {
        this.registry = registry;
        this.nanoTime = nanoTime;
    }

    Schema at(SchemaPlace place) {
        if (answers.size() > MOST) {
            answers.clear();
        }
        Answer answer = answers.get(place);
        if (answer == null || (answer.isDenial() && nanoTime.getAsLong() - answer.nanos() > DENIAL_MEMORY.toNanos())) {
            answer = ask(place);
            answers.put(place, answer);
        }
        return answer.schema().get();
    }

    private Answer ask(SchemaPlace place) {
        JsonNode entry;
        try {
            entry = registry.entry(place);
        } catch (RegistryClient.Denied denied) {
            var flaw = new BadRecordException("the registry denies windsift the schema at " + place.reference()
                    + "; allow it to read that schema's subject");
            return new Answer(failing(flaw), true, nanoTime.getAsLong());
        }
        try {
            Schema schema = RegistryClient.schemaIn(entry);
            return new Answer(() -> schema, false, 0);
        } catch (BadRecordException useless) {
            return new Answer(failing(useless), false, 0);
        }
    }

    private static Supplier<Schema> failing(BadRecordException flaw) {
        return () -> {
            throw flaw;
        };
    }
}
