package windsift.plant;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import windsift.step.StepLength;

/** Works out what some limits allow in each step. */
public final class Allowances {
    /** Of two that were issued at once the lower holds, so that the order in which they came changes nothing. */
    private static final Comparator<Limit> LAST_HOLDS =
            Comparator.comparing(Limit::issued).thenComparing(Limit::maxKw, Comparator.reverseOrder());

    // Each key is a time in epoch milliseconds, from which its value holds.
    private final NavigableMap<Long, Double> available = new TreeMap<>(Map.of(Long.MIN_VALUE, Limit.LIFTED));
    private final NavigableMap<Long, Double> caps = new TreeMap<>(available);

    private Allowances() {}

    /** For each of so many steps from one on, by the ids that are limited in it. It is empty without limits. */
    public static List<Map<String, Allowance>> of(List<Limit> limits, StepLength length, long firstStep, int steps) {
        BiFunction<Instant, Instant, Map<String, Allowance>> between = of(limits);
        return limits.isEmpty()
                ? List.of()
                : LongStream.range(firstStep, firstStep + steps)
                        .mapToObj(step -> between.apply(length.startOf(step), length.startOf(step + 1)))
                        .toList();
    }

    /** The same between any two times. */
    public static BiFunction<Instant, Instant, Map<String, Allowance>> of(List<Limit> limits) {
        Map<String, Allowances> byId = new HashMap<>();
        limits.stream()
                .sorted(LAST_HOLDS)
                .forEach(limit ->
                        byId.computeIfAbsent(limit.id(), id -> new Allowances()).add(limit));
        return (from, until) -> {
            Map<String, Allowance> limited = new HashMap<>();
            byId.forEach((id, all) -> limited.put(id, all.between(from.toEpochMilli(), until.toEpochMilli())));
            limited.values().removeIf(Allowance.ALL::equals);
            return limited;
        };
    }

    private void add(Limit limit) {
        NavigableMap<Long, Double> values = limit.kind() == Limit.Kind.CAP ? caps : available;
        long to = limit.to().toEpochMilli();
        values.put(to, valueAt(to, values));
        values.subMap(limit.from().toEpochMilli(), to).clear();
        values.put(limit.from().toEpochMilli(), limit.maxKw());
    }

    /** Parts with the same limits are joined. */
    private Allowance between(long from, long until) {
        Map<List<Double>, Long> millisByLimits = new LinkedHashMap<>();
        for (long start = from; start < until; ) {
            long end = Math.min(
                    until,
                    Math.min(
                            requireNonNullElse(caps.higherKey(start), until),
                            requireNonNullElse(available.higherKey(start), until)));
            millisByLimits.merge(List.of(valueAt(start, available), valueAt(start, caps)), end - start, Long::sum);
            start = end;
        }
        return new Allowance(millisByLimits.entrySet().stream()
                .map(it -> new Allowance.Part(
                        (float) it.getValue() / (float) (until - from),
                        it.getKey().get(0).floatValue(),
                        it.getKey().get(1).floatValue()))
                .toList());
    }

    private static double valueAt(long millis, NavigableMap<Long, Double> values) {
        return requireNonNull(values.floorEntry(millis)).getValue();
    }
}
