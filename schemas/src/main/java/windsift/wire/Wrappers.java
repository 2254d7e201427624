package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Takes values out of what gateways wrap them in. */
final class Wrappers {
    private static final String CONNECT_DECIMAL = "org.apache.kafka.connect.data.Decimal";

    private Wrappers() {}

    /** The payload of Kafka Connect's envelope; any other value as it is. */
    static JsonNode open(JsonNode value) {
        if (value.size() != 2 || !value.has("schema") || !value.has("payload")) {
            return value;
        }
        JsonNode payload = withDecimals(value.path("payload"), value.path("schema"));
        // A connector that only passes messages on gives each as text, or as bytes in Base64.
        byte[] message = value.path("schema").path("type").asText().equals("bytes")
                ? base64(payload)
                : payload.asText().getBytes(UTF_8);
        List<JsonNode> inner = payload.isTextual() ? ReadingJson.valuesIfAny(message, 0) : List.of();
        return inner.size() == 1 && inner.get(0).isContainerNode() ? inner.get(0) : payload;
    }

    /** The elements of an array, or of Telegraf's batch; empty for any other value. */
    static Optional<JsonNode> batchIn(JsonNode value) {
        JsonNode batch = value.size() == 1 && value.has("metrics") ? value.path("metrics") : value;
        return batch.isArray() ? Optional.of(batch) : Optional.empty();
    }

    /** Connect writes a decimal as Base64, with its scale in the schema. */
    private static JsonNode withDecimals(JsonNode value, JsonNode schema) {
        if (value.isTextual() && schema.path("name").asText().equals(CONNECT_DECIMAL)) {
            return Decimals.asNode(
                    base64(value), schema.path("parameters").path("scale").asInt());
        }
        if (value instanceof ObjectNode object) {
            Set<String> done = new HashSet<>();
            for (JsonNode field : schema.path("fields")) {
                String name = field.path("field").asText();
                if (object.has(name) && done.add(name)) {
                    object.set(name, withDecimals(object.path(name), field));
                }
            }
        }
        return value;
    }

    private static byte[] base64(JsonNode text) {
        try {
            return Base64.getDecoder().decode(text.asText());
        } catch (IllegalArgumentException notBase64) {
            return new byte[0];
        }
    }
}
