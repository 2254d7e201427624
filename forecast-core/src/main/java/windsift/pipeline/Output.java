package windsift.pipeline;

import java.util.Map;
import windsift.plant.Allowance;
import windsift.plant.Terms;
import windsift.targets.Scale;

/**
 * An id's part in its farm's total, in kW.
 *
 * @param kilowatts in one step; NaN if unknown
 * @param isMeasured false if that comes from a power curve
 * @param lowest the least that it has given
 * @param highest its capacity, or else the most that it has given
 * @param isRated whether that is its capacity
 * @param limits those in that step, by the ids that they are for
 */
public record Output(
        float kilowatts,
        boolean isMeasured,
        float lowest,
        float highest,
        boolean isRated,
        Map<String, Allowance> limits) {
    static Output measured(float kilowatts, Scale range, boolean isRated, Terms terms) {
        return new Output(kilowatts, true, (float) range.lowest(), (float) range.highest(), isRated, terms.at(0));
    }
}
