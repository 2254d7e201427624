package windsift.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import windsift.alert.Rule;
import windsift.alert.Rules;
import windsift.cluster.Cluster;
import windsift.cluster.FarmsLog;
import windsift.cluster.GroupProgress;
import windsift.forecast.Settings;
import windsift.history.AlertTable;
import windsift.stream.StoredHistory;

@Command(
        name = "alerts",
        description = "Makes a file the alert rules of a running application, for all its instances at once.",
        footer = "  windsift alerts rules.csv")
final class AlertsCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(
            paramLabel = "FILE",
            description = "All rules, as rule,sensor_id,target,event,value,within,probability.")
    Path file = Path.of("");

    @Option(names = "--dry-run", description = "Only check the rules, and show what would change.")
    boolean isDryRun;

    @Mixin
    final SettingFlags flags = new SettingFlags(SettingFlags.KAFKA);

    AlertsCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Configuration configuration =
                flags.configuration(terminal).withKafkaDefault("producer.delivery.timeout.ms", "45000");
        Set<String> ids = AlertTable.read(file, rule -> {}).all().stream()
                .map(Rule::id)
                .filter(id -> !id.isEmpty())
                .collect(Collectors.toSet());
        Cluster cluster = configuration.cluster();
        cluster.reach();
        String applicationId =
                GroupProgress.idOf(cluster, configuration.stream().applicationId());
        try (var log = new FarmsLog(cluster, applicationId)) {
            OptionalInt horizon = log.alerts().horizon();
            if (horizon.isEmpty()) {
                terminal.fail("The application " + applicationId
                        + " has never been started. Check application.id, or start it with `windsift run --alerts`.");
                return 1;
            }
            Settings settings = StoredHistories.settingsOf(configuration, applicationId);
            Rules next;
            try (StoredHistory stored = StoredHistories.read(cluster, applicationId, settings, ids, terminal)) {
                next = AlertTable.read(
                        file,
                        RuleChecks.forStream(
                                settings.step(),
                                horizon.getAsInt(),
                                log.plan(),
                                id -> stored.of(id).hasSteps()));
            }
            Rules before = log.alerts().rules();
            show("Ends", before, next);
            show("Begins", next, before);
            if (next.equals(before)) {
                terminal.note("Nothing changes.");
            } else if (!isDryRun) {
                log.alerts().change(next);
                terminal.note("All instances follow these from each id's next forecast on.");
            }
        }
        return 0;
    }

    private void show(String verb, Rules these, Rules others) {
        these.all().stream()
                .filter(rule -> !others.all().contains(rule))
                .forEach(rule -> terminal.print(
                        verb + ": " + rule.name() + " for " + (rule.id().isEmpty() ? "all" : rule.id()) + ", "
                                + rule.description() + ", from " + Math.round(100 * rule.probability()) + "%.\n"));
    }
}
