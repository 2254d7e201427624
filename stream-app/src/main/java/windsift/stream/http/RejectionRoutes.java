package windsift.stream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import windsift.stream.http.RejectionTally.Row;

/** Answers for the rejections of all instances. A record is rejected by whichever reads it, so each of them is asked. */
record RejectionRoutes(RejectionTally tally, FleetView fleet, PeerClient peers) {
    private static final int MOST_ROWS = 200;

    void list(Context http) {
        String id = http.queryParam("id");
        String text = requireNonNullElse(http.queryParam("q"), "").toLowerCase(Locale.ROOT);
        List<Row> rows = new ArrayList<>(tally.rowsOf(
                sensor -> id == null ? sensor.toLowerCase(Locale.ROOT).contains(text) : sensor.equals(id)));
        String query = id == null ? "q=" + URLEncoder.encode(text, UTF_8) : "id=" + URLEncoder.encode(id, UTF_8);
        List<PeerClient.Answer> answers = http.header(PeerClient.FORWARDED) != null
                ? List.of()
                : peers.ask(fleet.otherInstances(), "/api/rejections?" + query);
        answers.stream()
                .flatMap(answer -> answer.body().stream())
                .flatMap(body -> body.path("rejections").valueStream())
                .forEach(row -> rows.add(rowIn(row)));
        http.json(Map.of(
                "complete",
                answers.stream().allMatch(PeerClient.Answer::isCertain),
                "rejections",
                RejectionTally.merged(rows, MOST_ROWS)));
    }

    private static Row rowIn(JsonNode row) {
        return new Row(
                row.path("sensor_id").asText(),
                row.path("reason").asText(),
                row.path("count").asLong(),
                row.path("last").asText(),
                row.path("detail").asText());
    }
}
