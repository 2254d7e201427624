package windsift.cli;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import picocli.CommandLine;
import windsift.history.FarmTable;
import windsift.history.HistoryException;
import windsift.history.PowerCurveTable;
import windsift.history.SiteTable;
import windsift.history.WeatherFile;
import windsift.plant.Farms;
import windsift.step.Durations;

/**
 * The commands of a {@link Transcript}. They are windsift's own, and some that print what it makes of the files which it never prints:
 * {@code runs IDS FLAGS} for the sensors with these ids, {@code curve FILE}, {@code farms FILE} and {@code sites FILE}.
 */
final class Readers {
    private Readers() {}

    static Run run(Path folder, List<String> command) throws IOException {
        List<String> words = command.stream()
                .map(word -> word.contains(".") && Files.exists(folder.resolve(word))
                        ? folder.resolve(word).toString()
                        : word)
                .toList();
        var out = new StringWriter();
        var err = new StringWriter();
        var terminal = new Terminal(out, err, Map.of(), false);
        Path file = folder.resolve(command.get(1));
        try {
            switch (words.get(0)) {
                case "runs" -> printRuns(Set.of(words.get(1).split(",", -1)), words.subList(2, words.size()), terminal);
                case "curve" ->
                    new TreeMap<>(PowerCurveTable.read(file))
                            .forEach((speed, power) -> terminal.print(plain(speed) + "," + plain(power) + "\n"));
                case "farms" -> {
                    Farms farms = FarmTable.read(file).last();
                    farms.ids().stream().sorted().forEach(id -> terminal.print(id + ":" + farms.membersOf(id) + "\n"));
                }
                case "sites" -> SiteTable.read(file).forEach(site -> terminal.print(site + "\n"));
                default -> {
                    return Run.of(words);
                }
            }
        } catch (HistoryException e) {
            return new Run(2, "", err + e.getMessage());
        }
        return new Run(0, out.toString(), err.toString());
    }

    private static void printRuns(Set<String> ids, List<String> words, Terminal terminal) throws IOException {
        var weather = new WeatherFlags();
        var reading = new HistoryFlags();
        var flags = new SettingFlags(SettingFlags.FARMS);
        new CommandLine(weather)
                .addMixin("reading", reading)
                .addMixin("settings", flags)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Duration.class, Durations::parse)
                .parseArgs(words.toArray(String[]::new));
        try (WeatherFile runs = weather.read(ids, flags.configuration(terminal).farms(), reading, terminal)) {
            for (String id : runs.ids()) {
                for (var run : runs.runsOf(id)) {
                    for (var value : run.values()) {
                        terminal.print("%s,%s,%s,%s,%s\n"
                                .formatted(
                                        id,
                                        run.issued(),
                                        value.valid(),
                                        plain(value.speed()),
                                        plain(value.direction())));
                    }
                }
            }
        }
    }

    private static String plain(double value) {
        return Double.isNaN(value)
                ? ""
                : BigDecimal.valueOf(value)
                        .setScale(4, RoundingMode.HALF_UP)
                        .stripTrailingZeros()
                        .toPlainString();
    }
}
