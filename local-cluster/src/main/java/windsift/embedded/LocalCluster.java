package windsift.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import windsift.cluster.ClusterException;

/** The embedded broker and registry together, with their data in one directory. */
public final class LocalCluster implements AutoCloseable {
    private final FileChannel lock;
    private final EmbeddedRegistry registry;
    private final EmbeddedKafka kafka;

    /** Starts both. A port of 0 takes any that is free. */
    public LocalCluster(Path directory, int kafkaPort, int registryPort) throws IOException {
        int freeKafkaPort = Ports.claim(Ports.LOOPBACK, kafkaPort, "--kafka-port");
        Ports.claim(Ports.LOOPBACK, registryPort, "--registry-port");
        Files.createDirectories(directory);
        lock = FileChannel.open(directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        EmbeddedRegistry started = null;
        try {
            if (lock.tryLock() == null) {
                throw new ClusterException(
                        directory + " is in use by another broker. Choose another with --data-dir.", null);
            }
            started = new EmbeddedRegistry(directory.resolve("registry.json"), registryPort);
            kafka = new EmbeddedKafka(
                    directory.resolve("kafka"), Ports.claim(Ports.LOOPBACK, freeKafkaPort, "--kafka-port"), Map.of());
        } catch (IOException | RuntimeException e) {
            if (started != null) {
                started.close();
            }
            lock.close();
            throw e;
        }
        registry = started;
    }

    public String bootstrap() {
        return kafka.address();
    }

    public String registryUrl() {
        return registry.url();
    }

    @Override
    public void close() throws IOException {
        kafka.close();
        registry.close();
        lock.close();
    }
}
