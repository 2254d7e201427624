package windsift.stream;

import java.time.Instant;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import windsift.stream.http.RejectionTally;

/** Counts and logs each rejection, and turns it into a record of the rejected topic. Its key is its sensor's id, or empty. */
final class RejectProcessor extends ContextualProcessor<String, Rejection, byte[], byte[]> {
    private final Metrics metrics;
    private final RejectionTally tally;
    private final RejectionLog log;

    RejectProcessor(Metrics metrics, RejectionTally tally, RejectionLog log) {
        this.metrics = metrics;
        this.tally = tally;
        this.log = log;
    }

    @Override
    public void process(Record<String, Rejection> record) {
        Rejection rejection = record.value();
        Instant now = Instant.ofEpochMilli(record.timestamp());
        metrics.rejected(rejection.reason()).increment();
        tally.add(record.key(), rejection.reason(), rejection.detail(), now);
        log.add(record.key(), rejection, now);
        context().forward(rejection.toRecord(record.key(), record.timestamp()));
    }
}
