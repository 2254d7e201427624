package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.WindForecast;
import windsift.cluster.Cluster;
import windsift.embedded.EmbeddedKafka;
import windsift.settings.SettingValues;
import windsift.stream.http.HttpApi;
import windsift.stream.http.HttpSettings;
import windsift.wire.PlainJson;

class HttpIT {
    private static final List<String> IDS = List.of("a/b %+?#", "north", "south", "east", "west", "ø<b>");

    @TempDir
    Path folder;

    @Test
    @Tag("long")
    void eachOfTwoInstancesAnswersForTheOthersSensorsBehindAToken() throws Exception {
        try (var kafka = new TestKafka(folder);
                var farm = new Farm(
                        folder, kafka.bootstrap, kafka.registry.url(), "http.token", "s3cret", "partitions", "4")) {
            List<Web> both = List.of(farm.start("first", Run.SMALL), farm.start("second", Run.SMALL)).stream()
                    .map(child -> Web.of(child, "s3cret"))
                    .toList();

            for (Web web : both) {
                await().atMost(Child.PATIENCE)
                        .until(() -> web.get("/health/ready").statusCode() == 200);
            }
            for (String id : IDS) {
                Run.of("replay", Run.history(folder, "m", 140), "--sensor", id, farm.flags)
                        .ok();
            }
            farm.awaitForecasts(139 * IDS.size());

            try (var producer = farm.cluster.producer(new StringSerializer())) {
                for (int partition = 0; partition < 4; partition++) {
                    producer.send(new ProducerRecord<>(farm.cluster.readingsTopic(), partition, "ø only", "garbage"))
                            .get();
                }
            }
            for (Web web : both) {
                await().atMost(Child.PATIENCE).untilAsserted(() -> assertRejectionsAndPastForecasts(web, farm));
                await().atMost(Child.PATIENCE).untilAsserted(() -> {
                    assertThat(web.metric("windsift_sensors")).isStrictlyBetween(0.0, 6.0);
                    for (String id : IDS) {
                        JsonNode sensor = web.json(
                                "/api/sensors/" + URLEncoder.encode(id, UTF_8).replace("+", "%20"));
                        WindForecast onTopic = farm.forecasts().stream()
                                .filter(forecast ->
                                        forecast.getSensorId().toString().equals(id))
                                .reduce((earlier, later) -> later)
                                .orElseThrow();
                        assertThat(sensor.path("forecast"))
                                .isEqualTo(new ObjectMapper().readTree(PlainJson.write(onTopic)));
                        assertThat(Stream.of("readings", "modes", "weights", "scores")
                                        .map(part -> sensor.path(part).size()))
                                .containsExactly(48, 4, 5, 4);
                        assertThat(sensor.fieldNames())
                                .toIterable()
                                .containsExactlyElementsOf(web.json("/openapi.json")
                                        .at("/components/schemas/Sensor/properties")::fieldNames);
                    }
                    JsonNode page = web.json("/api/sensors?order=id&offset=1&limit=3");
                    assertThat(page.findValuesAsText("sensor_id")).containsExactly("east", "north", "south");
                    assertThat(page.path("total").asInt()).isEqualTo(6);
                });
                assertThat(web.get("/api/sensors/nobody").statusCode()).isEqualTo(404);
                assertThat(web.get("/api/sensors?limit=-1").statusCode()).isEqualTo(400);
                assertThat(web.get("/metrics").body()).doesNotContain("north");
                var stranger = new Web(web.url(), "guess");
                assertThat(List.of(
                                stranger.get("/api/sensors").statusCode(),
                                stranger.get("/metrics").statusCode(),
                                stranger.statusOf("/api/status"),
                                stranger.statusOf("/api/rejections"),
                                stranger.statusOf("/api/past?id=north"),
                                stranger.get("/health/ready").statusCode()))
                        .containsExactly(401, 401, 401, 401, 401, 200);
            }
        }
    }

