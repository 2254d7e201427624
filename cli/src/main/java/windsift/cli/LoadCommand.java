package windsift.cli;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.feed.LoadTest;
import windsift.settings.SettingTable;
import windsift.step.StepLength;

@Command(
        name = "load",
        description = "Sends a simulated fleet to a running forecaster, and reports throughput and latency.",
        footer = {
            "  windsift load --sensors 100 --rate 50",
            "  windsift load --sensors 1000 --warm-up 300 --bursts --steps 3"
        })
final class LoadCommand implements Callable<Integer> {
    private static final int MOST_SENSORS = 100_000;
    private static final int MOST_STEPS = 100_000;

    private final Terminal terminal;

    @Option(names = "--sensors", paramLabel = "N", description = "Up to 100000 (default 100).")
    int sensors = 100;

    @Option(
            names = "--rate",
            paramLabel = "N",
            description = "Readings a second (default: as fast as they are forecast).")
    double rate = Double.POSITIVE_INFINITY;

    @Option(names = "--steps", paramLabel = "N", description = "How many steps each sensor sends (default 20).")
    int steps = 20;

    @Option(names = "--duration", paramLabel = "DURATION", description = "Send no longer than this (default 2m).")
    Duration limit = Duration.ofMinutes(2);

    @Option(
            names = "--warm-up",
            paramLabel = "STEPS",
            description = "Steps to send first, at full speed and untimed (default 0).")
    int warmUp;

    @Option(
            names = "--bursts",
            description = "Send each step of the whole fleet at once, and wait until it is forecast.")
    boolean bursts;

    @Option(names = "--real-time", description = "Start now and send one step a step, as a real fleet does.")
    boolean realTime;

    @Option(
            names = "--faults",
            paramLabel = "SHARE",
            arity = "0..1",
            fallbackValue = "0.05",
            description = "Follow this share of readings with a duplicate, late or impossible one.")
    double faults;

    @Mixin
    final SettingFlags flags = new SettingFlags(List.of(SettingTable.STEP), SettingFlags.KAFKA);

    LoadCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Configuration configuration = flags.configuration(terminal);
        StepLength length = configuration.settings().step();
        require(sensors >= 1 && sensors <= MOST_SENSORS, "--sensors takes 1 to " + MOST_SENSORS);
        require(
                steps >= 1 && warmUp >= 0 && (long) steps + warmUp <= MOST_STEPS,
                "--steps and --warm-up together take 1 to " + MOST_STEPS);
        require(
                !realTime || (!bursts && Double.isInfinite(rate)),
                "--real-time sets the pace itself; leave out --rate and --bursts");
        require(rate > 0, "--rate must be above 0");
        require(faults >= 0 && faults <= 1, "--faults takes a share from 0 to 1");
        require(!length.isMonth(), "load needs steps of one length, not months");
        // New ids each time, since sensors from an earlier run would find these readings late.
        String name = "load-" + Long.toString(System.currentTimeMillis(), Character.MAX_RADIX) + "-";
        long first = length.indexOf(Instant.now()) - (realTime ? 1 : steps) - warmUp;
        double pace = realTime ? 1000.0 * sensors / length.nominal().toMillis() : rate;
        Cluster cluster = configuration.cluster();
        if (warmUp > 0) {
            run(
                    cluster,
                    "Warming up",
                    new LoadTest.Plan(
                            name,
                            sensors,
                            length.startOf(first),
                            length.nominal(),
                            warmUp,
                            Double.POSITIVE_INFINITY,
                            false,
                            0,
                            Duration.ofDays(1)));
        }
        var report = run(
                cluster,
                "Forecasts",
                new LoadTest.Plan(
                        name,
                        sensors,
                        length.startOf(first + warmUp),
                        length.nominal(),
                        steps,
                        pace,
                        bursts,
                        faults,
                        limit));
        terminal.print(String.format(
                Locale.ROOT,
                "%,d sensors, %,d readings and %,d faulty ones, %,d forecasts%nsustained: %,.0f steps/s%nfrom reading to committed forecast: p50 %,d ms, p99 %,d ms, longest %,d ms%n",
                sensors,
                report.sent(),
                report.faulty(),
                report.forecasts(),
                report.stepsPerSecond(),
                report.p50().toMillis(),
                report.p99().toMillis(),
                report.longest().toMillis()));
        return 0;
    }

    private LoadTest.Report run(Cluster cluster, String what, LoadTest.Plan plan) {
        var report = new LoadTest(cluster, plan)
                .run(done -> terminal.progress(what, done, (long) plan.sensors() * plan.rounds()));
        if (report.forecasts() < report.sent()) {
            throw new ClusterException(
                    "Only " + report.forecasts() + " of " + report.sent()
                            + " readings were forecast. Is `windsift run` running on these topics?",
                    null);
        }
        return report;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new UsageException(message + ".");
        }
    }
}
