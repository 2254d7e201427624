package windsift.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import windsift.cluster.Cluster;
import windsift.cluster.FarmsLog;
import windsift.cluster.GroupProgress;
import windsift.forecast.Settings;
import windsift.history.FarmTable;
import windsift.journal.Archive;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.step.StepLength;
import windsift.stream.StoredHistory;

@Command(
        name = "farms",
        description = "Makes a file the farms and capacities of a running application, for all its instances at once.",
        footer = {"  windsift farms farms.csv --dry-run", "  windsift farms farms.csv --from 2027-03-01T06:00:00Z"})
final class FarmsCommand implements Callable<Integer> {
    /** Every instance that reaches Kafka has a change within this time. */
    private static final Duration SPREAD = Duration.ofSeconds(2);

    /** The capacities of more ids are left to the forecaster to check, since their histories would take long to fetch. */
    private static final int MOST_CHECKED = 500;

    private static final int STEPS_CHECKED = 2048;

    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "All farms and capacities, as farm_id,sensor_id,capacity_kw.")
    Path file = Path.of("");

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "The first step with these farms, as in 2027-03-01T06:00:00Z (default: the next to begin).")
    @Nullable
    OffsetDateTime from;

    @Option(names = "--dry-run", description = "Only show what would change.")
    boolean isDryRun;

    @Mixin
    Capacities capacities;

    @Mixin
    final SettingFlags flags = new SettingFlags(SettingFlags.KAFKA);

    FarmsCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Configuration configuration =
                flags.configuration(terminal).withKafkaDefault("producer.delivery.timeout.ms", "45000");
        FarmPlan next = capacities.addedTo(FarmTable.read(file));
        Cluster cluster = configuration.cluster();
        cluster.reach();
        String applicationId =
                GroupProgress.idOf(cluster, configuration.stream().applicationId());
        try (var log = new FarmsLog(cluster, applicationId)) {
            if (!log.exists()) {
                terminal.fail("The application " + applicationId
                        + " has never been started. Check application.id, or start it with `windsift run --farms`.");
                return 1;
            }
            Settings settings = StoredHistories.settingsOf(configuration, applicationId);
            Instant first = firstStep(settings.step());
            FarmPlan changed = log.plan().until(first, next);
            if (changed.equals(log.plan())) {
                terminal.note("Nothing changes.");
                return 0;
            }
            requireFit(log.plan().last(), changed.last(), cluster, applicationId, settings);
            show(log.plan(), changed, first);
            if (!isDryRun) {
                log.change(first, next);
                terminal.pause(SPREAD);
                terminal.note("All instances follow this from the step of " + first + " on.");
            }
        }
        return 0;
    }

    private Instant firstStep(StepLength step) {
        Instant earliest = from == null ? Instant.now().plus(SPREAD) : from.toInstant();
        return step.startOf(step.indexOf(earliest.minusMillis(1)) + 1);
    }

    private void requireFit(Farms before, Farms after, Cluster cluster, String applicationId, Settings settings)
            throws IOException {
        Set<String> ids = Stream.concat(after.statedKw().keySet().stream(), after.farmByMember().keySet().stream())
                .filter(id -> !id.equals(Farms.EACH)
                        && !Double.isNaN(after.capacityOf(id))
                        && after.capacityOf(id) != before.capacityOf(id))
                .distinct()
                .limit(MOST_CHECKED)
                .collect(Collectors.toSet());
        if (ids.isEmpty()) {
            return;
        }
        try (StoredHistory stored = StoredHistories.read(cluster, applicationId, settings, ids, terminal)) {
            for (String id : ids) {
                Archive archive = stored.of(id);
                LongSummaryStatistics last = archive.lastSteps(STEPS_CHECKED, Long.MAX_VALUE);
                List<Double> powers = archive.stepsFrom(last.getMin())
                        .map(entry -> (double) entry.step().powerKw())
                        .filter(kilowatts -> !kilowatts.isNaN())
                        .toList();
                Capacities.requireFit(
                        id,
                        Stream.of(after.capacityOf(id)),
                        Capacities.highestOf(powers.stream(), powers.size()),
                        powers.size());
            }
        }
    }

    /** Shows each time at which either plan changes, with how the new one then differs from the old. */
    private void show(FarmPlan before, FarmPlan after, Instant first) {
        Stream.of(before, after)
                .flatMap(plan -> Stream.concat(Stream.of(first), plan.editions().tailMap(first).keySet().stream()))
                .distinct()
                .sorted()
                .forEach(time -> FarmChanges.between(before.at(time), after.at(time))
                        .forEach(line -> terminal.print("From " + time + ", " + line + ".\n")));
    }
}
