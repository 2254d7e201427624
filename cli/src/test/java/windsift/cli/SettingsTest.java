package windsift.cli;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.cluster.Cluster;
import windsift.forecast.Settings;
import windsift.history.History;
import windsift.history.ReadOptions;
import windsift.settings.Setting;
import windsift.settings.Setting.Group;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;

/** Flags, variables, files, help and the manual all follow from the one table. */
class SettingsTest {
    @TempDir
    Path folder;

    private static String manualTable(Group group) {
        var table = new StringBuilder("| Key | Flag | Takes | Default | Meaning |\n| --- | --- | --- | --- | --- |\n");
        for (Setting<?> setting : SettingTable.in(group)) {
            table.append(String.join(
                    " | ",
                    "| " + code(setting.key()),
                    code(setting.flag()),
                    setting.type().description(),
                    code(setting.defaultText()),
                    setting.help() + " |\n"));
        }
        return table.toString();
    }

    private static String code(String text) {
        return text == null || text.isEmpty() ? "" : "`" + text + "`";
    }

    /** With {@code -DupdateManual}, this first writes the tables into the page. */
    @Test
    void theManualsTablesAreThoseOfTheCode() throws IOException {
        Path manual = Path.of("../docs/settings.md");
        Pattern table = Pattern.compile("(?m)(^\\|.*\n)+");
        List<String> expected =
                Arrays.stream(Group.values()).map(SettingsTest::manualTable).toList();
        if (Boolean.getBoolean("updateManual")) {
            Iterator<String> next = expected.iterator();
            Files.writeString(
                    manual,
                    table.matcher(Files.readString(manual)).replaceAll(old -> Matcher.quoteReplacement(next.next())));
        }

        assertThat(table.matcher(Files.readString(manual)).results().map(found -> found.group()))
                .containsExactlyElementsOf(expected);
    }

    @Test
    void everyDefaultFitsItsType() {
        var none = new SettingValues(Map.of(), IllegalArgumentException::new);

        assertThat(SettingTable.all())
                .filteredOn(setting -> setting.defaultText() != null)
                .hasSizeGreaterThan(30)
                .allSatisfy(setting -> assertThat((Object) none.get(setting)).isNotNull());
    }

    @Test
    void everySettingCanComeFromAFileAVariableOrSet() throws IOException {
        for (Setting<?> setting : SettingTable.all()) {
            String value = requireNonNullElse(setting.defaultText(), "x");
            Path file = Files.writeString(folder.resolve("settings"), setting.key() + "=" + value);

            assertThat(List.of(
                            new Configuration(file, Map.of(), Map.of(), format -> {}),
                            new Configuration(null, Map.of(setting.variable(), value), Map.of(), format -> {}),
                            new Configuration(null, Map.of(), Map.of(setting.key(), value), format -> {})))
                    .as(setting.key())
                    .allMatch(configuration -> configuration.has(setting));
        }
    }

    @Test
    void everyFlagShowsItsHelpAndDefault() {
        String help = (Run.of("run", "--help").ok().out()
                        + Run.of("opcua", "--help").ok().out()
                        + Run.of("weather", "--help").ok().out())
                .replaceAll("\\s", "");

        assertThat(SettingTable.all())
                .filteredOn(setting -> setting.flag() != null)
                .isNotEmpty()
                .allSatisfy(setting -> assertThat(help)
                        .contains((setting.flag() + "=" + setting.type().label() + setting.help()).replace(" ", "")));
        assertThat(help).contains("Takes a whole number from 1 to 432. Default: 24.".replace(" ", ""));
    }

    @ParameterizedTest
    @CsvSource({
        "run,partitions=0,a whole number from 1 to 10000",
        "run,max.sensors=99999999999,a whole number",
        "run,http.port=http,a port",
        "run,forecast.format=xml,'one of avro, json'",
        "run,use.latest.version=perhaps,true or false",
        "run,sensor.expiry=long,not a duration",
        "opcua,opcua.lookback=far,not a duration",
        "tail,log.level=loud,'one of off, error'"
    })
    void anUnfitValueIsRefusedWithItsKeyAndWhatWouldFit(String command, String assignment, String remedy) {
        Run.of(command, "--set", assignment).refused(2, "Setting " + assignment.replaceFirst("=.*", ": "), remedy);
    }

