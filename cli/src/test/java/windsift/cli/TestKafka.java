package windsift.cli;

import com.github.dockerjava.api.model.PortBinding;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;
import windsift.embedded.EmbeddedKafka;
import windsift.embedded.EmbeddedRegistry;
import windsift.embedded.Ports;

/** A real broker and the embedded registry: the broker in a container where Docker runs on this machine, in this process otherwise. */
final class TestKafka implements AutoCloseable {
    final String bootstrap;
    final EmbeddedRegistry registry;

    private final Runnable stopBroker;

    TestKafka(Path folder) throws IOException {
        DockerClientFactory docker = DockerClientFactory.instance();
        if (docker.isDockerAvailable() && publishesOnLoopback(docker.dockerHostIpAddress())) {
            var container = new KafkaContainer("apache/kafka:4.1.0")
                    .withCreateContainerCmdModifier(
                            create -> create.getHostConfig().withPortBindings(PortBinding.parse("127.0.0.1::9092")));
            container.start();
            bootstrap = container.getBootstrapServers();
            stopBroker = container::stop;
        } else {
            var embedded = new EmbeddedKafka(folder.resolve("kafka"), freePort(), Map.of());
            bootstrap = embedded.address();
            stopBroker = embedded::close;
        }
        registry = new EmbeddedRegistry(folder.resolve("registry.json"), 0);
    }

    /** A remote engine, or one outside the container that the tests run in, has a loopback that they cannot reach. */
    static boolean publishesOnLoopback(String dockerHost) {
        return dockerHost.equals("localhost") || dockerHost.equals(Ports.LOOPBACK);
    }

    static int freePort() {
        return Ports.claim(Ports.LOOPBACK, 0, "");
    }

    @Override
    public void close() {
        registry.close();
        stopBroker.run();
    }
}
