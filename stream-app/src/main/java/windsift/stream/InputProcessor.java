package windsift.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import windsift.stream.store.OriginalRecord;
import windsift.stream.store.SensorInput;
import windsift.wire.Records;
import windsift.wire.SensorIds;

/** What the processors of the input topics share: they take raw records, and pass on inputs keyed by sensor, or rejections. */
abstract class InputProcessor extends ContextualProcessor<byte[], byte[], String, StageOutput<SensorInput>> {
    final void pass(String id, SensorInput input) {
        forward(id, new StageOutput.Result<>(input));
    }

    /** Rejects a record under the id that it names, or else under its key. The id is empty if neither can be one. */
    final void reject(Optional<String> named, Rejection rejection) {
        Optional<String> key = Optional.ofNullable(rejection.original().key()).map(bytes -> new String(bytes, UTF_8));
        String id = named.or(() -> key)
                .filter(text -> SensorIds.flawIn(text).isEmpty())
                .orElse("");
        forward(id, new StageOutput.Rejected<>(rejection));
    }

    final Instant arrivalOf(OriginalRecord original) {
        return original.arrival(Instant.ofEpochMilli(context().currentSystemTimeMs()));
    }

    final OriginalRecord originalOf(Record<byte[], byte[]> record) {
        RecordMetadata place = context().recordMetadata().orElseThrow();
        Header schemaId = record.headers().lastHeader(Records.SCHEMA_HEADER);
        return new OriginalRecord(
                record.key(),
                record.value(),
                schemaId == null ? null : schemaId.value(),
                place.topic(),
                place.partition(),
                place.offset(),
                OriginalRecord.WHOLE,
                record.timestamp(),
                false);
    }

    /** With no headers and our own time, since the sender's must not end up on a forecast. */
    private void forward(String id, StageOutput<SensorInput> output) {
        context().forward(new Record<>(id, output, context().currentSystemTimeMs()));
    }
}
