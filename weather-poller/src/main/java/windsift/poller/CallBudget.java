package windsift.poller;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * Keeps calls within limits over several periods. The server counts by the clock's minutes, hours and days. This counts
 * over every span of those lengths, so it is safe however the two clocks differ.
 */
final class CallBudget {
    /** At most so many calls in any such period. */
    record Limit(int calls, Duration period) {}

    private record Spending(Instant time, int calls) {}

    private final List<Limit> limits;

    /** The newest comes first. */
    private final Deque<Spending> spent = new ArrayDeque<>();

    CallBudget(List<Limit> limits) {
        this.limits = limits;
    }

    /** The most calls that one request can ever be allowed. */
    int mostAtOnce() {
        return limits.stream().mapToInt(Limit::calls).min().orElse(Integer.MAX_VALUE);
    }

    /** The shortest time, in whole seconds, after which so many calls can be repeated without end. */
    Duration shortestInterval(int calls) {
        return Duration.ofSeconds(limits.stream()
                .mapToLong(limit -> (long) Math.ceil((double) limit.period().toSeconds() * calls / limit.calls()))
                .max()
                .orElse(0));
    }

    /** The first time, from now on, at which so many more calls fit. */
    Instant nextChance(int calls, Instant now) {
        Instant chance = now;
        for (Limit limit : limits) {
            long total = calls;
            for (Spending spending : spent) {
                total += spending.calls();
                if (total > limit.calls()) {
                    Instant expiry = spending.time().plus(limit.period());
                    chance = expiry.isAfter(chance) ? expiry : chance;
                    break;
                }
            }
        }
        return chance;
    }

    void spend(int calls, Instant now) {
        spent.addFirst(new Spending(now, calls));
        while (!spent.isEmpty() && hasExpired(spent.getLast(), now)) {
            spent.removeLast();
        }
    }

    private boolean hasExpired(Spending spending, Instant now) {
        return limits.stream()
                .allMatch(limit -> spending.time().plus(limit.period()).isBefore(now));
    }
}
