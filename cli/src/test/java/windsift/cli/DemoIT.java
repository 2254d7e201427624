package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
    @TempDir
    Path folder;

    @Test
    void theDemoWritesTheSameFileAsTheBacktestEvenWhenTheLastStepIsIncomplete() throws Exception {
        List<Object> shared = List.of(
                Run.history(folder, "north", 701),
                Run.history(folder, "south", 500),
                "--step",
                "30m",
                "--model",
                "hybrid",
                Run.SMALL);
        try (Child demo = Child.windsift(folder, "demo", shared, "--exit", "--out", "demo.csv")) {
            Run.of("backtest", shared, "--out", folder.resolve("backtest.csv")).ok();
            demo.succeed();
        }
        assertThat(folder.resolve("demo.csv"))
                .hasSameTextualContentAs(folder.resolve("backtest.csv"))
                .content()
                .hasLineCount(1 + 4 * (227 + 160));
    }

    @Test
    @Tag("long")
    void theDemoBlendsWeatherRunsAsTheBacktestDoes() throws Exception {
        List<Object> shared = List.of(Run.history(folder, "north", 700), Run.history(folder, "south", 500), Run.SMALL);
        List<Object> weather = List.of(
                "--weather",
                Run.weather(folder, List.of("north", "south", "no-readings"), 900),
                "--weather-delay",
                "25m");
        try (Child demo = Child.windsift(folder, "demo", shared, weather, "--exit", "--out", "demo.csv")) {
            Run.of("backtest", shared, weather, "--out", folder.resolve("backtest.csv"))
                    .ok();
            Run.of("backtest", shared, "--out", folder.resolve("alone.csv")).ok();
            demo.succeed();
        }

        assertThat(folder.resolve("demo.csv"))
                .hasSameTextualContentAs(folder.resolve("backtest.csv"))
                .content()
                .isNotEqualTo(Files.readString(folder.resolve("alone.csv")));
    }

    @Test
    @Tag("long")
    void aDemoThatRunsOnWritesItsFileWhenDoneAndNotAgainWhenStopped() throws Exception {
        Path out = folder.resolve("demo.csv");
        try (Child demo = Child.windsift(folder, "demo", Run.history(folder, "m", 10), Run.SMALL, "--out", out)) {
            demo.awaitOutput("Done:");
            assertThat(out).content().hasLineCount(1 + 4 * 10);
            Files.delete(out);
            demo.terminate().succeed();
        }

        assertThat(out).doesNotExist();
    }

    @Test
    @Tag("long")
    void theSimulatedDemoSaysSoShowsForecastsAndStopsCleanly() throws Exception {
        try (Child demo = Child.windsift(folder, "demo", Run.SMALL)) {
            assertThat(demo.awaitOutput("simulated-ridge").terminate().succeed())
                    .contains("SIMULATED")
                    .doesNotContain("Exception");
        }
        assertThat(folder).isDirectoryNotContaining("glob:**/windsift-*");
    }
}
