package windsift.stream.store;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.avro.ForecastStatus;
import windsift.forecast.Forecast;
import windsift.stage.Score;
import windsift.step.StepLength;
import windsift.targets.Target;
import windsift.wire.Staleness;

/**
 * A sensor's latest forecast in brief, for the fleet's table and the metrics.
 *
 * @param nextSpeed the speed expected one step ahead
 * @param firstScore the recent score one step ahead
 * @param lastScore the recent score at the last horizon
 * @param usesRun whether it used a weather run
 * @param newestRun when the newest run that this or an earlier forecast used was issued; null if none has used any
 */
public record ForecastSummary(
        Instant cutoff,
        ForecastStatus status,
        float speed,
        float nextSpeed,
        Score firstScore,
        Score lastScore,
        int periodSteps,
        boolean usesRun,
        @Nullable Instant newestRun) {
    static final int BYTES = Long.BYTES + 1 + 6 * Float.BYTES + Integer.BYTES + 1 + Long.BYTES;
    private static final long NO_RUN = Long.MIN_VALUE;

    /** From the most to the least worrying. A status is stored as its place here, so the order must stay. */
    private static final List<ForecastStatus> STATUSES = List.of(
            ForecastStatus.FALLBACK,
            ForecastStatus.SENSOR_SUSPECT,
            ForecastStatus.AFTER_GAP,
            ForecastStatus.WARMING_UP,
            ForecastStatus.GOOD);

    public static ForecastSummary of(Forecast forecast, List<Score> scores, @Nullable ForecastSummary before) {
        Instant run = forecast.basis().weatherIssued();
        return new ForecastSummary(
                forecast.cutoff(),
                ForecastStatus.valueOf(forecast.status().name()),
                forecast.measured().of(Target.SPEED),
                forecast.horizons().get(0).speed(),
                scores.get(0),
                scores.get(scores.size() - 1),
                forecast.periodSteps(),
                run != null,
                run != null || before == null ? run : before.newestRun());
    }

    static ForecastSummary read(ByteBuffer in) {
        return new ForecastSummary(
                Instant.ofEpochMilli(in.getLong()),
                STATUSES.get(in.get()),
                in.getFloat(),
                in.getFloat(),
                new Score(in.getFloat(), in.getFloat()),
                new Score(in.getFloat(), in.getFloat()),
                in.getInt(),
                in.get() != 0,
                runIssuedAt(in.getLong()));
    }

    private static @Nullable Instant runIssuedAt(long millis) {
        return millis == NO_RUN ? null : Instant.ofEpochMilli(millis);
    }

    /** Whether a newer forecast is overdue. */
    public boolean isStale(StepLength step, Instant now) {
        return Staleness.isStale(cutoff, step.iso(), periodSteps, now);
    }

    /** The place in a list that shows problems first. A stale forecast counts as much as a suspect sensor. */
    public static int rank(ForecastStatus status, boolean stale) {
        return stale
                ? Math.min(STATUSES.indexOf(ForecastStatus.SENSOR_SUSPECT), STATUSES.indexOf(status))
                : STATUSES.indexOf(status);
    }

    public void write(ByteBuffer out) {
        out.putLong(cutoff.toEpochMilli())
                .put((byte) STATUSES.indexOf(status))
                .putFloat(speed)
                .putFloat(nextSpeed);
        out.putFloat(firstScore.skill())
                .putFloat(firstScore.coverage())
                .putFloat(lastScore.skill())
                .putFloat(lastScore.coverage())
                .putInt(periodSteps);
        out.put((byte) (usesRun ? 1 : 0)).putLong(newestRun == null ? NO_RUN : newestRun.toEpochMilli());
    }
}
