package windsift.poller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.apache.kafka.common.config.ConfigException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** These tests only make addresses, and send nothing. */
class OpenMeteoUrlTest {
    @ParameterizedTest
    @CsvSource({
        "https://meteo.invalid,https://meteo.invalid/v1/forecast",
        "HTTP://meteo.invalid:8080/v1/,http://meteo.invalid:8080/v1/forecast",
        "https://meteo.invalid/v1/dwd-icon?models=icon_eu,https://meteo.invalid/v1/dwd-icon"
    })
    void aBareServerGetsTheForecastEndpointAndAFullOneIsKept(String address, String endpoint) {
        assertThat(new OpenMeteoUrl(address, "")).hasToString(endpoint);
    }

    @Test
    void aCopiedAddressKeepsItsModelButNotItsPlacesUnitsOrZone() {
        var url = new OpenMeteoUrl(
                "https://meteo.invalid/v1/forecast?latitude=52&longitude=13&hourly=rain&windspeed_unit=kn"
                        + "&timezone=auto&forecast_days=16&format=csv&models=icon_eu&elevation=nan&apikey=",
                "");

        assertThat(url.request(List.of(new Location("1", "2"), new Location("3", "4")), 48)
                        .getQuery()
                        .split("&"))
                .filteredOn(parameter -> !parameter.startsWith("hourly=wind_speed_10m,"))
                .containsExactlyInAnyOrder(
                        "latitude=1,3",
                        "longitude=2,4",
                        "wind_speed_unit=ms",
                        "timezone=UTC",
                        "timeformat=unixtime",
                        "past_hours=6",
                        "forecast_hours=48",
                        "models=icon_eu",
                        "elevation=nan,nan");
    }

    @ParameterizedTest
    @CsvSource({
        "meteo.invalid,must start with http",
        "ftp://meteo.invalid,must start with http",
        "https://meteo.invalid/?s3cret=a b,not a valid address",
        "https://me:s3cret@meteo.invalid,holds a login",
        "https://meteo.invalid/?apikey=s3cret,WINDSIFT_WEATHER_API_KEY",
        "https://meteo.invalid/v1/forecast&apikey=s3cret,WINDSIFT_WEATHER_API_KEY",
        "https://meteo.invalid/?start_date=2024-01-01,Take out start_date",
        "'https://meteo.invalid/?models=icon_eu,gfs_global',Name one"
    })
    void anUnusableAddressIsRefusedWithoutBeingQuoted(String address, String remedy) {
        assertThatThrownBy(() -> new OpenMeteoUrl(address, ""))
                .isInstanceOf(ConfigException.class)
                .hasMessageStartingWith("--url: ")
                .hasMessageContaining(remedy)
                .hasMessageNotContaining("s3cret");
    }

    @Test
    void anUnencryptedKeyAndTheHistoricalForecastApiGetAWarning() {
        assertThat(new OpenMeteoUrl("http://meteo.invalid", "k").warnings())
                .singleElement()
                .asString()
                .contains("unencrypted");
        assertThat(new OpenMeteoUrl("https://historical-forecast-api.invalid", "").warnings())
                .singleElement()
                .asString()
                .contains("looks ahead");
        assertThat(new OpenMeteoUrl("https://meteo.invalid", "k").warnings()).isEmpty();
        assertThat(new OpenMeteoUrl("http://127.0.0.1:8080", "k").warnings()).isEmpty();
    }
}
