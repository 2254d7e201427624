package windsift.poller;

import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;

/** Works out how long a server that turned a request down wants to be left alone. */
final class RetryAfter {
    static final int TOO_MANY_REQUESTS = 429;

    /** Open-Meteo clears its counts once a minute, so up to this long after the hour or the day has turned. */
    private static final Duration CLEARING = Duration.ofMinutes(1);

    private static final Duration LONGEST = Duration.ofDays(1).plus(CLEARING);

    private RetryAfter() {}

    /** Zero if the reply asks for no wait. Open-Meteo itself sends no Retry-After, and names the limit in its reason. */
    static Duration of(HttpResponse<?> reply, String reason, Instant now) {
        Duration wait = reply.headers()
                .firstValue("Retry-After")
                .flatMap(header -> stated(header.strip(), now))
                .orElseGet(() -> reply.statusCode() == TOO_MANY_REQUESTS ? untilCleared(reason, now) : Duration.ZERO);
        return wait.compareTo(LONGEST) > 0 ? LONGEST : wait;
    }

    private static Optional<Duration> stated(String header, Instant now) {
        if (header.matches("\\d{1,18}")) {
            return Optional.of(Duration.ofSeconds(Long.parseLong(header)));
        }
        try {
            Instant until = DateTimeFormatter.RFC_1123_DATE_TIME.parse(header, Instant::from);
            return Optional.of(until.isAfter(now) ? Duration.between(now, until) : Duration.ZERO);
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    private static Duration untilCleared(String reason, Instant now) {
        String words = reason.toLowerCase(Locale.ROOT);
        if (words.contains("daily")) {
            return untilNext(ChronoUnit.DAYS, now);
        }
        if (words.contains("hourly")) {
            return untilNext(ChronoUnit.HOURS, now);
        }
        return words.contains("concurrent") ? Duration.ZERO : CLEARING;
    }

    /** Just after the turn of an hour or a day, its own clearing is still to come. */
    private static Duration untilNext(ChronoUnit unit, Instant now) {
        return Duration.between(
                now, now.minus(CLEARING).truncatedTo(unit).plus(1, unit).plus(CLEARING));
    }
}
