package windsift.farm;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.pipeline.Output;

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
    private final List<Member> producers = new ArrayList<>();
    private final List<String> missing = new ArrayList<>();
    private final Map<Member, Output> known = new LinkedHashMap<>();
    private final Map<Member, Contribution> forecasts = new LinkedHashMap<>();

    /**
     * Sorts the members.
     *
     * @param contributions those to the step, by member, with their final forecasts
     */
    Tally(Roster roster, Map<String, Contribution> contributions, int horizons) {
        this.contributions = contributions;
        this.horizons = horizons;
        for (String id : roster.present()) {
            Member member = roster.find(id);
            Contribution given = contributions.get(id);
            if (member == null || !member.share().isKnown()) {
                missing.add(id);
            } else if (member.share().givesPower()) {
                producers.add(member);
                Output output = given == null ? null : given.output();
                if (output != null && !Float.isNaN(output.kilowatts())) {
                    known.put(member, output);
                }
                if (given != null && given.expectedKw().length == horizons) {
                    forecasts.put(member, given);
                } else {
                    missing.add(id);
                }
            }
        }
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
        double knownShare = weightOf(known.keySet()) / weightOf(producers);
        boolean isMeasured =
                known.size() == producers.size() && known.values().stream().allMatch(Output::isMeasured);
        double highest = producers.stream()
                .mapToDouble(member -> member.share().highest())
                .sum();
        var expected = new float[horizons];
        var errors = new float[horizons];
        if (isFallback) {
            for (int i = 0; i < horizons; i++) {
                expected[i] = (float) (power / knownShare);
                errors[i] = (float) (highest * Math.min(MOST_FALLBACK_ERROR, FIRST_FALLBACK_ERROR * Math.sqrt(i + 1)));
            }
        } else {
            addForecasts(expected, errors);
        }
        List<Contribution> used = (isFallback ? known.keySet() : forecasts.keySet())
                .stream()
                        .map(member -> requireNonNull(contributions.get(member.id())))
                        .toList();
        List<Forecast.Basis> bases =
                used.stream().flatMap(it -> Stream.ofNullable(it.basis())).toList();
        return new Sum(
                producers.stream().map(Member::id).toList().hashCode(),
                producers.size(),
                missing,
                knownShare >= LEAST_KNOWN ? (float) (power / knownShare) : Float.NaN,
                isMeasured ? (float) power : Float.NaN,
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
                        .orElse(null));
    }

    /** The forecasts are scaled up to stand for the missing members too. */
    private void addForecasts(float[] expected, float[] errors) {
        double allWeight = weightOf(producers);
        double idleWeight = idleWeight();
        double forecastWeight = weightOf(forecasts.keySet());
        for (int i = 0; i < horizons; i++) {
            double factor = (allWeight - idleWeight * IDLE_STEPS / (IDLE_STEPS + i + 1)) / forecastWeight;
            for (Contribution member : forecasts.values()) {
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

    private double kilowattsOf(Collection<Member> members) {
        return members.stream()
                .mapToDouble(member -> requireNonNull(known.get(member)).kilowatts())
                .sum();
    }

    private static double weightOf(Collection<Member> members) {
        return members.stream().mapToDouble(member -> member.share().weight()).sum();
    }
}
