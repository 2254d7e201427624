package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import windsift.output.TextTable;

class FarmBacktestTest {
    /** The place of that column in a file of scores. */
    private static final int SKILL = 10;

    private static final Map<String, List<String>> MEASURED = new HashMap<>();

    @TempDir
    Path folder;

    private Park park;

    @BeforeEach
    void write() throws IOException {
        park = Park.write(folder, 900);
    }

    private Run backtest(Object... flags) {
        return Run.of("backtest", park.arguments(), "--model", "light", "--horizon", 4, Run.words(flags));
    }

    /** The cells of the row of a scores file that starts so, by their headings. */
    private Map<String, String> scores(String start, Object... command) throws IOException {
        Path scores = folder.resolve("scores.csv");
        Run.of(Run.words(command), "--model", "light", "--scores", scores).ok();
        List<String> lines = Files.readAllLines(scores);
        String[] names = lines.get(0).split(",", -1);
        String[] cells = lines.stream()
                .filter(line -> line.startsWith(start))
                .findFirst()
                .orElseThrow()
                .split(",", -1);
        assertThat(cells).hasSameSizeAs(names);
        return IntStream.range(0, names.length).boxed().collect(Collectors.toMap(i -> names[i], i -> cells[i]));
    }

    @Test
    void theFilesHaveTheColumnsOfGustsAndPowerAndTheRowsOfFarmsAndMeters() throws IOException {
        Path out = folder.resolve("out.csv");
        Path powerOut = folder.resolve("power.csv");
        backtest("--out", out, "--power-out", powerOut, "--models", "light,persistence", "--thresholds", 20)
                .ok();

        List<String> speeds = Files.readAllLines(out);
        List<String> powers = Files.readAllLines(powerOut);
        assertThat(speeds.get(0))
                .contains(
                        ",light-power,light-power-lo-80,light-power-hi-80,light-above-20,light-gust,light-gust-lo-80,light-gust-hi-80,light-gust-above-20,persistence,");
        assertThat(speeds.stream().map(row -> row.split(",", -1).length).distinct())
                .hasSize(1);
        assertThat(powers.get(0))
                .isEqualTo(
                        "unique_id,cutoff,ds,y,light-power,light-power-lo-80,light-power-hi-80,persistence-power,persistence-power-lo-80,persistence-power-hi-80");
        assertThat(powers.stream()
                        .skip(1)
                        .collect(Collectors.groupingBy(row -> row.split(",", -1)[0], Collectors.counting())))
                .isEqualTo(Map.of("park", 3600L, "park-4", 3600L, "park-6", 3600L));
    }

    @Test
    void theOutcomeOfATotalIsTheSumOfItsMembersAndIsEmptyWhileOneIsMissing() throws IOException {
        Path powerOut = folder.resolve("power.csv");
        backtest("--power-out", powerOut).ok();
        Map<String, String> outcomes = new HashMap<>();
        Files.readAllLines(powerOut).stream()
                .filter(row -> row.startsWith("park,"))
                .map(row -> row.split(",", -1))
                .forEach(row -> outcomes.put(row[2], row[3]));
        double sum = Files.readAllLines(park.history()).stream()
                .filter(row -> row.matches("park-[1-4]," + Run.timeOf(500) + ".*"))
                .mapToDouble(row -> Double.parseDouble(row.substring(row.lastIndexOf(',') + 1)))
                .sum();

        assertThat(Double.parseDouble(outcomes.get(Run.timeOf(500).toString()))).isCloseTo(sum, within(0.01));
        assertThat(outcomes.get(Run.timeOf(110).toString())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"light", "light-gust", "light-power"})
    @Tag("long")
    void aTurbineDownwindGainsFromItsFarm(String model) throws IOException {
        String row = "park-3," + model + ",1,";

        assertThat(Double.parseDouble(scores(row, "backtest", park.history(), "--farms", park.farms())
                        .get("skill")))
                .isGreaterThan(Double.parseDouble(
                                scores(row, "backtest", park.history()).get("skill"))
                        + 10);
    }

