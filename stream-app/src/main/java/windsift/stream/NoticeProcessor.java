package windsift.stream;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.Record;
import windsift.avro.WeatherRun;
import windsift.cluster.Cluster;
import windsift.plant.FarmPlan;
import windsift.plant.Limit;
import windsift.stream.store.DecodedNotice;
import windsift.stream.store.OriginalRecord;
import windsift.weather.Notice;
import windsift.weather.Run;
import windsift.wire.BadRecordException;
import windsift.wire.RecordMapper;
import windsift.wire.RunDecoder;

/** Decodes each record of the weather topic or the limits topic, and keys its run or limit by its sensor or farm. A member's run may go to its farm too. */
final class NoticeProcessor extends InputProcessor {
    /** A time of issue in the wrong zone only makes a run wait for some hours, which is better than losing it. */
    private static final Duration ZONE_SLACK = Duration.ofDays(1);

    private final Cluster cluster;
    private final Supplier<FarmPlan> farms;
    private final RunDecoder runs;
    private final RunDecoder limits;
    private final Duration mostAhead;

    private final Metrics metrics;
    private final RegistryWait registry;

    NoticeProcessor(
            Cluster cluster, Supplier<FarmPlan> farms, Duration maxAhead, Metrics metrics, RegistryWait registry) {
        this.registry = registry;
        this.cluster = cluster;
        runs = cluster.records().runDecoder();
        limits = cluster.records().limitDecoder();
        this.farms = farms;
        mostAhead = maxAhead.plus(ZONE_SLACK);

        this.metrics = metrics;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        OriginalRecord original = originalOf(record);
        boolean isLimit = cluster.limitsTopic().filter(original.topic()::equals).isPresent();
        (isLimit ? metrics.limits : metrics.weatherRuns).increment();
        Function<String, Rejection> rejection =
                flaw -> isLimit ? Rejection.badLimit(original, flaw) : Rejection.badRun(original, flaw);
        Map.Entry<String, Notice> decoded;
        try {
            decoded = registry.retrying(
                    () -> isLimit ? limitIn(record, original.topic()) : runIn(record, original.topic()));
        } catch (BadRecordException flaw) {
            reject(flaw.sensorId(), rejection.apply(String.valueOf(flaw.getMessage())));
            return;
        }
        Instant issued = decoded.getValue().issued();
        if (issued.isAfter(arrivalOf(original).plus(mostAhead))) {
            reject(
                    Optional.of(decoded.getKey()),
                    rejection.apply("its time of issue, " + issued + ", is over a day in the future"));
        } else {
            pass(decoded.getKey(), new DecodedNotice(decoded.getValue(), original));
            if (decoded.getValue() instanceof Run run) {
                farms.get()
                        .sharedWith(decoded.getKey(), run)
                        .ifPresent(
                                farmId -> pass(farmId, new DecodedNotice(run.ofNeighbour(decoded.getKey()), original)));
            }
        }
    }

    private Map.Entry<String, Notice> runIn(Record<byte[], byte[]> record, String topic) {
        WeatherRun run = runs.decode(topic, record.headers(), record.key(), record.value());
        return Map.entry(run.getSensorId().toString(), RecordMapper.toCore(run));
    }

    private Map.Entry<String, Notice> limitIn(Record<byte[], byte[]> record, String topic) {
        Limit limit = limits.decodeLimit(topic, record.headers(), record.key(), record.value());
        return Map.entry(limit.id(), limit);
    }
}
