package windsift.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import windsift.cluster.Cluster;
import windsift.cluster.GroupProgress;
import windsift.feed.Orders;
import windsift.feed.Receipt;
import windsift.forecast.Settings;
import windsift.journal.Archive;
import windsift.step.StepLength;
import windsift.stream.StoredHistory;

@Command(
        name = "forget",
        description =
                "Removes the history and the models of some sensors, as for a moved mast or a mistyped id, or what a farm has learned.",
        footer = {"  windsift forget mast-1 mast-2", "  windsift forget north-farm --dry-run"})
final class ForgetCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "ID", arity = "1..*", description = "The ids of sensors, meters or farms.")
    Set<String> ids = Set.of();

    @Option(names = "--dry-run", description = "Only say what would be removed.")
    boolean isDryRun;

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
    public Integer call() throws IOException {
        StoredHistories.requireIds(ids, "Nothing was forgotten.");
        Configuration configuration =
                flags.configuration(terminal).withKafkaDefault("producer.delivery.timeout.ms", "45000");
        Cluster cluster = configuration.cluster();
        cluster.reach();
        String applicationId =
                GroupProgress.idOf(cluster, configuration.stream().applicationId());
        Settings settings = StoredHistories.settingsOf(configuration, applicationId);
        try (StoredHistory stored = StoredHistories.read(cluster, applicationId, settings, ids, terminal)) {
            ids.forEach(id ->
                    terminal.note((isDryRun ? "Would remove " : "Removing ") + describe(id, stored, settings.step())));
        }
        return isDryRun ? 0 : report(Orders.forget(cluster, applicationId, ids, patience, terminal::throwIfStopped));
    }

    private static String describe(String id, StoredHistory stored, StepLength length) {
        if (stored.isFarm(id)) {
            return "the farm " + id
                    + ": its corrections, its total's spread and its waiting runs. Its members keep their own histories.";
        }
        Archive archive = stored.of(id);
        LongSummaryStatistics steps = archive.lastSteps(Long.MAX_VALUE, Long.MAX_VALUE);
        String period = steps.getCount() == 0
                ? ""
                : " from " + length.startOf(steps.getMin()) + " to " + length.startOf(steps.getMax());
        return String.format(
                Locale.ROOT,
                "%s: %,d steps%s, %,d weather runs, and all that was learned from them.",
                id,
                steps.getCount(),
                period,
                archive.runsFrom(Long.MIN_VALUE).count());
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
