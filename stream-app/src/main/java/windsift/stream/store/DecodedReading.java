package windsift.stream.store;

import java.time.Instant;
import java.util.Set;
import windsift.step.Reading;
import windsift.wire.Mark;
import windsift.wire.Purpose;

/**
 * A reading on its way to its sensor's task, with the record that it came in.
 *
 * @param inOrder whether it is known to be in order with its sensor's other readings, because it has the sensor's key
 *     or the topic has one partition
 */
public record DecodedReading(
        Reading reading, OriginalRecord original, boolean inOrder, Purpose purpose, Set<Mark> marks)
        implements SensorInput {
    /** An order to forget a sensor. It waits its turn like a reading without a key, so that it follows all that were sent before it. */
    public static DecodedReading forgetting(OriginalRecord original) {
        return new DecodedReading(
                Reading.of(Instant.ofEpochMilli(original.sentMillis()), Double.NaN),
                original,
                false,
                Purpose.FORGET,
                Set.of());
    }
}
