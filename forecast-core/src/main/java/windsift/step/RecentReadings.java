package windsift.step;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;

/** The latest readings of closed steps. They tell a duplicate from a late reading, and show how often a sensor sends. */
final class RecentReadings {
    private static final int KEPT = 16;

    // Equals no real speed, so a late reading that is sent again is late again and not a duplicate.
    private static final float LATE_SPEED = -1;

    private final long[] count;
    private final long[] times; // ascending
    private final float[] speeds;
    private final double[] lastRow; // a sample, and then 1 if there is one

    private final StepLength step;
    private @Nullable Cadence cadence;

    RecentReadings(Memory memory, StepLength step) {
        this.step = step;
        lastRow = memory.doubles("recent.sample", Sample.NUMBERS + 1);
        count = memory.longs("recent.count", 1);
        times = memory.longs("recent.times", KEPT);
        speeds = memory.floats("recent.speeds", KEPT);
    }

    void addUsed(List<Sample> samples) {
        samples.get(samples.size() - 1).storeIn(lastRow);
        lastRow[Sample.NUMBERS] = 1;
        for (Sample sample : samples.subList(Math.max(0, samples.size() - KEPT), samples.size())) {
            insert(sample.millis(), sample.signature());
        }
    }

    /** Late readings count towards the cadence: they are the only sign that a sensor has begun to send faster. */
    void addLate(Sample sample) {
        if (count[0] > 0 && sample.millis() > times[0]) {
            insert(sample.millis(), LATE_SPEED);
        }
    }

    boolean contains(Sample sample) {
        int at = Arrays.binarySearch(times, 0, (int) count[0], sample.millis());
        return at >= 0 && Float.compare(speeds[at], sample.signature()) == 0;
    }

    void continueFrom(RecentReadings other) {
        count[0] = other.count[0];
        System.arraycopy(other.times, 0, times, 0, KEPT);
        System.arraycopy(other.speeds, 0, speeds, 0, KEPT);
        System.arraycopy(other.lastRow, 0, lastRow, 0, lastRow.length);
        cadence = null;
    }

    void clear() {
        count[0] = 0;
        lastRow[Sample.NUMBERS] = 0;
        cadence = null;
    }

    /** The times of the open steps' readings are included only while too few readings of closed steps are known. */
    Cadence cadence(Set<Long> openTimes) {
        if (count[0] < Cadence.ENOUGH_READINGS) {
            LongStream open = openTimes.stream().limit(KEPT).mapToLong(time -> time);
            return Cadence.of(
                    LongStream.concat(Arrays.stream(times, 0, (int) count[0]), open)
                            .toArray(),
                    step);
        }
        if (cadence == null) {
            cadence = Cadence.of(Arrays.copyOf(times, (int) count[0]), step);
        }
        return cadence;
    }

    /** The last sample of the last closed step, or null. */
    @Nullable
    Sample last() {
        return lastRow[Sample.NUMBERS] == 0 ? null : Sample.in(lastRow);
    }

    private void insert(long time, float speed) {
        cadence = null;
        int size = (int) count[0];
        int at = -Arrays.binarySearch(times, 0, size, time) - 1;
        if (at < 0 || (at == 0 && size == KEPT)) {
            return;
        }
        if (size == KEPT) {
            at--;
            System.arraycopy(times, 1, times, 0, at);
            System.arraycopy(speeds, 1, speeds, 0, at);
        } else {
            System.arraycopy(times, at, times, at + 1, size - at);
            System.arraycopy(speeds, at, speeds, at + 1, size - at);
            count[0]++;
        }
        times[at] = time;
        speeds[at] = speed;
    }
}
