package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What curtailment costs, and what notices gain, at measured plants. */
@Tag("long")
class PlantAccuracyTest {
    @TempDir
    Path folder;

    private static Path data(String name) {
        String root = System.getenv("WINDSIFT_DATA");
        assumeTrue(root != null, "WINDSIFT_DATA names no folder of measured data");
        return Path.of(root, name);
    }

    /** A measure of the first series' power, by horizon. */
    private List<Double> scores(String measure, Object... arguments) throws IOException {
        Path file = folder.resolve("scores.csv");
        Run.of("backtest", List.of(arguments), "--models", "light", "--scores", file)
                .ok();
        List<List<String>> rows = Files.readAllLines(file).stream()
                .map(line -> List.of(line.split(",", -1)))
                .toList();
        return rows.stream()
                .filter(row -> row.get(1).equals("light-power"))
                .limit(24)
                .map(row -> Double.valueOf(row.get(rows.get(0).indexOf(measure))))
                .toList();
    }

    @Test
    void knowingTheWindNeverMakesAnOftenCurtailedFarmsPowerWorse() throws IOException {
        List<Object> plant =
                List.of(data("limits/sao-vicente/power.csv.gz"), "--farms", data("limits/sao-vicente/farms.csv"));

        assertThat(scores("skill", plant))
                .hasSize(24)
                .zipSatisfy(
                        scores("skill", plant, "--speed-column", "none"),
                        (turbine, meter) -> assertThat(turbine).isGreaterThanOrEqualTo(meter));
        assertThat(scores("coverage", plant)).allMatch(percent -> percent >= 76 && percent <= 84);
    }

    @Test
    void noticesLowerThePinballLoss() throws IOException {
        List<Object> plant = List.of(data("limits/hornsea/power.csv.gz"), "--farms", data("limits/hornsea/farms.csv"));

        assertThat(scores("pinball", plant, "--limits", data("limits/hornsea/limits.csv"))
                        .get(23))
                .isLessThan(scores("pinball", plant).get(23));
    }

    @Test
    void aYoungFarmsIntervalReachesItsCapacityAndNoFurther() throws IOException {
        Path start = Files.write(
                folder.resolve("start.csv"),
                Files.readAllLines(data("weather/sites/longyuan-02-1h.csv")).subList(0, 73));
        Path out = folder.resolve("out.csv");

        Run.of("backtest", start, "--capacity", 46000, "--out", out).ok();

        assertThat(Files.readAllLines(out).stream()
                        .skip(1)
                        .mapToDouble(row -> Double.parseDouble(row.substring(row.lastIndexOf(',') + 1)))
                        .max()
                        .orElseThrow())
                .isBetween(42_000.0, 46_000.0);
    }
}
