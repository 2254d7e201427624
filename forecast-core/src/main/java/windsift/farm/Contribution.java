package windsift.farm;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.PlantForecast;
import windsift.forecast.Report;
import windsift.stage.neighbours.Neighbour;

/**
 * What the other members and the total need of one member's step. Many are kept for a while, so it leaves out the rest
 * of the report, which is ten times as large.
 *
 * @param neighbour null unless the step can be trusted
 * @param output null unless the member gives power
 * @param expectedKw by horizon from 1; empty if it has no forecast of power that a total can rely on
 * @param intervalKw likewise the width of that forecast's 80% interval
 * @param weatherIssued of the newest run that it used; null if it used none
 * @param standIn the simpler model that made its forecast; null if the chosen one did
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
record Contribution(
        String memberId,
        @Nullable Neighbour neighbour,
        Report.@Nullable Output output,
        float[] expectedKw,
        float[] intervalKw,
        boolean silent,
        int periodSteps,
        @Nullable Instant weatherIssued,
        @Nullable String standIn) {

    /** With the member's own forecast. */
    static Contribution of(Report report, int horizons) {
        return new Contribution(
                        report.sensorId(),
                        Neighbour.of(report, horizons),
                        report.output(),
                        new float[0],
                        new float[0],
                        report.silent(),
                        report.periodSteps(),
                        report.weatherIssued().orElse(null),
                        standInOf(report))
                .with(MemberForecast.in(report));
    }

    /** With another forecast from the same step. */
    Contribution with(MemberForecast forecast) {
        List<Forecast.Power> power = forecast.power();
        var expected = new float[power.size()];
        var interval = new float[power.size()];
        for (int i = 0; i < expected.length; i++) {
            expected[i] = power.get(i).expected();
            interval[i] =
                    power.get(i).quantiles().q90() - power.get(i).quantiles().q10();
        }
        return new Contribution(
                memberId, neighbour, output, expected, interval, silent, periodSteps, weatherIssued, standIn);
    }

    private static @Nullable String standInOf(Report report) {
        if (report.forecast() != null) {
            return report.forecast().standsInFor() == null
                    ? null
                    : report.forecast().model();
        }
        PlantForecast meter = report.meterForecast();
        return meter == null || meter.standsInFor() == null ? null : meter.model();
    }
}
