package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import windsift.forecast.Forecast;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.output.ForecastCsv;
import windsift.step.Reading;
import windsift.wire.PublishedForecasts;
import windsift.wire.RecordMapper;

class ReportsTest {
    @TempDir
    Path folder;

    @Test
    void oneSeriesGetsDieboldMarianoAndSeveralGetTheRankTests() throws IOException {
        List<Path> files = List.of(Run.history(folder, "a", 300), Run.history(folder, "b", 300));
        List<Object> flags = List.of("--models", "persistence,light,arima", Run.SMALL);
        assertThat(Run.of("backtest", files.get(0), flags).ok().out())
                .contains("RMSE", "sMAPE", "MASE", "pinball", "coverage", "leaves out calms", "Diebold-Mariano")
                .containsPattern("persistence +1 .* 1\\.000 +\\S+ +0\\.0 ")
                .doesNotContain("Friedman", "looks ahead");
        assertThat(Run.of("backtest", files, flags).ok().out())
                .contains("Wilcoxon", "Friedman", "Nemenyi")
                .doesNotContain("Diebold");
    }

    @Test
    void everyOutputOfThePapersProtocolSaysThatItLooksAhead() throws IOException {
        Run run = Run.of(
                        "backtest",
                        Run.history(folder, "a", 322),
                        "--model",
                        "emd-ar",
                        "--protocol",
                        "paper",
                        Run.SMALL,
                        "--out",
                        folder.resolve("out"),
                        "--scores",
                        folder.resolve("scores"),
                        "--report",
                        folder.resolve("report"))
                .ok();
        String warning = "looks ahead and cannot be had live";
        assertThat(List.of(run.out(), run.err(), Files.readString(folder.resolve("report"))))
                .allMatch(text -> text.contains(warning));
        assertThat(Files.readAllLines(folder.resolve("out")).stream().skip(1))
                .hasSize(90 * 4)
                .allMatch(row -> row.contains(warning));
        assertThat(Files.readAllLines(folder.resolve("scores")).stream().skip(1))
                .hasSize(4)
                .allMatch(row -> row.contains(warning));
    }

    @Test
    void thePagesLoadNothingAndShowAFilesNameAsText() throws IOException {
        Path file = Run.history(folder, "<img src=x>", 300);
        Path report = folder.resolve("report.html");
        for (String command : List.of("backtest", "decompose")) {
            Run.of(command, file, "--window", 48, "--trials", 2, "--report", report)
                    .ok();
            assertThat(report)
                    .content()
                    .contains("&lt;img src=x&gt;", "<svg", "PACF", "Residue")
                    .doesNotContain("<img", "<script", "http", "NaN");
        }
    }

    @Test
    void aBacktestOfTwoDaysSaysHowLittleThatIsAndALongOneDoesNot() throws IOException {
        Path report = folder.resolve("report");
        Run brief = Run.of("backtest", Run.history(folder, "a", 288), "--model", "light", "--report", report)
                .ok();
        Run ample = Run.of("backtest", Run.history(folder, "b", 2400), "--model", "persistence")
                .ok();

        assertThat(List.of(brief.err(), Files.readString(report)))
                .allMatch(text -> text.matches("(?s).*little data: a has only 2 days \\(2\\d\\d steps\\)\\..*"));
        assertThat(ample.err()).doesNotContain("little data");
    }

    @Test
    void aModelThatWasNotFittedIsNamedWithWhatStoodInForIt() throws IOException {
        assertThat(Run.of("backtest", Run.history(folder, "a", 300), "--models", "light,sarima", Run.SMALL)
                        .ok()
                        .err())
                .containsPattern("arima made \\d+ of the scored forecasts, since sarima was not fitted")
                .doesNotContain("since light");
    }

    @Test
    void forecastsFromTheTopicKeepTheChosenModelsColumnsWhileAnotherStandsIn() {
        Forecast first = new SensorForecaster("a", Settings.defaults().with("model", "knn"))
                .accept(new Reading(Run.timeOf(0), 5, 0, 600), Run.timeOf(1))
                .forecasts()
                .get(0);

        assertThat(first.basis().model()).isEqualTo("persistence");
        assertThat(ForecastCsv.fitting(PublishedForecasts.of(RecordMapper.toRecord(first)), null)
                        .models())
                .containsExactly("knn");
    }

    @Test
    void aSeriesTooShortToScoreStillGetsItsReport() throws IOException {
        Run.of("backtest", Run.history(folder, "a", 1), "--models", "auto,svr", "--report", folder.resolve("report"))
                .ok();
        assertThat(folder.resolve("report")).content().contains("1 steps").doesNotContain("NaN");
    }

    @Test
    void modelsListsEveryNameWithItsSource() {
        assertThat(Run.of("models").ok().out().lines())
                .hasSize(24)
                .anyMatch(line -> line.matches("emd-knn-p .*Ren and Suganthan \\(2014\\)"));
    }

    @Test
    void thePageSaysAllThatTheTerminalDoesAndWarnsOfAFewScores() throws IOException {
        Path report = folder.resolve("report");
        Run run = Run.of(
                        "backtest",
                        Park.write(folder, 300).arguments(),
                        "--model",
                        "light",
                        "--warm-up",
                        291,
                        "--report",
                        report)
                .ok();

        assertThat(run.err()).contains("is scored on only");
        assertThat(report)
                .content()
                .contains(run.err()
                        .lines()
                        .filter(line -> !line.startsWith("Readings:"))
                        .toList())
                .contains("Its members are park-1, park-2", "rest on 8 forecasts");
    }

    @Test
    void whatWouldGiveNothingIsRefused() throws IOException {
        Path history = Run.history(folder, "a", 300);

        Run.of("backtest", history, "--model", "light", "--warm-up", 400)
                .refused(2, "--warm-up 400 leaves nothing", "278 steps");
        Run.of("decompose", history, "--sliding", "--window", 200).refused(2, "longest stretch", "150 steps");
    }
}
