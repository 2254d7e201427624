package windsift.stream.time;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueStore;
import windsift.forecast.RunSource;
import windsift.plant.FarmPlan;
import windsift.state.Format;
import windsift.stream.store.DecodedNotice;
import windsift.stream.store.SensorStores;
import windsift.weather.Notice;

/**
 * Gives a farm's weather runs and limits to the ids below it in one task. Every task gets those runs, and keeps the recent ones in its
 * {@link RunInbox} under the farm's id, so that a sensor which joins later gets them too.
 */
public final class FarmRuns {
    /** With a farm's id, the key of the members that are served. No id is empty, so it is no sensor's key. */
    private static final String PREFIX = SensorStores.key("", "~served");

    /** A run is kept until it has ended, but at least for this long: in a feed of the past, it has ended when it comes. */
    private static final Duration LEAST_KEPT = Duration.ofDays(7);

    private final KeyValueStore<String, byte[]> store;
    private final RunInbox inbox;
    private final Supplier<FarmPlan> plan;

    /** By farm, the members that have been given all its kept runs, and get each further one as it comes. */
    private final Map<String, Set<String>> served = new HashMap<>();

    private Set<String> sharedFarmIds = Set.of();

    public FarmRuns(KeyValueStore<String, byte[]> store, RunInbox inbox, Supplier<FarmPlan> plan) {
        this.store = store;
        this.inbox = inbox;
        this.plan = plan;
        try (var all = store.prefixScan(PREFIX, new StringSerializer())) {
            all.forEachRemaining(entry -> served.put(
                    entry.key.substring(PREFIX.length()),
                    UTF_8.decode(Format.open(entry.value, "served members"))
                            .toString()
                            .lines()
                            .collect(Collectors.toCollection(TreeSet::new))));
        }
    }

    public boolean isFarm(String id) {
        return plan.get().farmIds().contains(id);
    }

    public void add(String farmId, DecodedNotice decoded, long nowMillis) {
        Set<String> members = served.computeIfAbsent(farmId, absent -> new TreeSet<>());
        members.removeIf(id -> !farmsEverAbove(id).contains(farmId));
        save(farmId);
        members.stream()
                .filter(id -> inbox.countOf(id) < RunInbox.MOST_RUNS_A_SENSOR
                        && plan.get().passesOn(decoded.notice(), farmId, id))
                .forEach(id -> inbox.add(id, decoded, nowMillis, true));
        inbox.add(farmId, decoded, nowMillis, true);
        inbox.dropOver(
                farmId, nowMillis - LEAST_KEPT.toMillis(), decoded.notice().issued());
    }

    /** A sensor's own, and its farms'. A farm's grid meter has none, since those under its id are kept for the members. */
    public RunSource sourceFor(String id) {
        return RunSource.of(
                (time, taker) -> served(id).takeIssuedBy(time, taker),
                (time, taker) -> served(id).peekIssuedBy(time, taker));
    }

    /** A member that has lost its state gets the kept runs again if it returns. */
    public void forget(String id) {
        served.forEach((farmId, members) -> {
            if (members.remove(id)) {
                save(farmId);
            }
        });
    }

    /** Takes out the runs that came under an id before it was a farm's. They have reached only this task. Most calls do nothing. */
    public void takeUnshared(BiConsumer<String, Notice> taker) {
        FarmPlan now = plan.get();
        Set<String> farmIds = now.farmIds().equals(sharedFarmIds) ? Set.of() : now.farmIds();
        sharedFarmIds = now.farmIds();
        farmIds.stream()
                .filter(id -> !served.containsKey(id))
                .forEach(id -> inbox.sourceFor(id).takeIssuedBy(Instant.MAX, run -> taker.accept(id, run)));
    }

    /** Removes the runs that have waited for too long, and with a farm's last one the list of its members. */
    public void expire() {
        inbox.expire();
        served.keySet().stream().filter(id -> inbox.countOf(id) == 0).toList().forEach(id -> {
            served.remove(id);
            store.put(PREFIX + id, null);
        });
    }

    private RunSource served(String id) {
        if (isFarm(id)) {
            return RunSource.NONE;
        }
        farmsEverAbove(id).forEach(farmId -> serve(farmId, id));
        return inbox.sourceFor(id);
    }

    private Set<String> farmsEverAbove(String id) {
        return plan.get().ever(farms -> farms.above(id));
    }

    private void serve(String farmId, String id) {
        Set<String> members = served.get(farmId);
        if (members != null && members.add(id)) {
            save(farmId);
            inbox.copy(farmId, id, notice -> plan.get().passesOn(notice, farmId, id));
        }
    }

    private void save(String farmId) {
        byte[] ids = String.join("\n", requireNonNull(served.get(farmId))).getBytes(UTF_8);
        store.put(PREFIX + farmId, Format.bytes(Format.allocate(ids.length).put(ids)));
    }
}
