package windsift.wire;

import static windsift.wire.FieldValues.direction;
import static windsift.wire.FieldValues.isEmpty;
import static windsift.wire.FieldValues.notANumber;
import static windsift.wire.FieldValues.number;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindReading;
import windsift.settings.Setting;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;
import windsift.step.Unit;

/** Makes a reading of the fields that a sensor has sent: in m/s, degrees and UTC. Unknown fields are ignored. */
final class ReadingParser {
    /** An impossible gust or power, which the forecaster ignores and counts. */
    private static final double UNREADABLE = Double.POSITIVE_INFINITY;

    private static final List<Setting<String>> MEASUREMENTS = List.of(
            SettingTable.SPEED_FIELD, SettingTable.DIRECTION_FIELD, SettingTable.GUST_FIELD, SettingTable.POWER_FIELD);

    /** A reading, which has no speed if there is a flaw in that. */
    record Parsed(
            WindReading reading, Set<Mark> marks, @Nullable BadRecordException flawOfSpeed) {}

    private final FieldSettings forAll;
    private final Map<String, FieldSettings> bySensor = new HashMap<>();

    ReadingParser(Map<String, String> settings) {
        var values = new SettingValues(new HashMap<>(settings), ConfigException::new);
        forAll = new FieldSettings(values);
        values.sensorsIn(Setting.Group.FIELDS).forEach(id -> bySensor.put(id, new FieldSettings(values.forSensor(id))));
    }

    /** The sensor that a value's field names, or that a key does; empty if it names none. */
    Optional<String> idIn(JsonNode node) {
        JsonNode id = node.isObject() ? forAll.find(new Fields(node), SettingTable.ID_FIELD) : node;
        return id.isTextual() || id.isIntegralNumber() ? Optional.of(id.asText()) : Optional.empty();
    }

    BadRecordException lackOfId() {
        return new BadRecordException(
                "it has no " + forAll.nameOf(SettingTable.ID_FIELD) + ", and its key names no sensor");
    }

    Parsed parse(String id, JsonNode object, Instant arrival) {
        SensorIds.flawIn(id).ifPresent(flaw -> {
            throw new BadRecordException("its sensor_id " + flaw);
        });
        FieldSettings settings = bySensor.getOrDefault(id, forAll);
        var fields = new Fields(object);
        JsonNode quality = settings.find(fields, SettingTable.QUALITY_FIELD);
        if (Quality.isBad(quality, settings.badQualities())) {
            throw BadRecordException.badQuality("its quality is " + quality);
        }
        long given = MEASUREMENTS.stream()
                .filter(name -> !settings.find(fields, name).isMissingNode())
                .count();
        JsonNode limit = settings.find(fields, SettingTable.LIMIT_FIELD);
        if (given == 0 && limit.isMissingNode()) {
            throw new BadRecordException("it has no " + settings.nameOf(SettingTable.SPEED_FIELD)
                    + "; send null for a missing measurement, or name the field in reading.field.speed");
        }
        Set<Mark> marks = EnumSet.noneOf(Mark.class);
        Quality.markOf(quality).ifPresent(marks::add);
        if (given < MEASUREMENTS.size()) {
            marks.add(Mark.OMITS_FIELDS);
        }
        JsonNode power = settings.find(fields, SettingTable.POWER_FIELD);
        var reading = new WindReading(
                id,
                Timestamps.read(settings.find(fields, SettingTable.TIME_FIELD), settings.zone(), arrival),
                null,
                null,
                period(fields, settings),
                null,
                null,
                number(limit).stream().boxed().findAny().orElse(null));
        try {
            reading.setWindSpeed(speed(fields, settings));
            reading.setWindGust(gust(fields, settings));
        } catch (BadRecordException flaw) {
            reading.setPowerKw(number(power).orElseThrow(() -> flaw));
            marks.add(Mark.REST_OF_REJECTED);
            return new Parsed(reading, marks, flaw);
        }
        reading.setWindDirection(direction(settings.find(fields, SettingTable.DIRECTION_FIELD)));
        reading.setPowerKw(power(power, settings, reading.getWindSpeed() != null));
        return new Parsed(reading, marks, null);
    }

    private static @Nullable Double speed(Fields fields, FieldSettings settings) {
        JsonNode speed = settings.find(fields, SettingTable.SPEED_FIELD);
        if (isEmpty(speed)) {
            return null;
        }
        double number = number(speed).orElseThrow(() -> notANumber(settings.nameOf(SettingTable.SPEED_FIELD), speed));
        return unit(settings.find(fields, SettingTable.UNIT_FIELD), settings).toMetresPerSecond(number);
    }

    private static @Nullable Double gust(Fields fields, FieldSettings settings) {
        JsonNode gust = settings.find(fields, SettingTable.GUST_FIELD);
        return isEmpty(gust)
                ? null
                : unit(settings.find(fields, SettingTable.UNIT_FIELD), settings)
                        .toMetresPerSecond(number(gust).orElse(UNREADABLE));
    }

    /** A power that is no number costs a meter its reading, and a turbine only its power. */
    private static @Nullable Double power(JsonNode power, FieldSettings settings, boolean hasSpeed) {
        if (isEmpty(power)) {
            return null;
        }
        return hasSpeed
                ? number(power).orElse(UNREADABLE)
                : number(power).orElseThrow(() -> notANumber(settings.nameOf(SettingTable.POWER_FIELD), power));
    }

    private static Unit unit(JsonNode unit, FieldSettings settings) {
        return isEmpty(unit)
                ? settings.unit()
                : Unit.named(unit.asText())
                        .orElseThrow(() -> new BadRecordException("its " + settings.nameOf(SettingTable.UNIT_FIELD)
                                + " is not a unit of speed, such as m/s, km/h, mph or knots. If the field means something"
                                + " else, name another in reading.field.unit. It is " + unit));
    }

    private static @Nullable Double period(Fields fields, FieldSettings settings) {
        JsonNode period = settings.find(fields, SettingTable.PERIOD_FIELD);
        if (isEmpty(period)) {
            return null;
        }
        String name = settings.nameOf(SettingTable.PERIOD_FIELD);
        double seconds = number(period).orElseThrow(() -> notANumber(name, period));
        if (!(seconds >= 0 && seconds <= Duration.ofDays(366).toSeconds())) {
            throw new BadRecordException("its " + name + " is not between 0 and a year");
        }
        return seconds;
    }
}
