package windsift.targets;

import java.time.Instant;

/**
 * The two sources that a blend with weather runs was made from, for one step.
 *
 * @param issued of the newest run that covers the step
 * @param runSpeed what that run expects, as it is
 * @param own what the model expects from the target's own past
 */
public record RunBasis(Instant issued, float runSpeed, float own) {}
