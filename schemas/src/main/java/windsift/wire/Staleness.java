package windsift.wire;

import java.time.Duration;
import java.time.Instant;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;

/** Decides whether a forecast is so old that a newer one is overdue. */
public final class Staleness {
    // A forecast is made one step after its cutoff, when that step ends, and the next is due at two. Three steps
    // therefore allow for one missed forecast.
    private static final int STALE_AFTER_STEPS = 3;

    private Staleness() {}

    public static boolean isStale(WindForecast forecast, Instant now) {
        return isStale(forecast.getCutoff(), forecast.getStep().toString(), forecast.getPeriodSteps(), now);
    }

    public static boolean isStale(WindPowerForecast forecast, Instant now) {
        return isStale(forecast.getCutoff(), forecast.getStep().toString(), forecast.getPeriodSteps(), now);
    }

    /** Whether the cutoff is more than three of the sensor's periods ago. The step is an ISO-8601 duration, as in a record. */
    public static boolean isStale(Instant cutoff, String step, int periodSteps, Instant now) {
        return now.isAfter(lastFreshMoment(cutoff, step, periodSteps));
    }

    /** The time after which such a forecast is stale. */
    public static Instant lastFreshMoment(Instant cutoff, String step, int periodSteps) {
        Duration length = step.equals("P1M") ? Duration.ofDays(31) : Duration.parse(step);
        return cutoff.plus(length.multipliedBy((long) STALE_AFTER_STEPS * Math.max(1, periodSteps)));
    }
}
