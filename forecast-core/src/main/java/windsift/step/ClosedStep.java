package windsift.step;

/**
 * A step as the models get it.
 *
 * @param periodSteps how many steps apart the sensor's readings were then
 */
public record ClosedStep(Step step, Health health, int periodSteps) {
    public long index() {
        return step.index();
    }
}
