package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import windsift.history.WeatherFile;
import windsift.plant.FarmPlan;
import windsift.step.Durations;

class WeatherFlagsTest {
    private final StringWriter err = new StringWriter();

    private WeatherFile read(String... arguments) throws IOException {
        var flags = new WeatherFlags();
        new CommandLine(flags)
                .registerConverter(Duration.class, Durations::parse)
                .parseArgs(arguments);
        return flags.read(
                Set.of("a"), FarmPlan.NONE, new HistoryFlags(), new Terminal(new StringWriter(), err, Map.of(), false));
    }

    @Test
    void withoutAFileThereIsNoWeather() throws IOException {
        assertThat(read()).isNull();
    }

    @Test
    void aFlagForWeatherWithoutAFileIsRefused() {
        assertThatThrownBy(() -> read("--weather-delay", "7h"))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("Add --weather FILE");
    }

    @Test
    void theDelayTheUnitAndTheZoneReachTheRuns(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("runs.csv"),
                "sensor_id,issued,valid,wind_speed\na,2024-03-13 01:00,2024-03-13 10:00,36\n");

        try (WeatherFile weather =
                read("--weather=" + file, "--weather-delay=7h", "--weather-unit=km/h", "--weather-zone=+01:00")) {
            var run = weather.runsOf("a").iterator().next();
            assertThat(run.issued()).isEqualTo(Instant.parse("2024-03-13T07:00:00Z"));
            assertThat(run.values().get(0).valid()).isEqualTo(Instant.parse("2024-03-13T09:00:00Z"));
            assertThat(run.values().get(0).speed()).isEqualTo(10);
        }
        assertThat(err.toString()).contains("1 weather run for 1 sensor, delayed by 7h.");
    }

    @Test
    void eachFileMayNameItsSourceAndHaveADelayOfItsOwn(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("run=1.csv"), "issued,valid,wind_speed\n2024-03-13T00:00Z,2024-03-13T12:00Z,6\n");
        String[] named = {"--weather=ICON=" + file, "--weather=gfs=" + file, "--weather-delay=Icon=3h"};
        assertThatThrownBy(() -> read(named))
                .hasMessageContaining("the times of issue of gfs look like the model's start");
        assertThatThrownBy(() -> read("--weather=" + file, named[2]))
                .hasMessageContaining("names the source icon, which no run has");
        try (WeatherFile weather = read(named[0], named[1], named[2], "--weather-delay=5h")) {
            assertThat(weather.runsOf("a"))
                    .map(run -> run.source() + " " + run.issued())
                    .containsExactly("icon 2024-03-13T03:00:00Z", "gfs 2024-03-13T05:00:00Z");
        }
    }
}
