package windsift.forecast;

import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import windsift.forecast.Forecast.Horizon;
import windsift.plant.Allowance;
import windsift.plant.FarmPlan;
import windsift.plant.Farms;
import windsift.targets.Target;

/**
 * Puts the announced limits on one id's forecasts of power. No model has learned them.
 *
 * @param highestKw its capacity, or else the most that it has given
 */
public record Limiter(String id, double highestKw) {
    /** Notes the limits of the id and of the farms above it at each horizon, and applies its own. */
    public Forecast under(Forecast free, IntFunction<Map<String, Allowance>> byHorizon) {
        if (IntStream.rangeClosed(1, free.horizons().size())
                .allMatch(horizon -> byHorizon.apply(horizon).isEmpty())) {
            return free;
        }
        return changed(free, (horizon, at) -> {
            Map<String, Allowance> limits = byHorizon.apply(horizon);
            return limits.isEmpty() ? at : limited(at, limits, limits.getOrDefault(id, Allowance.ALL));
        });
    }

    /** Applies the id's share of the caps on the farms above it. Their totals are made without this, since one member may make up for another. */
    public Forecast underFarms(Forecast own, FarmPlan plan) {
        if (own.horizons().stream().allMatch(at -> at.limits().isEmpty())) {
            return own;
        }
        Farms farms = plan.at(own.cutoff());
        return changed(own, (horizon, before) -> {
            Horizon at = before;
            for (String farm : farms.above(id)) {
                Allowance ofFarm = at.limits().get(farm);
                at = ofFarm == null ? at : limited(at, at.limits(), ofFarm.forMember(farms.shareOf(id, farm)));
            }
            return at;
        });
    }

    private static Forecast changed(Forecast forecast, BiFunction<Integer, Horizon, Horizon> change) {
        return !forecast.has(Target.POWER)
                ? forecast
                : forecast.with(IntStream.rangeClosed(1, forecast.horizons().size())
                        .mapToObj(horizon ->
                                change.apply(horizon, forecast.horizons().get(horizon - 1)))
                        .toList());
    }

    private Horizon limited(Horizon at, Map<String, Allowance> limits, Allowance allowance) {
        Estimate power = at.of(Target.POWER);
        double sharedKw = Allowance.sharedKw(highestKw, power.expected(), at.availableKw());
        double most = Math.min(
                allowance.applyTo(highestKw, highestKw), Float.isNaN(at.ceilingKw()) ? highestKw : at.ceilingKw());
        boolean binds = most < highestKw;
        return at.delivering(
                binds ? power.through(kilowatts -> Math.min(most, allowance.applyTo(kilowatts, sharedKw))) : power,
                new Restraint(
                        at.availableKw(),
                        binds ? (float) most : Float.NaN,
                        limits,
                        at.restraint() != null && at.restraint().hasTwoModes()));
    }
}
