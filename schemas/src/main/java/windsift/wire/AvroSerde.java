package windsift.wire;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/** Avro values in Confluent's wire format, with their schemas in a Schema Registry under {@code <topic>-value}. */
final class AvroSerde<T extends SpecificRecordBase> implements Serde<T> {
    /** How the values of one topic are written. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Output<T>(byte[] prefix, DatumWriter<T> writer) {}

    private final Schema schema;
    private final SpecificData model;
    private final RegistryClient registry;
    private final boolean autoRegister;
    private final boolean useLatest;
    private final DatumWriter<T> writer;
    private final List<Schema> earlierSchemas;
    private final Map<String, Output<T>> outputByTopic = new ConcurrentHashMap<>();
    private final WriterSchemas writerSchemas;
    private final Map<SchemaPlace, DatumReader<T>> readerByPlace = new ConcurrentHashMap<>();

    /** The earlier schemas are written in place of the present one if only they are registered, and it may not be. */
    AvroSerde(T prototype, DatumWriter<T> writer, List<Schema> earlierSchemas, RegistrySettings settings) {
        this.earlierSchemas = earlierSchemas;
        schema = prototype.getSchema();
        model = prototype.getSpecificData();
        registry = new RegistryClient(settings);
        writerSchemas = new WriterSchemas(registry, System::nanoTime);
        autoRegister = settings.registersSchemas();
        useLatest = settings.usesLatestVersion();
        this.writer = writer;
    }

    /** Registers the schema or looks it up, so that writing to this topic needs the registry no more. */
    void prepareToWrite(String topic) {
        outputFor(topic);
    }

    /** Throws if only an earlier schema is registered for a topic, under which a record would lose fields. */
    void requirePresentSchema(String topic) {
        if (!outputFor(topic).writer().equals(writer)) {
            throw registry.refusal("has only an earlier version of windsift's schema under " + topic
                    + "-value. Register the present one, or set auto.register.schemas=true.");
        }
    }

    /** Reads a key or a value whatever its schema. */
    JsonNode readTree(String subject, Framing framing, byte[] bytes) {
        return AvroTree.read(writerSchemas.at(new SchemaPlace(subject, framing.reference())), framing, bytes);
    }

    private Output<T> outputFor(String topic) {
        return outputByTopic.computeIfAbsent(topic, absent -> {
            RegistryClient.Registered found = registeredUnder(topic + "-value");
            return new Output<>(
                    Framing.prefix(found.id()),
                    found.schema().equals(schema) ? writer : new SpecificDatumWriter<>(found.schema(), model));
        });
    }

    /** One of windsift's own schemas, with its id. */
    private RegistryClient.Registered registeredUnder(String subject) {
        if (autoRegister) {
            return new RegistryClient.Registered(registry.register(subject, schema), schema);
        }
        List<Schema> own =
                Stream.concat(Stream.of(schema), earlierSchemas.stream()).toList();
        if (!useLatest) {
            return own.stream()
                    .map(version -> registry.lookUp(subject, version))
                    .filter(Optional::isPresent)
                    .map(Optional::get)
                    .findFirst()
                    .orElseThrow(() -> registry.refusal("does not have windsift's schema under " + subject
                            + ". Register it, or set auto.register.schemas=true."));
        }
        var latest = registry.latest(subject).orElseThrow(() -> registry.refusal("has no subject " + subject));
        return own.stream()
                .filter(version -> SchemaNormalization.toParsingForm(version)
                        .equals(SchemaNormalization.toParsingForm(latest.schema())))
                .map(version -> new RegistryClient.Registered(latest.id(), version))
                .findFirst()
                .orElseThrow(() -> registry.refusal("has a latest version of " + subject
                        + " with other fields than windsift writes. Set use.latest.version=false."));
    }

    @Override
    public Serializer<T> serializer() {
        return (topic, record) -> {
            Output<T> output = outputFor(topic);
            return AvroBytes.of(output.prefix(), output.writer(), record);
        };
    }

    @Override
    public Deserializer<T> deserializer() {
        return (HeaderAware<T>) (topic, headers, value) -> read(topic, Framing.of(headers, value), value);
    }

    private T read(String topic, Framing framing, byte[] value) {
        if (readerByPlace.size() > WriterSchemas.MOST) {
            readerByPlace.clear();
        }
        DatumReader<T> reader =
                readerByPlace.computeIfAbsent(new SchemaPlace(topic + "-value", framing.reference()), this::readerFor);
        var decoder = new BoundedDecoder(value, framing.bodyOffset());
        try {
            T record = reader.read(null, decoder);
            if (decoder.isEnd()) {
                return record;
            }
        } catch (IOException | RuntimeException | StackOverflowError e) {
            // Avro reports malformed bytes in many ways, and follows a recursive schema as deep as the bytes say.
            throw new BadRecordException("its bytes do not fit the schema at " + framing.reference());
        }
        throw new BadRecordException("it has bytes left over after the schema at " + framing.reference());
    }

    private DatumReader<T> readerFor(SchemaPlace place) {
        String reference = place.reference();
        Schema written = writerSchemas.at(place);
        if (written.getType() != Schema.Type.RECORD) {
            throw new BadRecordException("the schema at " + reference + " is not a record");
        }
        for (Schema.Field field : schema.getFields()) {
            Schema.Field theirs = written.getField(field.name());
            if (theirs == null && !field.hasDefaultValue()) {
                throw new BadRecordException("the schema at " + reference + " has no field " + field.name());
            }
        }
        // Fields are matched by name, whatever the writer has called its record. The fast reader is left out because it
        // keeps every schema that it has seen.
        var lenient = new SpecificData();
        model.getConversions().forEach(lenient::addLogicalTypeConversion);
        lenient.setFastReaderEnabled(false);
        return new SpecificDatumReader<>(written, schema, lenient);
    }
}
