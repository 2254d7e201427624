package windsift.stream;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.StreamsConfig;
import windsift.settings.Setting.Group;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;
import windsift.stream.http.HttpSettings;

/** The settings of the stream application, and the Kafka Streams configuration that follows from them. */
public final class StreamSettings {
    /** Kafka settings that the guarantees rest on. */
    private static final Map<String, String> FIXED = Map.of(
            StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2,
            ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest",
            ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");

    private static final Set<String> KAFKA_KEYS = kafkaKeys();

    private final Map<String, String> given;
    private final SettingValues values;
    private final Duration expiry;
    private final Duration farmWait;
    private final HttpSettings http;
    private final int maxSensors;
    private final int heapCachePercent;
    private final long rocksDbBytes;

    /** Reads the settings that {@link #keys} lists, and ignores all others. */
    public StreamSettings(Map<String, String> given) {
        this.given = new HashMap<>(given);
        given.forEach(StreamSettings::refuseIfFixed);
        values = new SettingValues(this.given, ConfigException::new);
        expiry = values.get(SettingTable.SENSOR_EXPIRY);
        farmWait = values.get(SettingTable.FARM_WAIT);
        http = HttpSettings.of(values);
        maxSensors = values.get(SettingTable.MAX_SENSORS);
        heapCachePercent = values.get(SettingTable.HEAP_CACHE_PERCENT);
        rocksDbBytes = (long) values.get(SettingTable.ROCKSDB_MEMORY_MB) << 20;
    }

    /** The settings that this class reads. It also passes on any that start with {@code topic.}, for the broker to check. */
    public static Set<String> keys() {
        Set<String> keys = SettingTable.keysIn(Group.FORECASTER, Group.HTTP);
        keys.addAll(KAFKA_KEYS);
        return keys;
    }

    private static void refuseIfFixed(String key, String value) {
        if (key.equals(StreamsConfig.GROUP_PROTOCOL_CONFIG) && !value.equalsIgnoreCase("classic")) {
            throw new ConfigException(
                    "group.protocol=" + value
                            + " is not supported: the forecaster follows its progress in a classic consumer group. Remove the setting.");
        }
        String needed = FIXED.get(key.replaceFirst("^(main\\.)?consumer\\.", ""));
        if (needed != null && !needed.equals(value)) {
            throw new ConfigException(
                    key + " must be " + needed + ", or forecasts could be lost or doubled. Remove the setting.");
        }
    }

    private static Set<String> kafkaKeys() {
        Set<String> keys = new HashSet<>(StreamsConfig.configDef().names());
        for (String prefix : List.of("", "consumer.", "main.consumer.", "restore.consumer.")) {
            ConsumerConfig.configNames().forEach(name -> keys.add(prefix + name));
        }
        ProducerConfig.configNames().forEach(name -> keys.addAll(List.of(name, "producer." + name)));
        AdminClientConfig.configNames().forEach(name -> keys.addAll(List.of(name, "admin." + name)));
        return keys;
    }

    /** Names the consumer group and the topics of the state. */
    public String applicationId() {
        return values.get(SettingTable.APPLICATION_ID);
    }

    StateFolder stateFolder() {
        return new StateFolder(Path.of(values.get(SettingTable.STATE_DIR)));
    }

    Optional<Path> scheduleFolder() {
        return values.given(SettingTable.SCHEDULE_DIR).map(Path::of);
    }

    HttpSettings http() {
        return http;
    }

    Duration expiry() {
        return expiry;
    }

    Duration farmWait() {
        return farmWait;
    }

    /** After so long without a poll, Kafka gives a thread's partitions to others. */
    Duration longestPollInterval() {
        String key = ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG;
        Object millis = Stream.of("main.consumer.", "consumer.", "")
                .<Object>flatMap(prefix -> Stream.ofNullable(given.get(prefix + key)))
                .findFirst()
                .orElseGet(() -> requireNonNull(
                        ConsumerConfig.configDef().defaultValues().get(key)));
        return Duration.ofMillis((Integer) ConfigDef.parseType(key, millis, ConfigDef.Type.INT));
    }

    int maxSensors() {
        return maxSensors;
    }

    long heapCacheBytes() {
        return Runtime.getRuntime().maxMemory() / 100 * heapCachePercent;
    }

    int heapCachePercent() {
        return heapCachePercent;
    }

    /** The settings for the application's own topics, without their prefix. */
    Map<String, String> topicSettings() {
        Map<String, String> all = new HashMap<>();
        SettingTable.in(Group.KAFKA_DEFAULTS)
                .forEach(setting -> all.put(setting.key(), String.valueOf(values.get(setting))));
        all.putAll(given);
        return all.entrySet().stream()
                .filter(it -> it.getKey().startsWith(StreamsConfig.TOPIC_PREFIX))
                .collect(Collectors.toMap(
                        it -> it.getKey().substring(StreamsConfig.TOPIC_PREFIX.length()), Map.Entry::getValue));
    }

    /** The local folder is named after the cluster, so that its state is never taken for that of another. */
    Properties forKafkaStreams(String bootstrap, String localFolder) {
        var properties = new Properties();
        properties.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
        properties.put(BoundedRocksDb.BYTES, rocksDbBytes);
        properties.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId());
        SettingTable.in(Group.KAFKA_DEFAULTS).forEach(setting -> properties.put(setting.key(), values.get(setting)));
        given.forEach((key, value) -> {
            if (KAFKA_KEYS.contains(key) || key.startsWith(StreamsConfig.TOPIC_PREFIX)) {
                properties.put(key, value);
            }
        });
        // Streams sets its own default timeout under the producer's prefix, which would override one without the
        // prefix.
        properties.putIfAbsent(
                StreamsConfig.producerPrefix(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG),
                properties.get(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG));
        properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        properties.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
        properties.put(
                StreamsConfig.STATE_DIR_CONFIG,
                stateFolder()
                        .path()
                        .resolve(localFolder.replaceAll("[^\\w-]", "_"))
                        .toString());
        return properties;
    }
}
