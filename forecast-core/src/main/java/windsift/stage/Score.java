package windsift.stage;

/**
 * How a sensor's forecasts at one horizon have done over about the last thousand steps. Both are NaN until there are
 * enough outcomes.
 *
 * @param skill by how many percent their RMSE is below that of persistence
 * @param coverage the percentage of outcomes inside the 80% interval
 */
public record Score(float skill, float coverage) {}
