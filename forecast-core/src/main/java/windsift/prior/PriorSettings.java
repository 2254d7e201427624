package windsift.prior;

import windsift.step.StepLength;

/** The settings that a prior's corrections go by, in a sensor's stage and in a farm's. */
public record PriorSettings(Priors priors, StepLength step, int horizon) {
    /** Whether the prior was trained for this step. */
    public boolean hasPrior() {
        return priors.open(PriorPart.SPEED, step.nominal()).isPresent();
    }
}
