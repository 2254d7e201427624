package windsift.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import windsift.step.Unit;

/** Unfolds a JSON value into one flat record for each row that it holds. */
final class JsonRecords {
    private static final int MOST_DEPTH = 4;
    private static final Pattern TIME_KEY = Pattern.compile("\\d{8,}|\\d{4}-\\d\\d-.*");
    /** What may stand beside a table's columns, and holds for all its rows. */
    private static final Set<String> SHARED = Set.of("sensor_id", "issued", "STID");

    private JsonRecords() {}

    static Stream<? extends JsonNode> in(JsonNode value) {
        Optional<Stream<ObjectNode>> rows = value instanceof ObjectNode object ? rowsIn(object, 0) : Optional.empty();
        if (rows.isEmpty()) {
            return Stream.of(value);
        }
        ObjectNode statements = JsonNodeFactory.instance.objectNode();
        Map<String, String> units = new HashMap<>();
        collect("", value, statements, units, 0);
        return rows.get().map(row -> {
            ObjectNode joined = JsonNodeFactory.instance.objectNode();
            row.forEachEntry((name, cell) ->
                    joined.set(units.containsKey(name) ? name + " (" + units.get(name) + ")" : name, cell));
            statements.forEachEntry(joined::putIfAbsent);
            return joined;
        });
    }

    /** Empty if the object is a row itself. */
    private static Optional<Stream<ObjectNode>> rowsIn(ObjectNode object, int depth) {
        if (depth == MOST_DEPTH) {
            return Optional.empty();
        }
        return Stream.concat(Stream.of(object), object.valueStream())
                .flatMap(holder -> JsonColumns.rowsIn(holder).stream())
                .findFirst()
                .map(rows -> rows.map(row -> withShared(row, object)))
                .or(() -> ofList(object))
                .or(() -> ofTimeKeys(object))
                .or(() -> object.propertyStream()
                        // Each quantity may have a list of its own.
                        .sorted(Comparator.comparing(
                                field -> !Column.of(0, field.getKey(), "").isSpeed()))
                        .map(Map.Entry::getValue)
                        .flatMap(inner ->
                                inner instanceof ObjectNode child ? rowsIn(child, depth + 1).stream() : Stream.empty())
                        .findFirst());
    }

    /** Joins each object in the longest list of objects with the fields beside that list. */
    private static Optional<Stream<ObjectNode>> ofList(ObjectNode parent) {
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

    /** {"2024-03-01T00:00": {"speed": 5}, ...} */
    private static Optional<Stream<ObjectNode>> ofTimeKeys(ObjectNode parent) {
        boolean fits = !parent.isEmpty()
                && parent.propertyStream()
                        .allMatch(field -> field.getValue().isObject()
                                && TIME_KEY.matcher(field.getKey()).matches());
        return !fits
                ? Optional.empty()
                : Optional.of(parent.propertyStream().map(field -> {
                    ObjectNode row = JsonNodeFactory.instance.objectNode().put("time", field.getKey());
                    field.getValue().forEachEntry(row::set);
                    return row;
                }));
    }

    private static ObjectNode withShared(ObjectNode row, ObjectNode parent) {
        SHARED.stream()
                .sorted()
                .filter(name -> parent.path(name).isValueNode())
                .forEach(name -> row.set(name, parent.get(name)));
        if (parent.has("latitude") && parent.has("longitude")) {
            row.put(
                    "location",
                    parent.get("latitude").asText() + " "
                            + parent.get("longitude").asText());
        }
        return row;
    }

    /** Finds the zone, and the units of speed by the name of their quantity, wherever a document states them outside its lists. */
    private static void collect(String name, JsonNode object, ObjectNode zones, Map<String, String> units, int depth) {
        object.propertyStream()
                .takeWhile(field -> !TIME_KEY.matcher(field.getKey()).matches())
                .forEach(field -> {
                    String key = field.getKey();
                    JsonNode value = field.getValue();
                    if (value.isObject() && depth < MOST_DEPTH) {
                        collect(key, value, zones, units, depth + 1);
                    } else if (value.isTextual()
                            && (Unit.named(value.asText()).isPresent()
                                    || (name.endsWith("units")
                                            && value.asText().contains("/")
                                            && Column.of(0, key, "").isSpeed()))) {
                        units.put(key.matches("(?i)units?") ? name : key, value.asText());
                    } else if (value.isValueNode() && ZoneColumn.isNamed(Column.of(0, key, ""))) {
                        zones.set(key, value);
                    }
                });
    }
}
