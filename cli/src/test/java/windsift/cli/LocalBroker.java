package windsift.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** {@code windsift broker} as a process, which can be killed and started again with the same ports and data. */
final class LocalBroker implements AutoCloseable {
    private final Path folder;
    private final int kafkaPort = TestKafka.freePort();
    private final int registryPort = TestKafka.freePort();
    private Child process;

    LocalBroker(Path folder) throws IOException {
        this.folder = folder;
        start();
    }

    void start() throws IOException {
        process = Child.windsift(folder, "broker", "--kafka-port", kafkaPort, "--registry-port", registryPort)
                .awaitOutput("Kafka is ready");
    }

    Farm application(String... settings) {
        return new Farm(folder, bootstrap(), "http://127.0.0.1:" + registryPort, settings);
    }

    String bootstrap() {
        return "127.0.0.1:" + kafkaPort;
    }

    void freezeFor(Duration time) throws IOException, InterruptedException {
        process.freezeFor(time);
    }

    void kill() {
        process.close();
    }

    @Override
    public void close() {
        kill();
    }
}
