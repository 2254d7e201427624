package windsift.poller;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import windsift.history.Site;
import windsift.settings.SettingValues;

/** A stand-in server, a topic and a clock, which outlast the pollers that a test starts. */
abstract class PollerFixture {
    static final Site MAST = new Site("mast", 48, 5.5, 10);

    final FakeTime time = new FakeTime();
    final MemoryTopic topic = new MemoryTopic();
    final List<String> notes = new ArrayList<>();
    final Map<String, String> settings = new HashMap<>();

    @AutoClose
    final OpenMeteoStandIn server = new OpenMeteoStandIn(time);

    String address = server.address();
    String key = "";
    String query = "?models=icon_eu";
    List<Site> sites = List.of(MAST);

    /** Sites s0, s1 and so on, at the latitudes 0, 1 and so on. */
    static List<Site> sites(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Site("s" + i, i, 5, 10))
                .toList();
    }

    WeatherPoller newPoller() {
        var pace = new PollSettings(new SettingValues(settings, IllegalArgumentException::new));
        return new WeatherPoller(
                sites, new OpenMeteoUrl(address + query, key), pace, topic, time, notes::add, notes::add);
    }

    /** Starts a poller afresh, for one poll. */
    boolean pollOnce() throws InterruptedException {
        return newPoller().pollOnce();
    }

    /** Starts a poller afresh, and stops it after so long. */
    void pollFor(Duration duration) {
        time.stopAfter(duration);
        assertThatThrownBy(newPoller()::pollForever).isInstanceOf(FakeTime.Stopped.class);
    }

    /** When each request came, in seconds from the start. */
    List<Long> requestSeconds() {
        return server.requests.stream()
                .map(request -> Duration.between(FakeTime.START, request.time()).toSeconds())
                .toList();
    }

    String output() {
        return String.join("\n", notes);
    }
}
