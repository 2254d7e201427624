package windsift.forecast;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.pipeline.Output;
import windsift.stage.neighbours.Conditions;
import windsift.targets.Prediction;

/**
 * What an id has made of a closed step: its own forecast, and what a farm needs to correct that and to add it up.
 *
 * @param silent whether the step only teaches, and gets no published forecast
 * @param isFirst whether it is the first step of this id, or the first since the id was forgotten
 * @param runReach the last horizon that a weather run covers; 0 if none does
 * @param conditions null if the step is not to be trusted
 * @param predictions the targets that the farm may correct. The first is the speed, or a meter's power
 * @param output null unless it gives power
 * @param forecast null if a turbine's speed is briefly missing
 */
public record Report(
        String id,
        long step,
        boolean silent,
        boolean isFirst,
        int runReach,
        @Nullable Conditions conditions,
        List<Prediction> predictions,
        @Nullable Output output,
        @Nullable Forecast forecast) {
    /** The forecasts that an id which is in no farm publishes for its reports. */
    public static List<Forecast> forecastsIn(List<Report> reports) {
        return reports.stream()
                .filter(report -> !report.silent)
                .flatMap(report -> Stream.ofNullable(report.forecast))
                .toList();
    }

    /** The most steps until its next report is due. */
    public int periodSteps() {
        return forecast == null ? 1 : forecast.periodSteps();
    }

    public Report with(@Nullable Forecast other) {
        return new Report(id, step, silent, isFirst, runReach, conditions, predictions, output, other);
    }

    /** Whether it is a farm's total on its way to its portfolio, which only adds it up. */
    public boolean isTotal() {
        return predictions.isEmpty() && forecast != null;
    }
}
