package windsift.wire;

import java.util.HashMap;
import java.util.Map;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** Another Avro serde from the class path, such as Confluent's, with its failures sorted into outages and bad records. */
final class ForeignSerde<T extends SpecificRecordBase> implements Serde<T> {
    private final Class<T> type;
    private final Serde<T> serde;

    @SuppressWarnings("unchecked") // What it returns is checked record by record.
    ForeignSerde(String className, Class<T> type, Map<String, ?> settings) {
        this.type = type;
        try {
            serde = Class.forName(className)
                    .asSubclass(Serde.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | ClassCastException e) {
            throw new ConfigException(Records.SERDE_CLASS + ": " + className
                    + " is not a Kafka Serde on the class path. Add its jars to the CLASSPATH variable.");
        }
        // Its own settings come under a prefix, so that a mistyped one of windsift's is still caught.
        Map<String, Object> own = new HashMap<>(Map.of("specific.avro.reader", true));
        settings.forEach((key, value) -> own.put(key.replaceFirst("^serde\\.", ""), value));
        // Without it, Confluent's serde looks for a class of the name that the writer gave its record. Each topic has
        // its own type.
        own.put("specific.avro.value.type", type);
        serde.configure(own, false);
    }

    @Override
    public Serializer<T> serializer() {
        return serde.serializer();
    }

    @Override
    public Deserializer<T> deserializer() {
        return (HeaderAware<T>) (topic, headers, value) -> {
            Object record;
            try {
                record = read(topic, headers, value);
            } catch (StackOverflowError | OutOfMemoryError e) {
                throw new BadRecordException("its bytes claim more than can be held");
            } catch (RuntimeException e) {
                throw SerdeFailures.isOutage(e, Framing.isByGuid(headers, value))
                        ? new RegistryException("The Schema Registry cannot be used: " + e.getMessage())
                        : new BadRecordException(String.valueOf(e.getMessage()));
            }
            if (!type.isInstance(record)) {
                throw new BadRecordException("the serde did not return a " + type.getName());
            }
            return type.cast(record);
        };
    }

    private @Nullable Object read(String topic, Headers headers, byte[] value) {
        try {
            return serde.deserializer().deserialize(topic, headers, value);
        } catch (OutOfMemoryError e) {
            // Another thread may have filled the heap for a moment.
            return serde.deserializer().deserialize(topic, headers, value);
        }
    }
}
