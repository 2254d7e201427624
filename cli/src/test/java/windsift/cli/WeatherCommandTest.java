package windsift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mistakes that are refused before any server or broker is asked. */
class WeatherCommandTest {
    private static final String URL = "https://meteo.invalid";

    private Path sites;

    @BeforeEach
    void writeSites(@TempDir Path folder) throws IOException {
        sites = Files.writeString(folder.resolve("sites.csv"), "sensor_id,latitude,longitude\nmast,48,5\n");
    }

    @Test
    void thereIsNoDefaultUrl() {
        Run.of("weather", "--sites", sites).refused(2, "Missing required option", "--url");
    }

    @Test
    void anUnfitFileAddressOrSettingIsNamed() {
        Run.of("weather", "--sites", "absent.csv", "--url", URL).refused(2, "absent.csv: no such file");
        Run.of("weather", "--sites", sites, "--url", URL, "--since", "2999-01-01")
                .refused(2, "--since: give a day");
        Run.of("weather", "--sites", sites, "--url", "meteo.invalid").refused(2, "--url: it must start with http");
        Run.of("weather", "--sites", sites, "--url", URL, "--interval", "2d")
                .refused(2, "weather.interval", "from 1s to 1d");
        Run.of("weather", "--sites", sites, "--url", URL, "--set", "weather.topic=none")
                .refused(2, "weather.topic");
    }

    @ParameterizedTest
    @CsvSource({
        "/?apikey=s3cret,--once,--set=log.level=warn,WINDSIFT_WEATHER_API_KEY",
        "/,--set,weather.api.key=s3cret,WINDSIFT_WEATHER_API_KEY",
        "/,--api-key,s3cret,Unknown option",
        "/,--once,https://meteo.invalid/?apikey=s3cret,Unmatched argument"
    })
    void aKeyOnTheCommandLineIsRefusedAndNotRepeated(String path, String first, String second, String message) {
        Run run = Run.of("weather", "--sites", sites, "--url", URL + path, first, second);

        run.refused(2, message);
        assertThat(run.out() + run.err()).doesNotContain("s3cret");
    }
}