    private static void assertRejectionsAndPastForecasts(Web web, Farm farm) throws Exception {
        JsonNode rejections = web.json("/api/rejections?q=ONLY").path("rejections");
        assertThat(rejections)
                .singleElement()
                .extracting(
                        row -> row.path("sensor_id").asText(),
                        row -> row.path("reason").asText(),
                        row -> row.path("count").asInt())
                .containsExactly("ø only", "unreadable", 4);
        assertThat(web.json("/api/rejections?id=north").path("rejections")).isEmpty();

        List<WindForecast> published = farm.forecasts().stream()
                .filter(it -> it.getSensorId().toString().equals("north"))
                .toList();
        JsonNode past = web.json("/api/past?id=north&horizon=3").path("forecasts");
        assertThat(past).hasSameSizeAs(published);
        assertThat(Stream.of("at_cutoff", "expected", "q90", "outcome")
                        .map(field -> past.get(20).path(field).floatValue()))
                .containsExactly(
                        published.get(20).getWindSpeed(),
                        published.get(20).getHorizons().get(2).getSpeed(),
                        published.get(20).getHorizons().get(2).getQ90(),
                        published.get(23).getWindSpeed());
        assertThat(past.get(past.size() - 1).path("outcome").isNull()).isTrue();
        assertThat(Stream.of("horizon=0", "of=gust").map(query -> "/api/past?id=north&" + query))
                .allSatisfy(path -> assertThat(web.statusOf(path)).isEqualTo(400));
        JsonNode schemas = web.json("/openapi.json").at("/components/schemas");
        Map.of(
                        "/Past/properties/forecasts/items",
                        past.get(0),
                        "/Rejections/properties/rejections/items",
                        rejections.get(0),
                        "/Condition",
                        web.json("/api/status"))
                .forEach((schema, body) -> assertThat(body.fieldNames())
                        .toIterable()
                        .containsExactlyInAnyOrderElementsOf(schemas.at(schema + "/properties")::fieldNames));
    }

    @Test
    void clientsThatAskAndNeverReadLeaveTheProbesAnswered() throws Exception {
        List<SocketChannel> clients = new ArrayList<>();
        var cluster = new Cluster(Map.of("forecast.format", "json"));
        try (var api = new HttpApi(
                HttpSettings.of(new SettingValues(Map.of("http.port", "0"), IllegalArgumentException::new)),
                cluster,
                () -> "",
                InstantSource.system())) {
            URI url = URI.create(api.url());
            for (int i = 0; i < 300; i++) {
                SocketChannel client = SocketChannel.open().setOption(StandardSocketOptions.SO_RCVBUF, 1024);
                clients.add(client);
                client.connect(new InetSocketAddress(url.getHost(), url.getPort()));
                client.write(UTF_8.encode("GET /uplot.js HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(60)));
            }

            for (int probe = 0; probe < 20; probe++) {
                // Blocked threads would come free only at the server's idle timeout of 30 s.
                var request =
                        HttpRequest.newBuilder(url.resolve("/health/live")).timeout(Duration.ofSeconds(15));
                assertThat(HttpClient.newHttpClient()
                                .send(request.build(), HttpResponse.BodyHandlers.ofString())
                                .body())
                        .isEqualTo("{\"live\":true}");
                Thread.sleep(100);
            }
        } finally {
            for (SocketChannel client : clients) {
                client.close();
            }
        }
    }

    @Test
    @Tag("long")
    void anInstanceThatCannotGetItsStateIsAliveButNotReady() throws Exception {
        try (var kafka = new EmbeddedKafka(
                        folder.resolve("kafka"),
                        TestKafka.freePort(),
                        Map.of("group.initial.rebalance.delay.ms", "600000"));
                var farm = new Farm(folder, kafka.address(), "", "forecast.format", "json")) {
            Web web = Web.of(farm.start("state"), "");
            assertThat(List.of(
                            web.get("/health/live").statusCode(),
                            web.get("/health/ready").statusCode()))
                    .containsExactly(200, 503);
            try (var socket = new Socket(
                    InetAddress.getLoopbackAddress(), URI.create(web.url()).getPort())) {
                socket.getOutputStream()
                        .write("GET /api/sensors HTTP/1.0\r\nHost: rebound.example\r\n\r\n".getBytes(UTF_8));
                assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                        .contains(" 403 ");
            }
            Run.of(
                            "run",
                            "--state-dir",
                            folder,
                            farm.flags,
                            "--http-port",
                            URI.create(web.url()).getPort())
                    .refused(1, "is in use", "--http-port");
        }
    }
}
