package windsift.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How far an id has got that is learning from history.
 *
 * @param reached the time of the last reading that it has taken of a history that is still coming; otherwise null
 * @param stepsLeft of those that it has in hand. A farm's are those of all its members
 */
public record Learning(String id, boolean isFarm, @Nullable Instant reached, long stepsLeft) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** A compacted topic with a record for each such id, which is deleted when it is done. */
    public static String topicOf(String applicationId) {
        return applicationId + "-learning";
    }

    static Learning read(byte[] json) {
        try {
            JsonNode node = JSON.readTree(json);
            return new Learning(
                    node.path("id").asText(),
                    node.path("farm").asBoolean(),
                    node.hasNonNull("reached")
                            ? Instant.parse(node.path("reached").asText())
                            : null,
                    node.path("steps_left").asLong());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public ObjectNode toJson() {
        return JSON.createObjectNode()
                .put("id", id)
                .put("farm", isFarm)
                .put("reached", reached == null ? null : reached.toString())
                .put("steps_left", stepsLeft);
    }
}
