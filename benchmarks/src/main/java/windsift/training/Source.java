package windsift.training;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A site, or a network of sites that share their weather, as it is trained on at one step. */
record Source(String name, Duration step, List<Measured> series) {
    static final Duration TEN_MINUTES = Duration.ofMinutes(10);
    static final Duration HOUR = Duration.ofHours(1);

    /** The folder among the networks that holds no wind. */
    private static final String TOTALS = "totals";

    /** Those in the folders {@code training} and {@code networks}. No other data is ever read. */
    static List<Source> allIn(Path data) throws IOException {
        List<Source> sources = new ArrayList<>();
        for (Path file : sorted(data.resolve("training"))) {
            Measured site = Measured.read(file);
            sources.add(new Source(site.id(), site.period(), List.of(site)));
            sources.add(new Source(site.id(), HOUR, List.of(site)));
            sources.add(new Source(site.id(), HOUR, List.of(site.sampledEvery(HOUR))));
        }
        for (Path folder : sorted(data.resolve("networks"))) {
            if (Files.isDirectory(folder) && !folder.endsWith(TOTALS)) {
                List<Measured> members = new ArrayList<>();
                for (Path file : sorted(folder)) {
                    members.add(Measured.read(file));
                }
                String name = folder.getFileName().toString();
                Stream.of(members.get(0).period(), HOUR)
                        .distinct()
                        .forEach(step -> sources.add(new Source(name, step, members)));
            }
        }
        // The largest come first, so that the cores finish together.
        sources.sort(Comparator.comparingInt(source -> -source.series().size() * source.steps()));
        return sources;
    }

    boolean isNetwork() {
        return series.size() > 1;
    }

    int steps() {
        return series.stream().mapToInt(one -> one.steps(step)).min().orElseThrow();
    }

    /** How much it counts. A network's sites are much alike, and a short series has seen little weather. */
    double weight() {
        return Math.max(1, Math.sqrt(series.size() / 2.0)) * Math.min(1, Math.sqrt(steps() / 8000.0));
    }

    private static List<Path> sorted(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }
}
