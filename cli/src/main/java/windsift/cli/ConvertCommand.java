package windsift.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import windsift.history.History;
import windsift.history.Track;
import windsift.output.ReadingCsv;

@Command(
        name = "convert",
        description =
                "Prints any history file as sensor_id,timestamp,wind_speed,wind_direction[,wind_gust][,power_kw]: UTC, m/s, in time order.",
        footer = "  windsift convert logger.dat --zone Europe/Berlin > mast.csv")
final class ConvertCommand implements Callable<Integer> {
    private static final int CHARS_A_WRITE = 1 << 16;

    private final Terminal terminal;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "History files, or - for standard input.")
    List<Path> files = List.of();

    @Mixin
    HistoryFlags reading;

    ConvertCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        try (History history = reading.read(files, terminal)) {
            var csv = new ReadingCsv(
                    history.tracks().stream().anyMatch(Track::hasGusts),
                    history.tracks().stream().anyMatch(Track::hasPower),
                    history.tracks().stream().anyMatch(Track::hasSetpoints));
            var text = new StringBuilder(csv.header());
            long total = history.size();
            long done = 0;
            for (var readings = history.inTimeOrder(); readings.hasNext(); done++) {
                csv.appendRow(text, readings.next());
                if (text.length() > CHARS_A_WRITE || !readings.hasNext()) {
                    terminal.print(text);
                    terminal.progress("Rows", done, total);
                    text.setLength(0);
                }
            }
        }
        return 0;
    }
}
