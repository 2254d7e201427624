package windsift.step;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;

/**
 * Puts together readings whose speed, direction, gust and power come in records of their own, as from an OPC UA client that
 * sends each node alone. A part joins the nearest sample that lacks its fields, and a step waits for the parts that may still come.
 */
final class Parts {
    // Places in the stored state.
    private static final int FIELDS_APART = 0; // all that the sensor has sent since it began to send them apart
    private static final int HAS_OMITTED = 1; // whether any of its records has left out a field
    private static final int IS_SUSPECTED = 2; // whether such a record may be the first of several, until a step closes

    private final StepLength length;
    private final long[] state;

    Parts(Memory memory, StepLength length) {
        this.length = length;
        state = memory.longs("parts", 3);
    }

    /**
     * Learns from a sample how the sensor sends.
     *
     * @param omitsFields whether its record left out a field, and did not just give it as missing
     * @param previous the newest sample so far
     */
    void note(Sample sample, boolean omitsFields, @Nullable Sample previous) {
        int fields = sample.fields();
        int before = previous == null ? 0 : previous.fields();
        if (omitsFields && (state[HAS_OMITTED] == 0 || lacksAnyOf(fields, before))) {
            state[HAS_OMITTED] = 1;
            state[IS_SUSPECTED] = 1;
        }
        if (areApart() && !lacksAnyOf(fields, state[FIELDS_APART])) {
            state[FIELDS_APART] = 0;
        } else if (areApart()
                || (previous != null
                        && areComplements(sample, previous)
                        && (omitsFields || isSameStep(sample, previous)))) {
            state[FIELDS_APART] |= fields | before;
        }
    }

    boolean areApart() {
        return state[FIELDS_APART] != 0;
    }

    /** A sample at the time of the one that it is a part of, or that it repeats a part of; otherwise as it is. */
    Sample aligned(Sample sample, Stream<@Nullable Sample> neighbours, Cadence cadence) {
        return neighbours
                .filter(Objects::nonNull)
                .filter(other -> belongsTo(sample, other, cadence))
                .min(Comparator.comparingLong(other -> Math.abs(other.millis() - sample.millis())))
                .map(other -> sample.at(other.millis()))
                .orElse(sample);
    }

    /** Whether a sample repeats some of the fields of one that was put together. */
    boolean repeats(Sample sample, Sample whole, Cadence cadence) {
        long periodMillis = periodMillisOf(sample, whole, cadence);
        return areApart()
                && sample.fields() != whole.fields()
                && !lacksAnyOf(whole.fields(), sample.fields())
                && whole.agreesWith(sample)
                && Math.abs(sample.millis() - whole.millis()) <= wobbleOf(periodMillis);
    }

    /** Whether a step's samples lack a field that the step before had, and that is therefore due. */
    boolean areDue(Collection<Sample> samples, @Nullable Sample earlier) {
        return areApart() && earlier != null && lacksAnyOf(fieldsOf(samples), earlier.fields());
    }

    /** Whether any of a step's samples could yet get a further field. */
    boolean arePossible(Collection<Sample> samples) {
        long possible = state[IS_SUSPECTED] != 0 ? Sample.ALL_FIELDS : state[FIELDS_APART];
        return possible != 0 && samples.stream().anyMatch(sample -> lacksAnyOf(sample.fields(), possible));
    }

    void onStepClosed() {
        state[IS_SUSPECTED] = 0;
    }

    /**
     * A step's samples, in which each field that the step has holds until its next value.
     *
     * @param earlier the sample before them
     */
    List<Sample> filled(List<Sample> samples, @Nullable Sample earlier) {
        if (!areApart()) {
            return samples;
        }
        int fields = fieldsOf(samples);
        List<Sample> filled = new ArrayList<>(samples);
        if (earlier != null
                && length.indexOf(earlier.millis())
                        == length.indexOf(samples.get(0).millis()) - 1) {
            filled.set(0, filled.get(0).holding(earlier, fields));
        }
        for (int i = 1; i < filled.size(); i++) {
            filled.set(i, filled.get(i).holding(filled.get(i - 1), fields));
        }
        // Where nothing came before it, a field's first value also stands for the step's beginning.
        for (int i = filled.size() - 2; i >= 0; i--) {
            filled.set(i, filled.get(i).holding(filled.get(i + 1), fields));
        }
        return filled;
    }

    private boolean belongsTo(Sample sample, Sample other, Cadence cadence) {
        long distance = Math.abs(sample.millis() - other.millis());
        if (distance == 0 || repeats(sample, other, cadence)) {
            return true;
        }
        if (!areComplements(sample, other) && !(areApart() && (sample.fields() == 0 || other.fields() == 0))) {
            return false;
        }
        long periodMillis = periodMillisOf(sample, other, cadence);
        boolean isOnceAStep = periodMillis == 0 ? !cadence.isEvident() : length.isSpannedBy(periodMillis);
        return distance <= wobbleOf(periodMillis)
                || (isSameStep(sample, other) && (isOnceAStep || distance <= periodMillis / 2));
    }

    private static long periodMillisOf(Sample sample, Sample other, Cadence cadence) {
        long stated = Math.max(sample.periodMillis(), other.periodMillis());
        return stated > 0 ? stated : cadence.millis();
    }

    private long wobbleOf(long periodMillis) {
        return Wobble.millisFor(
                periodMillis > 0 ? periodMillis : length.nominal().toMillis());
    }

    private boolean isSameStep(Sample one, Sample other) {
        return length.indexOf(one.millis()) == length.indexOf(other.millis());
    }

    private static boolean areComplements(Sample one, Sample other) {
        return one.fields() != 0 && other.fields() != 0 && (one.fields() & other.fields()) == 0;
    }

    private static boolean lacksAnyOf(long fields, long wanted) {
        return (wanted & ~fields) != 0;
    }

    private static int fieldsOf(Collection<Sample> samples) {
        return samples.stream().mapToInt(Sample::fields).reduce(0, (some, more) -> some | more);
    }
}
