package windsift.stream.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Answers for the farms and meters of all instances. What this one does not hold, it asks the others for. */
record PlantRoutes(PlantView view, FleetView fleet, PeerClient peers) {
    void farms(Context http) {
        list(
                http,
                "farms",
                view.farmRows(),
                view.farms().ids().stream().<JsonNode>map(view::farmRow).toList());
    }

    void meters(Context http) {
        list(http, "meters", view.meterRows(), List.of());
    }

    void farm(Context http, String id) {
        if (!view.farms().ids().contains(id)) {
            throw new NotFoundResponse("No farm has this id");
        }
        http.json(find(http, view.farm(id), "/api/farm", id)
                .or(() -> Optional.of(view.farmAsHere(id)).filter(empty -> !isForwarded(http)))
                .orElseThrow(() -> new NotFoundResponse("This instance does not hold the farm")));
    }

    void meter(Context http, String id) {
        http.json(find(http, view.meter(id), "/api/meter", id)
                .orElseThrow(() -> new NotFoundResponse("No meter with this id has a forecast")));
    }

    void member(Context http, String id) {
        http.json(find(http, view.member(id), "/api/member", id)
                .orElseThrow(() -> new NotFoundResponse("No sensor with this id has a forecast from a farm")));
    }

    /** What a sensor's farm says of it, wherever that is held. Empty if it is in none, or if the farm has nothing to say yet. */
    Optional<JsonNode> finalForecastOf(String id) {
        return view.farms().farmOf(id).flatMap(farm -> view.member(id).or(() -> askOthers("/api/member", id)));
    }

    /** A page of sensors in which the members of farms show their final forecasts, as far as their farms answer. */
    SensorPage withFinalForecasts(SensorPage page) {
        Map<String, JsonNode> members = new HashMap<>();
        // An instance that did not answer for the page is not waited for again.
        List<String> others = page.complete() ? fleet.otherInstances() : List.of();
        page.sensors().stream()
                .flatMap(row -> view.farms().farmOf(row.sensor_id()).stream())
                .distinct()
                .flatMap(farm -> view.farm(farm).or(() -> firstBodyOf(ask(others, "/api/farm", farm))).stream())
                .flatMap(farm -> farm.path("members").valueStream())
                .forEach(member -> members.put(member.path("id").asText(), member));
        return page.withEachRow(
                row -> row.correctedBy(members.getOrDefault(row.sensor_id(), MissingNode.getInstance())));
    }

    private Optional<JsonNode> find(Context http, Optional<JsonNode> own, String route, String id) {
        return isForwarded(http) ? own : own.or(() -> askOthers(route, id));
    }

    /** Answers 503 if one that may hold it cannot tell. */
    private Optional<JsonNode> askOthers(String route, String id) {
        List<PeerClient.Answer> answers = ask(fleet.otherInstances(), route, id);
        Optional<JsonNode> found = firstBodyOf(answers);
        if (found.isEmpty() && (!fleet.isRunning() || !answers.stream().allMatch(PeerClient.Answer::isCertain))) {
            throw FleetView.moving();
        }
        return found;
    }

    private List<PeerClient.Answer> ask(List<String> instances, String route, String id) {
        return peers.ask(instances, route + "?id=" + URLEncoder.encode(id, UTF_8));
    }

    private static Optional<JsonNode> firstBodyOf(List<PeerClient.Answer> answers) {
        return answers.stream().flatMap(answer -> answer.body().stream()).findFirst();
    }

    /** The fallbacks stand in for the ids that no instance has a row of. */
    private void list(Context http, String name, List<JsonNode> own, List<JsonNode> fallbacks) {
        List<PeerClient.Answer> answers =
                isForwarded(http) ? List.of() : peers.ask(fleet.otherInstances(), "/api/" + name);
        List<JsonNode> pages =
                answers.stream().flatMap(answer -> answer.body().stream()).toList();
        Map<String, JsonNode> rows = new TreeMap<>();
        Stream.of(
                        own.stream(),
                        pages.stream().flatMap(page -> page.path(name).valueStream()),
                        fallbacks.stream().filter(row -> !isForwarded(http)))
                .flatMap(some -> some)
                .forEach(row -> rows.putIfAbsent(row.path("id").asText(), row));
        boolean isComplete = fleet.isRunning()
                && pages.size() == answers.size()
                && pages.stream().allMatch(page -> page.path("complete").asBoolean());
        http.json(Map.of("complete", isComplete, name, rows.values()));
    }

    private static boolean isForwarded(Context http) {
        return http.header(PeerClient.FORWARDED) != null;
    }
}
