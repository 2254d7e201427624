package windsift.cli;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.alert.Rule;
import windsift.alert.Rules;
import windsift.cluster.Cluster;
import windsift.forecast.Settings;
import windsift.history.AlertTable;
import windsift.history.FarmTable;
import windsift.history.Track;
import windsift.opcua.OpcUaSettings;
import windsift.plant.FarmPlan;
import windsift.settings.Setting;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;
import windsift.stage.link.PowerCurve;
import windsift.step.Durations;
import windsift.step.StepLength;
import windsift.stream.StreamSettings;

/** The settings in force: those of a properties file, overridden by WINDSIFT_* variables, overridden by flags. */
final class Configuration {
    /** Where the tests find their data. */
    private static final String NOT_A_SETTING = "WINDSIFT_DATA";

    private final Map<String, String> values = new HashMap<>();
    private final Map<String, Settings> settingsByStep = new HashMap<>();
    private @Nullable Settings settings;
    private @Nullable Map<String, PowerCurve> powerCurves;

    /** A key and its value, with the file, variable or flag that gave them. */
    private record Assignment(String key, String value, String source) {}

    /** Tells the log's format before it checks the keys, so that a mistyped one can be reported in it. */
    Configuration(
            @Nullable Path file,
            Map<String, String> environment,
            Map<String, String> flags,
            Consumer<LogFormat> onFormat) {
        List<Assignment> assignments = new ArrayList<>();
        if (file != null) {
            read(file).forEach((key, value) -> assignments.add(new Assignment(key, value, file.toString())));
        }
        new TreeMap<>(environment).forEach((name, value) -> {
            if (name.startsWith(Setting.VARIABLE_PREFIX)
                    && !name.equals(NOT_A_SETTING)
                    && !ServiceLinks.isOne(name, value)) {
                PowerCurves.refuseSensorInVariable(name);
                SettingKeys.refuseSensorInVariable(name);
                assignments.add(new Assignment(Setting.keyOf(name), value, name));
            }
        });
        flags.forEach((key, value) -> assignments.add(new Assignment(key, value, "--set")));
        assignments.forEach(given -> values.put(given.key(), given.value()));

        var format = LogFormat.valueOf(values().get(SettingTable.LOG_FORMAT).toUpperCase(Locale.ROOT));
        onFormat.accept(format);
        Logs.use(values().get(SettingTable.LOG_LEVEL), format);
        assignments.forEach(given -> SettingKeys.requireKnown(given.key(), given.value(), given.source()));
    }

    boolean has(Setting<?> setting) {
        return values.containsKey(setting.key());
    }

    /** Sets a value, whatever the user has set. */
    Configuration override(Setting<?> setting, String value) {
        values.put(setting.key(), value);
        settings = null;
        settingsByStep.clear();
        return this;
    }

    /** Gives a setting another default for this command. */
    Configuration withDefault(Setting<?> setting, String value) {
        return has(setting) ? this : override(setting, value);
    }

    /** Gives one of Kafka's own settings another default for this command. */
    Configuration withKafkaDefault(String key, String value) {
        values.putIfAbsent(key, value);
        return this;
    }

    /** The forecaster's settings. They are checked, and the power curves read, at the first call. */
    Settings settings() {
        if (settings == null) {
            settings = UsageException.checking("", this::buildSettings);
        }
        return settings;
    }

    /** The settings for a sensor's history, whose step is the spacing of its readings unless one is set. */
    Settings settingsFor(Track track) {
        Settings common = settings();
        if (track.spacing().isEmpty()
                || values.getOrDefault(SettingTable.STEP.key(), "").contains("@")) {
            return common;
        }
        String problem = track.sensorId() + ": its readings are "
                + Durations.format(track.spacing().get()) + " apart; give --step. ";
        StepLength length = has(SettingTable.STEP)
                ? common.step()
                : UsageException.checking(
                        problem, () -> StepLength.parse(track.step().orElseThrow()));
        StepLength own = track.inOwnCalendar(length);
        return own.equals(common.step())
                ? common
                : settingsByStep.computeIfAbsent(
                        own.toString(),
                        step -> UsageException.checking(problem, () -> common.with(SettingTable.STEP.key(), step)));
    }

    boolean hasGates() {
        return !values().get(SettingTable.GATE).isEmpty();
    }

    /** Refuses a file for schedules, and any setting that only they use, if there would be none. */
    void requireGateFor(@Nullable Path file) {
        if (!hasGates()
                && (file != null
                        || Stream.of(SettingTable.SCHEDULE_PERIOD, SettingTable.QUANTILES, SettingTable.SCHEDULE_DIR)
                                .anyMatch(this::has))) {
            throw new UsageException("Schedules need a gate. Give one, as in --gate 09:00@Europe/Berlin.");
        }
    }

    /** The farms in the file that the settings name. */
    FarmPlan farms() {
        return values().given(SettingTable.FARMS)
                .filter(file -> !file.isBlank())
                .map(file -> FarmTable.read(Path.of(file)))
                .orElse(FarmPlan.NONE);
    }

    /** The alert rules in the file that the settings name, each of which must pass a check. Empty if they name none. */
    Optional<Rules> rules(Consumer<Rule> check) {
        return values().given(SettingTable.ALERTS)
                .filter(file -> !file.isBlank())
                .map(file -> AlertTable.read(Path.of(file), check));
    }

    /** Refuses a file for alerts if there are no rules, and shows a mistake in those before any long work. */
    void requireRulesFor(@Nullable Path file) {
        if (rules(rule -> {}).isEmpty() && file != null) {
            throw new UsageException("--alerts-out needs rules. Give them with --alerts.");
        }
    }

    /** Some input files, and those of farms and rules if there are any. */
    List<Path> withOwnFiles(List<Path> files) {
        return Stream.concat(
                        files.stream(),
                        Stream.of(SettingTable.FARMS, SettingTable.ALERTS)
                                .flatMap(setting -> values().given(setting).stream())
                                .map(Path::of))
                .toList();
    }

    /** The values as they are, for a class that reads its own rows of the table. */
    SettingValues values() {
        return new SettingValues(values, UsageException::new);
    }

    Cluster cluster() {
        return new Cluster(values);
    }

    OpcUaSettings opcUa() {
        return OpcUaSettings.of(values);
    }

    StreamSettings stream() {
        return new StreamSettings(values);
    }

    private Settings buildSettings() {
        if (powerCurves == null) {
            powerCurves = PowerCurves.read(values);
        }
        Settings built = Settings.defaults().withPowerCurves(powerCurves);
        for (var entry : values.entrySet()) {
            if (Settings.takes(entry.getKey())) {
                built = built.with(entry.getKey(), entry.getValue());
            }
        }
        return built;
    }

    private static Map<String, String> read(Path file) {
        var properties = new Properties();
        try {
            properties.load(new StringReader(Files.readString(file).replaceFirst("^\uFEFF", "")));
        } catch (NoSuchFileException e) {
            throw new UsageException(file + ": no such file.");
        } catch (IOException | IllegalArgumentException e) {
            throw new UsageException(file + ": cannot be read as a UTF-8 properties file.");
        }
        return properties.stringPropertyNames().stream()
                .collect(Collectors.toMap(
                        key -> key, key -> properties.getProperty(key).strip()));
    }
}
