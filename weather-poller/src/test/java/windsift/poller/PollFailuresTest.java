package windsift.poller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static windsift.poller.OpenMeteoStandIn.error;
import static windsift.poller.OpenMeteoStandIn.stalled;
import static windsift.poller.OpenMeteoStandIn.text;
import static windsift.poller.OpenMeteoStandIn.withHeader;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.apache.kafka.common.config.ConfigException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What passes is tried again, what is wrong with one site stays with it, and what cannot pass ends the poller. */
class PollFailuresTest extends PollerFixture {
    private static final String ONE_HOUR = "\"hourly\":{\"time\":[1772366400],\"wind_speed_10m\":";
    private static final String IN_METRES = "{\"hourly_units\":{\"wind_speed_10m\":\"m/s\"},";

    @Test
    void aServerErrorIsTriedFiveTimesWithDoublingPausesAndAgainAtTheNextPoll() {
        server.mishaps.addAll(Collections.nCopies(5, text(502, "<html>Bad Gateway</html>")));

        pollFor(Duration.ofHours(1));

        assertThat(requestSeconds()).containsExactly(0L, 1L, 3L, 7L, 15L, 1800L);
        assertThat(output()).contains("No run for mast: the server answered 502, in the last of 5 attempts (icon_eu).");
        assertThat(topic.sensorIds()).containsExactly("mast");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "<html>Sign in to this network</html>",
                "[]",
                "{}",
                "[{\"latitude\":1},{\"latitude\":2}]",
                IN_METRES + ONE_HOUR + "[Unexpected error while streaming data: timeout",
                IN_METRES + ONE_HOUR + "[5]}}Unexpected error while streaming data: timeout",
                IN_METRES + ONE_HOUR + "[5,6]}}",
                IN_METRES + ONE_HOUR + "[\"5\"]}}",
                IN_METRES + "\"hourly\":{\"time\":[\"noon\"],\"wind_speed_10m\":[5]}}",
                "{" + ONE_HOUR + "[5]}}"
            })
    void aGarbledReplyIsAskedForAgain(String body) throws InterruptedException {
        server.mishaps.add(text(200, body));

        assertThat(pollOnce()).isTrue();

        assertThat(server.requests).hasSize(2);
        assertThat(topic.sensorIds()).containsExactly("mast");
    }

    @Test
    void aRunThatLiesInThePastIsNotPublished() throws InterruptedException {
        time.pass(Duration.ofDays(1));
        server.mishaps.add(text(200, IN_METRES + ONE_HOUR + "[5]}}"));

        assertThat(pollOnce()).isFalse();

        assertThat(topic.sensorIds()).isEmpty();
        assertThat(output()).contains("No run for mast", "before it was issued");
    }

    @Test
    void anOversizedReplyIsCutOff() throws InterruptedException {
        server.mishaps.add(text(200, " ".repeat(2 << 20)));

        assertThat(pollOnce()).isTrue();

        assertThat(output()).contains("over the limit");
    }

    @Test
    void aReplyThatNeverEndsTimesOut() throws InterruptedException {
        settings.put("weather.timeout", "100ms");
        server.mishaps.addAll(Collections.nCopies(5, stalled()));

        assertThat(pollOnce()).isFalse();

        assertThat(output()).contains("No run for mast: no whole reply came within 100ms");
    }

    @Test
    void thePollerCanBeStoppedWhileItWaitsForAReply() {
        settings.put("weather.timeout", "10m");
        server.mishaps.add(exchange -> time.stopAfter(Duration.ZERO));

        assertThatThrownBy(this::pollOnce).isInstanceOf(FakeTime.Stopped.class);

        assertThat(output()).doesNotContain("failed");
    }

    @Test
    void aServerThatIsDownFailsThePoll() throws InterruptedException {
        server.close();

        assertThat(pollOnce()).isFalse();

        assertThat(output()).contains("No run for mast: the server cannot be reached");
    }

    @Test
    void aRefusedLocationIsFoundAndFromThenOnAskedForAlone() {
        sites = sites(4);
        server.refusedLatitudes.add("2");

        pollFor(Duration.ofHours(1));

        assertThat(topic.sensorIds()).containsExactly("s0", "s1", "s3");
        assertThat(output())
                .contains("No run for s2: the server answered 400 (No data is available for this location)");
        assertThat(server.requests)
                .filteredOn(request -> request.time().isAfter(FakeTime.START))
                .map(request -> request.list("latitude"))
                .containsExactly(List.of("0", "1", "3"), List.of("2"));
    }

    @Test
    void anUnknownModelEndsThePollerAfterOneRequest() {
        sites = sites(4);
        server.mishaps.add(error(400, "Cannot initialize MultiDomains from invalid String value ikon"));

        assertThatThrownBy(this::pollOnce)
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("ikon", "Check --url");

        assertThat(server.requests).hasSize(1);
    }

    @Test
    void aWrongPathEndsThePoller() {
        address += "/v2/forecast";

        assertThatThrownBy(this::pollOnce)
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll("404", "Check --url");
    }

    @Test
    void a404FromAnAddressThatHasWorkedIsOutlasted() {
        server.mishaps.addAll(List.of(server.proper(), error(404, "Not Found")));

        pollFor(Duration.ofMinutes(90));

        assertThat(server.requests).hasSize(3);
    }

    @Test
    void aRedirectIsNotFollowed() {
        server.mishaps.add(withHeader("Location", address + "/v1/forecast?moved=yes", text(303, "")));

        assertThatThrownBy(this::pollOnce).hasMessageContainingAll("303", "give the final address");

        assertThat(server.requests).hasSize(1);
    }
}
