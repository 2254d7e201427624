package windsift.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import windsift.backtest.SeriesModes;
import windsift.forecast.Settings;
import windsift.history.History;
import windsift.history.Track;
import windsift.output.ModeCsv;
import windsift.page.ModePage;
import windsift.settings.SettingTable;
import windsift.step.EvenSeries;

@Command(
        name = "decompose",
        description = "Prints a series' modes as timestamp,imf1,...,residue. They sum to the series.",
        footer = {
            "  windsift decompose mast.csv --method emd --modes 8",
            "  windsift decompose mast.csv --sliding --window 256"
        })
final class DecomposeCommand implements Callable<Integer> {

    private final Terminal terminal;
    private final Map<Instant, double[]> drawn = new LinkedHashMap<>();

    @Parameters(
            paramLabel = "FILE",
            description = "One sensor's history. All of it is decomposed, or its last --window steps.")
    Path file = Path.of("-");

    @Option(
            names = "--sliding",
            description = "Decompose every full window as the stream does, and print its newest values.")
    boolean sliding;

    @Option(names = "--report", paramLabel = "HTML", description = "Also draw the modes, with their PACF.")
    @Nullable
    Path report;

    @Mixin
    HistoryFlags reading;

    @Mixin
    final SettingFlags flags = new SettingFlags(SettingFlags.DECOMPOSITION);

    DecomposeCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Configuration configuration = flags.configuration(terminal);
        // Checked now, so that a mistake does not wait for the file to be read.
        configuration.settings();
        OutputFiles.requireWritable(report, List.of(file));
        try (History history = reading.read(List.of(file), terminal, true)) {
            if (history.tracks().size() > 1) {
                throw new UsageException(file + ": has " + history.tracks().size()
                        + " sensors, and decompose takes one. Choose with --only.");
            }
            Track track = history.tracks().get(0);
            if (track.isMeter()) {
                throw new UsageException(
                        file
                                + ": has power and no speed, and decompose takes speeds. Name their column with --speed-column.");
            }
            Settings settings = configuration.settingsFor(track);
            var modes = new SeriesModes(track, settings);
            EvenSeries series = modes.series();
            if (series.filled() > 0) {
                terminal.note(series.filled() + " missing steps were filled with the value before them.");
            }
            int[] joins = IntStream.range(0, series.size())
                    .filter(series::followsLongGap)
                    .toArray();
            if (joins.length > 0 && !sliding) {
                int first = joins[0];
                terminal.note("The series is joined across " + joins.length
                        + (joins.length == 1 ? " gap that is" : " gaps that are") + " too long to fill, first from "
                        + settings.step().startOf(series.index(first - 1) + 1) + " to "
                        + settings.step().startOf(series.index(first)) + ". The modes near a join are distorted.");
            }
            if (series.size() < (sliding ? settings.window() : 1)) {
                throw new UsageException(
                        file + ": has " + series.size() + " steps, too few for a window. Give a smaller --window.");
            }
            int longest = IntStream.rangeClosed(0, joins.length)
                    .map(i -> (i == joins.length ? series.size() : joins[i]) - (i == 0 ? 0 : joins[i - 1]))
                    .max()
                    .orElseThrow();
            if (sliding && longest < settings.window()) {
                throw new UsageException(file + ": its longest stretch without a long gap has " + longest
                        + " steps, too few for a window of " + settings.window() + ". Give a smaller --window.");
            }
            terminal.print(ModeCsv.header(settings.decomposition().modes()));
            if (sliding) {
                modes.sliding(this::print, done -> terminal.progress("Windows", done, series.size()));
            } else {
                modes.whole(configuration.has(SettingTable.WINDOW) ? settings.window() : series.size(), this::print);
            }
            if (report != null) {
                Files.writeString(report, ModePage.of(track.sensorId(), settings.decomposition(), sliding, drawn));
            }
        }
        // Flushes the rows, and notices if they could not be written.
        terminal.print("");
        terminal.throwIfStopped();
        return 0;
    }

    private void print(Instant time, double[] values) {
        if (report != null) {
            drawn.put(time, values);
        }
        terminal.out().append(ModeCsv.row(time, values));
    }
}
