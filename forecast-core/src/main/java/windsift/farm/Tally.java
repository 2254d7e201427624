package windsift.farm;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.Settings;
import windsift.pipeline.Output;
import windsift.plant.Allowance;
import windsift.plant.Farms;
import windsift.stage.link.PowerRange;

/** Sorts one step's members by what is known of their power, and adds them up to the farm's {@link Sum}. */
final class Tally {
    /** The share of the usual power that must be known for a step to be learned from. */
    private static final double LEAST_KNOWN = 0.9;
    /** A logistic distribution's 80% interval is this many times its mean absolute error. */
    private static final double ERRORS_IN_INTERVAL = 3.17;
    /** A member that gives less than its share, and has no forecast, is as likely as not to go on so for this many steps. */
    private static final double IDLE_STEPS = 16;
    /** Below this share of its highest power, a member's usual output is too small to tell whether it stands still. */
    private static final double LEAST_TELLING = 0.05;

    // A guess at the error of repeating the last power, as a share of the highest. It grows with the root of the
    // horizon.
    private static final double FIRST_FALLBACK_ERROR = 0.04;
    private static final double MOST_FALLBACK_ERROR = 0.25;

    private final Map<String, Contribution> contributions;
    private final int horizons;
    private final String farmId;
    private final Farms farms;
    private final Metering metering;
    private final List<Member> producers;
    private final List<String> missing = new ArrayList<>();
    private final Map<Member, Output> known = new LinkedHashMap<>();
    private final Map<Member, Contribution> forecasts = new LinkedHashMap<>();
    private final Map<Member, List<Map<String, Allowance>>> limitsOfSilent = new LinkedHashMap<>();

    /**
     * Sorts the members.
     *
     * @param contributions those to the step, by member, with their final forecasts
     */
    Tally(Roster roster, long step, Map<String, Contribution> contributions, Settings settings, FarmHistory history) {
        this.contributions = contributions;
        horizons = settings.horizon();
        farmId = roster.farmId();
        farms = settings.farmsAt(step);
        List<Member> withPower = new ArrayList<>();
        for (String id : roster.presentAt(step)) {
            Member member = roster.find(id);
            if (member == null || !member.share().isKnown()) {
                missing.add(id);
            } else if (member.share().givesPower()) {
                withPower.add(member);
            }
        }
        metering = Metering.among(withPower, farmId, contributions);
        producers = metering.producers();
        producers.forEach(this::sort);
        producers.stream()
                .filter(member -> !forecasts.containsKey(member) && !known.containsKey(member))
                .forEach(member -> limitsOfSilent.put(member, history.limitsOf(member, step)));
        missing.remove(farmId);
        Collections.sort(missing);
    }

    private void sort(Member producer) {
        Contribution given = contributions.get(producer.id());
        Output output = given == null ? null : given.output();
        if (output != null && !Float.isNaN(output.kilowatts())) {
            known.put(producer, output);
        }
        if (given != null && given.expectedKw().length == horizons) {
            forecasts.put(producer, given);
        } else {
            missing.add(producer.id());
        }
    }

    /** The limits on the farm and those above it in the step, as its members know them. */
    Map<String, Allowance> limits() {
        Map<String, Allowance> limits = new HashMap<>();
        known.values().forEach(output -> limits.putAll(output.limits()));
        limits.keySet()
                .removeIf(id -> !id.equals(farmId) && !farms.above(farmId).contains(id));
        return limits;
    }

    /** The farm's capacity, if that is stated or all its producers have one, and their power agrees with it. */
    private OptionalDouble capacityKw(double highest) {
        Double stated = farms.statedKw().get(farmId);
        if (stated != null && !PowerRange.contradicts(highest, 0, stated)) {
            return OptionalDouble.of(stated);
        }
        boolean areRated = producers.stream().map(Member::id).allMatch(id -> !Double.isNaN(farms.capacityOf(id)))
                && known.values().stream().allMatch(Output::isRated);
        return areRated ? OptionalDouble.of(highest) : OptionalDouble.empty();
    }

    /** Whether the farm's own limit has held a power back. The members' forecasts knew nothing of that. */
    private boolean isLimited(double kilowatts, double highest) {
        Allowance own = limits().getOrDefault(farmId, Allowance.ALL);
        return own.shareOf(highest) < 1
                || (own.leastCapKw() < highest && Allowance.isAtCap(kilowatts, own.leastCapKw()));
    }

