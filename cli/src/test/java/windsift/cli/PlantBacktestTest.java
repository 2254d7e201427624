package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Capacities, limits, grid meters and portfolios, from the files that users bring. */
class PlantBacktestTest {
    private static final String LIMITS = "sensor_id,issued,from,to,max_kw,kind|";

    @TempDir
    Path folder;

    /** A forecast of a plant. */
    record Row(String id, String cutoff, double y, double expected, double low, double high, double available) {}

    private Estate estate(Estate.Dispatch power) {
        return new Estate(folder, 500, power);
    }

    private Estate free() {
        return estate((id, step, kilowatts) -> kilowatts);
    }

    private Run backtest(Estate estate, String gridId, String farms, String limits) throws IOException {
        return Run.of(
                "backtest",
                estate.readings(gridId),
                "--models",
                "light",
                "--horizon",
                6,
                "--available",
                "--farms",
                estate.file("farms.csv", farms),
                "--limits",
                estate.file("limits.csv", limits),
                "--power-out",
                folder.resolve("power.csv"),
                "--report",
                folder.resolve("report.html"));
    }

    /** An id's forecasts for some steps, six steps ahead. */
    private List<Row> rowsOf(String id, int from, int until) throws IOException {
        return Files.readAllLines(folder.resolve("power.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .filter(cells -> cells[0].equals(id)
                        && Run.isWithin(cells[2], from, until)
                        && Duration.between(Instant.parse(cells[1]), Instant.parse(cells[2]))
                                        .toMinutes()
                                == 60)
                .map(cells -> new Row(
                        id,
                        cells[1],
                        cells[3].isEmpty() ? Double.NaN : Double.parseDouble(cells[3]),
                        Double.parseDouble(cells[4]),
                        Double.parseDouble(cells[5]),
                        Double.parseDouble(cells[6]),
                        Double.parseDouble(cells[7])))
                .toList();
    }

    private static double mean(List<Row> rows, ToDoubleFunction<Row> field) {
        return rows.stream().mapToDouble(field).average().orElseThrow();
    }

    @Test
    void twoOfFourTurbinesThatAreDueForMaintenanceHalveTheTotalAndItsInterval() throws IOException {
        backtest(free(), "", Estate.FARMS, LIMITS).ok();
        List<Row> whole = rowsOf("north", 400, 450);

        backtest(
                        estate((id, step, kilowatts) ->
                                id.matches("n[12]") && step >= 400 && step < 450 ? 0 : kilowatts),
                        "",
                        Estate.FARMS,
                        LIMITS + "n1,@250,@400,@450,0|n2,@250,@400,@450,0,AVAILABLE")
                .ok();

        List<Row> half = rowsOf("north", 400, 450);
        assertThat(mean(half, Row::expected)).isCloseTo(mean(whole, Row::expected) / 2, withinPercentage(5));
        assertThat(mean(half, Row::available)).isCloseTo(mean(whole, Row::expected), withinPercentage(5));
        assertThat(mean(half, row -> row.high - row.low))
                .isCloseTo(mean(whole, row -> row.high - row.low) / 2, withinPercentage(15));
        assertThat(half).hasSize(50).allMatch(row -> row.high <= 4000);
        assertThat(folder.resolve("report.html")).content().contains("capacity", "limit", "available");
    }

    @Test
    void turbinesThatFallSilentForTheirMaintenanceDoNotCountAsRunning() throws IOException {
        backtest(free(), "", Estate.FARMS, LIMITS).ok();
        List<Row> whole = rowsOf("north", 400, 450);

        backtest(
                        estate((id, step, kilowatts) ->
                                id.matches("n[12]") && step >= 400 && step < 450 ? Double.NaN : kilowatts),
                        "",
                        Estate.FARMS,
                        LIMITS + "n1,@250,@400,@450,0|n2,@250,@400,@450,0")
                .ok();

        assertThat(mean(rowsOf("north", 400, 450), Row::expected))
                .isCloseTo(mean(whole, Row::expected) / 2, withinPercentage(5));
    }

    @Test
    void aLimitThatIsIssuedOrLiftedWhileItsTurbineIsSilentCountsFromThen() throws IOException {
        backtest(free(), "", Estate.FARMS, LIMITS).ok();
        List<Row> whole = rowsOf("north", 400, 450);
        backtest(
                        estate((id, step, kilowatts) ->
                                id.matches("n[12]") && step >= 380 && step < 460 ? Double.NaN : kilowatts),
                        "",
                        Estate.FARMS,
                        LIMITS + "n1,@405,@380,@460,0|n2,@405,@380,@460,0|n1,@425,@380,@460,|n2,@425,@380,@460,")
                .ok();
        List<Row> silent = rowsOf("north", 400, 450);

        // A forecast for step 410 is made at the end of step 404.
        assertThat(IntStream.range(0, 50).mapToObj(i -> silent.get(i).expected / whole.get(i).expected < 0.7))
                .containsExactlyElementsOf(IntStream.range(400, 450)
                        .mapToObj(step -> step >= 410 && step < 430)
                        .toList());
    }

    @Test
    void aCapOnAFarmOrAPortfolioClipsItsTotalAndAllBelowIt() throws IOException {
        backtest(free(), "", Estate.FARMS, LIMITS + "north,@250,@400,@420,800|all,@250,@450,@470,600")
                .ok();

        assertThat(rowsOf("north", 400, 420)).hasSize(20).allMatch(row -> row.high == 800 && row.available > 800);
        assertThat(rowsOf("all", 400, 420)).allMatch(row -> row.high <= 4800);
        assertThat(rowsOf("all", 450, 470)).hasSize(20).allMatch(row -> row.high == 600 && row.expected > 590);
        assertThat(rowsOf("north", 450, 470)).allMatch(row -> row.high == 400);
        assertThat(rowsOf("s1", 450, 470)).allMatch(row -> row.high == 100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"north", "grid"})
    void aTotalLearnsItsLossesFromItsGridMeterAndIsScoredAgainstIt(String gridId) throws IOException {
        backtest(free(), "", Estate.FARMS, LIMITS).ok();
        List<Row> gross = rowsOf("north", 300, 490);

        backtest(free(), gridId, Estate.FARMS + "|north,grid", LIMITS).ok();

        List<Row> net = rowsOf("north", 300, 490);
        assertThat(mean(net, Row::y)).isCloseTo(0.96 * mean(gross, Row::y), withinPercentage(0.01));
        assertThat(mean(net, Row::expected)).isCloseTo(0.96 * mean(gross, Row::expected), withinPercentage(1));
    }

    @Test
    void aPortfolioIsTheSumOfItsFarmsWithANarrowerIntervalOfItsOwn() throws IOException {
        backtest(free(), "", Estate.FARMS, LIMITS).ok();

        List<Row> all = rowsOf("all", 300, 490);
        List<Row> farms = Stream.concat(rowsOf("north", 300, 490).stream(), rowsOf("south", 300, 490).stream())
                .toList();
        assertThat(mean(all, Row::y)).isCloseTo(2 * mean(farms, Row::y), withinPercentage(0.01));
        assertThat(mean(all, Row::expected)).isCloseTo(2 * mean(farms, Row::expected), withinPercentage(0.01));
        assertThat(mean(all, row -> row.high - row.low)).isLessThan(0.95 * 2 * mean(farms, row -> row.high - row.low));
    }

    @Test
    void aMemberMovesAtItsStepAndMissesNoForecast() throws IOException {
        backtest(
                        estate((id, step, kilowatts) -> id.equals("s2") ? 2000 : 0),
                        "",
                        Estate.FARMS + "|north,s2,2000,@300|,s1,2000,@400",
                        LIMITS)
                .ok();

        assertThat(rowsOf("north", 298, 302)).extracting(Row::y).containsExactly(0.0, 0.0, 2000.0, 2000.0);
        assertThat(rowsOf("south", 298, 302)).extracting(Row::y).containsExactly(2000.0, 2000.0, 0.0, 0.0);
        assertThat(List.of(rowsOf("s1", 0, 600), rowsOf("s2", 0, 600))).allMatch(rows -> rows.size() == 500);
    }

    @Test
    void limitsAsASpreadsheetSavesThemGiveTheSameForecasts() throws IOException {
        Estate estate = new Estate(folder, 30, (id, step, kilowatts) -> kilowatts);
        backtest(estate, "", Estate.FARMS, LIMITS + "s1,@2,@12,@20,150,available")
                .ok();
        String clean = Files.readString(folder.resolve("power.csv"));
        IntFunction<String> german = step -> DateTimeFormatter.ofPattern("dd.MM.yyyy HH:mm")
                .format(Run.timeOf(step).atZone(ZoneOffset.UTC));

        backtest(
                        estate,
                        "",
                        Estate.FARMS,
                        "\uFEFFOutages||Sensor_ID;Issued;From;To;Max (MW);Kind|;;;;;|s1;" + german.apply(2) + ";"
                                + german.apply(12) + ";" + german.apply(20) + ";0,15;Available")
                .ok();

        assertThat(folder.resolve("power.csv")).hasContent(clean);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '>', textBlock = """
            |north,all > s1,@2,@12,@20,1 > is its own member
            |,s1,2,@1 > s1,@2,@12,@20,1 > s1 cannot be
            |,s1,2000,01/02/2024 00:00 > s1,@2,@12,@20,1 > line 10: its 'from' is no clear time with a zone
            |,north,8 > s1,@2,@12,@20,1 > Give all in kW
            |,x,-5 > s1,@2,@12,@20,1 > line 10: the capacity of x is not above 0
            | > s1,@2,@20,@12,1 > line 2: it ends at
            | > s1,@2,@12,@20,1,outage > line 2: its kind 'outage' is neither cap nor available
            | > s1,@2,@12,@20,-999 > must be 0 or more
            | > s1,@2,@12,@20,n/a > line 2: its 'max_kw' is no number
            | > s1,,@12,@20,1 > line 2: its 'issued' is empty
            | > s1,01/02/2024 00:00,@12,@20,1 > fit both day-first and month-first
            | > nobody,@2,@12,@20,1 > no sensor or farm is called nobody
            """)
    void aFileThatCannotBeRightIsRefusedWithTheCause(String farms, String limit, String cause) throws IOException {
        Run run = backtest(
                new Estate(folder, 30, (id, step, kilowatts) -> kilowatts), "", Estate.FARMS + farms, LIMITS + limit);

        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains(cause);
    }

    @Test
    void aSetpointColumnIsKept() throws IOException {
        Path file = free().file("held.csv", "timestamp,power_kw,Power_Limit_kW|@0,500,500|@1,700,");

        assertThat(Run.of("convert", file).ok().out()).contains("power_kw,power_limit_kw\n", ",500,500\n", ",700,\n");
    }
}
