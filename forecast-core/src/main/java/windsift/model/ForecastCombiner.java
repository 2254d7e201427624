package windsift.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import windsift.learn.Averages;
import windsift.learn.IssuedValues;
import windsift.learn.IssuedValues.Order;
import windsift.learn.KeptHorizons;
import windsift.state.Memory;
import windsift.targets.Series;

/**
 * Weighs several forecasts, horizon by horizon, by their recent squared errors. A forecast is scored only when its
 * outcome arrives, so the errors are out of sample.
 */
final class ForecastCombiner {
    private static final double MEMORY_STEPS = 1000;
    // A member with 1% more squared error than the best has its weight multiplied by e^-0.35.
    private static final double SHARPNESS = 35;

    /** One of the forecasts. {@code prior} is its weight, relative to the others', while all do equally well. */
    record Member(String name, double prior) {}

    private final Series series;
    private final List<Member> members;
    private final KeptHorizons kept;
    private final IssuedValues issued;
    private final double[] squaredErrors;
    private final double[] outcomeCounts;

    ForecastCombiner(Past past, Memory memory, List<Member> members) {
        this.members = members;
        series = past.series();
        kept = new KeptHorizons(past.settings().horizon());
        issued = new IssuedValues(series, kept, members.size(), Order.BY_HORIZON, memory);
        squaredErrors = memory.doubles("errors", kept.count() * members.size());
        outcomeCounts = memory.doubles("outcomes", kept.count());
    }

    /** Scores the members' earlier forecasts of the newest row. */
    void learn() {
        issued.forEachOutcome(this::learn);
    }

    /** Takes each member's forecast from that row, and returns their weighted mean. */
    double[] forecast(List<double[]> changes) {
        issued.add(place -> {
            var fields = new double[members.size()];
            Arrays.setAll(fields, member -> changes.get(member)[kept.at(place) - 1]);
            return fields;
        });
        var weights = new double[kept.count()][];
        Arrays.setAll(weights, this::weightsAt);

        var combined = new double[kept.last()];
        for (int member = 0; member < members.size(); member++) {
            int m = member;
            IntToDoubleFunction weight = place -> weights[place][m];
            for (int horizon = 1; horizon <= kept.last(); horizon++) {
                combined[horizon - 1] += kept.interpolate(horizon, weight) * changes.get(member)[horizon - 1];
            }
        }
        return combined;
    }

    void explain(Explanation explanation) {
        for (int member = 0; member < members.size(); member++) {
            int m = member;
            explanation.weights(
                    members.get(m).name(),
                    IntStream.rangeClosed(1, kept.last())
                            .mapToDouble(horizon -> kept.interpolate(horizon, place -> weightsAt(place)[m]))
                            .toArray());
        }
    }

    private void learn(int place) {
        double count = ++outcomeCounts[place];
        double change = series.newest().value() - series.value(series.now() - kept.at(place));
        for (int member = 0; member < members.size(); member++) {
            double error = change - issued.due(place, member);
            Averages.update(squaredErrors, place * members.size() + member, error * error, count, MEMORY_STEPS);
        }
    }

    private double[] weightsAt(int place) {
        double least = Double.POSITIVE_INFINITY;
        for (int member = 0; member < members.size(); member++) {
            least = Math.min(least, squaredErrors[place * members.size() + member]);
        }
        // A few outcomes say little about which member is better, and less at long horizons, where they overlap. So the
        // weights start at the priors, and follow the errors more as outcomes accumulate.
        double evidence = outcomeCounts[place] / (outcomeCounts[place] + 20.0 * kept.at(place));
        double sharpness = SHARPNESS * evidence;
        var weights = new double[members.size()];
        double total = 0;
        for (int member = 0; member < weights.length; member++) {
            double excess = (squaredErrors[place * members.size() + member] - least) / (least + 1e-12);
            weights[member] = members.get(member).prior() * (excess == 0 ? 1 : StrictMath.exp(-sharpness * excess));
            total += weights[member];
        }
        for (int member = 0; member < weights.length; member++) {
            weights[member] /= total;
        }
        return weights;
    }
}
