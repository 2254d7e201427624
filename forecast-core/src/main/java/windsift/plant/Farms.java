package windsift.plant;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import windsift.weather.Source;

/**
 * Which sensors, meters and farms belong to which farm, and what their capacities are. A farm with farms among its members is a
 * portfolio. Farms and members are in the order of their ids.
 */
public final class Farms {
    /** The largest farm. All its members are corrected on one thread, and their models stay on the heap. */
    public static final int MOST_MEMBERS = 500;

    /** How many farms may be above an id. */
    public static final int MOST_LEVELS = 8;

    /** The id under which a capacity stands for every turbine and meter that has none of its own. */
    public static final String EACH = "";

    public static final Farms NONE = new Farms(Map.of(), Map.of());

    /** Members' capacities that add up to more than a farm's by this factor are in another unit. */
    private static final double MOST_OVERBUILT = 100;

    private final Map<String, String> farmByMember;
    private final Map<String, Double> statedKw;
    private final Map<String, List<String>> membersByFarm = new TreeMap<>();
    private final Map<String, Double> membersKw = new HashMap<>();
    private final Set<String> sharingRuns = new HashSet<>();

    /**
     * Groups ids by the farm that each is mapped to.
     *
     * @throws IllegalArgumentException if a farm is too large or its own member, or its capacity does not fit its members'; the message says which
     */
    public Farms(Map<String, String> farmByMember, Map<String, Double> capacityKw) {
        this.farmByMember = Map.copyOf(farmByMember);
        statedKw = Map.copyOf(capacityKw);
        new TreeMap<>(farmByMember)
                .forEach((member, farm) -> membersByFarm
                        .computeIfAbsent(farm, absent -> new ArrayList<>())
                        .add(member));
        membersByFarm.replaceAll((farm, members) -> List.copyOf(members));
        membersByFarm.keySet().forEach(this::checkShape);
        // By a hash, so that they are from all over a large farm, and mostly stay when it changes.
        membersByFarm
                .values()
                .forEach(members -> members.stream()
                        .filter(id -> members.size() > 1 && !isFarm(id))
                        .sorted(Comparator.comparingInt(id -> id.hashCode() * 0x9E3779B9))
                        .limit(Source.MOST_NEIGHBOURS)
                        .forEach(sharingRuns::add));
        membersByFarm.keySet().stream()
                .sorted(Comparator.comparingInt(farm -> -above(farm).size()))
                .forEach(farm -> membersKw.put(
                        farm,
                        membersOf(farm).stream().mapToDouble(this::capacityOf).sum()));
        membersKw.forEach((farm, sum) -> {
            if (Math.max(sum / capacityOf(farm), capacityOf(farm) / sum) > MOST_OVERBUILT) {
                throw new IllegalArgumentException("the farm " + farm + " has a capacity of " + capacityOf(farm)
                        + " kW, and its members have " + sum + ". Give all in kW.");
            }
        });
    }

    /** One farm, without capacities. */
    public static Farms of(String farmId, Collection<String> members) {
        return new Farms(members.stream().collect(Collectors.toMap(member -> member, member -> farmId)), Map.of());
    }

    private void checkShape(String farm) {
        if (membersOf(farm).size() > MOST_MEMBERS) {
            throw new IllegalArgumentException(
                    "the farm " + farm + " has " + membersOf(farm).size() + " members, and the most is " + MOST_MEMBERS
                            + ". Split it into several farms.");
        }
        List<String> above = above(farm);
        if (above.contains(farm)) {
            throw new IllegalArgumentException("the farm " + farm + " is its own member: " + farm + " is in "
                    + String.join(", which is in ", above.subList(0, above.indexOf(farm) + 1))
                    + ". Take one of them out.");
        }
        if (above.size() == MOST_LEVELS && Set.copyOf(above).size() == MOST_LEVELS) {
            throw new IllegalArgumentException(
                    "the members of " + farm + " have over " + MOST_LEVELS + " farms above them, which is the most.");
        }
    }

    /** Whether there is no farm. */
    public boolean isEmpty() {
        return membersByFarm.isEmpty();
    }

    public Set<String> ids() {
        return Collections.unmodifiableSet(membersByFarm.keySet());
    }

    public boolean isFarm(String id) {
        return membersByFarm.containsKey(id);
    }

    /** Empty for an id that is no farm's. */
    public List<String> membersOf(String farmId) {
        return membersByFarm.getOrDefault(farmId, List.of());
    }

    public Optional<String> farmOf(String memberId) {
        return Optional.ofNullable(farmByMember.get(memberId));
    }

    /** Whether a member's weather runs also go to the others in its farm. Those of up to ten do. */
    public boolean sharesRuns(String memberId) {
        return sharingRuns.contains(memberId);
    }

    /** The farm that gets what is made of an id's readings. Those under a farm's own id are its grid meter's. */
    public Optional<String> farmOfReadings(String id) {
        return isFarm(id) ? Optional.of(id) : farmOf(id);
    }

    /** An id's farm, the portfolio that this is in, and so on. */
    public List<String> above(String id) {
        List<String> farms = new ArrayList<>();
        for (String farm = farmByMember.get(id);
                farm != null && farms.size() < MOST_LEVELS;
                farm = farmByMember.get(farm)) {
            farms.add(farm);
        }
        return farms;
    }

    /** In kW; NaN if it is unknown. A farm without one of its own has the sum of its members'. */
    public double capacityOf(String id) {
        return statedKw.getOrDefault(id, membersKw.getOrDefault(id, statedKw.getOrDefault(EACH, Double.NaN)));
    }

    /** An id's share of a farm above it. It goes by the capacities, or else all members count alike. */
    public double shareOf(String id, String farmId) {
        String farm = requireNonNull(farmByMember.get(id));
        double byCapacity = capacityOf(id) / requireNonNull(membersKw.get(farm));
        double share = Double.isNaN(byCapacity) ? 1.0 / membersOf(farm).size() : byCapacity;
        return farm.equals(farmId) ? share : share * shareOf(farm, farmId);
    }

    public Map<String, String> farmByMember() {
        return farmByMember;
    }

    /** The capacities as they were given. */
    public Map<String, Double> statedKw() {
        return statedKw;
    }

    /** These farms with only some ids as members. A farm that keeps none is left out. */
    public Farms keeping(Set<String> ids) {
        Set<String> withFarms = new HashSet<>(ids);
        withFarms.removeAll(ids());
        List.copyOf(withFarms).forEach(id -> withFarms.addAll(above(id)));
        var kept = new HashMap<>(farmByMember);
        kept.keySet().retainAll(withFarms);
        return new Farms(kept, statedKw);
    }

    /** The same with further capacities, which take the place of its own. */
    public Farms with(Map<String, Double> capacityKw) {
        var all = new HashMap<>(statedKw);
        all.putAll(capacityKw);
        return new Farms(farmByMember, all);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Farms it && farmByMember.equals(it.farmByMember) && statedKw.equals(it.statedKw);
    }

    @Override
    public int hashCode() {
        return Objects.hash(farmByMember, statedKw);
    }
}
