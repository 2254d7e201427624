package windsift.stream.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.ServiceUnavailableResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Asks the other instances about the sensors, farms and meters that they hold. */
final class PeerClient {
    /** Marks a request that must be answered from the instance's own sensors, and not passed on again. */
    static final String FORWARDED = "Windsift-Forwarded";

    private static final Duration TIMEOUT = Duration.ofSeconds(4);
    private static final ObjectMapper JSON =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final @Nullable String token;

    PeerClient(@Nullable String token) {
        this.token = token;
    }

    /** Each instance's first sensors; empty for one that does not answer. */
    List<Optional<SensorPage>> pages(List<String> instances, SensorPage.Query query) {
        String path = "/api/sensors?order=" + query.order() + "&limit=" + query.rowsNeeded() + "&q="
                + URLEncoder.encode(query.text(), UTF_8);
        var asked = instances.stream()
                .map(instance ->
                        get(instance, path).thenApply(PeerClient::page).exceptionally(failure -> Optional.empty()))
                .toList();
        return asked.stream().map(CompletableFuture::join).toList();
    }

    /**
     * What one instance said.
     *
     * @param body empty unless it had what was asked for
     * @param isCertain false if it did not answer, or could not tell
     */
    record Answer(Optional<JsonNode> body, boolean isCertain) {}

    /** Puts the same question to some instances at once. */
    List<Answer> ask(List<String> instances, String path) {
        var asked = instances.stream()
                .map(instance -> get(instance, path)
                        .thenApply(PeerClient::answer)
                        .exceptionally(failure -> new Answer(Optional.empty(), false)))
                .toList();
        return asked.stream().map(CompletableFuture::join).toList();
    }

    private static Answer answer(HttpResponse<byte[]> response) {
        try {
            return response.statusCode() == 200
                    ? new Answer(Optional.of(JSON.readTree(response.body())), true)
                    : new Answer(Optional.empty(), response.statusCode() == 404);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    HttpResponse<byte[]> about(String id, String instance, String route) {
        try {
            return get(instance, route + "?id=" + URLEncoder.encode(id, UTF_8)).join();
        } catch (CompletionException unreachable) {
            throw new ServiceUnavailableResponse(
                    "The instance at " + instance + ", which holds this sensor, does not answer");
        }
    }

    private static Optional<SensorPage> page(HttpResponse<byte[]> response) {
        try {
            return response.statusCode() == 200
                    ? Optional.of(JSON.readValue(response.body(), SensorPage.class))
                    : Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private CompletableFuture<HttpResponse<byte[]>> get(String instance, String path) {
        var request = HttpRequest.newBuilder(URI.create("http://" + instance + path))
                .timeout(TIMEOUT)
                .header(FORWARDED, "1");
        if (token != null) {
            request.header("Authorization", "Bearer " + token);
        }
        return client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    }
}
