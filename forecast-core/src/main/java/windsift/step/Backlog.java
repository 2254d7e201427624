package windsift.step;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;

/**
 * The steps that a sensor missed in its recent outages, and the readings that it has since sent for them, in any order.
 * They are all kept until the wait ends, so that a step which arrives in parts is handed over again as it fills.
 */
final class Backlog {
    /** For how many steps after an outage its readings are awaited. */
    private static final int WAIT_STEPS = 64;
    /** Further outages prolong the wait up to this, since the model is not checkpointed during it. */
    private static final int LONGEST_WAIT_STEPS = 128;

    /** A gap this short is a dropped reading or two. It does not prolong the wait, which a real outage may yet need. */
    private static final int MOST_DROPPED_STEPS = 2;

    private static final int MOST_OUTAGES = 4;

    // Places in the stored state.
    private static final int STEPS_LEFT = 0;
    private static final int STEPS_WAITED = 1;
    private static final int HAS_NEWS = 2;

    private final Memory memory;
    private final StepLength length;
    private final Parts parts;
    private final long[] state;
    private @Nullable Contents contents;

    /** What only a sensor that has had an outage stores. The missed steps are ranges, [from, until), newest first. */
    @SuppressWarnings("ArrayRecordComponent") // Stored arrays, which are changed in place.
    private record Contents(long[] from, long[] until, OpenReadings readings, SpikeFilter spikes) {}

    Backlog(Memory memory, StepLength length, Parts parts) {
        this.parts = parts;
        this.memory = memory.part("backlog");
        this.length = length;
        state = memory.longs("backlog", 3);
    }

    boolean isAwaited() {
        return state[STEPS_LEFT] > 0;
    }

    /** Starts to wait for the steps from one until another. The filter is that of the live readings. */
    void await(long fromStep, long untilStep, SpikeFilter live) {
        Contents it = contents();
        System.arraycopy(it.from(), 0, it.from(), 1, MOST_OUTAGES - 1);
        System.arraycopy(it.until(), 0, it.until(), 1, MOST_OUTAGES - 1);
        it.from()[0] = fromStep;
        it.until()[0] = untilStep;
        it.spikes().continueFrom(live);
        if (!isAwaited() || untilStep - fromStep > MOST_DROPPED_STEPS) {
            state[STEPS_LEFT] = Math.min(WAIT_STEPS, LONGEST_WAIT_STEPS - state[STEPS_WAITED]);
        }
    }

    /** The step that ended the outage in which this one was missed; empty if this one is not awaited. */
    OptionalLong endOfOutageAt(long step) {
        int outage = outageAt(step);
        return outage < 0 ? OptionalLong.empty() : OptionalLong.of(contents().until()[outage]);
    }

    /** Takes a sample of an awaited step. */
    Verdict add(Sample given, Cadence cadence) {
        OpenReadings readings = contents().readings();
        Sample sample = parts.aligned(given, readings.around(given.millis()), cadence);
        Sample atSameTime = readings.byTime().get(sample.millis());
        if (atSameTime != null && !atSameTime.isAddedToBy(sample)) {
            return atSameTime.judgeRepeat(sample);
        }
        if (readings.byTime().size() >= StepCloser.MAX_OPEN_READINGS) {
            return Verdict.TOO_MANY_READINGS;
        }
        boolean isSpike = sample.hasSpeed() && contents().spikes().isSpike(sample);
        readings.add(isSpike ? sample.asSpike() : sample);
        state[HAS_NEWS] = 1;
        return isSpike ? Verdict.SPIKE : Verdict.BACKLOG;
    }

    /** Hands over the missed steps if there is news of them, because a later step is about to close. */
    void beforeClosing(long step, Coverage coverage, Consumer<Step> recovered) {
        if (!isAwaited()) {
            return;
        }
        int outage = outageAt(step);
        if (outage >= 0) {
            // Its readings came in time after all.
            contents().until()[outage] = step;
        }
        if (state[HAS_NEWS] != 0) {
            handOver(coverage, recovered);
        }
        state[STEPS_WAITED]++;
        if (--state[STEPS_LEFT] == 0) {
            clear();
        }
    }

    void clear() {
        if (contents != null || isAwaited()) {
            contents().readings().removeBefore(Long.MAX_VALUE);
            Arrays.fill(contents().from(), 0);
            Arrays.fill(contents().until(), 0);
        }
        Arrays.fill(state, 0);
    }

    int readings() {
        return contents == null ? 0 : contents.readings().byTime().size();
    }

    private void handOver(Coverage coverage, Consumer<Step> recovered) {
        NavigableMap<Long, Sample> byTime = contents().readings().byTime();
        Sample earlier = null;
        for (Long next = byTime.ceilingKey(Long.MIN_VALUE); next != null; ) {
            long step = length.indexOf(next);
            long end = length.startMillis(step + 1);
            List<Sample> samples =
                    parts.filled(List.copyOf(byTime.subMap(next, end).values()), earlier);
            if (samples.stream().anyMatch(it -> it.hasSpeed() || it.hasPower())) {
                recovered.accept(StepSummary.of(step, length, coverage.of(step, samples, earlier)));
            }
            earlier = samples.get(samples.size() - 1);
            next = byTime.ceilingKey(end);
        }
        state[HAS_NEWS] = 0;
    }

    private int outageAt(long step) {
        for (int outage = 0; outage < MOST_OUTAGES && isAwaited(); outage++) {
            if (step >= contents().from()[outage] && step < contents().until()[outage]) {
                return outage;
            }
        }
        return -1;
    }

    private Contents contents() {
        if (contents == null) {
            contents = new Contents(
                    memory.longs("from", MOST_OUTAGES),
                    memory.longs("until", MOST_OUTAGES),
                    new OpenReadings(memory, Long.MIN_VALUE),
                    new SpikeFilter(memory));
        }
        return contents;
    }
}
