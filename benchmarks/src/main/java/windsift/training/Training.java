package windsift.training;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import windsift.forecast.Settings;
import windsift.prior.PriorModel;
import windsift.prior.PriorPart;
import windsift.prior.PriorTable;
import windsift.prior.PriorWeights;
import windsift.prior.Priors;
import windsift.step.Durations;

/**
 * Trains the prior's parts one after the other. The arguments are the folder of the data and that of the resources to write.
 * With a third folder, a prior without each network is written too, into a folder of its name.
 */
public final class Training {
    private static final String RESOURCE = "windsift/prior/weights.txt";
    private static final String HEADING = """
            # Written by tools/prior; do not edit. docs/accuracy.md credits the owners of the data.
            # part step horizon age weights...
            """;

    /** There are only three farms to learn from, and no two are alike. */
    private static final double CAUTION_WITH_FARMS = 12;

    /** Stands for leaving out no source. */
    private static final String NONE = "";

    private record Examples(Source source, NormalEquations equations) {}

    private Training() {}

    public static void main(String[] arguments) throws IOException {
        List<Source> sources = Source.allIn(Path.of(arguments[0]));
        Map<String, PriorTable> byLeftOut = new LinkedHashMap<>(Map.of(NONE, PriorTable.EMPTY));
        sources.stream()
                .filter(source -> source.isNetwork() && arguments.length > 2)
                .forEach(source -> byLeftOut.put(source.name(), PriorTable.EMPTY));

        Executor cores = Executors.newWorkStealingPool();
        for (PriorPart part : PriorPart.values()) {
            System.err.println("Training " + part);
            Priors earlier = byLeftOut.getOrDefault(NONE, PriorTable.EMPTY);
            List<CompletableFuture<Examples>> running = sources.stream()
                    .filter(source -> ColdStarts.teaches(source, part))
                    .map(source -> CompletableFuture.supplyAsync(() -> examplesOf(source, part, earlier), cores))
                    .toList();
            List<Examples> all = running.stream().map(CompletableFuture::join).toList();
            // A source is left out of every fit. The others' examples are gathered only once, with all earlier parts in
            // place.
            byLeftOut.replaceAll((leftOut, table) -> fit(table, part, all, leftOut));
        }

        for (var entry : byLeftOut.entrySet()) {
            Path folder = entry.getKey().equals(NONE) ? Path.of(arguments[1]) : Path.of(arguments[2], entry.getKey());
            Files.createDirectories(folder.resolve(RESOURCE).getParent());
            Files.writeString(
                    folder.resolve(RESOURCE), HEADING + entry.getValue().text());
        }
    }

    private static Examples examplesOf(Source source, PriorPart trained, Priors earlier) {
        List<ExampleRecorder> recorders = new ArrayList<>();
        Priors recording = (part, step) -> {
            if (part != trained) {
                return earlier.open(part, step);
            }
            var recorder = new ExampleRecorder();
            recorders.add(recorder);
            return Optional.<PriorModel>of(recorder);
        };
        Settings settings = Settings.defaults()
                .with("model", "light")
                .with("step", Durations.format(source.step()))
                .with("horizon", String.valueOf(Collections.max(PriorWeights.HORIZONS)))
                .withPriors(recording);

        var equations = new NormalEquations();

        ColdStarts.run(source, trained, settings, () -> {
            recorders.forEach(recorder -> recorder.addTo(equations, trained));
            recorders.clear();
        });
        return new Examples(source, equations);
    }

    /** What the series of ten minutes cannot teach, such as the use of readings that come faster than the step, is taken from the hourly ones. */
    private static PriorTable fit(PriorTable table, PriorPart part, List<Examples> all, String leftOut) {
        PriorTable more = table;
        PriorWeights hourly = null;
        for (Duration step : List.of(Source.HOUR, Source.TEN_MINUTES)) {
            List<Examples> ofStep =
                    all.stream().filter(it -> it.source().step().equals(step)).toList();
            Map<NormalEquations, Double> used = new LinkedHashMap<>();
            ofStep.stream()
                    .filter(it -> !it.source().name().equals(leftOut))
                    .forEach(it -> used.put(it.equations(), it.source().weight()));
            PriorWeights weights = used.isEmpty()
                    ? hourly
                    : NormalEquations.solve(used, ColdStarts.isOfFarms(part) ? CAUTION_WITH_FARMS : 1, hourly);
            if (weights != null && !ofStep.isEmpty()) {
                more = more.with(part, step, weights);
                hourly = weights;
            }
        }
        return more;
    }
}
