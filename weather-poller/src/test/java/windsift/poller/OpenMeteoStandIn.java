package windsift.poller;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A server on loopback that answers as Open-Meteo's Forecast API does: km/h and ISO times unless asked otherwise, one
 * object for one location and an array for several, nulls where a variable has ended, and errors with a reason.
 */
final class OpenMeteoStandIn implements AutoCloseable {
    /** A way to answer one request. */
    interface Reply {
        void send(HttpExchange exchange) throws IOException;
    }

    record Request(Instant time, Map<String, String> parameters) {
        List<String> list(String name) {
            return List.of(parameters.get(name).split(",", -1));
        }

        int locations() {
            return list("latitude").size();
        }
    }

    final List<Request> requests = new CopyOnWriteArrayList<>();

    /** Replies that are sent, one a request, before the server behaves again. */
    final Queue<Reply> mishaps = new ConcurrentLinkedQueue<>();

    /** By height, the time from which its variables are null. */
    final Map<Integer, Instant> ends = new ConcurrentHashMap<>();

    /** Latitudes for which the whole request is refused. */
    final Set<String> refusedLatitudes = ConcurrentHashMap.newKeySet();

    /** Latitudes outside the model, which come back without values. */
    final Set<String> uncoveredLatitudes = ConcurrentHashMap.newKeySet();

    /** Which of the model's runs is served. Each has other speeds. */
    volatile int run;

    /** By domain, the start of its last run and when that was complete. A domain without them has no meta.json. */
    final Map<String, List<Instant>> updates = new ConcurrentHashMap<>();

    /** How many an ensemble has. */
    volatile int members = 1;

    /** Like the paid service, a server with a key demands it. */
    volatile String key;

    /** Like a proxy that drops them, this ignores the parameters that choose the unit and the format of times. */
    volatile boolean ignoresFormats;

    private final Timekeeper time;
    private final HttpServer server;

    OpenMeteoStandIn(Timekeeper time) {
        this.time = time;
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", this::answer);
        server.createContext("/data/", this::answerWithMetadata);
        server.start();
    }

    /** The model's speed in m/s. It follows the log law, and differs by latitude, hour and run. */
    static double speed(int run, double latitude, double height, Instant valid) {
        double atTenMetres = 3 + run + latitude / 20 + valid.getEpochSecond() / 3600 % 7 * 0.3;
        return atTenMetres * Math.log(height / 0.1) / Math.log(10 / 0.1);
    }

    static Reply text(int status, String body) {
        return exchange -> {
            byte[] bytes = body.getBytes(UTF_8);
            // With a connection for each request, no reply waits for a delayed acknowledgement.
            exchange.getResponseHeaders().add("Connection", "close");
            exchange.sendResponseHeaders(status, 0);
            try (var out = exchange.getResponseBody()) {
                out.write(bytes);
            }
        };
    }

    static Reply error(int status, String reason) {
        return text(status, "{\"error\":true,\"reason\":\"" + reason + "\"}");
    }

    static Reply withHeader(String name, String value, Reply reply) {
        return exchange -> {
            exchange.getResponseHeaders().add(name, value);
            reply.send(exchange);
        };
    }

