package windsift.poller;

import static org.assertj.core.api.Assertions.assertThat;
import static windsift.poller.OpenMeteoStandIn.error;
import static windsift.poller.OpenMeteoStandIn.withHeader;

import java.time.Duration;
import java.util.Collections;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import windsift.poller.OpenMeteoStandIn.Request;

/** The poller keeps to its own limits on calls, and waits when the server says that it has passed one. */
class PollLimitsTest extends PollerFixture {
    private static final String DAILY = "Daily API request limit exceeded. Please try again tomorrow.";

    @Test
    void aLocationAsksForNoMoreThanCountsAsOneCall() throws InterruptedException {
        settings.put("weather.interval", "1d");

        pollOnce();

        Request request = server.requests.get(0);
        assertThat(request.list("hourly")).hasSizeLessThanOrEqualTo(10);
        assertThat(Stream.of("past_hours", "forecast_hours")
                        .map(request.parameters()::get)
                        .mapToInt(Integer::parseInt)
                        .sum())
                .isLessThanOrEqualTo(14 * 24);
    }

    @Test
    void eachLocationCountsAgainstTheMinutesLimit() throws InterruptedException {
        sites = sites(7);
        settings.put("weather.calls.per.minute", "3");

        assertThat(pollOnce()).isTrue();

        assertThat(server.requests).map(Request::locations).containsExactly(3, 3, 1);
        assertThat(requestSeconds()).containsExactly(0L, 60L, 120L);
    }

    @Test
    void theIntervalGrowsUntilTheSitesFitTheDaysLimit() {
        sites = sites(3);
        settings.put("weather.calls.per.day", "12");

        pollFor(Duration.ofHours(30));

        assertThat(requestSeconds()).map(seconds -> seconds / 3600).containsExactly(0L, 6L, 12L, 18L, 24L);
        assertThat(output()).contains("every 6h", "the interval is longer");
    }

    @Test
    void aLimitOfZeroIsNoLimit() {
        Stream.of("minute", "hour", "day").forEach(period -> settings.put("weather.calls.per." + period, "0"));
        settings.put("weather.interval", "1s");

        pollFor(Duration.ofSeconds(3));

        assertThat(requestSeconds()).containsExactly(0L, 1L, 2L);
    }

    @Test
    void anOutageDoesNotUseUpTheDaysCalls() {
        sites = sites(10);
        settings.put("weather.calls.per.day", "40");
        server.mishaps.addAll(Collections.nCopies(5, error(503, "The service is overloaded")));

        pollFor(Duration.ofHours(7));

        assertThat(topic.runsOf("s0"))
                .singleElement()
                .satisfies(run -> assertThat(run.issued()).isEqualTo("2026-03-01T16:20:00Z"));
    }

    @ParameterizedTest
    @CsvSource({
        "Too many concurrent requests,2026-03-01T10:20:01Z",
        "Minutely API request limit exceeded. Please try again in one minute.,2026-03-01T10:21:00Z",
        "Hourly API request limit exceeded. Please try again in the next hour.,2026-03-01T11:01:00Z",
        DAILY + ",2026-03-02T00:01:00Z"
    })
    void afterA429NothingIsAskedUntilTheNamedCountIsCleared(String reason, String retry) {
        server.mishaps.add(error(429, reason));
        settings.put("weather.interval", "1d");

        pollFor(Duration.ofDays(1));

        assertThat(server.requests.get(1).time()).isEqualTo(retry);
        assertThat(topic.runsOf("mast").get(0).issued()).isEqualTo(retry);
    }

    @ParameterizedTest
    @CsvSource({"429,90,90", "503,'Sun, 01 Mar 2026 10:22:00 GMT',120", "503,soon,1"})
    void aProxysRetryAfterIsKeptTo(int status, String header, long seconds) throws InterruptedException {
        server.mishaps.add(withHeader("Retry-After", header, error(status, "Busy")));

        assertThat(pollOnce()).isTrue();

        assertThat(requestSeconds()).containsExactly(0L, seconds);
    }

    @Test
    void aSinglePollFailsInsteadOfWaitingForTomorrow() throws InterruptedException {
        sites = sites(2);
        settings.put("weather.batch", "1");
        server.mishaps.add(error(429, DAILY));

        assertThat(pollOnce()).isFalse();

        assertThat(server.requests).hasSize(1);
        assertThat(output()).contains("No run for s0, s1: the server wants no request before 2026-03-02T00:01:00Z");
    }
}
