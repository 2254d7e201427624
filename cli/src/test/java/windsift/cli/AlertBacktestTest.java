package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlertBacktestTest {
    static final String HEADER = "rule,sensor_id,target,event,value,within,probability\n";

    @TempDir
    Path folder;

    private Path rules(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "rules", ".csv"), text);
    }

    private List<String[]> rows(Object... arguments) throws IOException {
        Path out = folder.resolve("alerts.csv");
        Run.of("backtest", List.of(arguments), "--model", "light", "--alerts-out", out)
                .ok();
        return Files.readAllLines(out).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "b,nobody,speed,above,9,1h,0.2 | no sensor, meter or farm is called nobody",
                "b,park-1,rain,above,9,1h,0.2 | its target 'rain' is none of speed, gust, power",
                "b,park,gust,above,9,1h,0.2 | park has no forecast of gust",
                "b,park-1,speed,exceeds,9,1h,0.2 | its event 'exceeds' is none of",
                "b,park-1,speed,above,9 Bft,1h,0.2 | its unit 'Bft' is unknown",
                "b,park-1,gust,above,20%,1h,0.2 | its unit '%' is unknown",
                "b,park,power,above,5 m/s,1h,0.2 | its unit 'm/s' is unknown",
                "b,park-1,speed,above,9,3h,0.2 | give --horizon 18",
                "b,park-1,speed,above,9,2,0.2 | its window '2' is no duration",
                "b,park-1,speed,above,9,5m,0.2 | 5m is less than a step",
                "b,park,power,falls,20%/1h,2h,0.2 | a capacity that is not stated",
                "b,park,power,falls,500/2h,1h,0.2 | its ramp takes longer than its window",
                "b,park-1,speed,above,9,1h,20 | Write it like 0.2 or 20%",
                "a,,speed,above,10,1h,0.2 | twice"
            })
    void aRuleThatCannotBeJudgedIsRefusedWithItsLine(String row, String cause) throws IOException {
        Run.of(
                        "backtest",
                        Park.write(folder, 130).arguments(),
                        "--horizon",
                        12,
                        "--alerts",
                        rules(HEADER + "a,,speed,above,9,1h,0.2\n" + row))
                .refused(2, "line 3: ", cause);
    }

    @Test
    void itWritesARowAStepAndRuleWithWhatHappenedHoweverTheRulesWereSaved() throws IOException {
        Path history = Run.history(folder, "mast", 400);
        List<String[]> rows = rows(history, "--alerts", rules(HEADER + "=wind,mast,speed,above,7.5,30m,0.2\n"));
        Map<String, String> speeds = Files.readAllLines(history).stream()
                .map(line -> line.split(",", -1))
                .collect(Collectors.toMap(row -> row[0], row -> row[1]));

        assertThat(rows)
                .hasSize(378)
                .allSatisfy(row -> {
                    List<String> window = IntStream.rangeClosed(1, 3)
                            .mapToObj(step -> speeds.getOrDefault(
                                    Instant.parse(row[2])
                                            .plusSeconds(600L * step)
                                            .toString(),
                                    ""))
                            .toList();
                    assertThat(row[1]).isEqualTo("'=wind");
                    assertThat(row[5])
                            .isEqualTo(
                                    window.contains("")
                                            ? ""
                                            : window.stream().anyMatch(speed -> Double.parseDouble(speed) > 7.5)
                                                    ? "1"
                                                    : "0");
                })
                .extracting(row -> row[4] + row[5])
                .contains("raised1", "clear0");
        assertThat(
                        rows(
                                history,
                                "--alerts",
                                rules(
                                        "\uFEFFCrane limits\r\n\r\nRule;Sensor ID;Target;Event;Value;Within;Probability\r\n=wind;mast;Speed;ABOVE;7,5;30 min;20%\r\n;;;;;;\r\n")))
                .containsExactlyElementsOf(rows);
    }

    @Test
    void theScoresCountEventsWarningsAndFalseAlarms() throws IOException {
        // The wind rises evenly to a peak each day. On the last day it stops short of the limit.
        Path history = Files.writeString(
                folder.resolve("mast.csv"),
                IntStream.range(0, 6 * 144)
                        .mapToObj(step -> Run.timeOf(step) + ","
                                + (Math.min(step < 5 * 144 ? 99 : 11.9, 14 - Math.abs(step % 144 - 72) / 8.0)
                                        - step % 2 * 0.05)
                                + "\n")
                        .collect(Collectors.joining("", "timestamp,wind_speed\n", "")));

        assertThat(Run.of(
                                "backtest",
                                history,
                                "--model",
                                "light",
                                "--warm-up",
                                144,
                                "--alerts",
                                rules(HEADER + "wind,,speed,above,12,1h,0.3"))
                        .ok()
                        .out())
                .containsPattern(
                        "warned of +4\nmisses +0\nalerts raised +5\nfalse alarms among them +1\nmedian warning time +(\\d0m|1h)\n")
                .containsPattern("over climatology \\(%\\) +[5-9]\\d");
    }

    @ParameterizedTest
    @Tag("long")
    @CsvSource({"knmi-delta,6h,6", "haute-borne,2h,12"})
    void onMeasuredGustsTheProbabilitiesAverageTheFrequencyAndBeatTheHighestStep(
            String network, String window, int horizon) throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.list(PlantAccuracyTest.data("networks/" + network))) {
            files = all.sorted().limit(4).toList();
        }
        Path out = folder.resolve("out.csv");
        List<String[]> rows = rows(
                        files,
                        "--horizon",
                        horizon,
                        "--thresholds",
                        15,
                        "--out",
                        out,
                        "--alerts",
                        rules(HEADER + "crane,,gust,above,15," + window + ",0.2"))
                .stream()
                .filter(row -> !row[5].isEmpty())
                .toList();
        List<String> lines = Files.readAllLines(out);
        int column = List.of(lines.get(0).split(",", -1)).indexOf("light-gust-above-15");
        Map<String, Double> highest = lines.stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .filter(row -> !row[column].isEmpty())
                .collect(Collectors.toMap(row -> row[0] + row[1], row -> Double.valueOf(row[column]), Math::max));
        ToDoubleFunction<ToDoubleFunction<String[]>> brier = given -> rows.stream()
                .mapToDouble(row -> Math.pow(given.applyAsDouble(row) - Double.parseDouble(row[5]), 2))
                .sum();

        assertThat(rows.stream().mapToDouble(row -> Double.parseDouble(row[3])).sum())
                .isCloseTo(
                        rows.stream()
                                .mapToDouble(row -> Double.parseDouble(row[5]))
                                .sum(),
                        withinPercentage(12));
        assertThat(brier.applyAsDouble(row -> Double.parseDouble(row[3])))
                .isLessThan(brier.applyAsDouble(row -> highest.get(row[0] + row[2])));
    }
}
