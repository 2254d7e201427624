package windsift.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import windsift.cluster.Cluster;
import windsift.embedded.LocalCluster;
import windsift.settings.SettingTable;

@Command(
        name = "broker",
        description = "Runs a single Kafka node and a small Schema Registry on loopback, without Docker.",
        footer = "  windsift broker --data-dir windsift-data")
final class BrokerCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Where topics and schemas are kept (default windsift-data).")
    Path directory = Path.of("windsift-data");

    @Option(names = "--kafka-port", paramLabel = "PORT", description = "Default 9092.")
    int kafkaPort = 9092;

    @Option(names = "--registry-port", paramLabel = "PORT", description = "Default 8081.")
    int registryPort = 8081;

    @Mixin
    final SettingFlags flags = new SettingFlags();

    BrokerCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        terminal.startLog();
        Configuration configuration = flags.configuration(terminal);
        try (var local = new LocalCluster(directory, kafkaPort, registryPort)) {
            // Made now, so that a client that comes before the forecaster finds them.
            Cluster cluster = configuration
                    .override(SettingTable.BOOTSTRAP_SERVERS, local.bootstrap())
                    .override(SettingTable.REGISTRY_URL, local.registryUrl())
                    .cluster();
            Stream.of(cluster.readingsTopic(), cluster.forecastsTopic(), cluster.rejectedTopic())
                    .forEach(cluster::ensureTopic);
            terminal.note("Kafka is ready at " + local.bootstrap() + " and the Schema Registry at "
                    + local.registryUrl() + ", with their data in " + directory + ". Ctrl-C stops them.");
            terminal.awaitStop();
        }
        return 0;
    }
}
