package windsift.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import windsift.cluster.ClusterException;

/** A Kafka broker inside this process: a single node in KRaft mode, on loopback. */
public final class EmbeddedKafka implements AutoCloseable {
    private static final int NODE_ID = 1;

    private final KafkaRaftServer server;
    private final String address;

    /** Starts the broker. The overrides are broker settings, in which its one client listener is named CLIENT. */
    public EmbeddedKafka(Path directory, int port, Map<String, String> overrides) {
        address = Ports.LOOPBACK + ":" + port;
        String controller = Ports.LOOPBACK + ":" + Ports.claim(Ports.LOOPBACK, 0, "--kafka-port");
        var settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", String.valueOf(NODE_ID));
        settings.put("controller.quorum.voters", NODE_ID + "@" + controller);
        settings.put("listeners", "CLIENT://" + address + ",CONTROLLER://" + controller);
        settings.put("advertised.listeners", "CLIENT://" + address);
        settings.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("inter.broker.listener.name", "CLIENT");
        settings.put("log.dirs", directory.toAbsolutePath().toString());
        for (String topic : List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
            settings.put(topic + ".replication.factor", "1");
            settings.put(topic + ".num.partitions", "1");
        }
        settings.putAll(Map.of(
                "transaction.state.log.min.isr", "1",
                "share.coordinator.state.topic.min.isr", "1",
                "transaction.abort.timed.out.transaction.cleanup.interval.ms", "2000",
                "group.initial.rebalance.delay.ms", "0",
                "log.cleaner.dedupe.buffer.size", String.valueOf(16 << 20)));
        settings.putAll(overrides);
        try {
            if (CrashRecovery.isNeeded(directory)) {
                CrashRecovery.fenceOldBroker(settings, controller);
            }
            formatStorage(directory);
            server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
            server.startup();
        } catch (Exception e) {
            throw new ClusterException("The Kafka broker cannot start in " + directory + ": " + e.getMessage(), e);
        }
    }

    private static void formatStorage(Path directory) throws Exception {
        if (!Files.exists(directory.resolve("meta.properties"))) {
            String path = directory.toAbsolutePath().toString();
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(NODE_ID)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setControllerListenerName("CONTROLLER")
                    .setDirectories(List.of(path))
                    .setMetadataLogDirectory(path)
                    .run();
        }
    }

    public String address() {
        return address;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
