package windsift.history;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import windsift.step.Unit;

/** The readings of some files, each as "sensor time speed direction", and the notes on how they were read. */
record ReadResult(List<String> rows, String notes) {
    /** Reads files. The options are pairs of a name, as on the command line but without the dashes, and a value. */
    static ReadResult of(List<Path> files, String... pairs) throws IOException {
        Map<String, String> flags = new HashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            flags.put(pairs[i], pairs[i + 1]);
        }
        Function<String, Optional<String>> flag = name -> Optional.ofNullable(flags.get(name));
        var options = new ReadOptions(
                flag.apply("speed-column").stream().toList(),
                flags.get("direction-column"),
                flags.get("time-column"),
                flags.get("sensor-column"),
                flags.get("sensor"),
                Set.of(),
                flag.apply("unit").flatMap(Unit::mentionedIn).orElse(null),
                flag.apply("zone").map(ZoneId::of).orElse(null),
                flag.apply("date-order").map(ReadOptions.DateOrder::valueOf).orElse(null),
                flags.containsKey("strict"),
                false,
                null,
                null,
                ReadOptions.Hints.NONE);
        var notes = new StringJoiner("\n");
        List<String> rows = new ArrayList<>();
        try (var history = new History(files, options, notes::add, line -> {})) {
            history.inTimeOrder()
                    .forEachRemaining(r -> rows.add(r.getSensorId() + " " + r.getTimestamp() + " " + r.getWindSpeed()
                            + " " + r.getWindDirection()));
        }
        return new ReadResult(rows, notes.toString());
    }
}
