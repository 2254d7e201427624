package windsift.stream;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import windsift.alert.Alert;
import windsift.alert.Rules;
import windsift.alert.Watch;
import windsift.avro.WindForecast;
import windsift.forecast.Forecast;
import windsift.state.In;
import windsift.state.Out;
import windsift.step.StepLength;
import windsift.stream.time.Watermark;
import windsift.wire.AlertRecords;

/** Follows the alert rules through the published forecasts of one partition's ids, and notices those that stop. It shares the farms' store. */
final class AlertTask {
    /** No id starts with a control character, so these keys are no farm's. */
    private static final String PREFIX = "\1alerts\1";

    private static final long SWEEP_MILLIS = 1000;

    /**
     * When an id's last forecast came, and when that is stale.
     *
     * @param patienceMillis how long after it came the next may take. A replay's forecasts are stale at once, but have not stopped
     * @param isLost whether it has been said that the next is overdue
     */
    private record Heard(long millis, Instant staleAt, long patienceMillis, boolean isLost) {
        static Heard read(In in) {
            return new Heard(in.number(), in.time(), in.number(), in.flag());
        }

        Out write(Out out) {
            return out.number(millis).time(staleAt).number(patienceMillis).flag(isLost);
        }
    }

    private final Supplier<Rules> rules;
    private final StepLength length;
    private final Watermark watermark;
    private final KeyValueStore<String, byte[]> store;
    private final BiConsumer<String, StageOutput<WindForecast>> output;
    private final Map<String, Heard> heard = new HashMap<>();
    private final Set<String> toCheck = new LinkedHashSet<>();
    private @Nullable Rules checked;
    private long sweptMillis = Long.MIN_VALUE;

    AlertTask(
            Supplier<Rules> rules,
            StepLength length,
            Watermark watermark,
            KeyValueStore<String, byte[]> store,
            BiConsumer<String, StageOutput<WindForecast>> output) {
        this.rules = rules;
        this.length = length;
        this.watermark = watermark;
        this.store = store;
        this.output = output;
        try (var all = store.prefixScan(PREFIX, new StringSerializer())) {
            all.forEachRemaining(entry ->
                    heard.put(entry.key.substring(PREFIX.length()), Heard.read(new In(entry.value, "alerts"))));
        }
    }

    boolean hasState() {
        return !heard.isEmpty();
    }

    /** Null says that the id has no forecast any more. */
    void onForecast(String id, @Nullable Forecast forecast, long nowMillis) {
        Watch watch = load(id);
        if (forecast == null) {
            publish(id, watch.keepOnly(Rules.NONE, "it has no forecast any more"), true);
        } else {
            Instant staleAt = AlertRecords.staleAt(forecast);
            heard.put(
                    id,
                    new Heard(
                            nowMillis,
                            staleAt,
                            Duration.between(forecast.cutoff(), staleAt)
                                    .minus(length.nominal())
                                    .toMillis(),
                            false));
            publish(id, watch.advance(forecast, rules.get()), false);
        }
        save(id, watch);
    }

    void onTick(BooleanSupplier hasTime) {
        long now = watermark.processedUntil();
        Rules present = rules.get();
        if (!present.equals(checked) || (now >= sweptMillis + SWEEP_MILLIS && !heard.isEmpty())) {
            heard.keySet().stream()
                    .filter(id -> !present.equals(checked) || isOverdue(id, now))
                    .forEach(toCheck::add);
            checked = present;
            sweptMillis = now;
        }
        for (Iterator<String> ids = toCheck.iterator(); ids.hasNext() && hasTime.getAsBoolean(); ids.remove()) {
            check(ids.next(), present, now);
        }
    }

    private void check(String id, Rules present, long now) {
        Watch watch = load(id);
        List<Alert> withdrawn = watch.keepOnly(present, "its rule was withdrawn");
        publish(id, withdrawn, true);
        boolean isOverdue = isOverdue(id, now);
        if (isOverdue) {
            heard.computeIfPresent(
                    id, (same, last) -> new Heard(last.millis(), last.staleAt(), last.patienceMillis(), true));
            publish(id, watch.lose(AlertRecords.STALE), false);
        }
        if (isOverdue || !withdrawn.isEmpty()) {
            save(id, watch);
        }
    }

    private boolean isOverdue(String id, long now) {
        Heard last = heard.get(id);
        return last != null
                && !last.isLost()
                && now > Math.max(last.staleAt().toEpochMilli(), last.millis() + last.patienceMillis());
    }

    private void publish(String id, List<Alert> alerts, boolean isLast) {
        alerts.forEach(alert -> output.accept(
                id,
                new StageOutput.Alerted<>(
                        AlertRecords.of(alert, requireNonNull(heard.get(id)).staleAt()),
                        alert.isChange() || isLast,
                        isLast)));
    }

    private Watch load(String id) {
        if (!heard.containsKey(id)) {
            return new Watch(id, length);
        }
        var in = new In(store.get(PREFIX + id), "alerts");
        Heard.read(in);
        return Watch.read(id, length, in);
    }

    private void save(String id, Watch watch) {
        if (!watch.isEmpty()) {
            store.put(
                    PREFIX + id,
                    watch.write(requireNonNull(heard.get(id)).write(new Out())).toBytes());
        } else if (heard.remove(id) != null && store.get(PREFIX + id) != null) {
            store.put(PREFIX + id, null);
        }
    }
}
