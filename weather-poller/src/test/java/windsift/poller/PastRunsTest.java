package windsift.poller;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import windsift.weather.Run;

class PastRunsTest extends PollerFixture {
    private static final Instant SINCE = Instant.parse("2025-11-01T00:00:00Z");

    private boolean fill() throws InterruptedException {
        return newPoller().fill(SINCE, time.now());
    }

    private List<Instant> issues() {
        return topic.runsOf("mast").stream().map(Run::issued).sorted().toList();
    }

    @Test
    void eachValueIsTheNewestThatWasPublishedByItsRunsIssue() throws InterruptedException {
        assertThat(fill()).isTrue();
        assertThat(issues())
                .hasSize(120 * 4 + 2)
                .doesNotHaveDuplicates()
                .startsWith(Instant.parse("2025-11-01T04:00:00Z"))
                .endsWith(Instant.parse("2026-03-01T10:00:00Z"));
        for (Run run : topic.allOf("mast")) {
            assertThat(run.values()).hasSize(6 + 63).allSatisfy(value -> {
                long daysOld = Math.round(value.speed()
                        - OpenMeteoStandIn.speed(0, 48, run.source().heightMetres(), value.valid()));
                Instant latestStart = value.valid().minus(Duration.ofDays(daysOld));
                assertThat(Duration.between(latestStart, run.issued()).toHours())
                        .isBetween(10L, 33L);
            });
        }
        assertThat(topic.allOf("mast"))
                .map(run -> run.source().toString())
                .containsOnly("icon_eu at 10 m", "icon_eu at 80 m");
    }

    @Test
    void aSecondAttemptContinuesTheFirstAndBothStopBeforeTheLiveRuns() throws InterruptedException {
        pollOnce();
        time.pass(Duration.ofDays(2));
        server.mishaps.add(server.proper());
        server.mishaps.addAll(Collections.nCopies(5, OpenMeteoStandIn.error(503, "Busy")));
        assertThat(fill()).isFalse();
        assertThat(fill()).isTrue();
        assertThat(fill()).isTrue();
        assertThat(issues()).hasSize(120 * 4 + 3).doesNotHaveDuplicates().endsWith(FakeTime.START);
    }

    @Test
    void aModelWithoutPastRunsIsNamed() throws InterruptedException {
        List.of(10, 80, 100, 120, 180).forEach(height -> server.ends.put(height, Instant.MIN));
        assertThat(fill()).isFalse();
        assertThat(output())
                .contains("No run for mast: the server has no past runs for that place and time (icon_eu).");
    }

    @Test
    void aRequestCountsForItsVariablesAndWeeks() throws InterruptedException {
        settings.put("weather.calls.per.minute", "29");
        fill();
        assertThat(requestSeconds()).containsExactly(0L, 60L);
        assertThat(server.requests.get(0).list("hourly")).hasSize(30);
    }
}
