package windsift.step;

import java.util.Arrays;
import windsift.state.Memory;

/**
 * Finds the start of a reading whose stamp marks its end. Where no period is stated it is inferred from the latest stamps as
 * they were sent, since corrected ones would only bear out whatever they were corrected by.
 */
final class EndStamps {
    private static final int KEPT = 8;

    private final StepLength length;
    private final long[] count;
    private final long[] ring;

    EndStamps(Memory memory, StepLength length) {
        this.length = length;
        count = memory.longs("ends.count", 1);
        ring = memory.longs("ends", KEPT);
    }

    long startOf(long end, Sample sample) {
        ring[(int) (count[0]++ % KEPT)] = end;
        long[] known = Arrays.stream(ring).limit(count[0]).sorted().distinct().toArray();
        Cadence cadence = Cadence.of(known, length);
        long periodMillis = sample.statesPeriod() || known.length == 1 ? sample.periodMillis() : cadence.millis();
        // Months have no fixed length to go back by.
        if (periodMillis > 0 && !(length.isMonth() && length.isSpannedBy(periodMillis))) {
            return end - periodMillis;
        }
        // Otherwise it starts where the reading before it ended, but stays in the step that it ends in.
        long stepStart = length.startMillis(
                length.indexOf(end - 1 - Wobble.millisFor(length.nominal().toMillis())));
        return Math.max(
                stepStart,
                Arrays.stream(known).filter(other -> other < end).max().orElse(stepStart));
    }
}
