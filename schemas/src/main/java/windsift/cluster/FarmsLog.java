package windsift.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;

/**
 * An application's farms and capacities, as the topic that all its instances follow has them. Each change is one JSON text, in as
 * many records as it needs. It is for one thread at a time, but any may ask for the {@link #plan}.
 */
public final class FarmsLog implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Even at four bytes each, so many fit into a record. */
    private static final int CHARS_A_RECORD = 200_000;

    private static final String LAST = " last";

    /** The farms from a time in epoch milliseconds on. */
    record Edition(long from, Map<String, String> farms, Map<String, Double> capacityKw) {}

    /**
     * What replaces the plan from a time on.
     *
     * @param atStart whether an instance was started with it
     */
    record Change(long from, boolean atStart, List<Edition> editions) {}

    private final Cluster cluster;
    private final String topic;
    private final Follower follower;
    private final Map<String, StringBuilder> unfinished = new HashMap<>();
    private final SharedRules alerts = new SharedRules((key, text) -> send(Map.of(key, text)));
    private volatile FarmPlan plan = FarmPlan.NONE;
    private FarmPlan ofLastStart = FarmPlan.NONE;

    /** Reads all that the topic has. */
    public FarmsLog(Cluster cluster, String applicationId) {
        this.cluster = cluster;
        topic = topicOf(applicationId);
        follower = new Follower(cluster, topic, true);
        readToEnd();
    }

    public static String topicOf(String applicationId) {
        return applicationId + "-farms";
    }

    /** Whether a forecaster has made the topic. */
    public boolean exists() {
        return follower.hasFoundTopic();
    }

    public FarmPlan plan() {
        return plan;
    }

    public SharedRules alerts() {
        return alerts;
    }

    /** Whether an instance that is started with some farms brings news. A restart with the same file as before must not undo later changes. */
    public boolean isNewAtStart(FarmPlan given) {
        return !given.equals(ofLastStart);
    }

    /** Replaces the whole plan, for all instances. */
    public void startWith(FarmPlan given) {
        write(FarmPlan.ALWAYS, true, given);
    }

    /** Replaces the plan from a time on, for all instances. */
    public void change(Instant from, FarmPlan next) {
        write(from, false, next);
    }

    /** Takes the changes that have come. It waits briefly if there are none. */
    public void poll() {
        for (var record : follower.records()) {
            String[] key = new String(record.key(), UTF_8).split(" ", 2);
            try {
                take(key[0], key[1], new String(record.value(), UTF_8));
            } catch (JsonProcessingException e) {
                throw new ClusterException(
                        "The topic " + topic + " was not written by windsift. Choose another application.id.", e);
            }
        }
    }

    @Override
    public void close() {
        follower.close();
    }

    private void readToEnd() {
        for (BooleanSupplier isRead = follower.presentEnd(); !isRead.getAsBoolean(); ) {
            poll();
        }
    }

    private void take(String id, String part, String text) throws JsonProcessingException {
        if (id.equals(SharedRules.KEY)) {
            alerts.apply(part, text);
            return;
        }
        StringBuilder whole =
                unfinished.computeIfAbsent(id, absent -> new StringBuilder()).append(text);
        if (part.endsWith(LAST)) {
            unfinished.remove(id);
            apply(JSON.readValue(whole.toString(), Change.class));
        }
    }

    private void apply(Change change) {
        FarmPlan next = FarmPlan.NONE;
        for (Edition edition : change.editions()) {
            next = next.until(
                    Instant.ofEpochMilli(edition.from()),
                    FarmPlan.of(new Farms(edition.farms(), edition.capacityKw())));
        }
        ofLastStart = change.atStart() ? next : ofLastStart;
        plan = plan.until(Instant.ofEpochMilli(change.from()), next);
    }

    private void write(Instant from, boolean atStart, FarmPlan next) {
        List<Edition> editions = next.editions().entrySet().stream()
                .map(it -> new Edition(
                        it.getKey().toEpochMilli(),
                        it.getValue().farmByMember(),
                        it.getValue().statedKw()))
                .toList();
        int[] text = JSON.valueToTree(new Change(from.toEpochMilli(), atStart, editions))
                .toString()
                .codePoints()
                .toArray();
        UUID id = UUID.randomUUID();
        Map<String, String> records = new LinkedHashMap<>();
        for (int at = 0; at < text.length; at += CHARS_A_RECORD) {
            int count = Math.min(CHARS_A_RECORD, text.length - at);
            records.put(id + " " + at + (at + count == text.length ? LAST : ""), new String(text, at, count));
        }
        send(records);
    }

    private void send(Map<String, String> records) {
        try (var sender = new Sender<>(cluster.producer(new StringSerializer()), "farms")) {
            records.forEach((key, text) -> {
                sender.send(new ProducerRecord<>(topic, 0, key, text), place -> {});
                sender.flush();
            });
        }
        // A topic that has only just been made may not have been seen yet.
        while (!exists()) {
            poll();
        }
        readToEnd();
    }
}
