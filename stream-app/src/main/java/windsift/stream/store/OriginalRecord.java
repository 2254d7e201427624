package windsift.stream.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * A record of an input topic as it came. It travels with its reading or run, which may yet be rejected.
 *
 * @param schemaId the header that named its schema, if one did
 * @param element which of a batch's readings the value is, from 0; {@link #WHOLE} if it is the record's own
 * @param sentMillis its Kafka timestamp
 * @param truncated whether it was too large to be passed on whole
 */
@SuppressWarnings("ArrayRecordComponent") // Bytes that are passed along, and never compared or changed.
public record OriginalRecord(
        byte @Nullable [] key,
        byte @Nullable [] value,
        byte @Nullable [] schemaId,
        String topic,
        int partition,
        long offset,
        int element,
        long sentMillis,
        boolean truncated) {
    public static final int WHOLE = -1;

    // A Kafka timestamp outside these is missing, in another unit, or from a clock that is plainly wrong.
    private static final long EARLIEST_SENT_MILLIS =
            Instant.parse("2000-01-01T00:00:00Z").toEpochMilli();
    private static final long MOST_MILLIS_AHEAD = Duration.ofHours(1).toMillis();

    // Together these stay under Kafka's default limit of 1 MB. A larger record could not be written, and would stop the
    // stream.
    private static final int MOST_VALUE_BYTES = 900_000;
    private static final int MOST_KEY_BYTES = 16_000;

    public OriginalRecord {
        truncated |= isLonger(key, MOST_KEY_BYTES)
                || isLonger(value, MOST_VALUE_BYTES)
                || isLonger(schemaId, MOST_KEY_BYTES);
        key = limited(key, MOST_KEY_BYTES);
        value = limited(value, MOST_VALUE_BYTES);
        schemaId = limited(schemaId, MOST_KEY_BYTES);
    }

    /** Stands in for a record that is no longer at hand. The number keeps those of one time in order. */
    public static OriginalRecord absent(long number, long sentMillis) {
        return new OriginalRecord(null, null, null, "", 0, number, WHOLE, sentMillis, false);
    }

    /** One element of this record's batch, which can be rejected and sent again by itself. */
    public OriginalRecord element(int index, byte[] text) {
        return new OriginalRecord(key, text, null, topic, partition, offset, index, sentMillis, truncated);
    }

    OriginalRecord asElement(int index) {
        return new OriginalRecord(key, value, schemaId, topic, partition, offset, index, sentMillis, truncated);
    }

    /** When it reached Kafka. Unlike the time of processing, which stands in where it must, that does not depend on lag. */
    public Instant arrival(Instant now) {
        boolean isPlausible =
                sentMillis >= EARLIEST_SENT_MILLIS && sentMillis <= now.toEpochMilli() + MOST_MILLIS_AHEAD;
        return isPlausible ? Instant.ofEpochMilli(sentMillis) : now;
    }

    /** Adds the headers that tell where a rejected record came from. */
    public void describeIn(Headers headers) {
        headers.add("windsift.topic", topic.getBytes(UTF_8));
        headers.add("windsift.partition", String.valueOf(partition).getBytes(UTF_8));
        headers.add("windsift.offset", String.valueOf(offset).getBytes(UTF_8));
        if (element != WHOLE) {
            headers.add("windsift.element", String.valueOf(element).getBytes(UTF_8));
        }
        if (schemaId != null) {
            headers.add("windsift.schema.id", schemaId);
        }
        if (truncated) {
            headers.add("windsift.truncated", "true".getBytes(UTF_8));
        }
    }

    private static boolean isLonger(byte @Nullable [] bytes, int most) {
        return bytes != null && bytes.length > most;
    }

    private static byte @Nullable [] limited(byte @Nullable [] bytes, int most) {
        return bytes != null && bytes.length > most ? Arrays.copyOf(bytes, most) : bytes;
    }
}
