package windsift.stream.store;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import windsift.state.Format;

/**
 * What a task must know of a sensor without loading its forecaster. Times are wall-clock epoch milliseconds.
 *
 * @param heardMillis when its last usable reading was processed
 * @param patienceMillis how long after that its open step is closed for silence; {@link #NONE} if no step is open
 * @param bufferedMillis when the first of its readings that wait to be reordered came; {@link #NONE} if none waits
 * @param behind whether closed steps wait for their forecasts while its model is restored or rebuilt
 * @param latest null before its first forecast
 */
public record SensorActivity(
        long heardMillis,
        long patienceMillis,
        long bufferedMillis,
        InputOrder order,
        ClockOffset clock,
        boolean behind,
        @Nullable ForecastSummary latest) {
    public static final int NONE = -1;

    public static SensorActivity firstHeardAt(long millis) {
        return new SensorActivity(millis, NONE, NONE, InputOrder.UNSEEN, ClockOffset.UNSEEN, false, null);
    }

    public static SensorActivity read(byte[] bytes) {
        ByteBuffer in = OlderValues.openActivity(bytes);
        return new SensorActivity(
                in.getLong(),
                in.getLong(),
                in.getLong(),
                InputOrder.read(in),
                ClockOffset.read(in),
                in.get() != 0,
                in.hasRemaining() ? ForecastSummary.read(in) : null);
    }

    public byte[] toBytes() {
        ByteBuffer out = Format.allocate(3 * Long.BYTES
                        + InputOrder.BYTES
                        + ClockOffset.BYTES
                        + 1
                        + (latest == null ? 0 : ForecastSummary.BYTES))
                .putLong(heardMillis)
                .putLong(patienceMillis)
                .putLong(bufferedMillis);
        order.write(out);
        clock.write(out);
        out.put((byte) (behind ? 1 : 0));
        if (latest != null) {
            latest.write(out);
        }
        return Format.bytes(out);
    }

    public SensorActivity heardAt(long millis, Optional<Duration> patience) {
        long wait = patience.map(Duration::toMillis).orElse((long) NONE);
        return new SensorActivity(millis, wait, bufferedMillis, order, clock, behind, latest);
    }

    public SensorActivity bufferedSince(long millis) {
        return new SensorActivity(heardMillis, patienceMillis, millis, order, clock, behind, latest);
    }

    public SensorActivity withLatest(ForecastSummary summary) {
        return new SensorActivity(heardMillis, patienceMillis, bufferedMillis, order, clock, behind, summary);
    }

    public SensorActivity withBehind(boolean isBehind) {
        return new SensorActivity(heardMillis, patienceMillis, bufferedMillis, order, clock, isBehind, latest);
    }

    public SensorActivity withOrder(InputOrder changed) {
        return new SensorActivity(heardMillis, patienceMillis, bufferedMillis, changed, clock, behind, latest);
    }

    public SensorActivity withClock(ClockOffset changed) {
        return new SensorActivity(heardMillis, patienceMillis, bufferedMillis, order, changed, behind, latest);
    }

    /** That of a sensor which starts anew, and whose later readings may already wait to be reordered. */
    public SensorActivity forgotten() {
        return new SensorActivity(heardMillis, NONE, bufferedMillis, order, ClockOffset.UNSEEN, false, null);
    }

    public boolean hasBufferedReadings() {
        return bufferedMillis != NONE;
    }

    public boolean hasOpenStep() {
        return patienceMillis != NONE;
    }
}
