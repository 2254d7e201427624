package windsift.farm;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.forecast.Restraint;
import windsift.plant.Allowance;
import windsift.state.In;
import windsift.state.Out;
import windsift.targets.Target;

/**
 * What holds a farm's members back at one horizon, added up.
 *
 * @param modesShare the share of the members' intervals that is of those with two modes
 * @param quantileSums the sums of the members' quantiles; empty if that share is zero
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Restrained(Restraint restraint, float modesShare, float[] quantileSums) {
    /**
     * Adds up some members' forecasts of one step.
     *
     * @param factor scales the sum up for the members that are missing, and down for losses
     */
    static Restrained of(List<Contribution> members, int index, double factor) {
        Map<String, Allowance> limits = new HashMap<>();
        double available = 0;
        double ceiling = 0;
        boolean hasCeiling = false;
        double intervals = 0;
        double intervalsOfModes = 0;
        var sums = new float[Estimate.Quantiles.COUNT];
        for (Contribution member : members) {
            Restraint own = member.restraintAt(index);
            own.limits().forEach((id, allowance) -> limits.putIfAbsent(id, allowance));
            available += own.availableKw();
            hasCeiling |= !Float.isNaN(own.ceilingKw());
            ceiling += Float.isNaN(own.ceilingKw())
                    ? requireNonNull(member.output()).highest()
                    : own.ceilingKw();
            intervals += member.intervalKw()[index];
            intervalsOfModes += own.hasTwoModes() ? member.intervalKw()[index] : 0;
            float[] quantiles = member.quantilesAt(index);
            for (int i = 0; i < sums.length; i++) {
                sums[i] += (float) (factor * quantiles[i]);
            }
        }
        members.forEach(member -> limits.remove(member.memberId()));
        float share = intervalsOfModes > 0 ? (float) (intervalsOfModes / intervals) : 0;
        return new Restrained(
                new Restraint(
                        (float) (factor * available),
                        hasCeiling ? (float) (factor * ceiling) : Float.NaN,
                        limits,
                        share > 0.5),
                share,
                share > 0 ? sums : new float[0]);
    }

    /** Members that may stop tend to do so together, so the total's quantiles move towards the sums of theirs. None is above the ceiling. */
    Forecast.Horizon appliedTo(Forecast.Horizon total, double highestKw) {
        Estimate learned = total.of(Target.POWER);
        double most = Float.isNaN(restraint.ceilingKw()) ? highestKw : Math.min(highestKw, restraint.ceilingKw());
        float[] quantiles = learned.quantiles().toArray();
        for (int i = 0; i < quantiles.length; i++) {
            quantiles[i] = (float)
                    Math.min(most, quantiles[i] + (modesShare > 0 ? modesShare * (quantileSums[i] - quantiles[i]) : 0));
        }
        return total.delivering(
                new Estimate(learned.expected(), Estimate.Quantiles.of(quantiles), List.of()), restraint);
    }

    void write(Out out) {
        restraint.write(out).floats(modesShare).number(quantileSums.length).floats(quantileSums);
    }

    static Restrained read(In in) {
        return new Restrained(Restraint.read(in), in.real(), in.floats(in.count()));
    }
}
