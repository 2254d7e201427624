package windsift.wire;

import java.util.Optional;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** A record that can never be read. The message says why, and quotes none of its content at length. */
public final class BadRecordException extends SerializationException {
    private static final long serialVersionUID = 1;
    private static final int LONGEST_MESSAGE = 300;

    private final boolean isBadQuality;
    private final @Nullable String sensorId;

    BadRecordException(String message) {
        this(message, false, null);
    }

    private BadRecordException(String message, boolean isBadQuality, @Nullable String sensorId) {
        super(message.length() > LONGEST_MESSAGE ? message.substring(0, LONGEST_MESSAGE) + "..." : message);
        this.isBadQuality = isBadQuality;
        this.sensorId = sensorId;
    }

    static BadRecordException badQuality(String message) {
        return new BadRecordException(message, true, null);
    }

    /** The same flaw, in a record that names this sensor. */
    BadRecordException of(String id) {
        return new BadRecordException(String.valueOf(getMessage()), isBadQuality, id);
    }

    /** The sensor that the record names, if it could be read that far. The id itself may be the flaw. */
    public Optional<String> sensorId() {
        return Optional.ofNullable(sensorId);
    }

    /** Whether it could be read, and says itself that it is bad. */
    public boolean isBadQuality() {
        return isBadQuality;
    }
}
