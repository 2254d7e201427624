package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.forecast.Settings;

class CommandsTest {
    @TempDir
    Path folder;

    @Test
    void aBacktestWritesARowForEveryMeasuredStepAndHorizonWithItsOutcome() throws IOException {
        Path file = Files.writeString(
                folder.resolve("=mast.csv"),
                "timestamp,wind_speed\n2024-03-01T00:00:00Z,5\n2024-03-01T01:00:00Z,\n2024-03-01T02:00:00Z,7.25\n");
        Path out = folder.resolve("out.csv");
        Run.of("backtest", file, "--models", "persistence", "--horizon", 2, "--out", out)
                .ok();
        assertThat(Files.readAllLines(out))
                .map(line -> line.replaceFirst("^((?:[^,]*,){5}).*", "$1"))
                .containsExactly(
                        "unique_id,cutoff,ds,y,persistence,",
                        "'=mast,2024-03-01T00:00:00Z,2024-03-01T01:00:00Z,,5.0000,",
                        "'=mast,2024-03-01T00:00:00Z,2024-03-01T02:00:00Z,7.2500,5.0000,",
                        "'=mast,2024-03-01T02:00:00Z,2024-03-01T03:00:00Z,,7.2500,",
                        "'=mast,2024-03-01T02:00:00Z,2024-03-01T04:00:00Z,,7.2500,");
    }

    @Test
    void aSeriesIsForecastTheSameAloneAndBesideOthers() throws IOException {
        Path north = Run.history(folder, "north", 400);
        Run.of("backtest", north, Run.SMALL, "--out", folder.resolve("alone")).ok();
        Run.of("backtest", Run.history(folder, "south", 400), north, Run.SMALL, "--out", folder.resolve("both"))
                .ok();
        assertThat(Files.readString(folder.resolve("both"))).startsWith(Files.readString(folder.resolve("alone")));
    }

    @Test
    void decomposePrintsModesThatSumToTheSeries() throws IOException {
        Path file = Run.history(folder, "m", 80);
        List<String> speeds = Files.readAllLines(file);
        List<String> whole =
                Run.of("decompose", file, "--modes", 2).ok().out().lines().toList();
        List<String> sliding = Run.of("decompose", file, "--modes", 2, "--sliding", "--window", 64)
                .ok()
                .out()
                .lines()
                .toList();
        assertThat(whole).hasSize(81).first().isEqualTo("timestamp,imf1,imf2,residue");
        assertThat(sliding).hasSize(18);
        for (List<String> rows : List.of(whole, sliding)) {
            for (int back = 1; back < rows.size(); back++) {
                String[] parts = rows.get(rows.size() - back).split(",", -1);
                String[] input = speeds.get(speeds.size() - back).split(",", -1);
                assertThat(parts[0]).isEqualTo(input[0]);
                assertThat(Arrays.stream(parts)
                                .skip(1)
                                .mapToDouble(Double::parseDouble)
                                .sum())
                        .isCloseTo(Double.parseDouble(input[1]), within(1e-9));
            }
        }
    }

    @Test
    void flagsOverrideVariablesWhichOverrideTheFile() throws IOException {
        Path config = Files.writeString(
                folder.resolve("windsift.properties"), "horizon=2\nstep=1h\nmodel=persistence\nwindow=20\n");
        Settings settings = new Configuration(
                        config,
                        Map.of("WINDSIFT_HORIZON", "3", "WINDSIFT_WINDOW", "30", "WINDSIFT_DATA", "x"),
                        Map.of("window", "40"),
                        format -> {})
                .settings();
        assertThat(List.of(settings.step().toString(), settings.horizon(), settings.window()))
                .containsExactly("1h", 3, 40);
    }

