package windsift.history;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import windsift.step.Wobble;

/** A histogram of the intervals between one sensor's readings. */
final class Spacing {
    private static final int MOST_DISTINCT = 2000;
    private static final int MOST_SPARSENESS = 12;
    private static final long HOUR_MILLIS = 3_600_000;
    private static final long DAY_SECONDS = 86_400;
    private static final long[] ROUND_SECONDS = {
        1,
        2,
        5,
        10,
        15,
        30,
        60,
        120,
        300,
        600,
        900,
        1800,
        3600,
        3 * 3600,
        6 * 3600,
        12 * 3600,
        DAY_SECONDS,
        7 * DAY_SECONDS,
        30 * DAY_SECONDS
    };

    private static final long SHORTEST_MONTH_MILLIS = 28 * DAY_SECONDS * 1000;

    private static final class Counter {
        long count;
    }

    private final NavigableMap<Long, Counter> counts = new TreeMap<>();
    private long total;

    void add(long millis) {
        Long near = counts.size() >= MOST_DISTINCT ? counts.floorKey(millis) : null;
        counts.computeIfAbsent(near != null ? near : millis, absent -> new Counter()).count++;
        total++;
    }

    /** The usual interval, or the grid that sparse readings lie on. */
    Optional<Duration> usual() {
        return typical().map(this::gridOf);
    }

    /** Rows that are mostly 20 minutes apart, and often 30, are sparse ones of a 10-minute grid. */
    private Duration gridOf(Duration typical) {
        long millis = typical.toMillis();
        if (10 * countOf(interval -> 10 * interval >= 14 * millis && interval % millis != 0) < total) {
            return typical;
        }
        return Arrays.stream(ROUND_SECONDS)
                .map(seconds -> 1000 * seconds)
                .filter(grid -> grid < millis
                        && MOST_SPARSENESS * grid >= millis
                        && 20 * countOf(interval -> interval % grid != 0) <= total)
                .mapToObj(Duration::ofMillis)
                .max(Comparator.naturalOrder())
                .orElse(typical);
    }

    private long countOf(LongPredicate test) {
        return counts.entrySet().stream()
                .filter(entry -> test.test(entry.getKey()))
                .mapToLong(entry -> entry.getValue().count)
                .sum();
    }

    /** The commonest interval if it makes up over half of all, or if it is a round length and makes up over a third. Otherwise, as when an airport sends extra reports, the round length nearest to the median. */
    private Optional<Duration> typical() {
        if (total == 0) {
            return Optional.empty();
        }
        var commonest = Collections.max(counts.entrySet(), Comparator.comparingLong(entry -> entry.getValue().count));
        long millis = commonest.getKey();
        long count = commonest.getValue().count;
        boolean isRound = Arrays.stream(ROUND_SECONDS).anyMatch(seconds -> 1000 * seconds == millis);
        if (2 * count > total || (isRound && 3 * count > total)) {
            return Optional.of(Duration.ofMillis(millis));
        }
        long median = median();
        return Arrays.stream(ROUND_SECONDS)
                .mapToObj(Duration::ofSeconds)
                .min(Comparator.comparingDouble(round -> Math.abs(Math.log((double) round.toMillis() / median))));
    }

    /**
     * The averaging period to put on the sensor's readings, or null for a single reading. Too long a period would make
     * a step look complete while another reading for it is still to come. So this is the shortest interval, and at most
     * half the usual one if readings sometimes come early. Neither wobbling stamps nor short months count as early.
     */
    @Nullable
    Double periodSeconds() {
        return usual().map(usual -> periodMillis(usual.toMillis()) / 1000.0).orElse(null);
    }

    private long periodMillis(long usualMillis) {
        long shortest = counts.firstKey();
        if (usualMillis % (1000 * DAY_SECONDS) == 0 && usualMillis - shortest == HOUR_MILLIS) {
            // The day on which the clocks go forward.
            return usualMillis;
        }
        if (shortest >= usualMillis || shortest >= SHORTEST_MONTH_MILLIS) {
            return shortest;
        }
        return usualMillis - shortest <= 2 * Wobble.millisFor(usualMillis)
                ? usualMillis
                : Math.min(shortest, usualMillis / 2);
    }

    private long median() {
        long seen = 0;
        for (var entry : counts.entrySet()) {
            seen += entry.getValue().count;
            if (2 * seen > total) {
                return entry.getKey();
            }
        }
        return counts.lastKey();
    }
}
