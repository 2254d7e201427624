package windsift.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import windsift.alert.Rules;
import windsift.cluster.Cluster;
import windsift.forecast.Settings;
import windsift.plant.FarmPlan;
import windsift.settings.SettingTable;
import windsift.stream.ForecastService;

@Command(
        name = "run",
        description = "Runs the forecaster against a Kafka cluster. Start more of them to share the sensors.",
        footer = "  windsift run --bootstrap-server 127.0.0.1:9092 --step 10m")
final class RunCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    final SettingFlags flags = new SettingFlags(
            List.of(SettingTable.STATE_DIR, SettingTable.SCHEDULE_DIR),
            SettingFlags.KAFKA,
            SettingFlags.MODEL,
            SettingFlags.SCHEDULE,
            SettingFlags.FARMS,
            SettingFlags.ALERTS,
            SettingFlags.HTTP);

    @Mixin
    Capacities capacities;

    @Option(
            names = "--alerts-out",
            paramLabel = "CSV",
            description = "Add to a file how each alert rule stood at each step.")
    @Nullable
    Path alertsOut;

    RunCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        terminal.startLog();
        Configuration configuration = flags.configuration(terminal);
        FarmPlan farms = capacities.addedTo(configuration.farms());
        Settings settings = configuration.settings().withFarms(() -> farms);
        configuration.requireGateFor(null);
        UsageException.checking("", settings::market);
        OutputFiles.requireWritable(alertsOut, configuration.withOwnFiles(List.of()));
        // An id may yet send its first reading. Until it does, its alerts are unknown.
        Optional<Rules> rules =
                configuration.rules(RuleChecks.forStream(settings.step(), settings.horizon(), farms, id -> true));
        Cluster cluster = configuration.cluster();
        try (var service = ForecastService.start(
                        settings, rules, configuration.stream(), cluster, InstantSource.system());
                var alerts = alertsOut == null ? null : new AlertLog(alertsOut, cluster)) {
            terminal.note("The dashboard, the API and /metrics are at " + service.url());
            String forecasting = "Forecasting " + cluster.readingsTopic() + " into " + cluster.forecastsTopic()
                    + " with " + settings.model() + ", " + settings.horizon() + " steps of " + settings.step()
                    + " ahead. Ctrl-C stops.";
            boolean wasReady = false;
            Optional<String> lastTrouble = service.whyNotReady();
            String shown = service.metrics().summary();
            while (terminal.pause(Duration.ofMillis(200))) {
                service.requireAlive();
                Optional<String> trouble = service.whyNotReady();
                if (trouble.isEmpty() && !wasReady) {
                    terminal.note(forecasting);
                } else if (trouble.isPresent() && !trouble.equals(lastTrouble)) {
                    terminal.warn("Not ready. " + trouble.get());
                }
                wasReady = trouble.isEmpty();
                if (alerts != null && wasReady) {
                    alerts.read();
                }
                lastTrouble = trouble;
                String summary = service.metrics().summary();
                if (!summary.equals(shown) && terminal.status(() -> summary)) {
                    shown = summary;
                }
            }
            terminal.note("Stopping after " + service.metrics().summary() + ".");
        }
        return 0;
    }
}
