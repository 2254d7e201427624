package windsift.cluster;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;
import windsift.settings.Setting;
import windsift.settings.Setting.Group;
import windsift.settings.SettingTable;
import windsift.settings.SettingValues;
import windsift.wire.Records;

/** One Kafka cluster as windsift uses it: the settings of its clients, its topics and their serdes. */
public final class Cluster {
    public static final String BOOTSTRAP = "bootstrap.servers";

    /** A broker that is not connected to within this time is taken to be away. */
    private static final int CONNECT_SECONDS = 6;

    private static final int BATCH_BYTES = 64 * 1024;

    private final Map<String, String> settings;
    private final SettingValues values;
    private final Records records;
    private final int partitions;

    /** Reads the settings that {@link #keys} lists, and ignores all others. */
    public Cluster(Map<String, String> given) {
        settings = new HashMap<>(given);
        values = new SettingValues(settings, ConfigException::new);
        settings.put(BOOTSTRAP, values.get(SettingTable.BOOTSTRAP_SERVERS));
        if (values.get(SettingTable.FORECAST_FORMAT).equals("avro")) {
            settings.put(Records.REGISTRY_URL, values.get(SettingTable.REGISTRY_URL));
        }
        records = new Records(settings);
        partitions = values.get(SettingTable.PARTITIONS);

        List<String> topics = new ArrayList<>(
                List.of(readingsTopic(), forecastsTopic(), schedulesTopic(), alertsTopic(), rejectedTopic()));
        topics.addAll(noticeTopics());
        powerTopic().ifPresent(topics::add);
        if (new HashSet<>(topics).size() < topics.size()) {
            throw new ConfigException(
                    "readings.topic, weather.topic, limits.topic, forecasts.topic, power.topic, schedules.topic, alerts.topic and rejected.topic must all differ. weather.topic, limits.topic and power.topic may be none.");
        }
    }

    /** The settings that this class reads: its own, the serdes', and those of Kafka's clients. */
    public static Set<String> keys() {
        Set<String> keys = Records.keys();
        keys.addAll(SettingTable.keysIn(Group.CLUSTER));
        Map.of(
                        "producer.",
                        ProducerConfig.configNames(),
                        "consumer.",
                        ConsumerConfig.configNames(),
                        "admin.",
                        AdminClientConfig.configNames())
                .forEach((prefix, names) -> names.forEach(name -> keys.addAll(List.of(name, prefix + name))));
        return keys;
    }

    public String readingsTopic() {
        return values.get(SettingTable.READINGS_TOPIC);
    }

    /** Empty if the settings turn weather runs off.  */
    public Optional<String> weatherTopic() {
        return unlessNone(SettingTable.WEATHER_TOPIC);
    }

    /** The same for limits. */
    public Optional<String> limitsTopic() {
        return unlessNone(SettingTable.LIMITS_TOPIC);
    }

    /** Those of the two that there are. Readings must not overtake them. */
    public List<String> noticeTopics() {
        return Stream.concat(weatherTopic().stream(), limitsTopic().stream()).toList();
    }

    /** The same for the forecasts of farms and meters. */
    public Optional<String> powerTopic() {
        return unlessNone(SettingTable.POWER_TOPIC);
    }

    private Optional<String> unlessNone(Setting<String> setting) {
        return Optional.of(values.get(setting)).filter(topic -> !topic.equals("none"));
    }

    public String forecastsTopic() {
        return values.get(SettingTable.FORECASTS_TOPIC);
    }

    public String schedulesTopic() {
        return values.get(SettingTable.SCHEDULES_TOPIC);
    }

    /** Where a forecaster keeps each plant's latest outlook, as JSON. A record without a value says that the plant has none any more. */
    public String outlooksTopic() {
        return applicationId() + "-outlooks";
    }

    public String alertsTopic() {
        return values.get(SettingTable.ALERTS_TOPIC);
    }

    /** Where a forecaster keeps how each rule stands for each id at its latest step, as JSON. A record without a value says that it has no such alert any more. */
    public String risksTopic() {
        return applicationId() + "-risks";
    }

    public String rejectedTopic() {
        return values.get(SettingTable.REJECTED_TOPIC);
    }

    /** Where a forecaster names each sensor, meter or farm that it has forgotten or no longer lists. Only the key and the timestamp count. */
    public String removalsTopic() {
        return applicationId() + "-removed";
    }

    /** Where operators give an application its orders. A record's key is an id, and its value the word {@code forget}. */
    public static String ordersTopic(String applicationId) {
        return applicationId + "-orders";
    }

    public String applicationId() {
        return values.get(SettingTable.APPLICATION_ID);
    }

    public String bootstrap() {
        return values.get(SettingTable.BOOTSTRAP_SERVERS);
    }

    public int partitions() {
        return partitions;
    }

    public Records records() {
        return records;
    }

    public <V> KafkaProducer<String, V> producer(Serializer<V> values) {
        var config = configFor("producer.", ProducerConfig.configNames());

        // A broker that is still opening a new topic can refuse the first batch and take the second. It then refuses
        // the first for good (KAFKA-15591). So batches go one at a time, and are larger to make up for it.
        config.putIfAbsent(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
        config.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, BATCH_BYTES);
        return client(() -> new KafkaProducer<>(config, new StringSerializer(), values));
    }

