package windsift.cli;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.cluster.Cluster;
import windsift.settings.Setting;
import windsift.settings.SettingTable;
import windsift.stream.StreamSettings;

/** Knows which keys are settings, and what a mistyped one may have meant. */
final class SettingKeys {
    /** Keys under {@code topic.} are the broker's to check, and those under {@code serde.} another serde class's. */
    private static final List<String> OPEN_PREFIXES = List.of("topic.", "serde.", PowerCurves.SENSOR_PREFIX);

    private static final Set<String> OWN =
            SettingTable.all().stream().map(Setting::key).collect(Collectors.toSet());
    private static final int MOST_TYPOS = 3;

    /** A class of its own, so that Kafka's classes are loaded only for a key that is not in the table. */
    private static final class WithKafka {
        static final Set<String> ALL = Stream.of(OWN, Cluster.keys(), StreamSettings.keys())
                .flatMap(Set::stream)
                .collect(Collectors.toSet());
    }

    private SettingKeys() {}

    /** Refuses a key that is no setting. The source is the file, variable or flag that gave it. */
    static void requireKnown(String key, String value, String source) {
        if (OWN.contains(key)
                || SettingTable.forOneSensor(key).isPresent()
                || OPEN_PREFIXES.stream().anyMatch(key::startsWith)
                || WithKafka.ALL.contains(key)) {
            return;
        }
        // A secret that has slipped onto a line of its own reads as a key without a value, and must not be quoted.
        String shown = key.matches("[\\w.-]{1,80}") && !value.isEmpty() ? " '" + key + "'" : " with that name";
        throw new UsageException(source + ": there is no setting" + shown + ". "
                + nearestTo(key)
                        .map(known -> "Did you mean " + known + "?")
                        .orElse(
                                key.matches("(schema\\.registry|bearer\\.auth)\\..*")
                                        ? "If it is for the serde in avro.serde.class, put serde. before it."
                                        : "docs/settings.md lists them."));
    }

    /** A variable's name loses the case and punctuation of an id, so the setting would silently miss its sensor. */
    static void refuseSensorInVariable(String name) {
        SettingTable.forOneSensor(Setting.keyOf(name)).ifPresent(setting -> {
            throw new UsageException(name + ": a variable cannot spell a sensor's id. Give " + setting.key()
                    + ".ID in a file, or after --set.");
        });
    }

    private static Optional<String> nearestTo(String key) {
        return WithKafka.ALL.stream()
                .filter(known -> editDistance(known, key) <= Math.min(MOST_TYPOS, known.length() / 2))
                .min(Comparator.<String>comparingInt(known -> editDistance(known, key))
                        .thenComparing(known -> known));
    }

    /** Levenshtein's distance: how many characters must be inserted, deleted or replaced. */
    private static int editDistance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[b.length()];
    }
}
