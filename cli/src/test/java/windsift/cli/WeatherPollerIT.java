package windsift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.avro.WeatherRun;
import windsift.avro.WeatherValue;
import windsift.cluster.Cluster;
import windsift.cluster.Follower;
import windsift.wire.Records;
import windsift.wire.RunDecoder;

/** The packaged poller, between a stand-in for Open-Meteo and a real broker. */
@Tag("long")
class WeatherPollerIT {
    private static final String KEY = "s3cret-of-the-test";

    private final String topic = "weather" + UUID.randomUUID();
    private final Instant start = Instant.now();
    private final List<String> queries = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    @Test
    void twoPollersInTurnPublishEachRunOnceAndShowNoKey() throws Exception {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/v1/forecast", this::answer);
        server.start();
        try (var kafka = new TestKafka(folder)) {
            var settings = Map.of(
                    Cluster.BOOTSTRAP,
                    kafka.bootstrap,
                    Records.REGISTRY_URL,
                    kafka.registry.url(),
                    "weather.topic",
                    topic);
            List<String> arguments = new ArrayList<>(Run.words(
                    "weather",
                    "--once",
                    "--url",
                    "http://127.0.0.1:" + server.getAddress().getPort() + "?models=icon_eu",
                    "--sites",
                    write("sites.csv", "sensor_id,latitude,longitude,height\nmast,48,5,\nhub,48,5,80\n"),
                    "--config",
                    write("secret.properties", "weather.api.key=" + KEY + "\nlog.level=debug\n")));
            settings.forEach((key, value) -> arguments.addAll(List.of("--set", key + "=" + value)));

            assertThat(outputOf(arguments))
                    .contains("Attempt 1 of 5 failed", "Published 4 runs")
                    .doesNotContain(KEY);
            assertThat(outputOf(arguments))
                    .contains("Published 0 runs; 4 unchanged")
                    .doesNotContain(KEY);

            assertThat(queries).hasSize(3).allMatch(query -> query.endsWith("&apikey=" + KEY));
            List<WeatherRun> runs = runsIn(new Cluster(settings));
            assertThat(runs)
                    .allMatch(run -> !run.getIssued().isBefore(start))
                    .map(run -> run.getSensorId() + " " + run.getSource() + " " + run.getHeight() + " "
                            + run.getValues().stream()
                                    .map(WeatherValue::getWindSpeed)
                                    .toList())
                    .containsExactlyInAnyOrder(
                            "mast icon_eu 10.0 [4.13, 5.0, 6.0]",
                            "mast icon_eu 80.0 [6.2, 7.5]",
                            "hub icon_eu 10.0 [4.13, 5.0, 6.0]",
                            "hub icon_eu 80.0 [6.2, 7.5]");
        } finally {
            server.stop(0);
        }
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private String outputOf(List<String> arguments) throws IOException, InterruptedException {
        try (Child poller = Child.windsift(folder, arguments)) {
            return poller.succeed();
        }
    }

    /** The first reply is an error that echoes the request, key and all. */
    private void answer(HttpExchange exchange) throws IOException {
        String query = exchange.getRequestURI().getQuery();
        queries.add(query);
        long hour = start.truncatedTo(ChronoUnit.HOURS).getEpochSecond();
        String body = queries.size() == 1
                ? "{\"error\":true,\"reason\":\"Failed at " + query.substring(query.lastIndexOf('&')) + "\"}"
                : """
                {"latitude":48.0,"longitude":5.0,"utc_offset_seconds":0,
                 "hourly_units":{"wind_speed_10m":"m/s","wind_speed_80m":"m/s"},
                 "hourly":{"time":[%s,%s,%s],"wind_speed_10m":[4.13,5.00,6.00],"wind_speed_80m":[6.20,7.50,null],
                           "wind_direction_10m":[360,0,null]}}
                """.formatted(hour, hour + 3600, hour + 7200);
        exchange.sendResponseHeaders(queries.size() == 1 ? 500 : 200, 0);
        try (var out = exchange.getResponseBody()) {
            out.write(body.getBytes(UTF_8));
        }
    }

    private List<WeatherRun> runsIn(Cluster cluster) {
        RunDecoder decoder = cluster.records().runDecoder();
        List<WeatherRun> runs = new ArrayList<>();
        try (var follower = new Follower(cluster, topic, true)) {
            for (BooleanSupplier end = follower.presentEnd(); !end.getAsBoolean(); ) {
                follower.records()
                        .forEach(record ->
                                runs.add(decoder.decode(topic, record.headers(), record.key(), record.value())));
            }
        }
        return runs;
    }
}