    @Test
    void errorsOfPowerAreSharesOfTheStatedCapacityAndAGuessSaysSo() throws IOException {
        Path report = folder.resolve("report.html");
        List<Object> capacities = List.of("--capacity", 2500, "--capacity", "park-4=2000");
        double kilowatts = Double.parseDouble(
                scores("park,light-power,1,", "backtest", park.arguments(), "--horizon", 4, capacities)
                        .get("rmse"));
        String stated = backtest(capacities, "--report", report).ok().out();

        assertThat(stated)
                .containsPattern("Total power of park, steps of 10m, in % of capacity\n.*\nlight +1 +"
                        + TextTable.number(100 * kilowatts / 9500, 2))
                .containsPattern("park +9500 +stated")
                .doesNotContain("highest reading");
        assertThat(backtest().ok().out()).contains("A highest reading is no safe guess");
        assertThat(report)
                .content()
                .contains(
                        "Gusts of 4 sensors",
                        "Power of 4 turbines",
                        "Power of 2 meters",
                        "Total power: the last forecasts");
    }

    @Test
    void membersAndFarmsWithoutReadingsAreSkippedWithANote() throws IOException {
        Files.writeString(park.farms(), "park,park-9\nelsewhere,x\n", StandardOpenOption.APPEND);

        assertThat(backtest().ok().err())
                .contains(
                        "Skipped the farms without readings: elsewhere.",
                        "Skipped the members without readings: park-9.",
                        "No weather runs for park-5, park-6.");
    }

    @Test
    void aFarmOfAnemometersWithPowerCurvesHasATotal() throws IOException {
        Path powerOut = folder.resolve("power.csv");
        List<Object> anemometers =
                List.of("--only", "park-1", "--only", "park-2", "--power-column", "none", "--power-out", powerOut);

        assertThat(backtest(anemometers).ok().err()).contains("has no rows");
        backtest(anemometers, "--power-curve", "../examples/power-curve.csv").ok();
        assertThat(Files.readAllLines(powerOut)).hasSize(1 + 3600);
    }

    @Test
    void convertKeepsGustsAndPower() throws IOException {
        assertThat(Run.of("convert", park.history()).ok().out().lines())
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(park.history()));
    }

    @Test
    void whatCannotWorkIsRefusedWithItsRemedy() throws IOException {
        Path hourly = Files.writeString(
                folder.resolve("slow.csv"), "time,wind_speed\n2024-03-01T00:00Z,5\n2024-03-01T01:00Z,6\n");
        Path mixed = Files.writeString(folder.resolve("mixed.csv"), "farm_id,sensor_id\npark,park-1\npark,slow\n");

        Run.of("backtest", park.history(), hourly, "--farms", mixed).refused(2, "steps of 10m and 1h", "--step");
        Run.of("backtest", hourly, "--sensor", "park", "--farms", mixed)
                .refused(2, "park names both a farm and a sensor");
        Run.of("backtest", park.history(), "--farms", park.farms(), "--protocol", "paper")
                .refused(2, "--farms", "paper");
        backtest("--capacity", "2MW").refused(2, "--capacity", "2050");
        backtest("--capacity", "nobody=5").refused(2, "no sensor or farm is called nobody");
        backtest("--power-out", park.farms()).refused(2, "is also an input");
        backtest("--power-out", folder.resolve("same.csv"), "--out", folder.resolve("same.csv"))
                .refused(2, "two outputs");
        Run.of("decompose", park.history(), "--only", "park-4").refused(2, "has power and no speed");
        Run.of("demo", "--farms", park.farms()).refused(2, "--farms needs the history");
    }

    @ParameterizedTest
    @CsvSource({
        "haute-borne,light,8.5",
        "haute-borne,light-gust,8",
        "haute-borne,light-power,7",
        "knmi-delta,light,17.5",
        "knmi-delta,light-gust,17.5"
    })
    @Tag("long")
    void onMeasuredNetworksTheSkillStands(String network, String model, double least) throws IOException {
        assertThat(MEASURED.computeIfAbsent(network, this::scoreMeasured).stream()
                        .map(row -> row.split(",", -1))
                        .filter(row -> row[1].equals(model) && row[2].matches("1|3|6|12|24"))
                        .mapToDouble(row -> Double.parseDouble(row[SKILL]))
                        .average()
                        .orElseThrow())
                .isGreaterThan(least);
    }

    private List<String> scoreMeasured(String network) {
        String data = System.getenv("WINDSIFT_DATA");
        assumeTrue(data != null, "WINDSIFT_DATA is not set");
        Path scores = folder.resolve("scores.csv");
        try (Stream<Path> files = Files.list(Path.of(data, "networks", network))) {
            Run.of(
                            "backtest",
                            files.toList(),
                            "--farms",
                            Path.of(data, "networks/farms.csv"),
                            "--model",
                            "light",
                            "--warm-up",
                            2000,
                            "--scores",
                            scores)
                    .ok();
            return Files.readAllLines(scores);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
