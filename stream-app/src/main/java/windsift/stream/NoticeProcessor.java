package windsift.stream;

import java.time.Duration;
import java.util.Optional;
import org.apache.kafka.streams.processor.api.Record;
import windsift.avro.WeatherRun;
import windsift.stream.store.DecodedRun;
import windsift.stream.store.OriginalRecord;
import windsift.wire.BadRecordException;
import windsift.wire.RecordMapper;
import windsift.wire.RunDecoder;

/** Decodes each record of the weather topic, and keys its run  by its sensor or farm. */
final class RunProcessor extends InputProcessor {
    /** A time of issue in the wrong zone only makes a run wait for some hours, which is better than losing it. */
    private static final Duration ZONE_SLACK = Duration.ofDays(1);

    private final RunDecoder decoder;
    private final Duration mostAhead;

    private final Metrics metrics;
    private final RegistryWait registry;

    RunProcessor(RunDecoder decoder, Duration maxAhead, Metrics metrics, RegistryWait registry) {
        this.registry = registry;
        this.decoder = decoder;
        this.mostAhead = maxAhead.plus(ZONE_SLACK);

        this.metrics = metrics;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        OriginalRecord original = originalOf(record);
        metrics.weatherRuns.increment();
        WeatherRun run;
        try {
            run = registry.retrying(
                    () -> decoder.decode(original.topic(), record.headers(), record.key(), record.value()));
        } catch (BadRecordException flaw) {
            reject(flaw.sensorId(), Rejection.badRun(original, String.valueOf(flaw.getMessage())));
            return;
        }
        String id = run.getSensorId().toString();
        if (run.getIssued().isAfter(arrivalOf(original).plus(mostAhead))) {
            reject(
                    Optional.of(id),
                    Rejection.badRun(
                            original, "its time of issue, " + run.getIssued() + ", is over a day in the future"));
        } else {

            pass(id, new DecodedRun(RecordMapper.toCore(run), original));
        }
    }
}
