package windsift.poller;

import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigException;
import windsift.settings.SettingTable;

/** Asks the server for one batch of locations: it waits its turn, tries again, and tells the kinds of failure apart. */
final class OpenMeteoClient {
    private static final int ATTEMPTS = 5;
    private static final Duration FIRST_BACKOFF = Duration.ofSeconds(1);
    private static final Duration NOTABLE_WAIT = Duration.ofSeconds(10);

    /** What counts as one call takes up to 20 KB. */
    private static final int MOST_BYTES_A_CALL = 64 << 10;

    private static final int SPARE_BYTES = 1 << 20;
    private static final int MOST_QUOTED_CHARS = 300;

    /** A bad request, or one that is too large in some way. A part of the batch may still be answered. */
    private static final Set<Integer> REFUSALS = Set.of(400, 413, 414, 422, 431);

    private static final Pattern ABOUT_THE_KEY = Pattern.compile("(?i)api key");
    private static final Pattern ABOUT_A_PARAMETER = Pattern.compile("(?i)invalid string value");

    /**
     * A request for a batch.
     *
     * @param calls what it counts as against the limits, which grows with its locations, members, variables and days
     */
    record Request(URI uri, int locations, int calls) {}

    /** What came of asking for a batch. No reason holds the API key. */
    sealed interface Outcome {
        /** Why it has no wind; empty if it has. */
        default String reason() {
            return "";
        }
    }

    /** The wind at each location, in the batch's order. */
    record Answered(List<WindProfile> profiles, Instant received) implements Outcome {}

    /** The server will not answer this batch, perhaps because of one location. */
    record Refused(String reason) implements Outcome {}

    /** The server is in trouble, whatever the locations. */
    record Unavailable(String reason) implements Outcome {}

    private final OpenMeteoUrl url;
    private final BoundedHttp http;
    private final CallBudget budget;
    private final Timekeeper time;
    private final Consumer<String> notes;

    /** Until when the server has asked to be left alone. This outlasts the batch and the poll. */
    private Instant heldUntil = Instant.EPOCH;

    private boolean hasAnswered;

    OpenMeteoClient(OpenMeteoUrl url, Duration timeout, CallBudget budget, Timekeeper time, Consumer<String> notes) {
        this.url = url;
        this.http = new BoundedHttp(timeout, time);
        this.budget = budget;
        this.time = time;
        this.notes = notes;
    }

    /**
     * Gives up if the server asks for a wait that is longer than the patience.
     *
     * @throws ConfigException if the key or the address is wrong, so that no other request can succeed either
     */
    Outcome fetch(Request request, Duration patience) throws InterruptedException {
        Duration backoff = FIRST_BACKOFF;
        for (int attempt = 1; ; attempt++) {
            if (Duration.between(time.now(), heldUntil).compareTo(patience) > 0) {
                return new Unavailable(
                        "the server wants no request before " + heldUntil.truncatedTo(ChronoUnit.SECONDS));
            }
            awaitTurn(request.calls());
            try {
                return attempt(request);
            } catch (IOException e) {
                String problem = quotable(String.valueOf(e.getMessage()));
                if (attempt == ATTEMPTS) {
                    return new Unavailable(problem + ", in the last of " + ATTEMPTS + " attempts");
                }
                notes.accept("Attempt " + attempt + " of " + ATTEMPTS + " failed: " + problem + ".");
            }
            time.sleep(backoff);
            backoff = backoff.multipliedBy(2);
        }
    }

    /** Empty if the server does not say, whatever the reason. */
    Optional<ModelUpdates.Update> updateOf(String domain) throws InterruptedException {
        try {
            return time.now().isBefore(heldUntil)
                    ? Optional.empty()
                    : OpenMeteoJson.update(
                            http.get(url.metadataOf(domain), SPARE_BYTES).body());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private void awaitTurn(int calls) throws InterruptedException {
        Instant now = time.now();
        Instant allowed = budget.nextChance(calls, now);
        boolean held = heldUntil.isAfter(allowed);
        Duration wait = Duration.between(now, held ? heldUntil : allowed);
        if (wait.compareTo(NOTABLE_WAIT) > 0) {
            notes.accept("Waiting until " + now.plus(wait).truncatedTo(ChronoUnit.SECONDS)
                    + (held ? ", as the server asks." : ", to stay within the limits on calls."));
        }
        time.sleep(wait);
    }

    /** Throws an {@link IOException} for a failure that is worth another attempt. */
    private Outcome attempt(Request request) throws IOException, InterruptedException {
        HttpResponse<String> reply = send(request);
        if (reply.statusCode() != 200) {
            return failure(reply);
        }
        Instant received = time.now();
        List<WindProfile> profiles = OpenMeteoJson.profiles(reply.body(), request.locations());
        hasAnswered = true;
        return new Answered(profiles, received);
    }

    /** Counts the calls as the server does. If failures cost a whole batch, an outage would use up the day's calls. */
    private HttpResponse<String> send(Request request) throws IOException, InterruptedException {
        try {
            HttpResponse<String> reply = http.get(request.uri(), SPARE_BYTES + MOST_BYTES_A_CALL * request.calls());
            budget.spend(reply.statusCode() == 200 ? request.calls() : 1, time.now());
            return reply;
        } catch (IOException e) {
            // The server may have counted a request whose reply was lost.
            budget.spend(e instanceof ConnectException ? 0 : request.calls(), time.now());
            throw e;
        }
    }

    private Outcome failure(HttpResponse<String> reply) throws IOException {
        int status = reply.statusCode();
        String reason = OpenMeteoJson.reason(reply.body());
        String problem = "the server answered " + status + (reason.isEmpty() ? "" : " (" + quotable(reason) + ")");
        if (status >= 500 || status == 408 || status == RetryAfter.TOO_MANY_REQUESTS) {
            Instant now = time.now();
            heldUntil = now.plus(RetryAfter.of(reply, reason, now));
            throw new IOException(problem);
        }
        // Open-Meteo answers a wrong key with 400, as it does a wrong location.
        if (status == 401 || status == 403 || ABOUT_THE_KEY.matcher(reason).find()) {
            throw new ConfigException(
                    url + ": " + problem + ". " + (url.hasKey() ? "Check the API key" : "Give an API key") + " in "
                            + SettingTable.WEATHER_API_KEY.variable() + ", or as weather.api.key in a --config file.");
        }
        if (REFUSALS.contains(status) && !ABOUT_A_PARAMETER.matcher(reason).find()) {
            return new Refused(problem);
        }
        if (hasAnswered) {
            // The address has worked, so this may pass.
            return new Unavailable(problem);
        }
        throw new ConfigException(url + ": " + problem + ". " + remedyFor(status));
    }

    private String remedyFor(int status) {
        if (status / 100 != 3) {
            return "Check --url and its parameters.";
        }
        return "Redirects are not followed, so give the final address in --url."
                + (url.hasKey() ? " With an API key, the name of Open-Meteo's server starts with customer-." : "");
    }

    /** The key is hidden first, since a cut could leave a part of it that is no longer recognised. */
    private String quotable(String text) {
        String hidden = url.mask().hideIn(text).replaceFirst("\\.$", "");
        return hidden.length() > MOST_QUOTED_CHARS ? hidden.substring(0, MOST_QUOTED_CHARS) + "..." : hidden;
    }
}
