package windsift.cli;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import windsift.history.History;
import windsift.history.LimitTable;
import windsift.plant.FarmPlan;
import windsift.plant.Limit;

/** The flag {@code --limits FILE}. */
final class LimitFlags {
    private static final int MOST_LISTED = 10;

    @Option(
            names = "--limits",
            paramLabel = "FILE",
            description = "Outages and caps, as sensor_id,issued,from,to,max_kw[,kind]. May be repeated.")
    List<Path> files = List.of();

    /** Some input files, and these. */
    List<Path> filesWith(List<Path> others) {
        return Stream.concat(others.stream(), files.stream()).toList();
    }

    /** In order of issue. */
    List<Limit> read(HistoryFlags reading, Terminal terminal) {
        return files.stream()
                .flatMap(file -> LimitTable.read(file, reading.options(false), terminal::note).stream())
                .sorted(Comparator.comparing(Limit::issued))
                .toList();
    }

    /** The same where all ids are known. A note names the others, and there must be some that are known. */
    List<Limit> read(History history, FarmPlan farms, HistoryFlags reading, Terminal terminal) {
        Set<String> ids = history.sensorIds();
        Map<Boolean, List<Limit>> byKnown = read(reading, terminal).stream()
                .collect(Collectors.partitioningBy(
                        limit -> ids.contains(limit.id()) || farms.farmIds().contains(limit.id())));
        List<Limit> known = byKnown.getOrDefault(true, List.of());
        String others = byKnown.getOrDefault(false, List.of()).stream()
                .map(Limit::id)
                .distinct()
                .limit(MOST_LISTED)
                .collect(Collectors.joining(", "));
        if (known.isEmpty() && !others.isEmpty()) {
            throw new UsageException("--limits: no sensor or farm is called " + others
                    + ". Make the ids agree, or add --farms if they are those of farms.");
        }
        if (!others.isEmpty()) {
            terminal.note("Skipped the limits of ids without readings, such as " + others + ".");
        }
        return known;
    }
}
