package windsift.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.ApiException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import windsift.cluster.Cluster;
import windsift.cluster.ClusterException;
import windsift.cluster.Learning;
import windsift.feed.Publisher;
import windsift.feed.Receipt;
import windsift.feed.ReceiptCollector;
import windsift.history.History;
import windsift.history.WeatherFile;
import windsift.plant.Limit;
import windsift.stream.store.StateGuard;

@Command(
        name = "replay",
        description =
                "Sends history files to the readings topic, merged in time order, after any weather runs and limits.",
        footer = {"  windsift replay mast.csv --speed 600", "  windsift replay last-year.csv --sensor mast-1 --warm"})
final class ReplayCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "History files, or - for standard input.")
    List<Path> files = List.of();

    @Option(
            names = "--warm",
            description = "Only teach the models, also those of live sensors, and publish no forecasts.")
    boolean warm;

    @Option(
            names = "--wait",
            paramLabel = "DURATION",
            description =
                    "How long to wait for a running forecaster, to report what it rejects (default: for as long as it makes progress).")
    @Nullable
    Duration patience;

    @Mixin
    ReplayFlags pace;

    @Mixin
    HistoryFlags reading;

    @Mixin
    WeatherFlags weather;

    @Mixin
    LimitFlags limits;

    @Mixin
    final SettingFlags flags = new SettingFlags(SettingFlags.KAFKA, SettingFlags.FARMS);

    ReplayCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Configuration configuration =
                flags.configuration(terminal).withKafkaDefault("producer.delivery.timeout.ms", "45000");
        try (History history = reading.read(files, terminal);
                WeatherFile runs = weather.read(
                        history,
                        configuration.farms().map(farms -> farms.keeping(history.sensorIds())),
                        reading,
                        terminal)) {
            // Checked now, so that a mistake does not wait for the broker.
            pace.factor();
            List<Limit> announced = limits.read(reading, terminal);
            Cluster cluster = configuration.cluster();
            String applicationId = configuration.stream().applicationId();
            var collector = new ReceiptCollector(cluster, applicationId);
            try (var publisher = new Publisher(cluster)) {
                PlannedReplay plan = pace.plan(
                        history,
                        configuration,
                        pace.endNow ? StateGuard.storedStep(cluster, applicationId) : Optional.empty(),
                        terminal);
                if (runs != null) {
                    sendRuns(plan, runs, history, configuration, collector);
                }
                if (!announced.isEmpty()) {
                    plan.replay().sendLimits(announced, cluster, terminal::throwIfStopped);
                    awaitNotices(
                            announced.size(), "limits", cluster.limitsTopic().orElseThrow(), collector);
                }
                Runnable tick = () -> terminal.progress("Readings sent", publisher.acknowledged(), plan.size());
                if (warm) {
                    plan.warm(publisher, tick);
                } else {
                    plan.send(publisher, tick);
                }
                terminal.note(String.format(
                        Locale.ROOT,
                        "The broker acknowledged all %,d readings on %s.",
                        plan.size(),
                        cluster.readingsTopic()));
                return Duration.ZERO.equals(patience) || report(collector, publisher, Set.copyOf(history.sensorIds()))
                        ? 0
                        : 1;
            }
        }
    }

    private void sendRuns(
            PlannedReplay plan,
            WeatherFile runs,
            History history,
            Configuration configuration,
            ReceiptCollector collector)
            throws InterruptedException {
        long sent = plan.sendRuns(runs, history, configuration, terminal::throwIfStopped);
        awaitNotices(
                sent, "weather runs", configuration.cluster().weatherTopic().orElseThrow(), collector);
    }

    private void awaitNotices(long sent, String what, String topic, ReceiptCollector collector)
            throws InterruptedException {
        terminal.note(String.format(Locale.ROOT, "The broker acknowledged %,d %s on %s.", sent, what, topic));
        try {
            collector.awaitNotices(topic, patience, terminal::throwIfStopped);
        } catch (ClusterException | ApiException e) {
            terminal.note("Cannot see whether the forecaster has read them: " + e.getMessage());
        }
    }

    /** Returns false if the forecaster is seen to have lost rows. */
    private boolean report(ReceiptCollector collector, Publisher publisher, Set<String> ids)
            throws InterruptedException {
        Receipt receipt;
        try {
            receipt = collector.collect(publisher, patience, () -> {
                terminal.throwIfStopped();
                terminal.status(() -> describe(collector.learners(terminal::throwIfStopped)));
            });
        } catch (ClusterException | ApiException e) {
            // The readings are safe, and a sender need not be allowed to see any more.
            terminal.note("Cannot see whether the forecaster rejects any: " + e.getMessage());
            return true;
        }
        receipt.rejections()
                .forEach((reason, rejections) -> terminal.note(String.format(
                        Locale.ROOT, "%,d rejected as %s: %s.", rejections.count(), reason, rejections.detail())));
        if (!warm && receipt.rejections().containsKey("late")) {
            terminal.note("To give history to a sensor that has later readings, add --warm.");
        }
        terminal.note(
                switch (receipt.progress()) {
                    case NO_FORECASTER -> "No forecaster is running. The readings wait in Kafka for one.";
                    case AT_WORK ->
                        "The forecaster is still at work. `windsift tail --rejected` shows whatever it turns down from now on.";
                    case DONE ->
                        String.format(
                                Locale.ROOT,
                                "The forecaster has processed them, and took %,d.",
                                publisher.acknowledged() - receipt.rejected());
                });
        if (warm && receipt.progress() == Receipt.Progress.DONE) {
            awaitLearning(collector, ids);
        }
        return !receipt.isLossFor(publisher.acknowledged());
    }

    private void awaitLearning(ReceiptCollector collector, Set<String> ids) throws InterruptedException {
        try {
            terminal.note(
                    collector.awaitLearning(ids, patience, this::show)
                            ? "The models have learned all of it."
                            : "The models are still learning. The dashboard shows how far they are.");
        } catch (ClusterException | ApiException e) {
            terminal.note("Cannot see whether the models have learned it: " + e.getMessage());
        }
    }

    private void show(List<Learning> learners) {
        terminal.throwIfStopped();
        if (!learners.isEmpty()) {
            terminal.status(() -> describe(learners));
        }
    }

    private static String describe(List<Learning> learners) {
        if (learners.isEmpty()) {
            return "Waiting for the forecaster";
        }
        String who = learners.get(0).id() + (learners.size() == 1 ? "" : " and " + (learners.size() - 1) + " more");
        return "Still learning: " + who
                + learners.stream()
                        .flatMap(it -> Stream.ofNullable(it.reached()))
                        .min(Comparator.naturalOrder())
                        .map(time -> ", at " + time)
                        .orElse(String.format(
                                Locale.ROOT,
                                ", with %,d steps to go",
                                learners.stream().mapToLong(Learning::stepsLeft).sum()));
    }
}
