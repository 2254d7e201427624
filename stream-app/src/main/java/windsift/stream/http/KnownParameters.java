package windsift.stream.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** Refuses a query parameter that {@code web/openapi.json} does not give a route, so that a mistyped one is not answered with other data. */
final class KnownParameters {
    private final JsonNode paths;

    KnownParameters() {
        try (InputStream in = requireNonNull(KnownParameters.class.getResourceAsStream("/web/openapi.json"))) {
            paths = new ObjectMapper().readTree(in).path("paths");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void check(Context http, String route) {
        List<String> known = paths.path(route)
                .path("get")
                .path("parameters")
                .valueStream()
                .filter(parameter -> parameter.path("in").asText().equals("query"))
                .map(parameter -> parameter.path("name").asText())
                .toList();
        http.queryParamMap().forEach((name, values) -> {
            if (!known.contains(name)) {
                throw new BadRequestResponse("There is no parameter '" + name + "' here. "
                        + (known.isEmpty() ? "This route takes none" : "There are " + String.join(", ", known)));
            }
            if (values.size() > 1) {
                throw new BadRequestResponse(name + " is given twice");
            }
        });
    }
}
