package windsift.poller;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tells when a model has a whole new run. The server replaces a run one variable at a time, and writes the model's meta.json last. Asking for that
 * counts as no call.
 */
final class ModelUpdates {
    /** Open-Meteo's advice, since its servers get a run at different times. */
    private static final long SETTLING_SECONDS = 600;

    /** A model is asked at least this often, so that a file which has stopped changing cannot stop its runs. */
    private static final Duration LONGEST_PAUSE = Duration.ofHours(12);

    /** When a run started, and when the server had all of it, in epoch seconds. */
    record Update(long startSecond, long availableSecond) {}

    /** What is to be done about a model. */
    enum State {
        DUE,
        UNCHANGED,
        INCOMPLETE
    }

    private final OpenMeteoClient client;
    private final Timekeeper time;
    private final Map<WeatherModel, List<Update>> seen = new HashMap<>();
    private final Map<WeatherModel, List<Update>> fetched = new HashMap<>();
    private final Map<WeatherModel, Instant> deadlines = new HashMap<>();

    ModelUpdates(OpenMeteoClient client, Timekeeper time) {
        this.client = client;
        this.time = time;
    }

    /** Asks the server. A model of which that says nothing is always due. */
    State stateOf(WeatherModel model) throws InterruptedException {
        List<Update> updates = new ArrayList<>();
        for (String domain : model.domains()) {
            client.updateOf(domain).ifPresent(updates::add);
        }
        seen.put(model, updates);
        Instant now = time.now();
        if (updates.isEmpty() || !now.isBefore(deadlines.computeIfAbsent(model, absent -> now.plus(LONGEST_PAUSE)))) {
            return State.DUE;
        }
        if (updates.equals(fetched.get(model))) {
            return State.UNCHANGED;
        }
        return updates.stream()
                        .allMatch(it -> it.startSecond() == updates.get(0).startSecond()
                                && it.availableSecond() <= now.getEpochSecond() - SETTLING_SECONDS)
                ? State.DUE
                : State.INCOMPLETE;
    }

    /** Notes that the run which was last seen has been published for all sites. */
    void markFetched(WeatherModel model) {
        fetched.put(model, seen.getOrDefault(model, List.of()));
        deadlines.put(model, time.now().plus(LONGEST_PAUSE));
    }
}
