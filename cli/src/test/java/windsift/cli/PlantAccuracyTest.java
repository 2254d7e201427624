package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.history.LimitTable;
import windsift.history.ReadOptions;
import windsift.plant.Limit;

/** What curtailment costs, and what notices gain, at measured plants. */
@Tag("long")
class PlantAccuracyTest {
    @TempDir
    Path folder;

    static Path data(String name) {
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
    void noticesLowerThePinballLossADayAheadOnTheStepsThatTheyCover() throws IOException {
        Path file = data("limits/hornsea/limits.csv");
        List<Limit> limits = LimitTable.read(file, ReadOptions.NONE, note -> {});

        assertThat(lossUnder(limits, "--limits", file)).isLessThan(0.97 * lossUnder(limits));
    }

    /** Of the 80% interval's ends, 48 half hours ahead, where some limits were known to leave less than the capacity. */
    private double lossUnder(List<Limit> limits, Object... flags) throws IOException {
        Path out = folder.resolve("power.csv");
        Run.of(
                        "backtest",
                        data("limits/hornsea/power.csv.gz"),
                        "--farms",
                        data("limits/hornsea/farms.csv"),
                        "--models",
                        "light",
                        "--horizon",
                        48,
                        "--power-out",
                        out,
                        List.of(flags))
                .ok();
        var number = new AtomicLong();
        try (Stream<String> rows = Files.lines(out)) {
            return rows.skip(1)
                    .filter(row -> number.incrementAndGet() % 48 == 0)
                    .map(row -> row.split(",", -1))
                    .filter(cells ->
                            !cells[3].isEmpty() && isLimited(limits, Instant.parse(cells[1]), Instant.parse(cells[2])))
                    .mapToDouble(cells -> pinball(0.1, cells[3], cells[5]) + pinball(0.9, cells[3], cells[6]))
                    .average()
                    .orElseThrow();
        }
    }

    private static boolean isLimited(List<Limit> limits, Instant cutoff, Instant target) {
        return limits.stream()
                .filter(it -> !it.issued().isAfter(cutoff)
                        && !it.from().isAfter(target)
                        && it.to().isAfter(target))
                .reduce((earlier, later) -> later)
                .filter(it -> it.maxKw() < 1_200_000)
                .isPresent();
    }

    private static double pinball(double level, String outcome, String quantile) {
        double error = Double.parseDouble(outcome) - Double.parseDouble(quantile);
        return Math.max(level * error, (level - 1) * error);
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

    /** By the cutoff, the turbines' highest readings add up to 7,358 kW. The farm gives 7,682 kW soon after. */
    @Test
    void aYoungTotalsIntervalPassesWhatItsTurbinesHaveGivenSoFar() throws IOException {
        List<Path> turbines = new ArrayList<>();
        for (String id : List.of("r80711", "r80721", "r80736", "r80790")) {
            List<String> lines = Files.readAllLines(data("networks/haute-borne/" + id + "-10min.csv"));
            lines.subList(1, lines.size())
                    .removeIf(line -> line.compareTo("2017-09-12") < 0 || line.compareTo("2017-09-12T22:40") > 0);
            turbines.add(Files.write(folder.resolve(id + "-10min.csv"), lines));
        }
        Path out = folder.resolve("out.csv");
        Run.of(
                        "backtest",
                        turbines,
                        "--farms",
                        data("networks/farms.csv"),
                        "--capacity",
                        2050,
                        "--models",
                        "light",
                        "--horizon",
                        6,
                        "--power-out",
                        out)
                .ok();

        assertThat(Files.readAllLines(out).stream()
                        .filter(row -> row.startsWith("haute-borne-10min,2017-09-12T22:30"))
                        .map(row -> Double.valueOf(row.substring(row.lastIndexOf(',') + 1))))
                .hasSize(6)
                .allMatch(high -> high > 7682 && high <= 8200)
                .doesNotHaveDuplicates();
    }
}
