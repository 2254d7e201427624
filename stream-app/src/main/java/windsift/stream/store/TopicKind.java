package windsift.stream.store;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Config;
import windsift.cluster.Cluster;

/** The kinds of an application's own topics, and the settings without which Kafka would delete their records. */
enum TopicKind {
    /** The latest value of each key is kept for ever. */
    COMPACTED(Map.of(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_COMPACT)),

    /** Each record is kept until the forecaster has processed it, and deletes it itself. */
    QUEUE(Map.of(
            CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE, RETENTION_MS_CONFIG, "-1", RETENTION_BYTES_CONFIG, "-1")),
    /** Its records are read once, and the broker's own retention suits them. */
    PLAIN(Map.of());

    /** Hosted clusters give every topic a limit, which is harmless for a queue if it is at least this large. */
    private static final long AMPLE_BYTES = 10L << 30;

    @SuppressWarnings("ImmutableEnumChecker") // It is unmodifiable.
    private final SortedMap<String, String> needed;

    TopicKind(Map<String, String> needed) {
        this.needed = Collections.unmodifiableSortedMap(new TreeMap<>(needed));
    }

    static TopicKind of(String topic) {
        return topic.endsWith("-repartition") ? QUEUE : topic.endsWith(Cluster.ordersTopic("")) ? PLAIN : COMPACTED;
    }

    Map<String, String> needed() {
        return needed;
    }

    /** Whether a topic with these settings keeps all that it must. */
    boolean isMetBy(Config config) {
        String policy = config.get(CLEANUP_POLICY_CONFIG).value();
        long bytes = limit(config, RETENTION_BYTES_CONFIG);
        boolean deletes = policy.contains(CLEANUP_POLICY_DELETE)
                && (limit(config, RETENTION_MS_CONFIG) < Long.MAX_VALUE
                        || bytes < (this == QUEUE ? AMPLE_BYTES : Long.MAX_VALUE));
        return this == PLAIN || (!deletes && policy.contains(CLEANUP_POLICY_COMPACT) == (this == COMPACTED));
    }

    /** A setting's value, with the largest number for no limit. */
    static long limit(Config config, String key) {
        return Optional.ofNullable(config.get(key))
                .map(entry -> Long.parseLong(entry.value()))
                .filter(value -> value >= 0)
                .orElse(Long.MAX_VALUE);
    }
}
