package windsift.history;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.history.Lines.Line;

/** Presents JSON Lines, or NOAA's fixed-width ISD records, as a tab-separated table with a header. */
final class RecordLines implements Lines {
    static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();
    private static final Pattern ISD =
            Pattern.compile("\\d{4}(?<station>\\w{6}\\d{5})(?<time>\\d{12}).[+-]\\d{5}[+-]\\d{6}.{19}"
                    + "(?<direction>\\d{3})(?<directionQuality>.)(?<windType>.)(?<speed>\\d{4})(?<speedQuality>.).*");

    private final Lines source;
    private final Function<String, Stream<String>> cells;
    private @Nullable Line header;

    private RecordLines(Lines source, Collection<String> names, Function<String, Stream<String>> cells) {
        this.source = source;
        this.cells = cells;
        header = new Line(0, Dialect.joined(names.stream()));
    }

    /** Wraps the opener if most lines of the sample are such records, and otherwise returns it unchanged. */
    static Opener adapt(Opener opener, List<Line> sample) {
        long isdLines = sample.stream()
                .filter(line -> ISD.matcher(line.text()).matches())
                .count();
        if (2 * isdLines > sample.size()) {
            return () -> new RecordLines(opener.open(), List.of("STATION", "DATE", "WND"), RecordLines::isdCells);
        }
        List<Map<String, String>> objects = sample.stream()
                .map(line -> fields(line.text()))
                .filter(fields -> !fields.isEmpty())
                .toList();
        if (2L * objects.size()
                <= sample.size()
                        - sample.stream()
                                .filter(line -> line.text().matches("\\s*[\\[\\]]\\s*"))
                                .count()) {
            return opener;
        }
        Set<String> names = new LinkedHashSet<>();
        objects.forEach(object -> names.addAll(object.keySet()));
        if (names.contains("wind_speed")) {
            // The direction is optional in windsift's own readings, so it may first appear after the sample.
            names.add("wind_direction");
        }
        return () -> new RecordLines(opener.open(), names, text -> {
            Map<String, String> fields = fields(text);
            return fields.isEmpty()
                    ? Stream.of(text.matches("\\s*[\\[\\]]\\s*") ? "" : text)
                    : names.stream().map(name -> fields.getOrDefault(name, ""));
        });
    }

    private static Stream<String> isdCells(String text) {
        Matcher match = ISD.matcher(text);
        if (!match.matches()) {
            return Stream.of(text);
        }
        String wind = String.join(
                ",",
                match.group("direction"),
                match.group("directionQuality"),
                match.group("windType"),
                match.group("speed"),
                match.group("speedQuality"));
        return Stream.of(match.group("station"), match.group("time"), wind);
    }

    private static Map<String, String> fields(String text) {
        Map<String, String> fields = new LinkedHashMap<>();
        if (text.stripLeading().startsWith("{")) {
            try {
                flatten("", JSON.readTree(text), fields);
            } catch (JsonProcessingException broken) {
                return Map.of();
            }
        }
        return fields;
    }

    private static void flatten(String prefix, JsonNode object, Map<String, String> into) {
        object.forEachEntry((name, value) -> {
            if (value.isObject()) {
                flatten(prefix + name + ".", value, into);
            } else {
                into.put(prefix + name, textOf(value));
            }
        });
    }

    /** A value as a cell of a table. */
    static String textOf(JsonNode value) {
        boolean finite = value.isFloatingPointNumber() && Double.isFinite(value.asDouble());
        return finite ? value.decimalValue().toPlainString() : value.isNull() ? "" : value.asText();
    }

    @Override
    public @Nullable Line next() throws IOException {
        Line line = header;
        header = null;
        if (line != null) {
            return line;
        }
        line = source.next();
        return line == null ? null : new Line(line.number(), Dialect.joined(cells.apply(line.text())));
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