    /** The start of a reply whose end never comes. */
    static Reply stalled() {
        return exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("{\"latitude\":".getBytes(UTF_8));
            exchange.getResponseBody().flush();
        };
    }

    /** The proper reply to the latest request. */
    Reply proper() {
        return exchange -> replyTo(requests.get(requests.size() - 1)).send(exchange);
    }

    String address() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void answerWithMetadata(HttpExchange exchange) throws IOException {
        List<Instant> update =
                updates.get(exchange.getRequestURI().getPath().replaceAll("^/data/|/static/meta.json$", ""));
        Reply reply = update == null
                ? error(404, "Not Found")
                : text(
                        200,
                        "{\"last_run_initialisation_time\":" + update.get(0).getEpochSecond()
                                + ",\"last_run_availability_time\":"
                                + update.get(1).getEpochSecond() + "}");
        reply.send(exchange);
    }

    private static List<Instant> hoursOf(Request request) {
        Map<String, String> asked = request.parameters();
        Instant present = request.time().truncatedTo(ChronoUnit.HOURS);
        boolean hasDays = asked.containsKey("start_date");
        Instant from = hasDays
                ? Instant.parse(asked.get("start_date") + "T00:00:00Z")
                : present.minus(Long.parseLong(asked.get("past_hours")), ChronoUnit.HOURS);
        Instant until = hasDays
                ? Instant.parse(asked.get("end_date") + "T23:00:01Z")
                : present.plus(Long.parseLong(asked.get("forecast_hours")), ChronoUnit.HOURS);
        return Stream.iterate(from, until::isAfter, hour -> hour.plusSeconds(3600))
                .toList();
    }

    private void answer(HttpExchange exchange) throws IOException {
        requests.add(new Request(
                time.now(),
                Arrays.stream(exchange.getRequestURI().getRawQuery().split("&"))
                        .map(parameter -> parameter.split("=", 2))
                        .collect(Collectors.toMap(parts -> parts[0], parts -> URLDecoder.decode(parts[1], UTF_8)))));
        Reply mishap = mishaps.poll();
        if (mishap != null) {
            mishap.send(exchange);
        } else if (exchange.getRequestURI().getPath().equals("/v1/forecast")) {
            proper().send(exchange);
        } else {
            error(404, "Not Found").send(exchange);
        }
    }

    private Reply replyTo(Request request) {
        String givenKey = request.parameters().get("apikey");
        if (key != null && !key.equals(givenKey)) {
            return givenKey == null
                    ? error(401, "API key required. Please add &apikey= to the URL.")
                    : error(400, "The supplied API key is invalid.");
        }
        if (request.list("latitude").stream().anyMatch(refusedLatitudes::contains)) {
            return error(400, "No data is available for this location");
        }
        String locations = joined(request.list("latitude"), latitude -> location(request, latitude));
        return text(200, request.locations() == 1 ? locations : "[" + locations + "]");
    }

    private String location(Request request, String latitude) {
        if (uncoveredLatitudes.contains(latitude)) {
            return "{\"latitude\":nan,\"longitude\":nan,\"utc_offset_seconds\":0}";
        }
        Map<String, String> asked = request.parameters();
        boolean metric = !ignoresFormats && "ms".equals(asked.get("wind_speed_unit"));
        boolean unix = !ignoresFormats && "unixtime".equals(asked.get("timeformat"));
        ZoneOffset offset = ZoneOffset.ofHours(ignoresFormats ? 2 : 0);
        List<Instant> hours = hoursOf(request);
        List<String> units = new ArrayList<>(List.of("\"time\":\"" + (unix ? "unixtime" : "iso8601") + "\""));
        List<String> columns = new ArrayList<>(List.of(column(
                "time",
                hours,
                hour -> unix ? "" + hour.getEpochSecond() : "\"" + LocalDateTime.ofInstant(hour, offset) + "\"")));
        List<String> variables = request.list("hourly").stream()
                .flatMap(name -> IntStream.range(0, members)
                        .mapToObj(member ->
                                member == 0 ? name : String.format(Locale.ROOT, "%s_member%02d", name, member)))
                .toList();
        for (String variable : variables) {
            int height = Integer.parseInt(variable.replaceAll("\\D+(\\d+).*", "$1"));
            // Each member, and the run of each day before, is 1 m/s stronger.
            int stronger = Integer.parseInt("0" + variable.replaceAll(".*?\\dm\\D*", ""));
            Instant end = ends.getOrDefault(height, Instant.MAX);
            boolean isSpeed = variable.startsWith("wind_speed_");
            String unit = end.equals(Instant.MIN) ? "undefined" : !isSpeed ? "°" : metric ? "m/s" : "km/h";
            units.add("\"" + variable + "\":\"" + unit + "\"");
            columns.add(column(variable, hours, hour -> {
                if (!hour.isBefore(end)) {
                    return "null";
                }
                double speed = speed(run, Double.parseDouble(latitude), height, hour) + stronger;
                return isSpeed
                        ? String.format(Locale.ROOT, metric ? "%.2f" : "%.1f", metric ? speed : 3.6 * speed)
                        : "" + (200 + height / 10);
            }));
        }
        return "{\"latitude\":" + latitude + ",\"utc_offset_seconds\":" + offset.getTotalSeconds()
                + ",\"hourly_units\":{" + String.join(",", units) + "},\"hourly\":{" + String.join(",", columns) + "}}";
    }

    private static String column(String name, List<Instant> hours, Function<Instant, String> value) {
        return "\"" + name + "\":[" + joined(hours, value) + "]";
    }

    private static <T> String joined(List<T> items, Function<T, String> text) {
        return items.stream().map(text).collect(Collectors.joining(","));
    }
}
