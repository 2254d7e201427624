package windsift.plant;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import windsift.weather.Notice;
import windsift.weather.Run;

/** The {@link Farms} through time. Each edition holds for the steps that start at its time or later. */
public final class FarmPlan {
    /** The time of the first edition. */
    public static final Instant ALWAYS = Instant.ofEpochMilli(Long.MIN_VALUE);

    public static final FarmPlan NONE = of(Farms.NONE);

    private final NavigableMap<Instant, Farms> editions;
    private final Set<String> farmIds = new TreeSet<>();

    private FarmPlan(Map<Instant, Farms> editions) {
        this.editions = new TreeMap<>(editions);
        editions.values().forEach(farms -> farmIds.addAll(farms.ids()));
    }

    public static FarmPlan of(Farms always) {
        return new FarmPlan(Map.of(ALWAYS, always));
    }

    /** This plan before a time, and another from then on. */
    public FarmPlan until(Instant time, FarmPlan next) {
        var joined = new TreeMap<>(editions.headMap(time));
        if (joined.isEmpty() || !joined.lastEntry().getValue().equals(next.at(time))) {
            joined.put(time, next.at(time));
        }
        joined.putAll(next.editions.tailMap(time, false));
        return new FarmPlan(joined);
    }

    /** The same with each edition changed. */
    public FarmPlan map(UnaryOperator<Farms> change) {
        var changed = new TreeMap<>(editions);
        changed.replaceAll((time, farms) -> change.apply(farms));
        return new FarmPlan(changed);
    }

    public Farms at(Instant stepStart) {
        return requireNonNull(editions.floorEntry(stepStart)).getValue();
    }

    public Farms last() {
        return editions.lastEntry().getValue();
    }

    public NavigableMap<Instant, Farms> editions() {
        return Collections.unmodifiableNavigableMap(editions);
    }

    /** Those of any edition, in order. */
    public Set<String> farmIds() {
        return Collections.unmodifiableSet(farmIds);
    }

    /** The most farms that any id has above it. */
    public int levels() {
        return editions.values().stream()
                .flatMapToInt(farms ->
                        farms.ids().stream().mapToInt(id -> 1 + farms.above(id).size()))
                .max()
                .orElse(0);
    }

    /** The farms or members that a function finds in any edition, in order. */
    public Set<String> ever(Function<Farms, Collection<String>> finder) {
        return farmIds.isEmpty()
                ? Set.of()
                : editions.values().stream()
                        .flatMap(farms -> finder.apply(farms).stream())
                        .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The farm whose other members get a member's run too, if any do. */
    public Optional<String> sharedWith(String memberId, Run run) {
        Farms farms = at(run.issued());
        return farms.farmOf(memberId).filter(farm -> farms.sharesRuns(memberId));
    }

    /** Whether a farm's weather run or limit is for an id: that is below the farm at some time between the notice's issue and its end. A member's run is for the other members at its issue. */
    public boolean passesOn(Notice notice, String farmId, String id) {
        if (notice instanceof Run run && !run.source().isOwn()) {
            return !run.source().neighbour().equals(id)
                    && at(run.issued()).farmOf(id).equals(Optional.of(farmId));
        }
        Instant first = notice.issued().isBefore(notice.end()) ? notice.issued() : notice.end();
        return editions.subMap(requireNonNull(editions.floorKey(first)), true, notice.end(), true).values().stream()
                .anyMatch(farms -> farms.above(id).contains(farmId));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FarmPlan it && editions.equals(it.editions);
    }

    @Override
    public int hashCode() {
        return editions.hashCode();
    }
}
