package windsift.forecast;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.step.StepLength;
import windsift.targets.Status;

/**
 * The power forecast of a meter, or of a farm as a whole, made when a step closed.
 *
 * @param cutoff the start of the last step used
 * @param powerKw the mean power in that step; NaN unless all of it was measured
 * @param horizons one step ahead, two steps ahead, and so on
 * @param periodSteps the most steps until the next forecast is due
 * @param weatherIssued when the newest weather run that it used was issued; null if it used none
 * @param neighbours how many other members of its farm a meter's forecast used
 * @param members how many members a farm's total stands for; 0 for a meter
 * @param missing the farm's members that gave no usable forecast of their power for this step
 * @param standsInFor as in a {@link Forecast}. A total has it while any member does
 */
public record PlantForecast(
        String id,
        Instant cutoff,
        StepLength step,
        String model,
        Status status,
        float powerKw,
        List<Forecast.Power> horizons,
        int periodSteps,
        @Nullable Instant weatherIssued,
        int neighbours,
        int members,
        List<String> missing,
        @Nullable String standsInFor) {
    /** This forecast after a correction from some neighbours. */
    public PlantForecast corrected(List<Forecast.Power> otherHorizons, int neighbourCount) {
        return new PlantForecast(
                id,
                cutoff,
                step,
                model,
                status,
                powerKw,
                otherHorizons,
                periodSteps,
                weatherIssued,
                neighbourCount,
                members,
                missing,
                standsInFor);
    }

    public PlantForecast with(Status other) {
        return new PlantForecast(
                id,
                cutoff,
                step,
                model,
                other,
                powerKw,
                horizons,
                periodSteps,
                weatherIssued,
                neighbours,
                members,
                missing,
                standsInFor);
    }
}
