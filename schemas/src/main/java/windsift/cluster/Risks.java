package windsift.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import windsift.avro.WindAlert;
import windsift.wire.AlertRecords;
import windsift.wire.PlainJson;

/** How each alert rule stands for each id, as all instances have committed it. One thread follows the topic, and any may ask. */
public final class Risks {
    private final NavigableMap<String, WindAlert> byKey = new ConcurrentSkipListMap<>();

    /** Takes what has arrived on {@link Cluster#risksTopic}, and shows each new record to a listener. */
    public void read(Follower follower, Consumer<WindAlert> listener) {
        for (var record : follower.records()) {
            WindAlert alert = record.value() == null ? null : PlainJson.readAlert(record.value());
            byKey.compute(new String(record.key(), UTF_8), (key, old) -> alert);
            Optional.ofNullable(alert).ifPresent(listener);
        }
    }

    /** By id and rule. */
    public Stream<WindAlert> at(Instant now) {
        return byKey.values().stream().map(alert -> AlertRecords.at(now, alert));
    }

    public Stream<WindAlert> of(String id, Instant now) {
        return byKey.subMap(id + "\0", id + "\1").values().stream().map(alert -> AlertRecords.at(now, alert));
    }
}
