package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import windsift.wire.RegistrySettings.Endpoint;

/** The few calls of Confluent Schema Registry's REST API that a serde needs. */
final class RegistryClient {
    private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final Set<Integer> WORTH_RETRYING = Set.of(408, 429, 500, 502, 503, 504);

    private static final int TRIES_PER_ENDPOINT = 3;
    private static final long BACKOFF_MILLIS = 200;
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final ObjectMapper JSON = new ObjectMapper();

    private static final String PROBE_PATH = "/schemas/types";

    /** An answer that is neither a success nor one of the registry's own "not found" errors. */
    private static final class UnexpectedAnswer extends RegistryException {
        private static final long serialVersionUID = 1;

        UnexpectedAnswer(RegistryException refusal) {
            super(String.valueOf(refusal.getMessage()));
        }
    }

    /** The registry knows the user, and denies it one subject. */
    static final class Denied extends RegistryException {
        private static final long serialVersionUID = 1;

        Denied(RegistryException refusal) {
            super(String.valueOf(refusal.getMessage()));
        }
    }

    record Registered(int id, Schema schema) {}

    private final List<Endpoint> endpoints;
    private final HttpClient http;

    RegistryClient(RegistrySettings settings) {
        endpoints = settings.endpoints();
        http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(TIMEOUT)
                .sslContext(settings.sslContext())
                .build();
    }

    int register(String subject, Schema schema) {
        return call(path(subject) + "/versions", schema)
                .orElseThrow(() -> refusal("cannot register under " + subject))
                .path("id")
                .asInt();
    }

    /** Empty if the subject does not have this schema. */
    Optional<Registered> lookUp(String subject, Schema schema) {
        return call(path(subject), schema)
                .map(body -> new Registered(body.path("id").asInt(), schema));
    }

    Optional<Registered> latest(String subject) {
        return call(path(subject) + "/versions/latest", null)
                .map(body -> new Registered(body.path("id").asInt(), schemaIn(body)));
    }

    /** What the registry holds at a place. */
    JsonNode entry(SchemaPlace place) {
        String reference = place.reference();
        Optional<JsonNode> body;
        try {
            body = place.isById()
                    ? call("/schemas/" + reference + "?subject=" + encoded(place.subject()), null)
                    : Optional.empty();
            // A producer may name its subjects in another way, and not every registry then looks beyond the subject.
            body = body.or(() -> call("/schemas/" + reference, null));
        } catch (UnexpectedAnswer unexpected) {
            // An older registry has no route for GUIDs. If the registry answers another request properly, it is not
            // down and retrying would not help, so the schema counts as missing.
            if (call(PROBE_PATH, null).isEmpty()) {
                throw unexpected;
            }
            body = Optional.empty();
        }
        return body.orElseThrow(() -> new BadRecordException("the registry has no schema at " + reference));
    }

    RegistryException refusal(String what) {
        return new RegistryException("The Schema Registry at "
                + endpoints.stream().map(Endpoint::url).collect(Collectors.joining(",")) + " " + what);
    }

    static Schema schemaIn(JsonNode body) {
        String type = body.path("schemaType").asText("AVRO");
        if (!type.equals("AVRO")) {
            throw new BadRecordException("its schema is " + type + ", not Avro");
        }
        if (!body.path("references").isEmpty()) {
            throw new BadRecordException("its schema has references, which need another serde: see avro.serde.class");
        }
        return parse(body.path("schema").asText());
    }

    static Schema parse(String text) {
        try {
            return SchemaText.parse(text);
        } catch (RuntimeException e) {
            throw new BadRecordException("its schema cannot be parsed: " + e.getMessage());
        }
    }

    private static String path(String subject) {
        return "/subjects/" + encoded(subject);
    }

    private static String encoded(String subject) {
        return URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }

    /**
     * Sends a POST with the schema if one is given, and otherwise a GET, retrying over all endpoints. Returns empty if
     * the registry answers "not found".
     */
    private Optional<JsonNode> call(String path, @Nullable Schema schema) {
        String lastFailure = "";
        for (int attempt = 0; attempt < TRIES_PER_ENDPOINT * endpoints.size(); attempt++) {
            try {
                Thread.sleep(BACKOFF_MILLIS * (attempt / endpoints.size()));
                var response = http.send(
                        request(endpoints.get(attempt % endpoints.size()), path, schema),
                        HttpResponse.BodyHandlers.ofString());
                if (!WORTH_RETRYING.contains(response.statusCode())) {
                    return answerIn(response);
                }
                lastFailure = "HTTP " + response.statusCode();
            } catch (HttpTimeoutException e) {
                lastFailure = "no answer in " + TIMEOUT.toSeconds() + " s";
                if (attempt + 1 >= endpoints.size()) {
                    break;
                }
            } catch (IOException e) {
                lastFailure = e instanceof ConnectException ? "no connection" : String.valueOf(e.getMessage());
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
        throw refusal("cannot be reached (" + lastFailure
                + "). Check --schema-registry, or start one with `windsift broker`.");
    }

    private static HttpRequest request(Endpoint endpoint, String path, @Nullable Schema schema) {
        var request = HttpRequest.newBuilder(URI.create(endpoint.url() + path))
                .timeout(TIMEOUT)
                .header("Accept", MEDIA_TYPE);
        endpoint.headers().forEach(request::header);
        if (schema != null) {
            String body =
                    JSON.createObjectNode().put("schema", schema.toString()).toString();
            request.header("Content-Type", MEDIA_TYPE).POST(HttpRequest.BodyPublishers.ofString(body));
        }
        return request.build();
    }

    private Optional<JsonNode> answerIn(HttpResponse<String> response) {
        int status = response.statusCode();

        JsonNode body;
        try {
            body = JSON.readTree(response.body());
        } catch (IOException e) {
            body = JSON.missingNode();
        }
        int errorCode = body.path("error_code").asInt();
        if (RegistryCodes.isDenied(status, errorCode)) {
            throw new Denied(
                    refusal("denies windsift a right: " + body.path("message").asText()
                            + ". Grant it, or set auto.register.schemas=false if it may only read."));
        }
        if (status == HttpURLConnection.HTTP_UNAUTHORIZED || status == HttpURLConnection.HTTP_FORBIDDEN) {
            throw refusal(
                    "refuses the credentials (HTTP " + status + "). Check basic.auth.user.info or bearer.auth.token.");
        }
        if (status == HttpURLConnection.HTTP_OK && (body.has("id") || body.has("schema") || body.isArray())) {
            return Optional.of(body);
        }
        // Only the registry's own error codes mean "not found". A proxy's 404 has none, and must not cause good records
        // to be rejected.
        if (RegistryCodes.isNotFound(status, errorCode)) {
            return Optional.empty();
        }
        throw new UnexpectedAnswer(
                refusal("answers HTTP " + status + ": " + body.path("message").asText("not a registry's answer")));
    }
}
