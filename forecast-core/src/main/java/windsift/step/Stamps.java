package windsift.step;

import java.time.Duration;

/**
 * What the settings say of one sensor's timestamps.
 *
 * @param ahead by how much its clock is ahead; negative if it is behind
 * @param markEnd whether a stamp is the end of the time that its reading averages, and not the start
 * @param period of readings that state none; zero if it is to be inferred
 */
public record Stamps(Duration ahead, boolean markEnd, Duration period) {

    /** The period that a reading or these settings state, in milliseconds; 0 if neither does. */
    public long statedPeriodMillis(Reading reading) {
        boolean hasOwn = reading.periodSeconds() > 0 && !reading.periodIsInferred();
        return hasOwn ? Math.round(1000 * reading.periodSeconds()) : period.toMillis();
    }
}