    /** Adds up the step, and lets the members' shares learn from it. Returns null if no member has a power or a forecast of one. */
    @Nullable
    Sum addUp() {
        boolean isFallback = forecasts.isEmpty();
        if (isFallback && known.isEmpty()) {
            return null;
        }
        double power = kilowattsOf(known.keySet());
        known.forEach((member, output) -> member.share().learn(output.kilowatts(), power / known.size()));
        double knownShare = weightOf(known.keySet()) / (weightOf(producers) - outWeight(0));
        boolean isMeasured =
                known.size() == producers.size() && known.values().stream().allMatch(Output::isMeasured);
        double ofMembers = producers.stream()
                .mapToDouble(member -> member.share().highest())
                .sum();
        OptionalDouble capacity = capacityKw(ofMembers);
        double highest = capacity.orElse(Math.max(1, metering.share()) * ofMembers);
        double estimate = metering.share() * power / knownShare;
        float measured = metering.grid() != null ? metering.kilowatts() : isMeasured ? (float) power : Float.NaN;
        float outcome = !Float.isNaN(metering.kilowatts())
                ? measured
                : knownShare >= LEAST_KNOWN ? (float) estimate : Float.NaN;
        List<Restrained> restrained = new ArrayList<>();
        var expected = new float[horizons];
        var errors = new float[horizons];
        if (isFallback) {
            for (int i = 0; i < horizons; i++) {
                expected[i] = (float) estimate;
                errors[i] = (float) (highest * Math.min(MOST_FALLBACK_ERROR, FIRST_FALLBACK_ERROR * Math.sqrt(i + 1)));
            }
        } else {
            addForecasts(expected, errors, restrained);
        }
        List<Contribution> used = (isFallback ? known.keySet() : forecasts.keySet())
                .stream()
                        .map(member -> requireNonNull(contributions.get(member.id())))
                        .toList();
        List<Forecast.Basis> bases =
                used.stream().flatMap(it -> Stream.ofNullable(it.basis())).toList();
        return new Sum(
                producers.stream().map(Member::id).toList().hashCode() + (metering.grid() == null ? 0 : 1),
                producers.size(),
                missing,
                isLimited(outcome, highest) ? Float.NaN : outcome,
                measured,
                expected,
                errors,
                (float) producers.stream()
                        .mapToDouble(member -> member.share().lowest())
                        .sum(),
                (float) highest,
                used.stream().allMatch(Contribution::silent),
                used.stream().mapToInt(Contribution::periodSteps).min().orElseThrow(),
                isFallback
                        ? null
                        : bases.stream()
                                .map(Forecast.Basis::weatherIssued)
                                .filter(Objects::nonNull)
                                .max(Comparator.naturalOrder())
                                .orElse(null),
                isFallback,
                bases.stream()
                        .filter(basis -> basis.standsInFor() != null)
                        .map(Forecast.Basis::model)
                        .findFirst()
                        .orElse(null),
                capacity.isPresent(),
                restrained);
    }

    /** The forecasts are scaled up to stand for the missing members too, and down for the losses on the way to the grid. */
    private void addForecasts(float[] expected, float[] errors, List<Restrained> restrained) {
        List<Contribution> members = List.copyOf(forecasts.values());
        boolean isRestrained =
                members.stream().anyMatch(member -> !member.restrained().isEmpty());
        double allWeight = weightOf(producers);
        double idleWeight = idleWeight();
        double forecastWeight = weightOf(forecasts.keySet());
        for (int i = 0; i < horizons; i++) {
            double factor = metering.share()
                    * (allWeight - outWeight(i + 1) - idleWeight * IDLE_STEPS / (IDLE_STEPS + i + 1))
                    / forecastWeight;
            if (isRestrained) {
                restrained.add(Restrained.of(members, i, factor));
            }
            for (Contribution member : members) {
                expected[i] += (float) (factor * member.expectedKw()[i]);
                errors[i] += (float) (factor * member.intervalKw()[i] / ERRORS_IN_INTERVAL);
            }
        }
    }

    /** How much of their usual shares the members without a forecast are measured not to give, as an iced turbine that has stopped. */
    private double idleWeight() {
        List<Member> others =
                known.keySet().stream().filter(forecasts::containsKey).toList();
        double kilowattsAWeight = kilowattsOf(others) / weightOf(others);
        double idle = 0;
        for (var entry : known.entrySet()) {
            double weight = entry.getKey().share().weight();
            double usual = weight * kilowattsAWeight;
            if (!forecasts.containsKey(entry.getKey())
                    && usual > LEAST_TELLING * entry.getValue().highest()) {
                idle += weight * Math.max(0, 1 - Math.max(0, entry.getValue().kilowatts()) / usual);
            }
        }
        return idle;
    }

    /** How much of their usual shares the silent members are announced not to give at a horizon, as a turbine that is switched off for maintenance. */
    private double outWeight(int horizon) {
        double out = 0;
        for (var entry : limitsOfSilent.entrySet()) {
            Member member = entry.getKey();
            double highest = member.share().highest();
            Allowance own = entry.getValue().isEmpty()
                    ? null
                    : entry.getValue().get(horizon).get(member.id());
            out += own == null || highest <= 0
                    ? 0
                    : member.share().weight() * (1 - own.applyTo(highest, highest) / highest);
        }
        return out;
    }

    private double kilowattsOf(Collection<Member> members) {
        return members.stream()
                .mapToDouble(member -> requireNonNull(known.get(member)).kilowatts())
                .sum();
    }

    private static double weightOf(Collection<Member> members) {
        return members.stream().mapToDouble(member -> member.share().weight()).sum();
    }
}
