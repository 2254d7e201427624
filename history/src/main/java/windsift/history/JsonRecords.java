package windsift.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Unfolds a JSON value into one flat record for each row that it holds. */
final class JsonRecords {
    private static final int MOST_DEPTH = 4;
    /** What Open-Meteo says of all rows, and a reader needs. It applies that one offset to a whole reply, whatever the zone's rules. */
    private static final List<String> SHARED_BY_COLUMNS = List.of("utc_offset_seconds", "sensor_id", "issued");

    private JsonRecords() {}

    static Stream<JsonNode> in(JsonNode value) {
        return value instanceof ObjectNode object
                ? rowsIn(object, 0).orElseGet(() -> Stream.of(value))
                : Stream.of(value);
    }

    /** Empty if the object is a row itself. */
    private static Optional<Stream<JsonNode>> rowsIn(ObjectNode object, int depth) {
        if (depth == MOST_DEPTH) {
            return Optional.empty();
        }
        return ofColumns(object, object, MissingNode.getInstance())
                .or(() -> object.propertyStream()
                        .flatMap(field ->
                                ofColumns(field.getValue(), object, object.path(field.getKey() + "_units")).stream())
                        .findFirst())
                .or(() -> ofList(object))
                .or(() -> object.valueStream()
                        .flatMap(inner ->
                                inner instanceof ObjectNode child ? rowsIn(child, depth + 1).stream() : Stream.empty())
                        .findFirst());
    }

    /** Joins each object in the longest list of objects with the fields beside that list. */
    private static Optional<Stream<JsonNode>> ofList(ObjectNode parent) {
        boolean isReading = parent.propertyStream()
                        .anyMatch(field -> field.getValue().isNumber()
                                && Column.of(0, field.getKey(), "").isSpeed())
                || parent.path("wind").has("speed");
        return parent.propertyStream()
                .filter(field -> !isReading && field.getValue().path(0).isObject())
                .max(Comparator.comparingInt(field -> field.getValue().size()))
                .map(list -> {
                    ObjectNode shared = JsonNodeFactory.instance.objectNode();
                    parent.propertyStream()
                            .filter(field -> !field.getValue().isArray())
                            .forEach(field -> shared.set(field.getKey(), field.getValue()));
                    return list.getValue().valueStream().map(row -> {
                        ObjectNode joined = shared.deepCopy();
                        row.forEachEntry(joined::set);
                        return joined;
                    });
                });
    }

    /** Reads lists of equal length as columns, of which one must be named as a time and one as a speed. */
    private static Optional<Stream<JsonNode>> ofColumns(JsonNode holder, ObjectNode parent, JsonNode units) {
        Map<String, JsonNode> columns = new LinkedHashMap<>();
        holder.forEachEntry((name, list) -> {
            if (list.isArray() && !list.path(0).isContainerNode()) {
                columns.put(
                        units.has(name)
                                        && SpeedUnit.named(units.get(name).asText())
                                                .isPresent()
                                ? name + " (" + units.get(name).asText() + ")"
                                : name,
                        list);
            }
        });
        List<Column> headings =
                columns.keySet().stream().map(name -> Column.of(0, name, "")).toList();
        if (headings.stream().noneMatch(TimeColumns::isNamed)
                || headings.stream().noneMatch(WindLevel::isSuggestedBy)) {
            return Optional.empty();
        }
        return Optional.of(IntStream.range(
                        0,
                        columns.values().stream().mapToInt(JsonNode::size).max().orElseThrow())
                .mapToObj(i -> {
                    ObjectNode row = JsonNodeFactory.instance.objectNode();
                    columns.forEach((name, list) -> row.set(name, list.get(i)));
                    SHARED_BY_COLUMNS.stream()
                            .filter(name -> parent.path(name).isValueNode())
                            .forEach(name -> row.set(name, parent.get(name)));
                    if (parent.has("latitude") && parent.has("longitude")) {
                        row.put(
                                "location",
                                parent.get("latitude").asText() + " "
                                        + parent.get("longitude").asText());
                    }
                    return row;
                }));
    }
}
