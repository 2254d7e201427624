package windsift.poller;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.step.Reading;
import windsift.step.Unit;
import windsift.weather.Run;
import windsift.weather.Wind;

/** Reads the bodies of Open-Meteo's replies. Its exceptions never quote one, since a reply may echo the API key. */
final class OpenMeteoJson {
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /** The server writes the coordinates of a location outside its model as a bare nan, which is not JSON. */
    private static final Pattern BARE_NAN = Pattern.compile("(?i)(?<=[:,\\[]) ?-?(nan|inf|infinity)(?=\\s*[,\\]}])");

    /** The server takes each variable with and without the first underscore, and answers under the name that it was given. */
    private static final Pattern SPEED =
            Pattern.compile("wind_?speed_(?<height>[1-9]\\d{0,3})m(_previous_day(?<days>\\d))?");

    private OpenMeteoJson() {}

    /**
     * The wind at each location that was asked for, in the request's order.
     *
     * @throws IOException if the body is not a whole and sound reply for that many locations
     */
    static List<WindProfile> profiles(String body, int locations) throws IOException {
        JsonNode root = parse(body);
        if (!root.isContainerNode()) {
            throw new IOException("the reply is cut off, or is not JSON");
        }
        List<JsonNode> entries = root.isArray() ? root.valueStream().toList() : List.of(root);
        if (entries.size() != locations) {
            throw new IOException("the reply has " + entries.size() + " locations instead of " + locations);
        }
        List<WindProfile> profiles = new ArrayList<>();
        for (JsonNode entry : entries) {
            profiles.add(profile(entry));
        }
        return profiles;
    }

    /** What a model's meta.json says of its last run; empty if the body is no such file. */
    static Optional<ModelUpdates.Update> update(String body) {
        JsonNode start = parse(body).path("last_run_initialisation_time");
        JsonNode available = parse(body).path("last_run_availability_time");
        return start.isNumber() && available.isNumber()
                ? Optional.of(new ModelUpdates.Update(start.asLong(), available.asLong()))
                : Optional.empty();
    }

    /** The reason that an error's body gives; empty if it gives none. */
    static String reason(String body) {
        return parse(body).path("reason").asText("");
    }

    private static JsonNode parse(String body) {
        try {
            return JSON.readTree(BARE_NAN.matcher(body).replaceAll("null"));
        } catch (JsonProcessingException e) {
            return MissingNode.getInstance();
        }
    }

    private static WindProfile profile(JsonNode entry) throws IOException {
        JsonNode hourly = entry.path("hourly");
        if (hourly.isMissingNode() && entry.has("latitude")) {
            // This is how a location outside the model comes back among others.
            return new WindProfile(List.of(), 1);
        }
        List<Instant> times =
                times(hourly.path("time"), entry.path("utc_offset_seconds").asInt());
        List<WindProfile.Level> levels = new ArrayList<>();
        int mostMembers = 1;
        for (String column : hourly.propertyStream().map(Map.Entry::getKey).toList()) {
            Matcher name = SPEED.matcher(column);
            if (name.matches()) {
                List<String> members = hourly.propertyStream()
                        .map(Map.Entry::getKey)
                        .filter(other -> other.equals(column) || other.startsWith(column + "_member"))
                        .toList();
                mostMembers = Math.max(mostMembers, members.size());
                List<Run.Value> values = meanOf(members, entry, times);
                if (!values.isEmpty()) {
                    levels.add(new WindProfile.Level(
                            Integer.parseInt(name.group("height")),
                            Integer.parseInt(requireNonNullElse(name.group("days"), "0")),
                            values));
                }
            }
        }
        return new WindProfile(levels, mostMembers);
    }

    /** The mean of some columns of speeds, with the direction of their mean vector. */
    private static List<Run.Value> meanOf(List<String> columns, JsonNode entry, List<Instant> times)
            throws IOException {
        List<Wind.Mean> means =
                Stream.generate(Wind.Mean::new).limit(times.size()).toList();
        for (String column : columns) {
            List<Double> speeds = numbers(entry.path("hourly").path(column), times.size());
            List<Double> directions =
                    numbers(entry.path("hourly").path(column.replace("speed", "direction")), times.size());
            // A height that the model lacks is all null, and its unit is "undefined".
            if (speeds.stream().anyMatch(speed -> !speed.isNaN())) {
                Unit unit = unit(entry.path("hourly_units").path(column));
                for (int i = 0; i < times.size(); i++) {
                    double speed = unit.toMetresPerSecond(speeds.get(i));
                    double radians = Math.toRadians(directions.get(i));
                    means.get(i)
                            .add(
                                    speed >= 0 && speed <= Reading.MAX_SPEED
                                            ? new Wind(
                                                    0,
                                                    speed,
                                                    speed * StrictMath.sin(radians),
                                                    speed * StrictMath.cos(radians),
                                                    0)
                                            : null);
                }
            }
        }
        return IntStream.range(0, times.size())
                .boxed()
                .flatMap(i -> Stream.ofNullable(means.get(i).get())
                        .map(wind -> new Run.Value(
                                times.get(i),
                                Math.rint(100 * wind.speed()) / 100,
                                Math.rint(Math.toDegrees(StrictMath.atan2(wind.east(), wind.north())) + 360) % 360)))
                .toList();
    }

    private static Unit unit(JsonNode stated) throws IOException {
        return Unit.named(stated.asText().replace("mp/h", "mph"))
                .orElseThrow(() -> new IOException("the reply states no known unit for its speeds"));
    }

    private static List<Double> numbers(JsonNode column, int length) throws IOException {
        if (column.isMissingNode()) {
            return Collections.nCopies(length, Double.NaN);
        }
        if (!column.isArray()
                || column.size() != length
                || !column.valueStream().allMatch(value -> value.isNumber() || value.isNull())) {
            throw new IOException("the reply does not have one number or null for each time");
        }
        return column.valueStream()
                .map(value -> value.isNull() ? Double.NaN : value.asDouble())
                .toList();
    }

    private static List<Instant> times(JsonNode column, int offsetSeconds) throws IOException {
        if (!column.isArray() || column.size() > Run.MOST_VALUES) {
            throw new IOException("the reply has no hourly times, or far too many");
        }
        try {
            return column.valueStream().map(time -> time(time, offsetSeconds)).toList();
        } catch (DateTimeException e) {
            throw new IOException("the reply has a time that cannot be read");
        }
    }

    /** Unix times are in UTC whatever the zone, while ISO times are shifted by the reply's one offset. */
    private static Instant time(JsonNode time, int offsetSeconds) {
        if (time.isNumber()) {
            return Instant.ofEpochSecond(time.asLong());
        }
        var parsed =
                DateTimeFormatter.ISO_DATE_TIME.parseBest(time.asText(), OffsetDateTime::from, LocalDateTime::from);
        return parsed instanceof LocalDateTime local
                ? local.toInstant(ZoneOffset.ofTotalSeconds(offsetSeconds))
                : Instant.from(parsed);
    }
}
