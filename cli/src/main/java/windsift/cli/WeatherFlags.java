package windsift.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import windsift.history.History;
import windsift.history.ReadOptions;
import windsift.history.ReadOptions.DateOrder;
import windsift.history.WeatherFile;
import windsift.history.WeatherOptions;
import windsift.plant.FarmPlan;
import windsift.step.Durations;
import windsift.weather.Source;

/** Which files of weather runs to read, and how. */
final class WeatherFlags {
    @Option(
            names = "--weather",
            paramLabel = "[NAME=]FILE",
            order = 320,
            description =
                    "Weather runs, as sensor_id,issued,valid,wind_speed[,wind_direction,source,height]. May be repeated. NAME names their source.")
    List<String> files = List.of();

    @Option(
            names = "--weather-delay",
            paramLabel = "[NAME=]DURATION",
            order = 321,
            description = "Added to each time of issue, or to one source's, for files that give the model's start: 7h.")
    List<String> delays = List.of();

    @Option(
            names = "--weather-height",
            paramLabel = "METRES",
            order = 322,
            description = "Of several heights, read only the nearest to this.")
    @Nullable
    Double heightMetres;

    @Option(
            names = "--weather-speed-column",
            paramLabel = "NAME",
            order = 323,
            description = "A name or number, or two components as in u100,v100.")
    @Nullable
    String speedColumn;

    @Option(
            names = "--weather-direction-column",
            paramLabel = "NAME",
            order = 324,
            description = "A name or number, or none.")
    @Nullable
    String directionColumn;

    @Option(
            names = "--weather-issued-column",
            paramLabel = "NAME",
            order = 325,
            description = "A name or number, or two as in Date,Time.")
    @Nullable
    String issuedColumn;

    @Option(
            names = "--weather-valid-column",
            paramLabel = "NAME",
            order = 326,
            description = "A name or number, or two as in Date,Time.")
    @Nullable
    String validColumn;

    @Option(
            names = "--weather-lead-column",
            paramLabel = "NAME",
            order = 327,
            description = "Hours from issue to valid time, in place of one of them.")
    @Nullable
    String leadColumn;

    @Option(
            names = "--weather-sensor-column",
            paramLabel = "NAME",
            order = 328,
            description = "A name or number, or none.")
    @Nullable
    String sensorColumn;

    @Option(
            names = "--weather-source-column",
            paramLabel = "NAME",
            order = 328,
            description = "A name or number, or none.")
    @Nullable
    String sourceColumn;

    @Option(
            names = "--weather-sensor",
            paramLabel = "ID",
            order = 329,
            description = "The sensor that the runs of one site are for.")
    @Nullable
    String sensor;

    @Option(
            names = "--weather-unit",
            paramLabel = "UNIT",
            order = 330,
            description = "As --unit, for the weather runs.")
    @Nullable
    String unit;

    @Option(
            names = "--weather-zone",
            paramLabel = "ZONE",
            order = 331,
            description = "As --zone, for the weather runs.")
    @Nullable
    String zone;

    @Option(
            names = "--weather-date-order",
            paramLabel = "ORDER",
            order = 332,
            description = "As --date-order, for the weather runs.")
    @Nullable
    DateOrder dateOrder;

    @Option(
            names = "--weather-year",
            paramLabel = "YEAR",
            order = 333,
            description = "As --year, for the weather runs.")
    @Nullable
    Integer year;

    @Option(
            names = "--weather-encoding",
            paramLabel = "NAME",
            order = 333,
            description = "As --encoding, for the weather runs.")
    @Nullable
    String encoding;

    @Option(
            names = "--weather-direction-language",
            paramLabel = "CODE",
            order = 333,
            description = "As --direction-language, for the weather runs.")
    @Nullable
    String directionLanguage;

    List<Path> files() {
        return inputs().stream().map(WeatherFile.Input::file).toList();
    }

    /** A file's own name may have an equals sign too. */
    private List<WeatherFile.Input> inputs() {
        return files.stream()
                .map(word -> {
                    int end = Files.exists(Path.of(word)) ? -1 : word.indexOf('=');
                    return new WeatherFile.Input(word.substring(0, Math.max(0, end)), Path.of(word.substring(end + 1)));
                })
                .toList();
    }

    private Map<String, Duration> delaysBySource() {
        Map<String, Duration> bySource = new HashMap<>();
        for (String word : delays) {
            int end = word.lastIndexOf('=');
            try {
                bySource.put(
                        Source.of(word.substring(0, Math.max(0, end)), 0).name(),
                        Durations.parse(word.substring(end + 1)));
            } catch (IllegalArgumentException e) {
                throw new UsageException("--weather-delay: " + e.getMessage());
            }
        }
        return bySource;
    }

    /** These files and some others. */
    List<Path> filesWith(List<Path> histories) {
        return Stream.concat(histories.stream(), files().stream()).toList();
    }

    /** Reads the runs for the ids that have readings. Returns null if no file was named. */
    @Nullable
    WeatherFile read(Set<String> sensorIds, FarmPlan farms, HistoryFlags reading, Terminal terminal)
            throws IOException {
        if (files.isEmpty()) {
            if (!options(false).equals(WeatherOptions.NONE)) {
                throw new UsageException(
                        "The --weather-* flags say how to read weather runs. Add --weather FILE, or leave them out.");
            }
            return null;
        }
        var weather = new WeatherFile(
                inputs(), sensorIds, farms, options(reading.strict), terminal::note, HistoryFlags.progressOn(terminal));
        terminal.note(String.format(
                Locale.ROOT,
                "%,d weather %s for %,d %s%s%s.",
                weather.size(),
                weather.size() == 1 ? "run" : "runs",
                weather.ids().size(),
                (Collections.disjoint(weather.ids(), farms.farmIds()) ? "sensor" : "site")
                        + (weather.ids().size() == 1 ? "" : "s"),
                weather.sources().size() < 2
                        ? ""
                        : weather.sources().stream()
                                .limit(Source.MOST)
                                .map(Source::toString)
                                .collect(Collectors.joining(", ", ", from ", "")),
                delaysBySource().values().stream().allMatch(Duration::isZero)
                        ? ""
                        : ", delayed by " + String.join(" and ", delays)));
        return weather;
    }

    /** The same for the sensors of a history. */
    @Nullable
    WeatherFile read(History history, FarmPlan farms, HistoryFlags reading, Terminal terminal) throws IOException {
        return read(history.sensorIds(), farms, reading, terminal);
    }

    private WeatherOptions options(boolean strict) {
        if (heightMetres != null && !(heightMetres > 0 && Double.isFinite(heightMetres))) {
            throw new UsageException("--weather-height: give the metres above the ground, such as 80.");
        }
        return new WeatherOptions(
                delaysBySource(),
                speedColumn,
                directionColumn,
                issuedColumn,
                validColumn,
                leadColumn,
                sensorColumn,
                sensor,
                sourceColumn,
                heightMetres,
                HistoryFlags.unit("--weather-unit", unit),
                HistoryFlags.zone("--weather-zone", zone),
                dateOrder,
                strict,
                new ReadOptions.Hints(
                        HistoryFlags.encoding("--weather-encoding", encoding),
                        HistoryFlags.year("--weather-year", year),
                        directionLanguage,
                        false));
    }
}
