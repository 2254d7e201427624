package windsift.wire;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import windsift.avro.WindReading;

/** One of the readings that a record holds, or the reason why it is none. */
@SuppressWarnings("ArrayRecordComponent") // Bytes that are passed along, and never compared.
public sealed interface RecordPart {
    /** This part of a batch as a record's value of its own; null if it is the whole record. */
    byte @Nullable [] text();

    /**
     * A reading.
     *
     * @param isKeyed whether the record's key names its sensor
     */
    record Good(WindReading reading, boolean isKeyed, Set<Mark> marks, byte @Nullable [] text) implements RecordPart {}

    /** A flaw. If it lies only in the speed, the rest is the reading without that. */
    record Bad(BadRecordException cause, @Nullable Good rest, byte @Nullable [] text) implements RecordPart {}
}
