package windsift.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Optional;
import org.apache.kafka.streams.processor.api.Record;
import windsift.stream.store.DecodedReading;
import windsift.stream.store.OriginalRecord;
import windsift.wire.Purpose;
import windsift.wire.SensorIds;

/** Takes the operators' orders. They have a topic of their own, so that a sensor's credentials cannot give any. */
final class OrderProcessor extends InputProcessor {
    @Override
    public void process(Record<byte[], byte[]> record) {
        OriginalRecord original = originalOf(record);
        String id = record.key() == null ? "" : new String(record.key(), UTF_8);
        if (!Arrays.equals(record.value(), Purpose.FORGET.word())) {
            reject(Optional.empty(), Rejection.unknownOrder(original));
        } else if (SensorIds.flawIn(id).isPresent()) {
            reject(Optional.empty(), Rejection.unknownSensor(original));
        } else {
            pass(id, DecodedReading.forgetting(original));
        }
    }
}
