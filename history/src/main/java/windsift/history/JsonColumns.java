package windsift.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The ways in which a JSON object holds a table by its columns. A new way is a new entry in {@link #SHAPES}. */
final class JsonColumns {
    private static final List<Function<JsonNode, Map<String, List<JsonNode>>>> SHAPES =
            List.of(JsonColumns::ofLists, JsonColumns::ofHeadingsAndRows, JsonColumns::ofMaps);

    private JsonColumns() {}

    /** Empty unless one column is named as a time, and one as a speed. */
    static Optional<Stream<ObjectNode>> rowsIn(JsonNode holder) {
        return SHAPES.stream()
                .map(shape -> shape.apply(holder))
                .filter(columns -> has(columns, TimeColumns::isNamed) && has(columns, WindLevel::isSuggestedBy))
                .findFirst()
                .map(JsonColumns::rowsOf);
    }

    /** {"time": [...], "speed": [...]} */
    private static Map<String, List<JsonNode>> ofLists(JsonNode holder) {
        Map<String, List<JsonNode>> columns = new LinkedHashMap<>();
        holder.forEachEntry((name, list) -> {
            if (list.isArray() && !list.path(0).isContainerNode()) {
                columns.put(name, list.valueStream().toList());
            }
        });
        return columns;
    }

    /** {"columns": ["time", "speed"], "data": [[...], [...]]}, with the units or the times in lists of their own. */
    private static Map<String, List<JsonNode>> ofHeadingsAndRows(JsonNode holder) {
        JsonNode rows = field(holder, "data|rows|values");
        JsonNode names = field(holder, "columns|column_?names|fields|headers?");
        JsonNode units = field(holder, "(column_?)?units");
        Map<String, List<JsonNode>> columns = new LinkedHashMap<>();
        for (int i = 0; i < names.size() && rows.path(0).isArray(); i++) {
            int place = i;
            String unit = units.path(i).isTextual() ? " (" + units.path(i).asText() + ")" : "";
            columns.put(
                    names.path(i).asText() + unit,
                    rows.valueStream().map(row -> row.path(place)).toList());
        }
        return withTimes(columns, holder.path("index").valueStream().toList());
    }

    /** {"speed": {"2024-03-01T00:00": 5, ...}} */
    private static Map<String, List<JsonNode>> ofMaps(JsonNode holder) {
        List<Map.Entry<String, JsonNode>> maps = holder.propertyStream()
                .filter(field ->
                        field.getValue().isObject() && !field.getValue().isEmpty())
                .filter(field -> field.getValue()
                        .propertyStream()
                        .allMatch(cell -> cell.getKey().matches("\\d.*")
                                && cell.getValue().isValueNode()))
                .toList();
        List<String> keys = maps.stream()
                .flatMap(map -> map.getValue().propertyStream())
                .map(Map.Entry::getKey)
                .distinct()
                .toList();
        Map<String, List<JsonNode>> columns = new LinkedHashMap<>();
        maps.forEach(map -> columns.put(
                map.getKey(), keys.stream().map(map.getValue()::path).toList()));
        return withTimes(
                columns,
                keys.stream().<JsonNode>map(JsonNodeFactory.instance::textNode).toList());
    }

    private static Map<String, List<JsonNode>> withTimes(Map<String, List<JsonNode>> columns, List<JsonNode> times) {
        if (!times.isEmpty() && !has(columns, TimeColumns::isNamed)) {
            columns.put("time", times);
        }
        return columns;
    }

    private static JsonNode field(JsonNode holder, String names) {
        return holder.propertyStream()
                .filter(field -> field.getKey().matches("(?i)" + names))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(JsonNodeFactory.instance.missingNode());
    }

    private static boolean has(Map<String, List<JsonNode>> columns, Predicate<Column> heading) {
        return columns.keySet().stream().map(name -> Column.of(0, name, "")).anyMatch(heading);
    }

    private static Stream<ObjectNode> rowsOf(Map<String, List<JsonNode>> columns) {
        return IntStream.range(
                        0, columns.values().stream().mapToInt(List::size).max().orElseThrow())
                .mapToObj(i -> {
                    ObjectNode row = JsonNodeFactory.instance.objectNode();
                    columns.forEach((name, cells) ->
                            row.set(name, i < cells.size() && !cells.get(i).isMissingNode() ? cells.get(i) : null));
                    return row;
                });
    }
}
