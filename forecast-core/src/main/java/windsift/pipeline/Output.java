package windsift.pipeline;

import windsift.targets.Scale;

/**
 * An id's part in its farm's total, in kW.
 *
 * @param kilowatts in one step; NaN if unknown
 * @param isMeasured false if that comes from a power curve
 * @param lowest the least that it has given
 * @param highest likewise the most
 */
public record Output(float kilowatts, boolean isMeasured, float lowest, float highest) {
    static Output measured(float kilowatts, Scale range) {
        return new Output(kilowatts, true, (float) range.lowest(), (float) range.highest());
    }
}
