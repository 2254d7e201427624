package windsift.wire;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import windsift.avro.ForecastStatus;
import windsift.avro.WindAlert;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.avro.WindSchedule;

/**
 * Writes any of the Avro records as ordinary JSON, with the schema's field names, ISO-8601 times, and none of the type
 * tags of Avro's own JSON encoding. It also reads forecasts back.
 */
public final class PlainJson {
    private static final ObjectMapper JSON = new ObjectMapper();

    private PlainJson() {}

    public static String write(SpecificRecordBase record) {
        var text = new StringWriter();
        try (JsonGenerator out = JSON.createGenerator(text)) {
            write(record, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** The same as a tree, for more to be added. */
    public static ObjectNode tree(SpecificRecordBase record) {
        try {
            return (ObjectNode) JSON.readTree(write(record));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
        if (value instanceof SpecificRecordBase record) {
            out.writeStartObject();
            for (Schema.Field field : record.getSchema().getFields()) {
                out.writeFieldName(field.name());
                write(record.get(field.pos()), out);
            }
            out.writeEndObject();
        } else if (value instanceof List<?> items) {
            out.writeStartArray();
            for (Object item : items) {
                write(item, out);
            }
            out.writeEndArray();
        } else if (value == null || value instanceof Number || value instanceof Boolean) {
            out.writeObject(value);
        } else {
            out.writeString(value.toString());
        }
    }

    static WindForecast readForecast(byte[] value) {
        return (WindForecast) read(value, WindForecast.getClassSchema());
    }

    static WindPowerForecast readPower(byte[] value) {
        return (WindPowerForecast) read(value, WindPowerForecast.getClassSchema());
    }

    public static WindSchedule readSchedule(byte[] value) {
        return (WindSchedule) read(value, WindSchedule.getClassSchema());
    }

    public static WindAlert readAlert(byte[] value) {
        return (WindAlert) read(value, WindAlert.getClassSchema());
    }

    private static Object read(byte[] value, Schema schema) {
        try {
            return requireNonNull(read(JSON.readTree(value), schema));
        } catch (IOException | RuntimeException e) {
            throw new BadRecordException("it is not a forecast");
        }
    }

    private static @Nullable Object read(JsonNode node, Schema schema) {
        if (node.isNull() || node.isMissingNode()) {
            if (!schema.isNullable() && schema.getType() != Schema.Type.ARRAY) {
                throw new IllegalArgumentException("A field is missing");
            }
            return schema.isNullable() ? null : List.of();
        }
        return switch (schema.getType()) {
            case UNION -> read(node, schema.getTypes().get(1));
            case RECORD -> {
                var record = (SpecificRecordBase) SpecificData.get().newRecord(null, schema);
                schema.getFields()
                        .forEach(field -> record.put(
                                field.pos(),
                                node.has(field.name()) || !field.hasDefaultValue()
                                        ? read(node.path(field.name()), field.schema())
                                        : SpecificData.get().getDefaultValue(field)));
                yield record;
            }
            case ARRAY ->
                node.valueStream()
                        .map(item -> read(item, schema.getElementType()))
                        .toList();
            case ENUM ->
                ForecastStatus.valueOf(schema.hasEnumSymbol(node.asText()) ? node.asText() : schema.getEnumDefault());
            case LONG -> Instant.parse(node.asText());
            case INT -> node.asInt();
            case BOOLEAN -> node.asBoolean();
            case FLOAT -> Float.parseFloat(node.asText());
            default -> node.asText();
        };
    }
}
