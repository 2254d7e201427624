package windsift.farm;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import windsift.pipeline.Output;

/**
 * Finds a farm's grid meter among one step's members: the id of the farm itself, or else a meter whose power is the sum of the others'.
 * It is no part of the sum, and says how much of that reaches the grid.
 *
 * @param producers the members that are added up
 * @param grid null if the farm has none
 * @param kilowatts what that measured in the step; NaN if it is unknown
 */
record Metering(List<Member> producers, @Nullable Member grid, float kilowatts) {
    /** Below this share of their highest power, what members draw for themselves hides the losses. */
    private static final double LEAST_TELLING = 0.05;

    /** Lets the members that may be the grid meter learn from the step, and sets the one that is apart from the others. */
    static Metering among(List<Member> withPower, String farmId, Map<String, Contribution> contributions) {
        List<Member> producers = new ArrayList<>(withPower);
        ToDoubleFunction<Member> power = member -> {
            Output output = Optional.ofNullable(contributions.get(member.id()))
                    .map(Contribution::output)
                    .orElse(null);
            return output == null ? Double.NaN : output.kilowatts();
        };
        Member own = take(producers, member -> member.id().equals(farmId));
        Member named = takeSum(producers, contributions, power);
        if (own == null) {
            return new Metering(producers, named, named == null ? Float.NaN : (float) power.applyAsDouble(named));
        }
        Output output = Optional.ofNullable(contributions.get(farmId))
                .map(Contribution::output)
                .orElse(null);
        if (output != null && output.limits().isEmpty()) {
            learn(
                    own,
                    power.applyAsDouble(own),
                    producers.stream().mapToDouble(power).sum(),
                    highestOf(producers));
        }
        return new Metering(producers, own, (float) power.applyAsDouble(own));
    }

    /** The same by what has been learned so far. */
    static Metering asLearned(List<Member> withPower, String farmId) {
        List<Member> producers = new ArrayList<>(withPower);
        Member own = take(producers, member -> member.id().equals(farmId));
        Member named = take(producers, member -> member.gridShare().isSumOfOthers());
        return new Metering(producers, own != null ? own : named, Float.NaN);
    }

    /** Takes out the first that passes a test, unless it is the only one. */
    private static @Nullable Member take(List<Member> producers, Predicate<Member> test) {
        Member found = producers.stream()
                .filter(member -> producers.size() > 1 && test.test(member))
                .findFirst()
                .orElse(null);
        producers.remove(found);
        return found;
    }

    private static @Nullable Member takeSum(
            List<Member> producers, Map<String, Contribution> contributions, ToDoubleFunction<Member> power) {
        Predicate<Member> isMeter = member -> Optional.ofNullable(contributions.get(member.id()))
                .filter(Contribution::isMeter)
                .isPresent();
        List<Member> meters = producers.stream().filter(isMeter).toList();
        // Of two meters that agree, neither is more the sum than the other.
        if (producers.size() > 2 || (producers.size() == 2 && meters.size() == 1)) {
            double sum = producers.stream().mapToDouble(power).sum();
            double highest = highestOf(producers);
            meters.forEach(meter -> learn(
                    meter,
                    power.applyAsDouble(meter),
                    sum - power.applyAsDouble(meter),
                    highest - meter.share().highest()));
        }
        return take(producers, member -> member.gridShare().isSumOfOthers());
    }

    private static void learn(Member meter, double kilowatts, double othersKw, double othersHighestKw) {
        if (othersKw > LEAST_TELLING * othersHighestKw && othersKw > 0 && !Double.isNaN(kilowatts)) {
            meter.gridShare().learn(kilowatts, othersKw);
        }
    }

    private static double highestOf(List<Member> members) {
        return members.stream().mapToDouble(member -> member.share().highest()).sum();
    }

    /** The share of the members' power that reaches the grid. */
    double share() {
        return grid == null ? 1 : grid.gridShare().share();
    }
}
