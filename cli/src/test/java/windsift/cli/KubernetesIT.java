package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the container of {@code docker/kubernetes.yml} as a plain process, with the variables that its pod would have. */
@Tag("long")
class KubernetesIT {
    private final List<JsonNode> objects = new YAMLMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(Path.of("../docker/kubernetes.yml").toFile())
            .readAll();

    @TempDir
    Path folder;

    KubernetesIT() throws IOException {}

    private List<JsonNode> ofKind(String kind) {
        return objects.stream()
                .filter(object -> object.path("kind").asText().equals(kind))
                .toList();
    }

    private Map<String, String> variablesOf(JsonNode container) {
        Map<String, String> variables = new HashMap<>(Map.of("WINDSIFT_HTTP_TOKEN", "from-the-secret"));
        ofKind("ConfigMap").get(0).path("data").forEachEntry((name, value) -> variables.put(name, value.asText()));
        container
                .path("env")
                .forEach(it -> variables.put(
                        it.path("name").asText(), it.path("value").asText().replace("$(POD_NAME)", "windsift-0")));
        for (JsonNode service : ofKind("Service")) {
            variables.putAll(SettingsTest.serviceLinks(service.at("/metadata/name")
                    .asText()
                    .toUpperCase(Locale.ROOT)
                    .replace('-', '_')));
        }
        return variables;
    }

    @Test
    void theStatefulSetsContainerStartsAndPassesItsProbes() throws Exception {
        JsonNode set = ofKind("StatefulSet").get(0).path("spec");
        JsonNode container = set.at("/template/spec/containers/0");
        Map<String, String> variables = variablesOf(container);
        assertThat(ofKind("Service"))
                .allSatisfy(service ->
                        assertThat(service.at("/spec/selector")).isEqualTo(set.at("/template/metadata/labels")));
        assertThat(variables)
                .containsEntry(
                        "WINDSIFT_HTTP_PORT",
                        container.at("/ports/0/containerPort").asText())
                .containsEntry(
                        "WINDSIFT_HTTP_ADVERTISED",
                        "windsift-0." + set.path("serviceName").asText() + ":" + variables.get("WINDSIFT_HTTP_PORT"));
        assertThat(variables.get("WINDSIFT_STATE_DIR"))
                .startsWith(container.at("/volumeMounts/0/mountPath").asText() + "/");

        int port = TestKafka.freePort();
        try (var kafka = new TestKafka(folder);
                var pod = new Child(
                        folder,
                        "env",
                        variables.entrySet().stream().map(Object::toString).toList(),
                        "bash",
                        Path.of("src/main/sh/windsift").toAbsolutePath(),
                        "--home",
                        Path.of("target").toAbsolutePath(),
                        container
                                .path("args")
                                .valueStream()
                                .map(JsonNode::asText)
                                .toList(),
                        // What lies outside the pod is another here.
                        List.of(
                                "--bootstrap-server",
                                kafka.bootstrap,
                                "--schema-registry",
                                kafka.registry.url(),
                                "--set",
                                "replication.factor=1"),
                        List.of("--http-host", "127.0.0.1", "--http-port", port, "--state-dir", "state"))) {
            pod.awaitOutput("\"message\":\"Forecasting");
            var kubelet = new Web("http://127.0.0.1:" + port, "");
            for (String probe : List.of("startupProbe", "livenessProbe", "readinessProbe")) {
                JsonNode request = container.path(probe).path("httpGet");
                assertThat(request.path("port")).isEqualTo(container.at("/ports/0/name"));
                assertThat(request.path("path").asText()).startsWith("/health/");
                await().atMost(Child.PATIENCE)
                        .until(() -> kubelet.statusOf(request.path("path").asText()) == 200);
            }
            pod.terminate().succeed();
        }
    }
}
