package windsift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Locale;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/** What a record of the readings topic is for. A header says so, and a sensor's own records have none. */
public enum Purpose {
    // The order is stored, so new ones go at the end.
    LIVE,
    /** A row of a file, which is forecast like a live reading. */
    REPLAY,
    /** A row of a file that only teaches the model. */
    WARM,
    /** The last such row of its sensor. */
    WARM_LAST,
    /** No reading, but the order to remove the id that the key names. It counts only on the topic of orders. */
    FORGET;

    private static final String HEADER = "windsift.purpose";

    public static Purpose of(Headers headers) {
        Header header = headers.lastHeader(HEADER);
        if (header == null) {
            return LIVE;
        }
        return Arrays.stream(values())
                .filter(purpose -> Arrays.equals(purpose.word(), header.value()))
                .findFirst()
                .orElse(LIVE);
    }

    public void addTo(Headers headers) {
        if (this != LIVE) {
            headers.add(HEADER, word());
        }
    }

    public boolean isFromFile() {
        return this == REPLAY || isWarm();
    }

    public boolean isWarm() {
        return this == WARM || this == WARM_LAST;
    }

    public byte[] word() {
        return name().toLowerCase(Locale.ROOT).getBytes(UTF_8);
    }
}
