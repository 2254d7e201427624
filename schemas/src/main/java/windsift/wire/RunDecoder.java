package windsift.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;
import windsift.avro.WeatherRun;
import windsift.plant.Limit;

/** Reads the records of the weather topic and the limits topic, which hold one run or limit each, as Avro of any fitting schema or as JSON. Any thread may call. */
public final class RunDecoder {
    private final ReadingDecoder.AvroReader avro;
    private final ReadingParser ids = new ReadingParser(Map.of());

    RunDecoder(ReadingDecoder.AvroReader avro) {
        this.avro = avro;
    }

    /**
     * The run in a record, in m/s and time order.
     *
     * @throws BadRecordException if it holds none that can be used
     * @throws RegistryException if the registry is needed and fails, which says nothing about the record
     */
    public WeatherRun decode(String topic, Headers headers, byte @Nullable [] key, byte @Nullable [] value) {
        return read(topic, headers, key, value, (id, object) -> RecordMapper.toRecord(id, RunParser.parse(object)));
    }

    /** The same for a limit. */
    public Limit decodeLimit(String topic, Headers headers, byte @Nullable [] key, byte @Nullable [] value) {
        return read(topic, headers, key, value, LimitParser::parse);
    }

    private <T> T read(
            String topic,
            Headers headers,
            byte @Nullable [] key,
            byte @Nullable [] value,
            BiFunction<String, JsonNode, T> parser) {
        JsonNode object = objectIn(topic, headers, value);
        String id = ids.idIn(object)
                .or(new KeyId(avro, ids, topic, headers, key)::read)
                .orElseThrow(ids::lackOfId);
        SensorIds.flawIn(id).ifPresent(flaw -> {
            throw new BadRecordException("its sensor_id " + flaw);
        });
        try {
            return parser.apply(id, object);
        } catch (BadRecordException e) {
            throw e.of(id);
        }
    }

    private JsonNode objectIn(String topic, Headers headers, byte @Nullable [] value) {
        if (value == null || value.length == 0) {
            throw new BadRecordException("it has no value");
        }
        ReadingDecoder.requireAtMost(value, RecordSplitter.MOST_BATCH_BYTES);
        OptionalInt json = ReadingDecoder.jsonOffsetIn(headers, value);
        List<JsonNode> values = json.isPresent()
                ? ReadingJson.values(value, json.getAsInt(), value.length)
                : List.of(avro.value(topic, headers, value));
        JsonNode object = values.size() == 1 ? Wrappers.open(values.get(0)) : MissingNode.getInstance();
        if (!object.isObject()) {
            throw new BadRecordException(
                    "it is neither one JSON object nor an Avro record; send each in a record of its own");
        }
        return object;
    }
}
