package windsift.settings;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One row of the {@link SettingTable}.
 *
 * @param key its name in a properties file and after {@code --set}
 * @param flag its own command-line flag; null if it has none
 * @param defaultText its value while it is not set; null if it has none
 * @param help what it means, in sentences that serve both {@code --help} and the manual
 */
public record Setting<T>(
        Group group,
        String key,
        @Nullable String flag,
        ValueType<T> type,
        @Nullable String defaultText,
        String help) {
    /** The settings that belong together. Each group is one table of the manual. */
    public enum Group {
        MODEL,
        SCHEDULE,
        TIME,
        STAMPS,
        FIELDS,
        CLUSTER,
        REGISTRY,
        FORECASTER,
        KAFKA_DEFAULTS,
        HTTP,
        OPC_UA,
        OPEN_METEO,
        COMMAND
    }

    /** What the names of windsift's environment variables start with. */
    public static final String VARIABLE_PREFIX = "WINDSIFT_";

    /** Whether it can also be set for one sensor, under its key followed by a dot and the sensor's id. */
    public boolean isPerSensor() {
        return (group == Group.STAMPS || group == Group.FIELDS) && !key.equals("reading.field.id");
    }

    /** The environment variable that sets this: {@code WINDSIFT_MAX_GAP} for {@code max.gap}. */
    public String variable() {
        return VARIABLE_PREFIX + key.toUpperCase(Locale.ROOT).replace('.', '_');
    }

    /** The key that an environment variable sets, whether or not there is such a setting. */
    public static String keyOf(String variable) {
        return variable.substring(VARIABLE_PREFIX.length())
                .toLowerCase(Locale.ROOT)
                .replace('_', '.');
    }
}
