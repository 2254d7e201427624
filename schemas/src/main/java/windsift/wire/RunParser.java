package windsift.wire;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import windsift.step.Unit;
import windsift.weather.Run;
import windsift.weather.Source;

/**
 * Makes a weather run of a record's fields. Its values are a list of objects under any name, or else {@code valid},
 * {@code wind_speed} and {@code wind_direction} are lists of the same length. Unknown fields are ignored.
 */
final class RunParser {
    private static final String VALID = "valid";
    private static final String SPEED = "wind_speed";
    private static final String DIRECTION = "wind_direction";

    private RunParser() {}

    static Run parse(JsonNode object) {
        var run = new Fields(object);
        Unit unit = unitIn(run.named("unit"), Unit.METRES_PER_SECOND);
        Instant issued = time("issued", run.named("issued"));
        try {
            return new Run(
                    sourceIn(run), issued, run.named(VALID).isArray() ? ofColumns(run, unit) : ofRows(object, unit));
        } catch (IllegalArgumentException flaw) {
            throw new BadRecordException(String.valueOf(flaw.getMessage()));
        }
    }

    private static Source sourceIn(Fields run) {
        JsonNode name = run.named("source");
        JsonNode height = run.named("height");
        if (name.isContainerNode()) {
            throw new BadRecordException("its source is neither a text nor a number");
        }
        return Source.of(
                FieldValues.isEmpty(name) ? "" : name.asText(),
                FieldValues.isEmpty(height)
                        ? Double.NaN
                        : FieldValues.number(height).orElseThrow(() -> FieldValues.notANumber("height", height)));
    }

    private static List<Run.Value> ofRows(JsonNode object, Unit unit) {
        List<JsonNode> lists = object.valueStream()
                .filter(field -> field.isArray()
                        && !new Fields(field.path(0)).named(VALID).isMissingNode())
                .toList();
        if (lists.size() != 1) {
            throw new BadRecordException(
                    "it needs one list of values, each with valid and wind_speed, and has " + lists.size());
        }
        return lists.get(0)
                .valueStream()
                .map(Fields::new)
                .map(row -> value(
                        row.named(VALID), row.named(SPEED), row.named(DIRECTION), unitIn(row.named("unit"), unit)))
                .toList();
    }

    private static List<Run.Value> ofColumns(Fields run, Unit unit) {
        JsonNode times = run.named(VALID);
        JsonNode speeds = run.named(SPEED);
        JsonNode directions = run.named(DIRECTION);
        if (speeds.size() != times.size() || (!directions.isEmpty() && directions.size() != times.size())) {
            throw new BadRecordException("its lists valid, wind_speed and wind_direction differ in length");
        }
        return IntStream.range(0, times.size())
                .mapToObj(i -> value(times.path(i), speeds.path(i), directions.path(i), unit))
                .toList();
    }

    private static Run.Value value(JsonNode valid, JsonNode speed, JsonNode direction, Unit unit) {
        double number = FieldValues.isEmpty(speed)
                ? Double.NaN
                : FieldValues.number(speed).orElseThrow(() -> FieldValues.notANumber(SPEED, speed));
        return new Run.Value(
                time(VALID, valid),
                unit.toMetresPerSecond(number),
                requireNonNullElse(FieldValues.direction(direction), Double.NaN));
    }

    static Instant time(String name, JsonNode node) {
        try {
            return Timestamps.read(node, null, Instant.EPOCH);
        } catch (BadRecordException e) {
            throw new BadRecordException(
                    node.isMissingNode()
                            ? "it has no " + name
                            : "its " + name
                                    + " is neither an epoch number nor ISO-8601 with a zone, like 2024-05-01T12:00:00Z: "
                                    + node);
        }
    }

    private static Unit unitIn(JsonNode unit, Unit otherwise) {
        return FieldValues.isEmpty(unit)
                ? otherwise
                : Unit.named(unit.asText())
                        .orElseThrow(() -> new BadRecordException(
                                "its unit is not a unit of speed, such as m/s or km/h: " + unit));
    }
}
