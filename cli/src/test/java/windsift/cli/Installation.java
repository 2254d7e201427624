package windsift.cli;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A broker's and a forecaster's folders under the default names, on which one release after another can be run. */
final class Installation {
    private final Path folder;
    private final int kafkaPort = TestKafka.freePort();
    private final int registryPort = TestKafka.freePort();
    private final List<Object> brokerArguments =
            List.of("broker", "--data-dir", "data", "--kafka-port", kafkaPort, "--registry-port", registryPort);

    /** What a release is made to do before its folders are saved. */
    interface Use {
        void run() throws Exception;
    }

    Installation(Path folder) {
        this.folder = folder;
    }

    Farm application(String... more) {
        return new Farm(
                folder,
                "127.0.0.1:" + kafkaPort,
                registry(),
                Run.words(
                                "application.id",
                                "windsift",
                                "readings.topic",
                                "wind.readings",
                                "forecasts.topic",
                                "wind.forecasts",
                                "rejected.topic",
                                "wind.rejected",
                                // A saved installation's sensors have been silent since it was written.
                                "sensor.expiry",
                                "36500d",
                                List.of(more))
                        .toArray(String[]::new));
    }

    String registry() {
        return "http://127.0.0.1:" + registryPort;
    }

    Child startBroker() throws IOException {
        return Child.windsift(folder, brokerArguments).awaitOutput("Kafka is ready");
    }

    Child startBroker(Release release) throws IOException, InterruptedException {
        return Child.released(release, folder, brokerArguments).awaitOutput("Kafka is ready");
    }

    /** Unpacks what a release has left. With -DwriteMissingFixtures, one that is not saved yet is made by the given use. */
    void unpack(Release release, Use use) throws Exception {
        if (!Files.exists(release.installation()) && Boolean.getBoolean("writeMissingFixtures")) {
            use.run();
            try (FileSystem zip = FileSystems.newFileSystem(release.installation(), Map.of("create", true))) {
                copyTree(folder, zip.getPath("/"));
            }
        } else {
            try (FileSystem zip = FileSystems.newFileSystem(release.installation())) {
                copyTree(zip.getPath("/"), folder);
            }
        }
    }

    /** Leaves out temporary files, and RocksDB's logs, which name the machine. */
    private static void copyTree(Path from, Path to) throws IOException {
        try (Stream<Path> all = Files.walk(from)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                String name = from.relativize(file).toString();
                if (name.matches("(data|state)/.*|[a-z]+\\.csv") && !name.contains("/LOG")) {
                    Files.createDirectories(to.resolve(name).getParent());
                    Files.copy(file, to.resolve(name));
                }
            }
        }
    }
}
