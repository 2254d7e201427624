package windsift.stream.store;

import java.nio.ByteBuffer;

/**
 * Whether a sensor's readings can be trusted to come in the order in which they were sent. Kafka keeps that order only
 * within a partition.
 *
 * @param partition of the readings topic, where its key was last seen
 * @param readingsToSettle how many more readings must come in that partition before the sensor counts as staying there
 * @param doubtMillis when, by the wall clock, it last changed its partition or sent without its key
 */
public record InputOrder(int partition, int readingsToSettle, long doubtMillis) {
    static final int BYTES = 2 * Integer.BYTES + Long.BYTES;

    private static final int NO_PARTITION = -1;
    /** A producer that chooses partitions at random seldom takes one so often in a row. */
    private static final int READINGS_TO_SETTLE = 8;

    static final InputOrder UNSEEN = new InputOrder(NO_PARTITION, 0, Long.MIN_VALUE);

    static InputOrder read(ByteBuffer in) {
        return new InputOrder(in.getInt(), in.getInt(), in.getLong());
    }

    void write(ByteBuffer out) {
        out.putInt(partition).putInt(readingsToSettle).putLong(doubtMillis);
    }

    public InputOrder after(DecodedReading decoded, long nowMillis) {
        int seenIn = decoded.original().partition();
        if (!decoded.inOrder()) {
            return new InputOrder(partition, readingsToSettle, nowMillis);
        }
        return partition == seenIn || partition == NO_PARTITION
                ? new InputOrder(seenIn, Math.max(0, readingsToSettle - 1), doubtMillis)
                : new InputOrder(seenIn, READINGS_TO_SETTLE, nowMillis);
    }

    /** Whether it stays in one partition, and all that it had sent elsewhere has been processed. */
    public boolean isCertain(long processedUntil) {
        return readingsToSettle == 0 && (doubtMillis == Long.MIN_VALUE || doubtMillis < processedUntil);
    }
}
