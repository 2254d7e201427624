package windsift.stream.time;

import java.time.Duration;
import windsift.stream.store.SensorActivity;

/**
 * Works out when a sensor next needs attention although no reading has come. A deadline has passed only when the
 * watermark has reached it, so a reading that is still in Kafka is never taken for silence.
 *
 * @param expiry the silence after which a sensor is dormant: it leaves the lists and the caches
 * @param retention the silence after which its state is removed, if it is dormant
 */
public record Deadlines(Watermark watermark, Duration expiry, Duration retention, Duration step) {
    /** When its buffered readings can be released, or else its open step closed, or else it is dormant. */
    long dueMillis(SensorActivity sensor) {
        if (sensor.hasBufferedReadings()) {
            return sensor.bufferedMillis() + 1;
        }
        // A sensor could not be heard during a restart or an outage, so its wait starts again after one.
        long listeningSince = watermark.reachableSince();
        if (sensor.hasOpenStep()) {
            return Math.max(sensor.heardMillis(), listeningSince) + sensor.patienceMillis();
        }
        if (sensor.behind()) {
            // Its state holds the steps that it is still owed forecasts for.
            return Long.MAX_VALUE;
        }

        return Math.max(sensor.heardMillis() + expiry.toMillis(), listeningSince + timeToReportMillis());
    }

    /** Whatever was last heard before this time has been silent for too long. Nothing has, just after a restart or an outage. */
    public long expiredIfHeardBefore() {
        return heardBefore(expiry);
    }

    /** The same for the removal of its state. */
    public long erasedIfHeardBefore() {
        return Math.min(expiredIfHeardBefore(), heardBefore(retention));
    }

    private long heardBefore(Duration silence) {
        long processedUntil = watermark.processedUntil();
        return processedUntil < watermark.reachableSince() + timeToReportMillis()
                ? 0
                : processedUntil - silence.toMillis();
    }

    private long timeToReportMillis() {
        return Math.min(expiry.toMillis(), 2 * step.toMillis());
    }

    boolean hasPassed(long dueMillis) {
        return dueMillis <= watermark.processedUntil();
    }
}