    /** A consumer of committed records that belongs to no group. */
    public KafkaConsumer<byte[], byte[]> consumer() {
        var config = configFor("consumer.", ConsumerConfig.configNames());
        config.keySet()
                .removeAll(Set.of(
                        ConsumerConfig.GROUP_ID_CONFIG,
                        ConsumerConfig.GROUP_INSTANCE_ID_CONFIG,
                        ConsumerConfig.GROUP_PROTOCOL_CONFIG));
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        return client(() -> new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    }

    public Admin admin() {
        return client(() -> Admin.create(configFor("admin.", AdminClientConfig.configNames())));
    }

    /** Makes a client, and turns a failure into one line that quotes no secret. */
    public <T> T client(Supplier<T> maker) {
        try {
            return maker.get();
        } catch (ConfigException e) {
            throw e;
        } catch (KafkaException e) {
            Throwable cause = e;
            boolean fromJaas = false;
            while (cause.getCause() != null) {
                cause = cause.getCause();
                // The JAAS parser quotes the token that it stumbled on, which may be a password.
                fromJaas |= Arrays.stream(cause.getStackTrace())
                        .anyMatch(frame -> frame.getClassName().contains("JaasConfig"));
            }
            throw new ConfigException("Cannot set up a client for the Kafka broker at " + bootstrap() + ": "
                    + (fromJaas ? "sasl.jaas.config is malformed" : cause.getMessage()));
        }
    }

    /**
     * Checks that the broker answers, and returns the cluster's id. One that is away is given up within seconds. One that is
     * connected to, but busy, is waited for until {@code default.api.timeout.ms}.
     */
    public String reach() {
        Admin admin = admin();
        try {
            return reach(admin);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** The same with a client that is at hand. */
    public String reach(Admin admin) {
        KafkaFuture<String> call = admin.describeCluster().clusterId();
        for (int secondsAway = 0;
                secondsAway < CONNECT_SECONDS;
                secondsAway = isConnected(admin) ? 0 : secondsAway + 1) {
            try {
                return call.get(1, TimeUnit.SECONDS);
            } catch (ExecutionException | InterruptedException failure) {
                throw refusalFor(failure);
            } catch (java.util.concurrent.TimeoutException stillOpen) {
                // The next round looks at the connection.
            }
        }
        throw refusalFor(new ExecutionException(new TimeoutException()));
    }

    /** The count of connections includes those that are only being tried. */
    private static boolean isConnected(Admin admin) {
        return admin.metrics().values().stream()
                .filter(metric -> Set.of("connection-count", "connection-creation-total")
                        .contains(metric.metricName().name()))
                .allMatch(metric -> (double) metric.metricValue() > 0);
    }

    /** Creates a topic unless it exists, and returns how many partitions it has. */
    public int ensureTopic(String name, int partitionCount, Map<String, String> config) {
        try (Admin admin = admin()) {
            // Look first: a user without the right to create topics would be refused even if this one exists.
            try {
                return answer(admin.describeTopics(List.of(name)).allTopicNames())
                        .values()
                        .iterator()
                        .next()
                        .partitions()
                        .size();
            } catch (ClusterException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw e;
                }
            }
            var topic = new NewTopic(name, Optional.of(partitionCount), replicas(admin));
            answer(admin.createTopics(List.of(topic.configs(config))).all());
        } catch (ClusterException e) {
            if (!(e.getCause() instanceof TopicExistsException)) {
                throw e;
            }
        }
        return partitionCount;
    }

    /** Empty for the broker's default. */
    private Optional<Short> replicas(Admin admin) {
        int wanted = values.get(SettingTable.REPLICATION_FACTOR);
        int replicas = values.given(SettingTable.REPLICATION_FACTOR).isPresent()
                ? wanted
                : Math.min(wanted, answer(admin.describeCluster().nodes()).size());
        return replicas < 0 ? Optional.empty() : Optional.of((short) replicas);
    }

    /** Creates a topic with the setting {@code partitions} and the broker's defaults, unless it exists. */
    public int ensureTopic(String name) {
        return ensureTopic(name, partitions, Map.of());
    }

    /** Waits for an admin call's result, and turns its failure into a one-line {@link ClusterException}. */
    public <T> T answer(KafkaFuture<T> call) {
        try {
            return call.get();
        } catch (ExecutionException | InterruptedException e) {
            throw refusalFor(e);
        }
    }

    private RuntimeException refusalFor(Exception failure) {
        if (failure instanceof InterruptedException stopped) {
            return new InterruptException(stopped);
        }
        Throwable cause = requireNonNullElse(failure.getCause(), failure);
        if (cause instanceof TimeoutException && Heap.isFull()) {
            return new ClusterException(Heap.FULL, cause);
        }
        String what = cause instanceof TimeoutException
                ? "cannot be reached. Check --bootstrap-server and security.protocol, or start one with `windsift broker`."
                : "refuses: " + cause.getMessage();
        return new ClusterException("The Kafka broker at " + bootstrap() + " " + what, cause);
    }

    private Map<String, Object> configFor(String prefix, Set<String> names) {
        Map<String, Object> config = new HashMap<>();
        for (String name : names) {
            String value = settings.getOrDefault(prefix + name, settings.get(name));
            if (value != null) {
                config.put(name, value);
            }
        }
        return config;
    }
}
