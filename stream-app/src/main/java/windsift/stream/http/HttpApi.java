package windsift.stream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.http.ServiceUnavailableResponse;
import io.javalin.http.UnauthorizedResponse;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.security.MessageDigest;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.cluster.Hosts;
import windsift.forecast.Settings;
import windsift.settings.SettingTable;

/** The routes of {@code web/openapi.json}, and the dashboard's files. */
public final class HttpApi implements AutoCloseable {

    private static final int MOST_A_PAGE = 1000;
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final List<String> OWN_FILES = List.of(
            "dashboard.js",
            "alerts.js",
            "charts.js",
            "elements.js",
            "farms.js",
            "learning.js",
            "past.js",
            "preferences.js",
            "rejections.js",
            "schedule.js",
            "sensor.js",
            "sources.js",
            "dashboard.css",
            "openapi.json");
    private static final Map<String, String> OTHER_FILES =
            Map.of("/", "/web/index.html", "/uplot.js", UPLOT + "uPlot.esm.js", "/uplot.css", UPLOT + "uPlot.min.css");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "json", "application/json");

    private record Backend(
            FleetView view,
            PlantRoutes plants,
            RejectionRoutes rejections,
            ScheduleRoutes schedules,
            AlertBoard alerts,
            Supplier<Optional<Trouble>> trouble) {}

    private final HttpSettings settings;
    private final Supplier<String> metrics;
    private final PeerClient peers;
    private final PastForecasts published;
    private final LearningRoute learning;
    private final InstantSource clock;
    private final Javalin server;
    private volatile @Nullable Backend backend;

    /** Listens at once, because Kafka Streams must be told the port. It reports "not ready" until {@link #serve}. */
    public HttpApi(HttpSettings settings, Cluster cluster, Supplier<String> metrics, InstantSource clock) {
        published = new PastForecasts(cluster);
        learning = new LearningRoute(cluster);
        this.clock = clock;
        this.settings = settings;
        this.metrics = metrics;
        peers = new PeerClient(settings.token());
        server = listen(settings.port());
    }

    /** Starts to answer for a forecaster that is now running. */
    public void serve(
            FleetView view,
            PlantView plants,
            RejectionTally rejections,
            ScheduleLog schedules,
            AlertBoard alerts,
            Settings forecaster,
            Supplier<Optional<Trouble>> trouble) {
        backend = new Backend(
                view,
                new PlantRoutes(plants, view, peers),
                new RejectionRoutes(rejections, view, peers),
                new ScheduleRoutes(schedules, published, forecaster),
                alerts,
                trouble);
    }

    public String url() {
        return "http://" + Hosts.reachableName(SettingTable.HTTP_HOST.key(), settings.host()) + ":" + server.port()
                + "/";
    }

    /** The host and port at which other instances reach this one. */
    public String advertised() {
        return settings.advertised() != null
                ? settings.advertised()
                : URI.create(url()).getRawAuthority();
    }

    @Override
    public void close() {
        server.stop();
        published.close();
        learning.close();
    }

    private Javalin listen(int port) {
        try {
            return Javalin.create(config -> {
                        config.startup.showJavalinBanner = false;
                        config.startup.showOldJavalinVersionWarning = false;
                        config.jetty.modifyServer(jetty -> jetty.setHandler(new SlowClients()));
                        routes(config.routes);
                    })
                    .start(settings.host(), port);
        } catch (JavalinException e) {
            if (!settings.portIsChosen() && port != 0) {
                return listen(0);
            }
            throw new ClusterException(
                    "Port " + port + " on " + settings.host()
                            + " is in use or not allowed. Choose another with --http-port.",
                    e);
        }
    }

    private void routes(RoutesConfig routes) {
        routes.before(http -> http.header(
                        "Content-Security-Policy", "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'")
                .header("X-Content-Type-Options", "nosniff")
                .header("Cache-Control", "no-cache"));
        OWN_FILES.forEach(name -> routes.get("/" + name, http -> file(http, "/web/" + name)));
        OTHER_FILES.forEach((path, resource) -> routes.get(path, http -> file(http, resource)));
        routes.get("/health/live", http -> health(http, "live", !trouble().equals(Optional.of(Trouble.FAILED))));
        routes.get("/health/ready", http -> health(http, "ready", trouble().isEmpty()));
        routes.get(
                "/metrics",
                http -> authorised(http)
                        .contentType("text/plain; version=0.0.4; charset=utf-8")
                        .result(metrics.get()));
        var parameters = new KnownParameters();
        BiConsumer<String, Handler> api = (route, handler) -> routes.get(route, http -> {
            parameters.check(authorised(http), route);
            handler.handle(http);
        });
        api.accept("/api/status", this::status);
        api.accept("/api/rejections", this::rejections);
        api.accept("/api/learning", this::learning);
        api.accept("/api/alerts", http -> backend().alerts().answer(http, number(http, "limit", 100, MOST_A_PAGE)));
        api.accept("/api/past", this::past);
        api.accept("/api/sensors", this::sensors);
        api.accept("/api/sensors/{id}", http -> sensor(http, http.pathParam("id")));
        api.accept("/api/sensor", http -> sensor(http, idIn(http)));
        api.accept("/api/sources/{id}", http -> sources(http, http.pathParam("id")));
        api.accept("/api/sources", http -> sources(http, idIn(http)));
        api.accept("/api/farms", http -> backend().plants().farms(http));
        api.accept("/api/farms/{id}", http -> backend().plants().farm(http, http.pathParam("id")));
        api.accept("/api/farm", http -> backend().plants().farm(http, idIn(http)));
        api.accept("/api/member", http -> backend().plants().member(http, idIn(http)));
        api.accept("/api/meters", http -> backend().plants().meters(http));
        api.accept("/api/meters/{id}", http -> backend().plants().meter(http, http.pathParam("id")));
        api.accept("/api/meter", http -> backend().plants().meter(http, idIn(http)));
        api.accept("/api/schedules/{id}", http -> backend().schedules().schedule(http, http.pathParam("id")));
        api.accept("/api/schedules", http -> backend().schedules().schedule(http, idIn(http)));
        api.accept("/api/outlook/{id}", http -> backend().schedules().outlook(http, http.pathParam("id")));
        api.accept("/api/outlook", http -> backend().schedules().outlook(http, idIn(http)));
        routes.exception(
                HttpResponseException.class,
                (error, http) ->
                        http.status(error.getStatus()).json(Map.of("error", String.valueOf(error.getMessage()))));
    }

    private static void file(Context http, String resource) {
        http.contentType(TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)) + "; charset=utf-8")
                .result(requireNonNull(HttpApi.class.getResourceAsStream(resource)));
    }

    private static String idIn(Context http) {
        return requireNonNullElse(http.queryParam("id"), "");
    }

    private static void health(Context http, String name, boolean well) {
        http.status(well ? 200 : 503).json(Map.of(name, well));
    }

    private Optional<Trouble> trouble() {
        return backend == null
                ? Optional.of(Trouble.STARTING)
                : backend().trouble().get();
    }

    private void status(Context http) {
        Optional<Trouble> trouble = trouble();
        http.json(JsonNodeFactory.instance
                .objectNode()
                .put("now", clock.instant().toString())
                .put(
                        "has_gates",
                        backend != null
                                && !backend()
                                        .schedules()
                                        .settings()
                                        .market()
                                        .gates()
                                        .isEmpty())
                .put("trouble", trouble.map(Trouble::word).orElse(null))
                .put("message", trouble.map(Trouble::message).orElse(null)));
    }

    private void rejections(Context http) {
        backend().rejections().list(http);
    }

    private void learning(Context http) {
        if (trouble().filter(Set.of(Trouble.STARTING, Trouble.KAFKA)::contains).isPresent()) {
            throw new ServiceUnavailableResponse("Who is learning cannot be read just now");
        }
        learning.list(http);
    }

    private void past(Context http) {
        if (trouble().equals(Optional.of(Trouble.KAFKA))) {
            throw new ServiceUnavailableResponse("Past forecasts cannot be read while Kafka is away");
        }
        new PastRoutes(published).list(http, idIn(http), number(http, "horizon", 1, MOST_A_PAGE));
    }

    /** Returns the request if it may see the data, and refuses it otherwise. */
    private Context authorised(Context http) {
        String token = settings.token();
        if (token == null) {
            // Against DNS rebinding: a foreign web page can make its name resolve to loopback, but its Host header
            // shows.
            String host = String.valueOf(http.host()).replaceFirst(":\\d+$", "");
            if (!host.matches("localhost|127(\\.\\d+){3}|\\[::1]") && !host.equals(settings.host())) {
                throw new ForbiddenResponse("Without http.token, only requests to localhost are answered");
            }
        } else if (!MessageDigest.isEqual(
                String.valueOf(http.header("Authorization")).getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8))) {
            http.header("WWW-Authenticate", "Bearer");
            throw new UnauthorizedResponse("Send the header Authorization: Bearer <http.token>");
        }
        return http;
    }

    private void sensors(Context http) {
        boolean forwarded = http.header(PeerClient.FORWARDED) != null;
        String order = requireNonNullElse(http.queryParam("order"), "problems");
        if (!Set.of("problems", "id").contains(order)) {
            throw new BadRequestResponse("order must be problems or id");
        }
        var query = new SensorPage.Query(
                requireNonNullElse(http.queryParam("q"), ""),
                order,
                number(http, "offset", 0, 100_000_000),
                number(http, "limit", 100, forwarded ? Integer.MAX_VALUE : MOST_A_PAGE));
        FleetView view = backend().view();
        SensorPage own = view.page(query);
        http.json(
                forwarded
                        ? own
                        : backend()
                                .plants()
                                .withFinalForecasts(
                                        SensorPage.merge(query, own, peers.pages(view.otherInstances(), query))));
    }

    private void sensor(Context http, String id) throws IOException {
        if (!isPassedOn(http, "/api/sensor", id)) {
            PlantRoutes plants = backend().plants();
            http.json(backend()
                    .view()
                    .sensor(id, plants.finalForecastOf(id))
                    .put("farm_id", plants.view().farms().farmOf(id).orElse(null)));
        }
    }

    private void sources(Context http, String id) {
        if (!isPassedOn(http, "/api/sources", id)) {
            http.json(backend().view().sources(id));
        }
    }

    /** Lets the instance that holds an id answer, unless that is this one. */
    private boolean isPassedOn(Context http, String route, String id) {
        Optional<String> owner = backend().view().otherOwnerOf(id);
        if (owner.isPresent()) {
            if (http.header(PeerClient.FORWARDED) != null) {
                throw FleetView.moving();
            }
            HttpResponse<byte[]> answer = peers.about(id, owner.get(), route);
            http.status(answer.statusCode()).contentType("application/json").result(answer.body());
        }
        return owner.isPresent();
    }

    private static int number(Context http, String name, int fallback, int most) {
        String text = requireNonNullElse(http.queryParam(name), String.valueOf(fallback));
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) > most) {
            throw new BadRequestResponse(name + " must be a whole number from 0 to " + most);
        }
        return Integer.parseInt(text);
    }

    private Backend backend() {
        Backend ready = backend;
        if (ready == null) {
            throw new ServiceUnavailableResponse("The forecaster is starting");
        }
        return ready;
    }
}
