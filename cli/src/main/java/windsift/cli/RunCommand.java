package windsift.cli;

import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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
            SettingFlags.HTTP);

    @Mixin
    Capacities capacities;

    RunCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InterruptedException {
        terminal.startLog();
        Configuration configuration = flags.configuration(terminal);
        FarmPlan farms = capacities.addedTo(configuration.farms());
        Settings settings = configuration.settings().withFarms(() -> farms);
        configuration.requireGateFor(null);
        UsageException.checking("", settings::market);
        Cluster cluster = configuration.cluster();
        try (var service = ForecastService.start(settings, configuration.stream(), cluster, InstantSource.system())) {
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
