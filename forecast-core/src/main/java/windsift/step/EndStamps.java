package windsift.step;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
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

    /** The fields that have come with each of those stamps. */
    private final long[] fields;

    EndStamps(Memory memory, StepLength length) {
        this.length = length;
        count = memory.longs("ends.count", 1);
        ring = memory.longs("ends", KEPT);
        fields = memory.longs("ends.fields", KEPT);
    }

    long startOf(long stamp, Sample sample) {
        long end = remember(stamp, sample);
        long[] known = LongStream.concat(Arrays.stream(ring).limit(count[0]), LongStream.of(end))
                .sorted()
                .distinct()
                .toArray();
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

    /** Returns the stamp that a sample counts under. The {@link Parts} of one reading all have that of the first. */
    private long remember(long stamp, Sample sample) {
        long wobble = Wobble.millisFor(length.nominal().toMillis());
        Optional<Integer> whole = IntStream.range(0, (int) Math.min(KEPT, count[0]))
                .filter(i -> Math.abs(ring[i] - stamp) <= wobble && isPart(sample.fields(), fields[i]))
                .boxed()
                .min(Comparator.comparingLong(i -> Math.abs(ring[i] - stamp)));
        if (whole.isPresent()) {
            fields[whole.get()] |= sample.fields();
            return ring[whole.get()];
        }
        int place = (int) (count[0]++ % KEPT);
        ring[place] = stamp;
        fields[place] = sample.fields();
        return stamp;
    }

    /** Whether some fields are new to a stamp, or repeat only some of its own. */
    private static boolean isPart(long some, long known) {
        return some != 0 && known != 0 && some != known && ((some & known) == 0 || (some & known) == some);
    }
}
