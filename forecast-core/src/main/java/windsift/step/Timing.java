package windsift.step;

import java.time.Duration;

/**
 * When steps close.
 *
 * @param grace how far a sensor's time must pass the end of an incomplete step before that step closes
 * @param settle how long to wait, by the wall clock, when no particular reading is due but one could still come
 * @param maxAhead how far ahead of the wall clock a reading may be stamped
 */
public record Timing(StepLength step, Duration grace, Duration settle, Duration maxAhead) {
    /** How long a gate waits for a step that is still open: the grace for its last reading, and then that for the step to close. */
    public Duration longestWaitAtGate() {
        return grace.multipliedBy(2);
    }
}
