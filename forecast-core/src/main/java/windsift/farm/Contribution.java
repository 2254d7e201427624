package windsift.farm;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Estimate;
import windsift.forecast.Forecast;
import windsift.forecast.Report;
import windsift.forecast.Restraint;
import windsift.pipeline.Output;
import windsift.stage.neighbours.Neighbour;
import windsift.targets.Status;
import windsift.targets.Target;

/**
 * What the other members and the total need of one member's step. Many are kept for a while, so it leaves out the rest
 * of the report, which is ten times as large.
 *
 * @param neighbour null unless the step can be trusted
 * @param output null unless the member gives power
 * @param expectedKw by horizon from 1; empty if it has no forecast of power that a total can rely on
 * @param intervalKw likewise the width of that forecast's 80% interval
 * @param restrained that forecast's horizons, without the other targets, if anything holds it back; otherwise empty
 * @param basis of its own forecast; null if it has none
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
record Contribution(
        String memberId,
        @Nullable Neighbour neighbour,
        @Nullable Output output,
        float[] expectedKw,
        float[] intervalKw,
        List<Forecast.Horizon> restrained,
        boolean isMeter,
        boolean silent,
        int periodSteps,
        Forecast.@Nullable Basis basis) {
    /** Those of a logistic distribution, from its mean and in widths of its 80% interval. */
    private static final float[] USUAL_QUANTILES = {-0.67f, -0.5f, -0.25f, 0, 0.25f, 0.5f, 0.67f};

    /** With the member's own forecast. */
    static Contribution of(Report report, int horizons) {
        Forecast own = report.forecast();
        return new Contribution(
                        report.id(),
                        neighbourIn(report, horizons),
                        report.output(),
                        new float[0],
                        new float[0],
                        List.of(),
                        !report.predictions().isEmpty()
                                && report.predictions().get(0).target() == Target.POWER,
                        report.silent(),
                        report.periodSteps(),
                        own == null ? null : own.basis())
                .with(own);
    }

    /** Null unless the report can be trusted, and has so many horizons. */
    static @Nullable Neighbour neighbourIn(Report report, int horizons) {
        return report.conditions() == null || report.predictions().get(0).horizons() != horizons
                ? null
                : Neighbour.of(
                        report.id(), report.conditions(), report.predictions().get(0));
    }

    /** Those among some whose step can be trusted. */
    static List<Neighbour> neighboursIn(Map<String, Contribution> contributions) {
        return contributions.values().stream()
                .map(Contribution::neighbour)
                .filter(Objects::nonNull)
                .toList();
    }

    /** With another forecast from the same step, if a total can rely on that. So where only a correction has failed, the member's own still counts. */
    Contribution with(@Nullable Forecast forecast) {
        if (forecast == null
                || !forecast.has(Target.POWER)
                || forecast.status() == Status.SENSOR_SUSPECT
                || forecast.status() == Status.FALLBACK) {
            return this;
        }
        var expected = new float[forecast.horizons().size()];
        var interval = new float[expected.length];
        for (int i = 0; i < expected.length; i++) {
            Estimate power = forecast.horizons().get(i).of(Target.POWER);
            expected[i] = power.expected();
            interval[i] = power.quantiles().q90() - power.quantiles().q10();
        }
        List<Forecast.Horizon> held = forecast.horizons().stream().allMatch(at -> at.restraint() == null)
                ? List.of()
                : forecast.horizons().stream()
                        .map(at -> new Forecast.Horizon(
                                at.target(), Map.of(Target.POWER, at.of(Target.POWER)), null, at.restraint()))
                        .toList();
        return new Contribution(
                memberId, neighbour, output, expected, interval, held, isMeter, silent, periodSteps, basis);
    }

    Restraint restraintAt(int index) {
        Restraint own = restrained.isEmpty() ? null : restrained.get(index).restraint();
        return own != null ? own : new Restraint(expectedKw[index], Float.NaN, Map.of(), false);
    }

    float[] quantilesAt(int index) {
        if (!restrained.isEmpty()) {
            return restrained.get(index).of(Target.POWER).quantiles().toArray();
        }
        var quantiles = new float[USUAL_QUANTILES.length];
        for (int i = 0; i < quantiles.length; i++) {
            quantiles[i] = Math.max(0, expectedKw[index] + USUAL_QUANTILES[i] * intervalKw[index]);
        }
        return quantiles;
    }
}
