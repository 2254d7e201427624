package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The sensor that a record's key names: as plain text, or as JSON or Avro that is the id or has it as a field. */
final class KeyId {
    private static final String KEY_SCHEMA_HEADER = "__key_schema_id";
    private static final int MOST_KEY_BYTES = 16_000;
    /** An Avro key has a magic byte, a schema id of four bytes, and the string's length in up to two. */
    private static final int MOST_AVRO_PREFIX_BYTES = 7;

    private final ReadingDecoder.AvroReader avro;
    private final ReadingParser parser;
    private final String topic;
    private final Headers headers;
    private final byte[] key;
    private final String text;
    private @Nullable JsonNode value;

    KeyId(ReadingDecoder.AvroReader avro, ReadingParser parser, String topic, Headers headers, byte @Nullable [] key) {
        this.avro = avro;
        this.parser = parser;
        this.topic = topic;
        this.headers = headers;
        this.key = key == null || key.length > MOST_KEY_BYTES ? new byte[0] : key;
        text = new String(this.key, UTF_8);
    }

    /** This never asks the registry, so a key cannot hold up a reading that has its own id. */
    boolean names(String id) {
        if (text.equals(id)) {
            return true;
        }
        return Framing.isFramed(headers, KEY_SCHEMA_HEADER, key)
                ? text.endsWith(id) && text.length() <= id.length() + MOST_AVRO_PREFIX_BYTES
                : read().equals(Optional.of(id));
    }

    Optional<String> read() {
        if (value == null && key.length > 0) {
            value = Wrappers.open(parse());
        }
        return Optional.ofNullable(value).flatMap(parser::idIn);
    }

    private JsonNode parse() {
        boolean isFramed = Framing.isFramed(headers, KEY_SCHEMA_HEADER, key);
        int body = isFramed ? Framing.of(headers, KEY_SCHEMA_HEADER, key).bodyOffset() : 0;
        List<JsonNode> json = ReadingJson.valuesIfAny(key, body);
        // A bare number is left as text, since 007 and 1.10 are ids that a number would change.
        if (json.size() == 1 && (json.get(0).isTextual() || json.get(0).isObject())) {
            return json.get(0);
        }
        return isFramed
                ? avro.key(topic, Framing.of(headers, KEY_SCHEMA_HEADER, key), key)
                        .orElse(MissingNode.getInstance())
                : TextNode.valueOf(text);
    }
}
