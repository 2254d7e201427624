package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Clients that share no code with windsift. {@code .ci/run} installs them. */
@Tag("long")
class ClientsIT {
    @TempDir
    static Path folder;

    @AutoClose
    static Child demo;

    private static String bootstrap;
    private static String registry;

    @BeforeAll
    static void start() throws IOException {
        demo = Child.windsift(folder, "demo", Run.history(folder, "mast", 20)).awaitOutput("Done:");
        bootstrap = demo.awaitMatch("Kafka is at (\\S+)");
        registry = demo.awaitMatch("registry at (\\S+)\\.");
    }

    private static Path file(String path) {
        return Path.of(path).toAbsolutePath();
    }

    @Test
    void kcatPublishesOneJsonReadingAndTailShowsItsForecast() throws Exception {
        try (Child tail = Child.windsift(
                                folder,
                                "tail",
                                "--format",
                                "json",
                                "--bootstrap-server",
                                bootstrap,
                                "--schema-registry",
                                registry)
                        .awaitOutput("Following");
                Child kcat = new Child(folder, "kcat", "-P", "-b", bootstrap, "-t", "wind.readings")) {
            kcat.input("{\"sensor_id\":\"by-kcat\",\"timestamp\":\"" + Instant.now() + "\",\"wind_speed\":7.25}\n")
                    .succeed();
            assertThat(tail.awaitMatch("\"by-kcat\".*?\"speed\":([\\d.]+)")).isEqualTo("7.25");
        }
    }

    @Test
    void confluentsJavaScriptSerdePublishesInBothFramingsAndDecodesForecasts() throws Exception {
        try (var node = new Child(folder, "node", file("src/test/js/confluent.js"), bootstrap, registry)) {
            assertThat(node.succeed())
                    .contains(
                            "sent js-header __value_schema_id",
                            "forecast js-prefix WARMING_UP 24 6.5",
                            "forecast js-header WARMING_UP 24 6.5");
        }
    }

    @Test
    void thePythonExamplesRun() throws Exception {
        // Debian's own Python, which has Debian's packages.
        try (var sensor = new Child(
                        folder, "/usr/bin/python3", file("../examples/sensor.py"), bootstrap, "by-python", "8.5");
                var consumer =
                        new Child(folder, "/usr/bin/python3", file("../examples/consumer.py"), bootstrap, registry)) {
            sensor.succeed();
            assertThat(consumer.awaitMatch("by-python (.*)\n")).endsWith("8.5 m/s WARMING_UP");
        }
    }
}
