package windsift.history;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import windsift.step.Durations;
import windsift.step.Unit;
import windsift.weather.Run;
import windsift.weather.Source;

/** The values in some files of runs, each as "id issued valid speed direction", and the notes on how they were read. */
record WeatherResult(List<String> rows, String notes) {
    /** The options are pairs of a name, as on the command line after "--weather-", and a value. The delay is 0h unless it is "none". */
    static WeatherResult of(List<Path> files, Set<String> ids, String... pairs) throws IOException {
        var notes = new StringJoiner("\n");
        List<String> rows = new ArrayList<>();
        try (var weather = new WeatherFile(files, ids, options(pairs), notes::add, line -> {})) {
            for (String id : weather.ids()) {
                for (Run run : weather.runsOf(id)) {
                    run.values().forEach(value -> rows.add(row(id, run, value)));
                }
            }
        }
        return new WeatherResult(rows, notes.toString());
    }

    private static String row(String id, Run run, Run.Value value) {
        return String.format(
                                Locale.ROOT,
                                "%s %s %s %.2f %.0f",
                                id,
                                run.issued(),
                                value.valid(),
                                value.speed(),
                                value.direction())
                        .replace(":00Z", "")
                + (run.source().equals(Source.UNNAMED) ? "" : " " + run.source());
    }

    private static WeatherOptions options(String... pairs) {
        Map<String, String> flags = new HashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            flags.put(pairs[i], pairs[i + 1]);
        }
        Function<String, Optional<String>> flag = name -> Optional.ofNullable(flags.get(name));
        return new WeatherOptions(
                flag.apply("delay")
                        .map(text ->
                                text.equals("none") ? Map.<String, Duration>of() : Map.of("", Durations.parse(text)))
                        .orElse(Map.of("", Duration.ZERO)),
                flags.get("speed-column"),
                flags.get("direction-column"),
                flags.get("issued-column"),
                flags.get("valid-column"),
                flags.get("lead-column"),
                flags.get("sensor-column"),
                flags.get("sensor"),
                flags.get("source-column"),
                flag.apply("height").map(Double::valueOf).orElse(null),
                flag.apply("unit").flatMap(Unit::mentionedIn).orElse(null),
                flag.apply("zone").map(ZoneId::of).orElse(null),
                flag.apply("date-order").map(ReadOptions.DateOrder::valueOf).orElse(null),
                flags.containsKey("strict"),
                ReadOptions.Hints.NONE);
    }
}
