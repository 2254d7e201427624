package windsift.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import windsift.step.Verdict;
import windsift.stream.store.OriginalRecord;
import windsift.wire.BadRecordException;

/** A record that cannot be used, with a reason in one word for programs and a detail for people. */
record Rejection(OriginalRecord original, String reason, String detail) {
    private static final String UNREADABLE = "unreadable";
    private static final String BAD_QUALITY = "bad_quality";
    private static final String BAD_RUN = "bad_run";
    private static final String BAD_LIMIT = "bad_limit";
    private static final String TOO_MANY_RUNS = "too_many_runs";
    private static final String UNKNOWN_SENSOR = "unknown_sensor";
    private static final String BAD_ORDER = "bad_order";
    private static final String FARM_ID = "farm_id";
    private static final String TOO_MANY_SENSORS = "too_many_sensors";

    static Rejection of(OriginalRecord original, Verdict verdict) {
        return new Rejection(original, reasonFor(verdict), verdict.explanation());
    }

    static Rejection of(OriginalRecord original, BadRecordException cause) {
        return new Rejection(
                original, cause.isBadQuality() ? BAD_QUALITY : UNREADABLE, String.valueOf(cause.getMessage()));
    }

    static Rejection tooManySensors(OriginalRecord original, int limit) {
        return new Rejection(
                original,
                TOO_MANY_SENSORS,
                "this instance holds its limit of " + limit + " sensors; add an instance or raise max.sensors");
    }

    static Rejection badInClassicOpc(OriginalRecord original) {
        return new Rejection(
                original, BAD_QUALITY, "its quality is bad in classic OPC, whose code for good this sensor has sent");
    }

    static Rejection badRun(OriginalRecord original, String flaw) {
        return new Rejection(original, BAD_RUN, flaw);
    }

    static Rejection badLimit(OriginalRecord original, String flaw) {
        return new Rejection(original, BAD_LIMIT, flaw);
    }

    static Rejection tooManyRuns(OriginalRecord original, int limit) {
        return new Rejection(
                original,
                TOO_MANY_RUNS,
                "its sensor has " + limit
                        + " runs and limits that wait for readings; send the readings of that time first");
    }

    static Rejection unknownSensor(OriginalRecord original) {
        return new Rejection(original, UNKNOWN_SENSOR, "there is no sensor with this id to forget");
    }

    static Rejection unknownOrder(OriginalRecord original) {
        return new Rejection(original, BAD_ORDER, "its value is not the word forget");
    }

    static Rejection misplacedOrder(OriginalRecord original) {
        return new Rejection(
                original,
                BAD_ORDER,
                "an order counts only on the topic of orders; use this release's `windsift forget`");
    }

    static Rejection farmId(OriginalRecord original) {
        return new Rejection(
                original,
                FARM_ID,
                "it has a speed, and its sensor_id names a farm; send only the grid meter's power under that, or give the sensor another id");
    }

    static Stream<String> allReasons() {
        return Stream.concat(
                Stream.of(
                        UNREADABLE,
                        BAD_QUALITY,
                        BAD_RUN,
                        BAD_LIMIT,
                        TOO_MANY_RUNS,
                        UNKNOWN_SENSOR,
                        BAD_ORDER,
                        FARM_ID,
                        TOO_MANY_SENSORS),
                Arrays.stream(Verdict.values()).filter(Verdict::isRejection).map(Rejection::reasonFor));
    }

    /** It has the original key and value, so that it can be published again as it is. All else is in headers. */
    Record<byte[], byte[]> toRecord(String sensorId, long timestamp) {
        Headers headers = new RecordHeaders()
                .add("windsift.reason", reason.getBytes(UTF_8))
                .add("windsift.detail", detail.getBytes(UTF_8));
        if (!sensorId.isEmpty()) {
            headers.add("windsift.sensor", sensorId.getBytes(UTF_8));
        }
        original.describeIn(headers);
        return new Record<>(original.key(), original.value(), timestamp, headers);
    }

    private static String reasonFor(Verdict verdict) {
        return verdict.name().toLowerCase(Locale.ROOT);
    }
}
