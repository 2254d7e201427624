package windsift.model;

import windsift.decompose.Decomposition;
import windsift.prior.PriorSettings;
import windsift.prior.Priors;
import windsift.step.StepLength;

/**
 * All that can shape what a model learns. A stored model is rebuilt when one that it {@link Past#settingsUsed uses} changes.
 *
 * @param fastLearner what {@code hybrid} uses for its high-frequency modes
 * @param retrainSteps how many steps pass between two fits of a retrained model
 * @param maxGap the longest run of missing steps that is filled; after a longer one the window starts again
 * @param priors what a new sensor starts from
 */
public record ModelSettings(
        String model,
        StepLength step,
        int horizon,
        int window,
        Decomposition decomposition,
        FastLearner fastLearner,
        int retrainSteps,
        int maxGap,
        Priors priors) {

    public PriorSettings forPrior() {
        return new PriorSettings(priors, step, horizon);
    }

    /** The learners for high-frequency modes. */
    public enum FastLearner {
        LSSVM,
        KNN
    }
}
