package windsift.opcua;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import windsift.avro.WindForecast;
import windsift.avro.WindPowerForecast;
import windsift.wire.Staleness;

/**
 * The source timestamps of a forecast's values: one while it is fresh, and a later one once it is stale.
 *
 * @param from the cutoff, unless the forecast before it has already had a later timestamp
 * @param until after this it is stale
 */
record Freshness(Instant from, Instant until) {
    static Freshness of(WindForecast forecast) {
        return of(forecast.getCutoff(), forecast.getStep(), forecast.getPeriodSteps());
    }

    static Freshness of(WindPowerForecast forecast) {
        return of(forecast.getCutoff(), forecast.getStep(), forecast.getPeriodSteps());
    }

    private static Freshness of(Instant cutoff, CharSequence step, int periodSteps) {
        return new Freshness(cutoff, Staleness.lastFreshMoment(cutoff, step.toString(), periodSteps));
    }

    /** That of a forecast which replaces another at some time. A historian would drop a value whose timestamp goes back. */
    Freshness following(Freshness before, Instant time) {
        boolean hasStartedAnew = !until.isAfter(before.until);
        return hasStartedAnew
                ? this
                : new Freshness(
                        Collections.max(List.of(from, before.timestampAt(time).plusMillis(1))), until);
    }

    boolean isStaleAt(Instant now) {
        return now.isAfter(until);
    }

    Instant timestampAt(Instant now) {
        return isStaleAt(now) ? until : from;
    }
}
