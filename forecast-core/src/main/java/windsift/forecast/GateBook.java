package windsift.forecast;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import windsift.schedule.Call;
import windsift.schedule.Gates;
import windsift.state.Memory;

/**
 * Which of an id's gates have been served, so that each is exactly once. Its steps serve them as they pass them, and so does the clock. The two are
 * kept apart, since a replay of history may be years behind the clock.
 */
final class GateBook {
    /** No more of a gap in the readings, or of an outage of the forecaster, is made up for. */
    private static final Duration LONGEST_GAP = Duration.ofDays(90);

    /** How far before its first look the clock makes up for the gates that no step has passed. */
    private static final Duration BEFORE_FIRST_LOOK = Duration.ofDays(3);

    // Places in the stored state, each a time in epoch milliseconds, or zero. The steps have served the gates up to the
    // first, and the clock those after the second and up to the third.
    private static final int BY_STEPS = 0;
    private static final int CLOCK_FROM = 1;
    private static final int CLOCK_UNTIL = 2;

    private final Gates gates;
    private final long[] state;
    private Instant nextByStep = Instant.MIN;

    GateBook(Gates gates, Memory memory) {
        this.gates = gates;
        state = memory.longs("gates", 3);
    }

    /** Whether the steps may have a gate to serve by some time. Most calls are quick. */
    boolean isDueBy(Instant time) {
        return !gates.isEmpty() && !time.isBefore(nextByStep);
    }

    /** Takes the gates that the steps pass on their way from the end of the last to some time. */
    List<Call> takeByStep(Instant lastEnd, Instant time) {
        Instant after = Collections.max(List.of(at(BY_STEPS), lastEnd.minusMillis(1)));
        List<Call> due = unserved(after, Collections.min(List.of(time, lastEnd.plus(LONGEST_GAP))));
        if (!gates.firstAfter(after).gate().isAfter(time)) {
            state[BY_STEPS] = time.toEpochMilli();
        }
        nextByStep = gates.firstAfter(time).gate();
        return due;
    }

    /** Notes when the clock first looked. The gates before then are those of a history. */
    void startClock(Instant now) {
        if (state[CLOCK_UNTIL] == 0) {
            state[CLOCK_FROM] = now.toEpochMilli();
            state[CLOCK_UNTIL] = now.toEpochMilli();
        }
    }

    /**
     * Takes the gates that the clock has passed.
     *
     * @param isSilent whether no more readings are on their way, so that the last gates before its first look are its to serve too
     */
    List<Call> takeByClock(Instant lastEnd, Instant time, boolean isSilent) {
        boolean looksBack = isSilent && lastEnd.isAfter(at(CLOCK_FROM).minus(BEFORE_FIRST_LOOK));
        Instant after = Collections.max(List.of(
                at(BY_STEPS),
                lastEnd.minusMillis(1),
                time.minus(LONGEST_GAP),
                looksBack ? Instant.MIN : at(CLOCK_FROM)));
        List<Call> due = unserved(after, time);
        if (!due.isEmpty()) {
            state[CLOCK_FROM] = Math.min(state[CLOCK_FROM], after.toEpochMilli());
            state[CLOCK_UNTIL] = Math.max(state[CLOCK_UNTIL], time.toEpochMilli());
        }
        return due;
    }

    private List<Call> unserved(Instant after, Instant until) {
        return gates.between(after, until)
                .filter(call ->
                        !call.gate().isAfter(at(CLOCK_FROM)) || call.gate().isAfter(at(CLOCK_UNTIL)))
                .toList();
    }

    private Instant at(int place) {
        return state[place] == 0 ? Instant.MIN : Instant.ofEpochMilli(state[place]);
    }
}
