package windsift.stream;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.Record;
import windsift.plant.FarmPlan;
import windsift.stream.store.DecodedReading;
import windsift.stream.store.OriginalRecord;
import windsift.wire.Purpose;
import windsift.wire.ReadingDecoder;
import windsift.wire.RecordMapper;
import windsift.wire.RecordPart;

/** Decodes each record of the readings topic, and keys each of its readings by its sensor. */
final class ReadingProcessor extends InputProcessor {
    private final ReadingDecoder decoder;
    private final boolean topicHasOnePartition;
    private final Supplier<FarmPlan> farms;
    private final Metrics metrics;
    private final RegistryWait registry;

    ReadingProcessor(
            ReadingDecoder decoder,
            boolean topicHasOnePartition,
            Supplier<FarmPlan> farms,
            Metrics metrics,
            RegistryWait registry) {
        this.registry = registry;
        this.decoder = decoder;
        this.topicHasOnePartition = topicHasOnePartition;
        this.farms = farms;
        this.metrics = metrics;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        OriginalRecord original = originalOf(record);
        Purpose purpose = Purpose.of(record.headers());
        if (purpose == Purpose.FORGET) {
            reject(Optional.empty(), Rejection.misplacedOrder(original));
            return;
        }
        List<RecordPart> parts = registry.retrying(() ->
                decoder.decode(original.topic(), record.headers(), record.key(), record.value(), arrivalOf(original)));
        metrics.readings.increment(parts.size());
        for (int i = 0; i < parts.size(); i++) {
            byte[] text = parts.get(i).text();
            forward(parts.get(i), text == null ? original : original.element(i, text), purpose);
        }
    }

    private void forward(RecordPart part, OriginalRecord original, Purpose purpose) {
        if (part instanceof RecordPart.Good good
                && good.reading().getWindSpeed() != null
                && farms.get().farmIds().contains(good.reading().getSensorId().toString())) {
            reject(Optional.of(good.reading().getSensorId().toString()), Rejection.farmId(original));
        } else if (part instanceof RecordPart.Good good) {
            var decoded = new DecodedReading(
                    RecordMapper.toCore(good.reading()),
                    original,
                    topicHasOnePartition || good.isKeyed(),
                    purpose,
                    good.marks());
            pass(good.reading().getSensorId().toString(), decoded);
        } else if (part instanceof RecordPart.Bad bad) {
            reject(bad.cause().sensorId(), Rejection.of(original, bad.cause()));
            RecordPart.Good rest = bad.rest();
            if (rest != null) {
                forward(rest, original, purpose);
            }
        }
    }
}
