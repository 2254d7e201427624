package windsift.prior;

import java.time.Duration;
import java.util.Optional;

/** The parts of a prior, for each step that it covers. */
@FunctionalInterface
public interface Priors {
    /** Leaves every sensor to learn from nothing. */
    Priors NONE = (part, step) -> Optional.empty();

    /** Opens a part for one sensor; empty if the step is not covered. */
    Optional<PriorModel> open(PriorPart part, Duration step);

    /** The one that windsift comes with. It is read only when it is used, so training does not depend on the old weights. */
    static Priors shipped() {
        return (part, step) -> ShippedPrior.TABLE.open(part, step);
    }
}
