package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kafka Connect's own worker, with the converters and transforms that the manual gives. */
@Tag("long")
class ConnectIT {
    @TempDir
    Path folder;

    private String workerClassPath() throws Exception {
        Path list = folder.resolve("class-path.txt");
        try (var maven = new Child(
                folder,
                "mvn",
                "--batch-mode",
                "--file",
                Path.of("src/test/connect/pom.xml").toAbsolutePath(),
                "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath",
                "-Dmdep.outputFile=" + list)) {
            maven.succeed();
        }
        // Connect looks into every class that it is given, so it gets only the source's.
        Path classes = Files.createDirectories(folder.resolve("classes/windsift/cli"));
        for (String name : List.of("RowsConnector.class", "RowsConnector$Rows.class")) {
            Files.copy(Path.of("target/test-classes/windsift/cli", name), classes.resolve(name));
        }
        return Files.readString(list) + File.pathSeparator + folder.resolve("classes");
    }

    private Path connector(Farm farm, Path history, String... more) throws IOException {
        Matcher manual = Pattern.compile("(?s)```properties\n(key.converter=.*?)```")
                .matcher(Files.readString(Path.of("../docs/connecting.md")));
        assertThat(manual.find()).isTrue();
        String name = history.getFileName().toString().replace(".csv", "");
        return Files.write(
                folder.resolve(name + ".properties"),
                Run.words(
                        "name=" + name,
                        "connector.class=" + RowsConnector.class.getName(),
                        "file=" + history,
                        "topic=" + farm.cluster.readingsTopic(),
                        manual.group(1),
                        List.of(more)));
    }

    @Test
    void itsRecordsWithAndWithoutSchemasGiveTheBacktestsForecasts() throws Exception {
        List<Path> histories = List.of(Run.history(folder, "enveloped", 60), Run.history(folder, "bare", 60));
        try (var kafka = new TestKafka(folder);
                var farm = new Farm(folder, kafka.bootstrap, kafka.registry.url())) {
            Child forecaster = farm.start("state", Run.SMALL).awaitOutput("Forecasting");
            Path worker = Files.write(
                    folder.resolve("worker.properties"),
                    List.of(
                            "bootstrap.servers=" + kafka.bootstrap,
                            "listeners=http://127.0.0.1:" + TestKafka.freePort(),
                            "offset.storage.file.filename=offsets",
                            "key.converter=org.apache.kafka.connect.storage.StringConverter",
                            "value.converter=org.apache.kafka.connect.storage.StringConverter"));

            try (Child connect = Child.java(
                    folder,
                    "-cp",
                    workerClassPath(),
                    "org.apache.kafka.connect.cli.ConnectStandalone",
                    worker,
                    connector(farm, histories.get(0)),
                    connector(
                            farm,
                            histories.get(1),
                            "value.converter.schemas.enable=false",
                            "value.converter.decimal.format=NUMERIC"))) {
                await().atMost(Child.PATIENCE)
                        .pollInSameThread()
                        .until(() -> !connect.isAlive() || !farm.forecasts().isEmpty());
                assertThat(connect.isAlive()).as(connect::output).isTrue();
                farm.assertForecastsAre(Run.backtestFrom(0, histories, Run.SMALL), forecaster);
            }
        }
    }
}