    @Test
    void aSettingsOwnFlagWinsOverSet() throws IOException {
        Path out = folder.resolve("out.csv");

        Run.of(
                        "backtest",
                        Run.history(folder, "m", 1),
                        "--horizon",
                        2,
                        "--set",
                        "horizon=5",
                        "--set",
                        "model=light",
                        "--out",
                        out)
                .ok();

        assertThat(Files.readAllLines(out)).hasSize(1 + 2).first().asString().contains(",light,");
    }

    @Test
    void sensorsWithTheSameSpacingShareTheirSettings() throws IOException {
        Path hourly = Files.writeString(
                folder.resolve("c.csv"), "timestamp,wind_speed\n2024-03-01T00:00:00Z,5\n2024-03-01T01:00:00Z,6\n");
        List<Path> files = List.of(Run.history(folder, "a", 5), Run.history(folder, "b", 5), hourly);
        var configuration = new Configuration(null, Map.of(), Map.of(), format -> {});

        try (var history = new History(files, ReadOptions.NONE, note -> {}, line -> {})) {
            List<Settings> settings =
                    history.tracks().stream().map(configuration::settingsFor).toList();

            assertThat(settings).extracting(each -> each.step().toString()).containsExactly("10m", "10m", "1h");
            assertThat(settings.get(0)).isSameAs(settings.get(1));
        }
    }

    /** The variables that Kubernetes sets for a Service with one port, which is named http. */
    static Map<String, String> serviceLinks(String name) {
        return Map.of(
                name + "_SERVICE_HOST",
                "10.0.0.11",
                name + "_SERVICE_PORT",
                "8080",
                name + "_SERVICE_PORT_HTTP",
                "8080",
                name + "_PORT",
                "tcp://10.0.0.11:8080",
                name + "_PORT_8080_TCP",
                "tcp://10.0.0.11:8080",
                name + "_PORT_8080_TCP_PROTO",
                "tcp",
                name + "_PORT_8080_TCP_PORT",
                "8080",
                name + "_PORT_8080_TCP_ADDR",
                "10.0.0.11");
    }

    @ParameterizedTest
    @ValueSource(strings = {"WINDSIFT", "WINDSIFT_HTTP", "WINDSIFT_OPCUA", "WINDSIFT_KAFKA_BOOTSTRAP"})
    void theVariablesOfAKubernetesServiceAreNoSettings(String service) {
        var configuration = new Configuration(null, serviceLinks(service), Map.of(), format -> {});
        assertThat(configuration.values().get(SettingTable.HTTP_PORT)).isEqualTo(8080);
        assertThat(configuration.opcUa().port()).isEqualTo(4840);
    }

    @ParameterizedTest
    @ValueSource(strings = {"WINDSIFT_PORT", "WINDSIFT_HTPP_PORT", "WINDSIFT_SERVICE"})
    void aMistypedVariableIsStillCaught(String name) {
        Run.with(Map.of(name, "8080"), "run").refused(2, name, "there is no setting");
    }

    @Test
    void theStreamsProtocolIsRefusedByNameAndOnlyByTheForecaster() {
        Run.of("run", "--set", "group.protocol=streams").refused(2, "group.protocol=streams is not supported");
        assertThatCode(() -> new Cluster(Map.of("group.protocol", "streams", "bootstrap.servers", "127.0.0.1:1"))
                        .consumer()
                        .close())
                .doesNotThrowAnyException();
    }

    @Test
    void anUnusableStateFolderIsNamed() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), "");
        Run.of("run", "--state-dir", file).refused(2, "state.dir " + file, "is not a folder", "--state-dir");
        Run.of("run", "--state-dir", file.resolve("below"))
                .refused(2, "state.dir " + file.resolve("below") + " cannot be used");
    }

    @Test
    void aMistypedKeyIsReportedInTheLogsFormat() throws IOException {
        Run run = Run.of("run", "--set", "log.format=json", "--set", "horizn=3");
        assertThat(new ObjectMapper().readTree(run.err()).path("level").asText())
                .isEqualTo("ERROR");
    }
}
