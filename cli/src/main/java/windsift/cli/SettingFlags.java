package windsift.cli;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import windsift.settings.Setting;
import windsift.settings.Setting.Group;
import windsift.settings.SettingTable;

/**
 * The flags through which a command takes settings: {@code --config}, {@code --set}, and the own flags of the settings
 * that matter most to it. Those flags and their help are made from the rows of the {@link SettingTable}.
 */
final class SettingFlags {
    static final List<Setting<?>> KAFKA = List.of(SettingTable.BOOTSTRAP_SERVERS, SettingTable.REGISTRY_URL);
    static final List<Setting<?>> FARMS = List.of(SettingTable.FARMS);
    static final List<Setting<?>> ALERTS = List.of(SettingTable.ALERTS);
    static final List<Setting<?>> SCHEDULE = SettingTable.in(Group.SCHEDULE);
    static final List<Setting<?>> HTTP = SettingTable.in(Group.HTTP);
    static final List<Setting<?>> MODEL = Stream.concat(
                    SettingTable.in(Group.MODEL).stream(), Stream.of(SettingTable.POWER_CURVE))
            .toList();
    static final List<Setting<?>> DECOMPOSITION = List.of(
            SettingTable.STEP,
            SettingTable.METHOD,
            SettingTable.WINDOW,
            SettingTable.MODES,
            SettingTable.TRIALS,
            SettingTable.NOISE,
            SettingTable.STOP,
            SettingTable.SIFTS,
            SettingTable.SEED);

    /** In {@code --help}, settings follow a command's own flags, and come before those of {@link HistoryFlags}. */
    private static final int FIRST_PLACE_IN_HELP = 100;

    private final Map<Setting<?>, OptionSpec> options = new LinkedHashMap<>();

    @Option(names = "--config", paramLabel = "FILE", order = 900, description = "A properties file of settings.")
    @Nullable
    Path file;

    @Option(names = "--set", paramLabel = "KEY=VALUE", order = 901, description = "Any setting; see docs/settings.md.")
    Map<String, String> anySettings = Map.of();

    /** Offers the flags of these settings. One without a flag of its own is passed over. */
    @SafeVarargs
    SettingFlags(List<Setting<?>>... groups) {
        for (List<Setting<?>> group : groups) {
            for (Setting<?> setting : group) {
                if (setting.flag() != null) {
                    options.put(setting, optionFor(setting, setting.flag()));
                }
            }
        }
    }

    /** Picocli calls this as it builds the command. */
    @Spec
    void addOptionsTo(CommandSpec command) {
        options.values().forEach(command::addOption);
    }

    /** The settings in force, once the command line is parsed. A setting's own flag wins over {@code --set}. */
    Configuration configuration(Terminal terminal) {
        Map<String, String> flags = new LinkedHashMap<>(anySettings);
        options.forEach((setting, option) -> option.stringValues().forEach(value -> {
            if (setting.equals(SettingTable.POWER_CURVE)) {
                PowerCurves.putFlag(value, flags);
            } else {
                flags.put(
                        setting.key(),
                        setting.equals(SettingTable.GATE) ? String.join(",", option.stringValues()) : value);
            }
        }));
        return new Configuration(file, terminal.environment(), flags, terminal::useFormat);
    }

    private static OptionSpec optionFor(Setting<?> setting, String flag) {
        boolean repeatable = setting.equals(SettingTable.POWER_CURVE) || setting.equals(SettingTable.GATE);
        return OptionSpec.builder(flag)
                .type(repeatable ? String[].class : String.class)
                .paramLabel(setting.type().label())
                .order(FIRST_PLACE_IN_HELP + SettingTable.all().indexOf(setting))
                .description(helpFor(setting))
                .build();
    }

    private static String helpFor(Setting<?> setting) {
        String allowed = setting.type().description();
        String byDefault = requireNonNullElse(setting.defaultText(), "");
        String help = setting.help()
                + (allowed.isEmpty() ? "" : " Takes " + allowed + ".")
                + (byDefault.isEmpty() ? "" : " Default: " + byDefault + ".");
        // Picocli treats a description as a format string.
        return help.replace("%", "%%");
    }
}
