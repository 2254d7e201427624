package windsift.poller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static windsift.poller.OpenMeteoStandIn.error;
import static windsift.poller.OpenMeteoStandIn.text;

import java.util.List;
import org.apache.kafka.common.config.ConfigException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The key goes to the server, and nowhere else. */
class ApiKeyTest extends PollerFixture {
    @BeforeEach
    void useAKeyThatNeedsEncoding() {
        key = "s3c+r&t k/ey";
        server.key = key;
    }

    @Test
    void theServerGetsTheKeyIntact() throws InterruptedException {
        assertThat(pollOnce()).isTrue();

        assertThat(output()).doesNotContain("s3c");
    }

    @Test
    void aWrongKeyEndsThePollerAfterOneRequestAndIsNotQuoted() {
        sites = sites(4);
        server.key = "another";

        assertThatThrownBy(this::pollOnce)
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("Check the API key")
                .hasMessageNotContaining("s3c")
                .hasNoCause();

        assertThat(server.requests).hasSize(1);
    }

    @Test
    void aMissingKeyIsAskedForByItsVariable() {
        key = "";

        assertThatThrownBy(this::pollOnce).hasMessageContaining("Give an API key in WINDSIFT_WEATHER_API_KEY");
    }

    @Test
    void aKeyThatTheServerEchoesIsHiddenInEverySpelling() throws InterruptedException {
        server.mishaps.addAll(List.of(
                error(500, "No luck with " + key),
                exchange -> error(500, exchange.getRequestURI().getRawQuery().replaceFirst(".*&", ""))
                        .send(exchange),
                error(500, "No data for s3c%2br%26t+k%2fey"),
                text(200, key),
                error(400, "x".repeat(295) + key)));

        assertThat(pollOnce()).isFalse();

        assertThat(output())
                .contains("No luck with ***", "apikey=***", "x***", "No data for ***")
                .doesNotContain("s3c");
    }
}
