package windsift.plant;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What is known at one step of what an id can and may deliver.
 *
 * @param allowances for that step and each after it, by the ids that are limited: itself, or a farm above it. Empty without limits
 */
public record Terms(String id, Farms farms, List<Map<String, Allowance>> allowances) {
    public static final Terms NONE = new Terms("", Farms.NONE, List.of());

    /** NaN unless it is stated. */
    public double capacityKw() {
        return farms.capacityOf(id);
    }

    /** Horizon 0 is the step itself. */
    public Map<String, Allowance> at(int horizon) {
        return allowances.isEmpty() ? Map.of() : allowances.get(horizon);
    }

    /** What its own limits allow in the step. */
    public Allowance own() {
        return at(0).getOrDefault(id, Allowance.ALL);
    }

    /** Its share of the tightest cap on a farm above it, in the step. */
    public double shareOfFarmsCapKw() {
        return farms.above(id).stream()
                .filter(at(0)::containsKey)
                .mapToDouble(farm -> requireNonNull(at(0).get(farm))
                        .forMember(farms.shareOf(id, farm))
                        .leastCapKw())
                .min()
                .orElse(Limit.LIFTED);
    }

    /** The same with another figure for one of its own caps, wherever that holds. */
    public Terms withCap(double statedKw, double otherKw) {
        return new Terms(
                id,
                farms,
                allowances.stream()
                        .map(byId -> {
                            Map<String, Allowance> changed = new HashMap<>(byId);
                            changed.computeIfPresent(id, (same, own) -> own.withCap(statedKw, otherKw));
                            return changed;
                        })
                        .toList());
    }
}
