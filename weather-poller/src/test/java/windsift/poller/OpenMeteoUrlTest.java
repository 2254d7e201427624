package windsift.poller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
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

        assertThat(url.request(url.models().get(0), List.of(new Location("1", "2"), new Location("3", "4")), 48)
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
                        "cell_selection=nearest",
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
        "'https://meteo.invalid/?models=a,b,c,d,e,f,g,h,i',up to 8 names"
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

    @ParameterizedTest
    @CsvSource({
        "https://api.open-meteo.com,https://previous-runs-api.open-meteo.com/v1/forecast,https://api.open-meteo.com",
        "https://customer-api.open-meteo.com/v1/gfs,https://customer-previous-runs-api.open-meteo.com/v1/forecast,https://customer-api.open-meteo.com",
        "http://meteo.invalid:8080/om/v1,http://meteo.invalid:8080/om/v1/forecast,http://meteo.invalid:8080/om"
    })
    void pastRunsAndUpdatesAreAskedForBesideTheForecasts(String address, String ofPast, String root) {
        var url = new OpenMeteoUrl(address, "");
        assertThat(url.requestOfPast(url.models().get(0), new Location("1", "2"), LocalDate.EPOCH, LocalDate.EPOCH, 1)
                        .toString())
                .startsWith(ofPast + "?");
        assertThat(url.metadataOf("dwd_icon")).hasToString(root + "/data/dwd_icon/static/meta.json");
    }

    @Test
    void theUsersOwnChoiceOfCellStands() {
        var url = new OpenMeteoUrl("https://meteo.invalid/?cell_selection=sea", "");
        assertThat(url.request(url.models().get(0), List.of(new Location("1", "2")), 1)
                        .getQuery())
                .contains("cell_selection=sea")
                .doesNotContain("nearest");
    }
}
