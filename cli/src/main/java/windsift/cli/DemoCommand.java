package windsift.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import windsift.alert.Rule;
import windsift.alert.Rules;
import windsift.embedded.LocalCluster;
import windsift.feed.SimulatedFleet;
import windsift.forecast.Settings;
import windsift.history.History;
import windsift.history.WeatherFile;
import windsift.output.ForecastCsv;
import windsift.output.Scratch;
import windsift.plant.FarmPlan;
import windsift.plant.Limit;
import windsift.schedule.Market;
import windsift.settings.SettingTable;
import windsift.step.Durations;
import windsift.step.StepLength;
import windsift.targets.Target;

@Command(
        name = "demo",
        description = "Runs Kafka, the registry, the forecaster and a feed in one process, and shows the forecasts.",
        footer = {
            "  windsift demo",
            "  windsift demo mast.csv --exit --out forecasts.csv",
            "  windsift demo turbines.csv --farms farms.csv --end-now"
        })
final class DemoCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "History to replay. Without any, a fleet is simulated.")
    List<Path> files = List.of();

    @Option(names = "--exit", description = "Exit when every reading has been forecast.")
    boolean exit;

    @Option(names = "--out", paramLabel = "CSV", description = "Write the forecasts, as read back from their topic.")
    @Nullable
    Path out;

    @Option(names = "--power-out", paramLabel = "CSV", description = "The same for the forecasts of farms and meters.")
    @Nullable
    Path powerOut;

    @Option(names = "--schedule-out", paramLabel = "CSV", description = "The same for the schedules.")
    @Nullable
    Path scheduleOut;

    @Option(
            names = "--alerts-out",
            paramLabel = "CSV",
            description = "The same for how each alert rule stood at each step.")
    @Nullable
    Path alertsOut;

    @Option(names = "--kafka-port", paramLabel = "PORT", description = "Default: any that is free.")
    int kafkaPort;

    @Option(names = "--registry-port", paramLabel = "PORT", description = "Default: any that is free.")
    int registryPort;

    @Mixin
    ReplayFlags pace;

    @Mixin
    HistoryFlags reading;

    @Mixin
    WeatherFlags weather;

    @Mixin
    LimitFlags limits;

    @Mixin
    Capacities capacities;

    @Mixin
    final SettingFlags flags = new SettingFlags(
            SettingFlags.MODEL,
            SettingFlags.SCHEDULE,
            List.of(SettingTable.SCHEDULE_DIR),
            SettingFlags.FARMS,
            SettingFlags.ALERTS,
            SettingFlags.HTTP);

    DemoCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Configuration configuration = flags.configuration(terminal);
        OutputFiles.requireWritable(
                Arrays.asList(out, powerOut, scheduleOut),
                configuration.withOwnFiles(limits.filesWith(weather.filesWith(files))));
        configuration.requireRulesFor(alertsOut);
        FarmPlan listed = capacities.addedTo(configuration.farms());
        if (files.isEmpty()) {
            simulate(configuration, listed);
            return 0;
        }
        try (History history = reading.read(files, terminal)) {
            capacities.requireFit(listed, history);
            FarmPlan farms = HistoryFarms.within(history, listed, terminal);
            List<Limit> announced = limits.read(history, farms, reading, terminal);
            try (WeatherFile runs = weather.read(history, farms, reading, terminal)) {
                configuration.override(SettingTable.STEP, commonStep(history, configuration));
                PlannedReplay plan = pace.plan(history, configuration, Optional.empty(), terminal);
                run(
                        configuration,
                        farms,
                        configuration
                                .rules(RuleChecks.forHistory(history, farms, configuration))
                                .orElse(Rules.NONE),
                        ForecastFiles.widened(layout(configuration), history),
                        (cluster, publisher, tick) -> {
                            if (runs != null) {
                                plan.sendRuns(runs, history, configuration, tick);
                            }
                            if (!announced.isEmpty()) {
                                plan.replay().sendLimits(announced, cluster, tick);
                            }
                            plan.send(publisher, tick);
                        });
            }
        }
        return 0;
    }

    private void simulate(Configuration configuration, FarmPlan listed) throws IOException, InterruptedException {
        if (!weather.files().isEmpty()) {
            throw new UsageException(
                    "--weather needs the history that its runs are for. The simulated fleet has its own runs.");
        }
        if (!limits.files.isEmpty()) {
            throw new UsageException("--limits needs the history that they are for.");
        }
        if (!listed.farmIds().isEmpty()) {
            throw new UsageException("--farms needs the history of its members. The simulated fleet has its own farm.");
        }
        // The simulation outruns the wall clock.
        Settings settings =
                configuration.withDefault(SettingTable.MAX_AHEAD, "365000d").settings();
        // The gate has just passed, so that tomorrow's schedule is there to see.
        ZonedDateTime now = ZonedDateTime.now(ZoneId.systemDefault());
        if (Market.isPeriod(settings.step().nominal())) {
            configuration.withDefault(SettingTable.GATE, now.getHour() + ":00@" + now.getZone());
        }
        UsageException.checking("", configuration.settings()::market);
        var fleet = new SimulatedFleet(settings.step(), settings.horizon());
        ZonedDateTime tomorrow = now.toLocalDate().plusDays(1).atStartOfDay(now.getZone());
        Limit outage = fleet.planOutage(
                now.minusDays(1).toInstant(),
                tomorrow.plusHours(8).toInstant(),
                tomorrow.plusHours(16).toInstant());
        FarmPlan farms = FarmPlan.of(fleet.farms().with(listed.last().statedKw()));
        run(
                configuration,
                farms,
                configuration
                        .rules(RuleChecks.forStream(settings.step(), settings.horizon(), farms, fleet::has))
                        .orElseGet(() -> exampleFor(settings)),
                layout(configuration).with(Target.GUST, true).with(Target.POWER, true),
                DemoFeed.simulated(fleet, outage, configuration.settings(), !exit, terminal));
    }

    /** A crane's limit on the simulated farm. */
    private static Rules exampleFor(Settings settings) {
        String window = Durations.format(settings.step().nominal().multipliedBy(settings.horizon()));
        return new Rules(
                List.of(Rule.parse(List.of("crane", "simulated-farm-1", "gust", "above", "15", window, "0.2"))));
    }

    private static ForecastCsv layout(Configuration configuration) {
        return ForecastCsv.of(List.of(configuration.settings().model()), configuration.settings(), "");
    }

    private static String commonStep(History history, Configuration configuration) {
        var steps = history.tracks().stream()
                .map(track -> configuration.settingsFor(track).step().toString())
                .distinct()
                .toList();
        if (steps.size() > 1) {
            throw new UsageException("The sensors have steps of " + String.join(" and ", steps)
                    + ", and a forecaster has one. Choose with --step, as in 1h or 1d@UTC.");
        }
        // Named, so that the data's own calendar is not put in its place again.
        return StepLength.parse(steps.get(0)).isWholeDays() && !steps.get(0).contains("@")
                ? steps.get(0) + "@UTC"
                : steps.get(0);
    }

    private void run(Configuration configuration, FarmPlan farms, Rules rules, ForecastCsv csv, DemoFeed feed)
            throws IOException, InterruptedException {
        // Checked now, so that a mistake does not wait for the broker to start.
        configuration.stream();
        configuration.requireGateFor(scheduleOut);
        Market market = UsageException.checking("", configuration.settings()::market);
        terminal.note("Starting Kafka and a Schema Registry in this process.");
        try (var scratch = new Scratch();
                var local = new LocalCluster(scratch.resolve("data"), kafkaPort, registryPort);
                var written = new ForecastFiles(out, powerOut, scheduleOut, alertsOut, csv, market.quantiles())) {
            terminal.note("Kafka is at " + local.bootstrap() + " and the registry at " + local.registryUrl()
                    + ". Ctrl-C stops.");
            configuration
                    .override(SettingTable.BOOTSTRAP_SERVERS, local.bootstrap())
                    .override(SettingTable.REGISTRY_URL, local.registryUrl())
                    .override(SettingTable.STATE_DIR, scratch.resolve("state").toString())
                    .withDefault(SettingTable.PARTITIONS, "2");
            new Demo(terminal, configuration, farms, rules, written).run(feed, exit);
        }
    }
}
