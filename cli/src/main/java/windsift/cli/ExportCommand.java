package windsift.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import windsift.avro.WindReading;
import windsift.cluster.Cluster;
import windsift.forecast.Settings;
import windsift.journal.Archive;
import windsift.journal.JournalEntry;
import windsift.journal.KnownLimit;
import windsift.output.ReadingCsv;
import windsift.output.StoredCsv;
import windsift.plant.FarmPlan;
import windsift.plant.Limit;
import windsift.step.Stamps;
import windsift.step.Step;
import windsift.stream.StoredHistory;
import windsift.weather.Run;

@Command(
        name = "export",
        description = "Prints the steps that a forecaster has stored of some ids, in the layout of convert.",
        footer = "  windsift export mast-1 --weather-out runs.csv > mast-1.csv")
final class ExportCommand implements Callable<Integer> {
    private static final int CHARS_A_WRITE = 1 << 16;

    /** An id's next row, and those that follow it. */
    private record Head(WindReading row, Iterator<WindReading> rest) {}

    private final Terminal terminal;

    @Parameters(
            paramLabel = "ID",
            arity = "1..*",
            description = "The ids of sensors or meters. A farm's gives its grid meter.")
    Set<String> ids = Set.of();

    @Option(names = "--weather-out", paramLabel = "CSV", description = "Write their weather runs there.")
    @Nullable
    Path weatherOut;

    @Option(
            names = "--limits-out",
            paramLabel = "CSV",
            description = "Write their limits there, and those of their farms.")
    @Nullable
    Path limitsOut;

    @Mixin
    final SettingFlags flags = new SettingFlags(SettingFlags.KAFKA);

    ExportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        StoredHistories.requireIds(ids, "Nothing was exported.");
        OutputFiles.requireWritable(Arrays.asList(weatherOut, limitsOut), List.of());
        Configuration configuration = flags.configuration(terminal);
        Cluster cluster = configuration.cluster();
        cluster.reach();
        String applicationId = configuration.stream().applicationId();
        Settings settings = StoredHistories.settingsOf(configuration, applicationId);
        try (StoredHistory stored = StoredHistories.read(cluster, applicationId, settings, ids, terminal)) {
            Map<String, Archive> archives = new TreeMap<>();
            ids.forEach(id -> archives.put(id, stored.of(id)));
            List<String> lacking = ids.stream()
                    .filter(id -> stored.isFarm(id)
                            ? !requireNonNull(archives.get(id)).hasSteps()
                            : requireNonNull(archives.get(id)).isEmpty())
                    .toList();
            for (String id : lacking) {
                terminal.fail(
                        stored.isFarm(id)
                                ? id + " is a farm, whose history is its members'. Name those."
                                : "The application " + applicationId + " has no history of " + id
                                        + ". Check the id and application.id.");
            }
            if (!lacking.isEmpty()) {
                return 1;
            }
            printSteps(archives, settings);
            if (weatherOut != null) {
                writeRuns(archives, weatherOut);
            }
            if (limitsOut != null) {
                Files.writeString(
                        limitsOut,
                        archives.values().stream()
                                .flatMap(archive -> archive.limitsEndingAfter(FarmPlan.ALWAYS))
                                .map(KnownLimit::limit)
                                .distinct()
                                .sorted(Comparator.comparing(Limit::issued))
                                .map(StoredCsv::rowOf)
                                .collect(Collectors.joining("", StoredCsv.LIMITS_HEADER, "")));
            }
        }
        return 0;
    }

    /** All ids' steps, merged in time order. */
    private void printSteps(Map<String, Archive> archives, Settings settings) {
        var csv = new ReadingCsv(
                any(archives, step -> !Float.isNaN(step.gust())),
                any(archives, step -> !Float.isNaN(step.powerKw())),
                any(archives, step -> !Float.isNaN(step.limitKw())));
        var heads = new PriorityQueue<>(
                Comparator.comparing((Head head) -> head.row().getTimestamp())
                        .thenComparing(head -> head.row().getSensorId().toString()));
        archives.forEach((id, archive) -> {
            Stamps stamps = settings.stampsOf(id);
            offer(
                    heads,
                    archive.stepsFrom(Long.MIN_VALUE)
                            .map(entry -> StoredCsv.readingOf(id, entry.step(), settings.step(), stamps))
                            .iterator());
        });
        var text = new StringBuilder(csv.header());
        while (!heads.isEmpty()) {
            Head head = heads.remove();
            csv.appendRow(text, head.row());
            offer(heads, head.rest());
            if (text.length() > CHARS_A_WRITE) {
                terminal.print(text);
                terminal.throwIfStopped();
                text.setLength(0);
            }
        }
        terminal.print(text);
    }

    private void writeRuns(Map<String, Archive> archives, Path file) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(StoredCsv.RUNS_HEADER);
            for (var archive : archives.entrySet()) {
                for (Iterator<Run> runs = archive.getValue().joinedRuns().iterator(); runs.hasNext(); ) {
                    terminal.throwIfStopped();
                    out.write(StoredCsv.rowsOf(archive.getKey(), runs.next()));
                }
            }
        }
    }

    private static boolean any(Map<String, Archive> archives, Predicate<Step> test) {
        return archives.values().stream()
                .anyMatch(archive -> archive.stepsFrom(Long.MIN_VALUE)
                        .map(JournalEntry::step)
                        .anyMatch(test));
    }

    private static void offer(PriorityQueue<Head> heads, Iterator<WindReading> rows) {
        if (rows.hasNext()) {
            heads.add(new Head(rows.next(), rows));
        }
    }
}