    @Test
    void aMistakeGetsOneMessageWithItsRemedy() throws IOException {
        Path file = Run.history(folder, "m", 20);
        Run.of("backtst").refused(2, "Did you mean backtest?");
        Run.of("backtest", file, "--set", "horizn=3").refused(2, "Did you mean horizon?");
        Run.with(Map.of("WINDSIFT_BOOTSTRAP_SERVER", "x"), "run")
                .refused(2, "WINDSIFT_BOOTSTRAP_SERVER", "bootstrap.servers");
        Run.with(Map.of("WINDSIFT_POWER_CURVE_T01", "x"), "run").refused(2, "--power-curve ID=CSV");
        assertThat(Run.of("run", "--config", Files.writeString(folder.resolve("c"), "http.token=\ns3cret"))
                        .err())
                .contains("no setting")
                .doesNotContain("s3cret");
        Run.of("backtest", file, "--horizon", 0).refused(2, "from 1 to 432");
        Run.of("backtest", file, "--models", "magic").refused(2, "Choose from");
        Run.of("backtest", file, "--out", file).refused(2, "would be overwritten");
        Run.of("backtest", file, "--out", folder.resolve("no/such.csv")).refused(2, "cannot be written");
        Run.of("replay", file, "--speed", "fast").refused(2, "--speed");
        Run.of("tail", "--idle-exit", "soon").refused(2, "like 30s");
        Run.of("run", "--config", "absent.properties").refused(2, "no such file");
        Run.of("run", "--set", "processing.guarantee=at_least_once").refused(2, "exactly_once_v2");
    }

    @Test
    void everyCommandsHelpHasAnExample() {
        List<String> commands = Pattern.compile("(?m)^  ([a-z]+)  ")
                .matcher(Run.of("--help").ok().out())
                .results()
                .map(match -> match.group(1))
                .toList();
        assertThat(commands)
                .contains("demo", "decompose")
                .allSatisfy(command ->
                        assertThat(Run.of(command, "--help").ok().out()).contains("Example:\n  windsift " + command));
    }

    @Test
    void convertKeepsAFormulaTextAndReadsItsOwnOutputBack() throws IOException {
        Path file = Files.writeString(
                folder.resolve("m.csv"), "Turbine;Time;Wind speed (km/h)\n=cmd|x,y;2024-03-01 00:00;18,0\n");
        String converted = Run.of("convert", file).ok().out();
        assertThat(converted)
                .isEqualTo("sensor_id,timestamp,wind_speed,wind_direction\n\"'=cmd|x,y\",2024-03-01T00:00:00Z,5,\n");
        assertThat(Run.of("convert", Files.writeString(file, converted)).ok().out())
                .isEqualTo(converted);
    }

    @Test
    void anAddressOffLoopbackIsRefusedWithoutItsSecretBeforeAnythingIsBound() {
        Run.of("run", "--http-host", "0.0.0.0").refused(2, "WINDSIFT_HTTP_TOKEN");
        Run.of("opcua", "--opcua-host", "0.0.0.0").refused(2, "encryption and a login");
    }

    @Test
    void powerAndThresholdsGetTheirColumnsAndABrierScore() throws IOException {
        Path curve = Files.writeString(folder.resolve("curve.csv"), "Wind_Speed;Power_kW\n0;0\n12,5;2000\n25;2000\n");
        Path out = folder.resolve("out.csv");
        Run run = Run.of(
                        "backtest",
                        Run.history(folder, "a", 60),
                        Run.history(folder, "b", 60),
                        "--model",
                        "light",
                        "--power-curve",
                        "b=" + curve,
                        "--thresholds",
                        "25,3.5",
                        "--out",
                        out)
                .ok();
        assertThat(run.out()).contains("Brier score of exceeding 3.5 m/s");
        List<String> rows = Files.readAllLines(out);
        assertThat(rows.get(0))
                .endsWith("light-power,light-power-lo-80,light-power-hi-80,light-above-3.5,light-above-25");
        assertThat(rows.get(1)).matches("a,.*,,,,[\\d.]+,[\\d.]+");
        assertThat(rows.get(rows.size() - 1)).matches("b,.*Z,(,[\\d.]+){12}");
        Run.of("backtest", "any.csv", "--power-curve", Files.writeString(curve, "wind_speed,power_kw\n3,0\n4,much\n"))
                .refused(2, "curve.csv: line 3");
    }
}
