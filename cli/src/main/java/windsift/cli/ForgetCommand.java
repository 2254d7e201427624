package windsift.cli;

import java.time.Duration;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import windsift.cluster.Cluster;
import windsift.feed.Publisher;
import windsift.feed.Receipt;
import windsift.feed.ReceiptCollector;
import windsift.wire.SensorIds;

@Command(
        name = "forget",
        description =
                "Removes all that is stored of some sensors, as for a moved mast or a mistyped id. One that reports again starts anew.",
        footer = "  windsift forget mast-1 mast-2")
final class ForgetCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "ID", arity = "1..*", description = "The sensors' ids.")
    Set<String> ids = Set.of();

    @Option(
            names = "--wait",
            paramLabel = "DURATION",
            description = "How long to wait for the forecaster to do it (default: 30s).")
    Duration patience = Duration.ofSeconds(30);

    @Mixin
    final SettingFlags flags = new SettingFlags(SettingFlags.KAFKA);

    ForgetCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        ids.forEach(id -> SensorIds.flawIn(id).ifPresent(flaw -> {
            throw new UsageException("An id " + flaw + ". Nothing was forgotten.");
        }));
        Configuration configuration =
                flags.configuration(terminal).withKafkaDefault("producer.delivery.timeout.ms", "45000");
        Cluster cluster = configuration.cluster();
        var collector = new ReceiptCollector(cluster, configuration.stream().applicationId());
        try (var publisher = Publisher.ofOrders(cluster)) {
            ids.forEach(publisher::forget);
            publisher.flush();
            return report(collector.collect(publisher, patience, terminal::throwIfStopped));
        }
    }

    private int report(Receipt receipt) {
        Set<String> unknown = receipt.rejections().values().stream()
                .flatMap(rejections -> rejections.sensorIds().stream())
                .collect(Collectors.toCollection(TreeSet::new));
        String others = ids.stream().filter(id -> !unknown.contains(id)).collect(Collectors.joining(", "));
        if (!others.isEmpty()) {
            terminal.note(
                    switch (receipt.progress()) {
                        case NO_FORECASTER -> "No forecaster is running. The next to start will forget " + others + ".";
                        case AT_WORK ->
                            "The forecaster has readings to process first, and will then forget " + others + ".";
                        case DONE -> "Forgot " + others + ".";
                    });
        }
        if (!unknown.isEmpty()) {
            terminal.note("The forecaster has no sensor called " + String.join(" or ", unknown) + ".");
        }
        return unknown.isEmpty() ? 0 : 1;
    }
}
