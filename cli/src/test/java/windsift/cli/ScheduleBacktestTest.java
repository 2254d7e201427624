package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.assertj.core.api.Assumptions.assumeThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScheduleBacktestTest {
    @TempDir
    Path folder;

    private static List<String[]> rowsIn(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }

    @Test
    void everyPlantHasEachDayWithItsOwnLengthPastTheLastReadingAndUnderItsLimits() throws IOException {
        var bids = new Bids(folder, Instant.parse("2024-04-03T00:00:00Z"), 360);
        Path out = folder.resolve("schedules.csv");
        assertThat(Run.of(
                                "backtest",
                                bids.files(),
                                bids.settings("09:00@Europe/Berlin"),
                                "--schedule-out",
                                out,
                                "--report",
                                folder.resolve("report.html"))
                        .ok()
                        .out())
                .contains(
                        "Schedules of 2 farms",
                        "Schedules of 2 meters and turbines",
                        "climatology",
                        "plain curve on gfs",
                        "Reliability");
        assertThat(folder.resolve("report.html")).content().contains("Schedules by month");
        assertThat(out).content().startsWith("unique_id,gate,ds,y,expected,q10,q50,q90\n");
        Map<String, Map<String, List<String[]>>> byId = rowsIn(out).stream()
                .collect(Collectors.groupingBy(row -> row[0], Collectors.groupingBy(row -> row[1])));
        assertThat(byId).containsOnlyKeys("all", "park", "meter", "lone").allSatisfy((id, byGate) -> {
            assertThat(byGate).hasSize(18);
            assertThat(byGate.get("2024-03-30T08:00:00Z")).hasSize(46).allMatch(row -> !row[3].isEmpty());
            assertThat(byGate.get("2024-04-04T07:00:00Z")).hasSize(48).allMatch(row -> row[3].isEmpty());
        });
        assertThat(byId.get("all").get("2024-04-04T07:00:00Z")).allMatch(row -> Double.parseDouble(row[7]) <= 300);
        assertThat(byId.get("meter").get("2024-04-04T07:00:00Z")).allMatch(row -> Double.parseDouble(row[7]) <= 100.01);
        List<String[]> measured = byId.get("park").values().stream()
                .flatMap(List::stream)
                // Its curve is no typical one, which the first three days go by.
                .filter(row -> !row[3].isEmpty() && Instant.parse(row[1]).isAfter(bids.timeOf(72)))
                .toList();
        assertThat(measured.stream()
                        .mapToDouble(row -> Double.parseDouble(row[4]))
                        .sum())
                .isCloseTo(
                        measured.stream()
                                .mapToDouble(row -> Double.parseDouble(row[3]))
                                .sum(),
                        withinPercentage(10));
    }

    @Test
    void whatCannotGiveAScheduleIsRefused() throws IOException {
        Path history = Run.history(folder, "mast", 10);
        Run.of("backtest", history, "--schedule-out", folder.resolve("out.csv")).refused(2, "--gate");
        Run.of("backtest", history, "--gate", "09:00").refused(2, "has no zone");
        Run.of("backtest", history, "--gate", "09:00@UTC", "--step", "70m").refused(2, "--period");
    }

    /** The loss is the mean over 99 quantiles, as a share of capacity. */
    @Test
    @Tag("long")
    void measuredPowerIsScheduledWell() throws IOException {
        assumeThat(System.getenv("WINDSIFT_DATA")).isNotNull();
        Path data = Path.of(System.getenv("WINDSIFT_DATA"), "dayahead/cnr");
        Path out = folder.resolve("schedules.csv");
        Run.of(
                        "backtest",
                        data.resolve("power.csv.gz"),
                        "--weather",
                        data.resolve("runs.csv.gz"),
                        "--weather-delay",
                        "0h",
                        "--farms",
                        data.resolve("farms.csv"),
                        "--model",
                        "light",
                        "--horizon",
                        "1",
                        "--gate",
                        "09:00@UTC",
                        "--quantiles",
                        "1..99",
                        "--schedule-out",
                        out)
                .ok();
        List<double[]> misses = rowsIn(out).stream()
                .filter(row -> row[2].compareTo("2018-08-01") >= 0 && !row[3].isEmpty())
                .map(row -> IntStream.range(0, 99)
                        .mapToDouble(i -> (Double.parseDouble(row[3]) - Double.parseDouble(row[5 + i])) / 10_500)
                        .toArray())
                .toList();
        assertThat(misses.stream()
                        .flatMapToDouble(row -> IntStream.range(0, 99)
                                .mapToDouble(i -> row[i] * ((i + 1) / 100.0 - (row[i] < 0 ? 1 : 0))))
                        .average()
                        .orElseThrow())
                .isLessThan(0.0385);
        assertThat(100.0
                        * misses.stream()
                                .filter(row -> row[9] >= 0 && row[89] <= 0)
                                .count()
                        / misses.size())
                .isBetween(77.0, 83.0);
    }
}
