package windsift.feed;

import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigException;
import windsift.avro.WindReading;
import windsift.cluster.Cluster;
import windsift.cluster.RunPublisher;
import windsift.cluster.Sender;
import windsift.plant.Limit;
import windsift.weather.Run;
import windsift.wire.Purpose;
import windsift.wire.RecordMapper;

/**
 * Sends history at a chosen pace.
 *
 * @param speed how many times faster than it happened; infinite for no pauses
 * @param shift what is added to every timestamp
 */
public record Replay(double speed, Duration shift) {
    private static final long LONGEST_SLEEP_MILLIS = 100;

    /**
     * Sends the readings, and returns when the broker has acknowledged them all.
     *
     * @param tick is run often, and may throw to stop the replay
     */
    public void send(Iterator<WindReading> inTimeOrder, Publisher publisher, Runnable tick)
            throws InterruptedException {
        send(inTimeOrder, reading -> Purpose.REPLAY, publisher, tick);
    }

    /**
     * The same as history that only teaches the models.
     *
     * @param isLast whether a reading is the last of its sensor
     */
    public void warm(
            Iterator<WindReading> inTimeOrder, Predicate<WindReading> isLast, Publisher publisher, Runnable tick)
            throws InterruptedException {
        send(inTimeOrder, reading -> isLast.test(reading) ? Purpose.WARM_LAST : Purpose.WARM, publisher, tick);
    }

    /**
     * Sends a sensor's runs all at once, since each waits in the forecaster for its step.
     *
     * @param end of the sensor's history. A later run is left out if the shift would put it into the future
     */
    public void sendRuns(String sensorId, Iterable<Run> runs, Instant end, RunPublisher publisher, Runnable tick) {
        Instant now = Instant.now();
        for (Run run : runs) {
            Instant issued = run.issued().plus(shift);
            if (!run.issued().isAfter(end) || !issued.isAfter(now)) {
                List<Run.Value> values = run.values().stream()
                        .map(value -> new Run.Value(value.valid().plus(shift), value.speed(), value.direction()))
                        .toList();
                publisher.send(RecordMapper.toRecord(sensorId, new Run(run.source(), issued, values)));
            }
            tick.run();
        }
    }

    /** Sends limits all at once, like runs, and returns when the broker has acknowledged them. */
    public void sendLimits(List<Limit> limits, Cluster cluster, Runnable tick) {
        send(
                limits.stream()
                        .map(it -> new Limit(
                                it.id(),
                                it.issued().plus(shift),
                                it.from().plus(shift),
                                it.to().plus(shift),
                                it.maxKw(),
                                it.kind())),
                cluster,
                tick);
    }

    /** The same for limits as they are. */
    public static void send(Stream<Limit> limits, Cluster cluster, Runnable tick) {
        String topic = cluster.limitsTopic()
                .orElseThrow(() -> new ConfigException("Limits need a topic of their own. Name one in limits.topic."));
        cluster.ensureTopic(topic);
        try (var sender = new Sender<>(cluster.producer(cluster.records().limitSerializerFor(topic)), "limits")) {
            limits.forEach(it -> {
                sender.send(new ProducerRecord<>(topic, it.id(), RecordMapper.toRecord(it)), place -> {});
                tick.run();
            });
            sender.flush();
        }
    }

    private void send(
            Iterator<WindReading> inTimeOrder,
            Function<WindReading, Purpose> purpose,
            Publisher publisher,
            Runnable tick)
            throws InterruptedException {
        long startNanos = System.nanoTime();
        Instant first = null;
        while (inTimeOrder.hasNext()) {
            WindReading reading = inTimeOrder.next();
            first = first == null ? reading.getTimestamp() : first;
            double dueMillis = Duration.between(first, reading.getTimestamp()).toMillis() / speed;
            for (double early; (early = dueMillis - (System.nanoTime() - startNanos) / 1e6) >= 1; tick.run()) {
                Thread.sleep(Math.min(LONGEST_SLEEP_MILLIS, (long) early));
            }
            publisher.send(
                    new WindReading(
                            reading.getSensorId(),
                            reading.getTimestamp().plus(shift),
                            reading.getWindSpeed(),
                            reading.getWindDirection(),
                            reading.getPeriodSeconds(),
                            reading.getWindGust(),
                            reading.getPowerKw(),
                            reading.getPowerLimitKw()),
                    purpose.apply(reading));
            tick.run();
        }
        publisher.flush();
    }
}
