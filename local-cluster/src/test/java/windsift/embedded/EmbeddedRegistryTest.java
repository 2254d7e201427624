package windsift.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedRegistryTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String VERSIONS = "/subjects/s/versions";

    @TempDir
    Path folder;

    private static String schema(String moreFields) {
        String avro = "{'type':'record','name':'R','fields':[{'name':'a','type':'int'}" + moreFields + "]}";
        return JSON.createObjectNode().put("schema", avro.replace('\'', '"')).toString();
    }

    private static JsonNode call(EmbeddedRegistry registry, String method, String path, String body, int status)
            throws Exception {
        var request = HttpRequest.newBuilder(URI.create(registry.url() + path))
                .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        var response = HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        return JSON.readTree(response.body());
    }

    private static int register(EmbeddedRegistry registry, String schema) throws Exception {
        return call(registry, "POST", VERSIONS, schema, 200).path("id").asInt();
    }

    @Test
    void anIncompatibleSchemaIsRefusedUntilTheLevelAllowsIt() throws Exception {
        try (var registry = new EmbeddedRegistry(folder.resolve("r.json"), 0)) {
            String breaking = schema(",{'name':'c','type':'int'}");
            assertThat(register(registry, schema(""))).isOne();
            assertThat(register(registry, schema(""))).isOne();
            assertThat(register(registry, schema(",{'name':'b','type':'int','default':0}")))
                    .isEqualTo(2);
            assertThat(call(registry, "POST", VERSIONS, breaking, 409)
                            .path("message")
                            .asText())
                    .contains("MISSING_DEFAULT");
            call(registry, "PUT", "/config/s", "{\"compatibility\":\"NONE\"}", 200);
            call(registry, "POST", VERSIONS, breaking, 200);
            assertThat(call(registry, "GET", VERSIONS, "", 200)).hasToString("[1,2,3]");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "GET,/subjects/x/versions,40401",
        "GET,/subjects/s/versions/9,40402",
        "GET,/schemas/ids/9,40403",
        "POST,/subjects/s/versions,42201"
    })
    void errorsCarryConfluentsCodes(String method, String path, int code) throws Exception {
        try (var registry = new EmbeddedRegistry(folder.resolve("r.json"), 0)) {
            call(registry, "POST", VERSIONS, schema(""), 200);
            assertThat(call(registry, method, path, "{\"schema\":\"nonsense\"}", code / 100)
                            .path("error_code")
                            .asInt())
                    .isEqualTo(code);
        }
    }

    @Test
    void aSchemaThatConfluentsRegistryAcceptsIsKeptAcrossARestart() throws Exception {
        String lax = schema(",{'name':'b-1','type':'int','default':null}").replace("R", "wind-farm.R");
        for (int start = 0; start < 2; start++) {
            try (var registry = new EmbeddedRegistry(folder.resolve("r.json"), 0)) {
                assertThat(register(registry, lax)).isOne();
            }
        }
    }

    @Test
    void aFileOfFormatOneOpensWholeAndANewerOneIsRefused() throws Exception {
        String stored =
                "{\"format\":1,\"schemas\":[\"\\\"int\\\"\",\"\\\"long\\\"\"],\"subjects\":{\"s\":[1,2]},\"levels\":{\"\":\"FULL\"}}";
        Path file = Files.writeString(folder.resolve("r.json"), stored);
        try (var registry = new EmbeddedRegistry(file, 0)) {
            JsonNode latest = call(registry, "GET", VERSIONS + "/latest", "", 200);
            assertThat(latest.path("schema").asText()).isEqualTo("\"long\"");
            JsonNode byGuid = call(
                    registry, "GET", "/schemas/guids/" + latest.path("guid").asText(), "", 200);
            assertThat(byGuid.path("id").asInt()).isEqualTo(2);
            assertThat(call(registry, "GET", "/config", "", 200)
                            .path("compatibilityLevel")
                            .asText())
                    .isEqualTo("FULL");
        }
        Files.writeString(file, stored.replace("\"format\":1", "\"format\":2"));
        assertThatThrownBy(() -> new EmbeddedRegistry(file, 0)).hasMessageContaining("newer release");
    }
}
