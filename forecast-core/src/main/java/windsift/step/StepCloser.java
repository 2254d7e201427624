package windsift.step;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;

/**
 * Gathers one sensor's readings into steps, and closes each as soon as it can.
 *
 * <p>Time is the sensor's own: the newest stamp that it has sent. A step closes when it is complete, or when that time
 * has passed its end by the grace period, or when the caller reports silence. A reading that leaps ahead is held until
 * the next one shows whether it follows a gap or has a wrong stamp. Readings that come after an outage
 * for the steps that it missed go to the {@link Backlog}. Those whose fields come apart are put together by {@link Parts}.
 */
public final class StepCloser {
    /** Ten readings a second for almost seven hours. */
    public static final int MAX_OPEN_READINGS = 250_000;

    /** For so many steps after a leap, readings with the right time can still take the sensor's time back. */
    public static final int STEPS_TO_UNDO_LEAP = TimeLeapTracker.LONG_LEAP_STEPS;

    // Places in the stored state.
    private static final int STARTED = 0;
    private static final int NEWEST_MILLIS = 1;
    private static final int FIRST_OPEN_STEP = 2;
    private static final int HAS_CLOSED = 3;
    private static final int IS_HOLDING = 4;
    private static final int LAST_ARRIVAL_MILLIS = 5;

    /** Is told the effects of a reading or a silence. */
    public interface Listener {
        /**
         * A step has closed.
         *
         * @param isSpike whether its only speeds were spikes. It then repeats the last speed that was believed, with its own power
         * @param again whether it had closed once before, while the sensor's clock was wrong
         */
        void closed(Step step, boolean isSpike, boolean again);

        /** The reading that was held had a wrong stamp. */
        default void heldWasStray() {}

        /** A step that was missed in an outage has arrived since. It may come again, as more of its readings do. */
        default void recovered(Step step) {}
    }

    private final Timing timing;
    private final StepLength length;
    private final long stepMillis;
    private final long graceMillis;
    private final long[] state;
    private final double[] heldSample;
    private final OpenReadings open;
    private final RecentReadings recent;
    private final TimeLeapTracker leaps;
    private final Stamps stamps;
    private final StampCorrector corrector;
    private final SpikeFilter spikes;
    private final Parts parts;
    private final Backlog backlog;

    public StepCloser(Timing timing, Stamps stamps, Memory memory) {
        this.stamps = stamps;
        this.timing = timing;
        length = timing.step();
        stepMillis = length.nominal().toMillis();
        graceMillis = timing.grace().toMillis();
        state = memory.longs("closer", 6);
        heldSample = memory.doubles("holding", Sample.NUMBERS);
        open = new OpenReadings(memory, length.startMillis(state[FIRST_OPEN_STEP]));
        recent = new RecentReadings(memory, length);
        leaps = new TimeLeapTracker(memory);
        corrector = new StampCorrector(stamps, length, memory);
        spikes = new SpikeFilter(memory);
        parts = new Parts(memory, length);
        backlog = new Backlog(memory, length, parts);
    }

    /** Takes a reading. The time of its arrival, {@code now}, only serves to judge doubtful stamps. */
    public Verdict accept(Reading reading, Instant now, Listener listener) {
        return accept(reading, false, now, listener);
    }

    /** The same where its record may have left out fields, which could follow in others. */
    public Verdict accept(Reading reading, boolean omitsFields, Instant now, Listener listener) {
        state[LAST_ARRIVAL_MILLIS] = now.toEpochMilli();
        Optional<Verdict> flaw = StampCheck.flawIn(
                reading.time(),
                now,
                timing,
                stamps,
                state[STARTED] == 0 ? OptionalLong.empty() : OptionalLong.of(newestStep()));
        if (flaw.isPresent()) {
            return flaw.get();
        }
        Sample corrected = corrector.correct(reading, cadence());
        Sample last = recent.last();
        var newest = open.byTime().lastEntry();
        Sample held = isHolding() ? Sample.in(heldSample) : null;
        parts.note(corrected, omitsFields, held != null ? held : newest != null ? newest.getValue() : last);
        Sample sample =
                parts.aligned(corrected, Stream.concat(open.around(corrected.millis()), Stream.of(held)), cadence());
        if (reading.hasImpossibleSpeed()) {
            placeWithoutSpeed(sample, listener);
            return Verdict.IMPOSSIBLE_SPEED;
        }
        if (omitsFields && !parts.areApart() && isOnlyVaneOrGust(sample) && last != null && isOnlyVaneOrGust(last)) {
            return Verdict.NO_SPEED;
        }
        return take(sample, listener);
    }

    private static boolean isOnlyVaneOrGust(Sample sample) {
        return sample.fields() != 0 && (sample.fields() & (Sample.SPEED_FIELD | Sample.POWER_FIELD)) == 0;
    }

    private Verdict take(Sample sample, Listener listener) {
        if (showsThatHeldEndsOutage(sample)) {
            admit(releaseHeld(), true, listener);
            closeWhatIsReady(listener);
        }
        if (isClosed(sample)) {
            Sample last = recent.last();
            if (recent.contains(sample) || (last != null && parts.repeats(sample, last, cadence()))) {
                return Verdict.DUPLICATE;
            }
            if (isBacklog(sample)) {
                return backlog.add(sample, cadence());
            }
            if (!showsThatLeapWasWrong(sample)) {
                // Of a reading's parts, only one may count towards the cadence.
                if (sample.hasSpeed() || !parts.areApart()) {
                    recent.addLate(sample);
                }
                return Verdict.LATE;
            }
            goBackTo(sample, listener);
        }
        if (sample.hasSpeed() && repeatedBy(sample) == null && spikes.isSpike(sample)) {
            placeWithoutSpeed(sample.asSpike(), listener);
            return Verdict.SPIKE;
        }
        return place(sample, listener);
    }

    /** How long to wait after the last reading before calling {@link #onSilence}; empty if nothing is open. */
    public Optional<Duration> patience() {
        if (isHolding()) {
            Sample held = Sample.in(heldSample);
            boolean plausible = arrival().isLive(held.millis())
                    || (!arrival().isFuture(held.millis())
                            && stepOf(held) - newestStep() <= TimeLeapTracker.LONG_LEAP_STEPS);
            return Optional.of(plausible ? timing.settle() : length.nominal().plus(timing.grace()));
        }
        var last = open.byTime().lastEntry();
        if (last == null) {
            return Optional.empty();
        }
        if (mayPauseInMidStep()) {
            long now = arrival().agreesWith(last.getKey()) ? arrival().millis() : last.getKey();
            return Optional.of(
                    timing.grace().plusMillis(Math.max(0, length.startMillis(firstStepWithReadings() + 1) - now)));
        }
        CompletenessCheck completeness = completeness();
        long periodMillis = completeness.periodMillisOf(last.getValue());
        boolean nothingDue = periodMillis == 0 || isComplete(completeness, newestStep());
        if (nothingDue && parts.areDue(samplesOf(newestStep()), recent.last())) {
            return Optional.of(timing.grace());
        }
        return Optional.of(nothingDue ? timing.settle() : timing.grace().plusMillis(periodMillis));
    }

    /**
     * Stops waiting for more readings: admits the held reading if there is one, and otherwise closes the steps that are
     * overdue. Some may stay open, so ask for {@link #patience} again.
     */
    public void onSilence(Listener listener) {
        if (isHolding()) {
            admit(releaseHeld(), listener);
            closeBefore(newestStep(), listener);
            closeWhatIsReady(listener);
        } else if (!open.byTime().isEmpty()) {
            closeBefore((mayPauseInMidStep() ? firstStepWithReadings() : newestStep()) + 1, listener);
        }
    }

    /** Closes every step up to this one, which is known from elsewhere. Readings for them are late from now on. */
    public void closeThrough(long step, Listener listener) {
        if (isHolding() && stepOf(Sample.in(heldSample)) <= step) {
            admit(releaseHeld(), listener);
        }
        long lastMillis = length.startMillis(step + 1) - 1;
        if (state[STARTED] == 0) {
            state[STARTED] = 1;
            state[NEWEST_MILLIS] = lastMillis;
            state[FIRST_OPEN_STEP] = step + 1;
        }
        closeBefore(step + 1, listener);
        state[NEWEST_MILLIS] = Math.max(state[NEWEST_MILLIS], lastMillis);
    }

    /**
     * Goes on from where another closer has got to in the same sensor's history, so that the next reading is judged by the
     * speed and the cadence of that history. It does nothing if this one has later readings.
     */
    public void continueFrom(StepCloser history) {
        if (!isHolding() && openReadings() == 0) {
            spikes.continueFrom(history.spikes);
            recent.continueFrom(history.recent);
        }
    }

    /** Closes all that is open. */
    public void flush(Listener listener) {
        while (isHolding() || openReadings() > 0) {
            onSilence(listener);
        }
    }

    public boolean isHolding() {
        return state[IS_HOLDING] != 0;
    }

    /** The time that the held reading stands for; empty if none is held. */
    public OptionalLong heldMillis() {
        return isHolding() ? OptionalLong.of(Sample.in(heldSample).millis()) : OptionalLong.empty();
    }

    public int openReadings() {
        return open.byTime().size();
    }

    /** How many readings of an outage are on the heap. */
    public int backlogReadings() {
        return backlog.readings();
    }

    /** Whether steps that were missed in an outage may yet be {@link Listener#recovered recovered}. */
    public boolean awaitsBacklog() {
        return backlog.isAwaited();
    }

    /** The most steps that pass from one of this sensor's readings to the next: 1, unless it is slower than the step. */
    public long periodSteps() {
        Sample last = recent.last();
        Cadence cadence = cadence();
        long stated = last != null && last.statesPeriod() ? last.periodMillis() : 0;
        return length.stepsSpannedBy(Math.max(stated, cadence.isEvident() ? cadence.millis() : 0));
    }

    /** The silence of a sensor that reports by exception only means that the wind is steady. */
    private boolean mayPauseInMidStep() {
        return cadence().isUneven()
                && !open.byTime().lastEntry().getValue().statesPeriod()
                && !isComplete(completeness(), newestStep());
    }

    /**
     * Whether the held reading's leap is real although this sample is earlier. It is if the held reading is live, or if
     * the two are neighbours after a gap, as in a backlog that is sent newest first. A sample that only continues from
     * the sensor's time, up to or near the held reading, is left to {@link #place}.
     */
    private boolean showsThatHeldEndsOutage(Sample sample) {
        if (!isHolding()) {
            return false;
        }
        Sample held = Sample.in(heldSample);
        long before = held.millis() - sample.millis();
        if (before <= graceMillis) {
            return false;
        }
        boolean isInLaterStep = stepOf(sample) > newestStep();
        boolean areNeighbours = before <= longestWaitFor(held);
        boolean isLive = arrival().isLive(held.millis());
        return leapsAhead(sample)
                ? isLive || (isInLaterStep && areNeighbours)
                : isLive && isInLaterStep && !areNeighbours;
    }

    /**
     * Whether a sample's step was missed in an outage. A backlog cannot arrive before its outage has ended. If it seems to,
     * the sender gives Kafka each reading's stamp as the time of sending, and the leap may as well have been a wrong clock.
     */
    private boolean isBacklog(Sample sample) {
        OptionalLong end = backlog.endOfOutageAt(stepOf(sample));
        return end.isPresent() && !arrival().isFuture(length.startMillis(end.getAsLong()));
    }

    private boolean showsThatLeapWasWrong(Sample closed) {
        return !arrival().agreesWith(state[NEWEST_MILLIS])
                && leaps.isDisprovedBy(stepOf(closed), newestStep(), arrival().isFuture(state[NEWEST_MILLIS]));
    }

    /** A sample without its speed keeps its power. It also shows that no good reading is coming for its time, so the next step need not wait. */
    private void placeWithoutSpeed(Sample sample, Listener listener) {
        if (sample.hasPower()) {
            take(sample, listener);
        } else if (state[STARTED] != 0 && !isHolding() && !isClosed(sample) && !leapsAhead(sample)) {
            place(sample, listener);
        }
    }

    /** The open or held sample for the same time, unless this one adds to it. */
    private @Nullable Sample repeatedBy(Sample sample) {
        Sample held = isHolding() ? Sample.in(heldSample) : null;
        Sample atSameTime = held != null && held.millis() == sample.millis()
                ? held
                : open.byTime().get(sample.millis());
        return atSameTime == null || atSameTime.isAddedToBy(sample) ? null : atSameTime;
    }

    /** Admits or holds a sample of an open step, and decides what becomes of the sample that was held before it. */
    private Verdict place(Sample sample, Listener listener) {
        Sample repeated = repeatedBy(sample);
        if (repeated != null) {
            return repeated.judgeRepeat(sample);
        }
        Sample held = isHolding() ? Sample.in(heldSample) : null;
        if (held != null && held.millis() == sample.millis()) {
            held.joinedWith(sample).storeIn(heldSample);
            return Verdict.HELD;
        }
        if (openReadings() >= MAX_OPEN_READINGS && stepOf(sample) <= newestStep()) {
            return Verdict.TOO_MANY_READINGS;
        }
        if (held != null && sample.millis() >= held.millis() - graceMillis) {
            admit(releaseHeld(), listener);
        }
        boolean leapsAhead = leapsAhead(sample);
        if (!leapsAhead) {
            admit(sample, listener);
        }
        if (held != null && isHolding()) {
            releaseHeld();
            if (leapsAhead || (leapsAhead(held) && !arrival().isLive(held.millis()))) {
                listener.heldWasStray();
            } else {
                admit(held, listener);
            }
        }
        if (leapsAhead) {
            sample.storeIn(heldSample);
            state[IS_HOLDING] = 1;
        }
        closeWhatIsReady(listener);
        return leapsAhead ? Verdict.HELD : Verdict.USED;
    }

    /** Whether a sample is so far ahead that admitting it would make readings late that are still expected. */
    private boolean leapsAhead(Sample sample) {
        long ahead = sample.millis() - state[NEWEST_MILLIS];
        return state[STARTED] != 0 && ahead > graceMillis && ahead > longestWaitFor(sample);
    }

    /** The longest time from the reading before to this one, unless readings are missing. */
    private double longestWaitFor(Sample sample) {
        var newest = open.byTime().lastEntry();
        long periodMillis = Math.max(
                completeness().periodMillisOf(sample),
                newest == null ? 0 : completeness().periodMillisOf(newest.getValue()));
        return graceMillis
                + 1.5 * (periodMillis > 0 ? periodMillis : stepMillis)
                + (double) (periodSteps() - 1) * stepMillis;
    }

    private Sample releaseHeld() {
        state[IS_HOLDING] = 0;
        return Sample.in(heldSample);
    }

    private void admit(Sample sample, Listener listener) {
        admit(sample, arrival().isLive(sample.millis()), listener);
    }

    /** If its time is certain, then any steps that it skips were lost in an outage. */
    private void admit(Sample sample, boolean timeIsCertain, Listener listener) {
        if (state[STARTED] == 0) {
            leaps.onTimeAdvanced(Long.MIN_VALUE, stepOf(sample), false);
            startAt(sample);
        } else if (sample.millis() > state[NEWEST_MILLIS]) {
            closeBefore(length.indexOf(sample.millis() - graceMillis), listener);
            // A leap is recorded only once it has closed the sensor's newest step. Until then a wrong stamp makes no
            // reading late.
            if (newestStep() < state[FIRST_OPEN_STEP]) {
                leaps.onTimeAdvanced(newestStep(), stepOf(sample), arrival().isFuture(sample.millis()));
            }
            if (timeIsCertain && stepOf(sample) - newestStep() > periodSteps()) {
                backlog.await(newestStep() + 1, stepOf(sample), spikes);
            }
            state[NEWEST_MILLIS] = sample.millis();
        }
        leaps.onReadingAdmitted(stepOf(sample));
        open.add(sample);
    }

    private void startAt(Sample sample) {
        state[STARTED] = 1;
        state[HAS_CLOSED] = 0;
        state[NEWEST_MILLIS] = sample.millis();
        state[FIRST_OPEN_STEP] = length.indexOf(sample.millis() - graceMillis);
    }

    private void goBackTo(Sample sample, Listener listener) {
        if (isHolding()) {
            releaseHeld();
            listener.heldWasStray();
        }
        closeBefore(newestStep() + 1, listener);
        leaps.undo(newestStep(), stepOf(sample));
        recent.clear();
        backlog.clear();
        startAt(sample);
        state[FIRST_OPEN_STEP] = stepOf(sample);
    }

    private void closeWhatIsReady(Listener listener) {

        while (!open.byTime().isEmpty()) {
            // Until a step has closed, start at the first reading's step: no earlier readings are expected.
            long step = state[HAS_CLOSED] != 0 ? firstExpectedStep() : firstStepWithReadings();
            if (!isComplete(completeness(), step) || awaitsParts(step)) {
                return;
            }
            closeBefore(step + 1, listener);
        }
    }

    /** A field that is only possible is not waited for once a later step has begun. */
    private boolean awaitsParts(long step) {
        return parts.areDue(samplesOf(step), recent.last())
                || (step == newestStep() && parts.arePossible(samplesOf(step)));
    }

    private Collection<Sample> samplesOf(long step) {
        return open.byTime()
                .subMap(length.startMillis(step), length.startMillis(step + 1))
                .values();
    }

    /** A sensor that is slower than the step has no readings for most steps, and those are not waited for. */
    private long firstExpectedStep() {
        return firstStepWithReadings() - state[FIRST_OPEN_STEP] < periodSteps()
                ? firstStepWithReadings()
                : state[FIRST_OPEN_STEP];
    }

    /** Visits only steps that have readings, so a gap of any length costs nothing. */
    private void closeBefore(long limit, Listener listener) {
        while (!open.byTime().isEmpty() && firstStepWithReadings() < limit) {
            close(firstStepWithReadings(), listener);
        }
        state[FIRST_OPEN_STEP] = Math.max(state[FIRST_OPEN_STEP], limit);
    }

    private void close(long step, Listener listener) {
        Sample earlier = recent.last();
        List<Sample> samples = parts.filled(open.removeBefore(length.startMillis(step + 1)), earlier);
        parts.onStepClosed();
        recent.addUsed(samples);
        state[HAS_CLOSED] = 1;
        // Later readings are left out of the cadence, since their order of arrival must not change this step.
        var coverage = new Coverage(length, recent.cadence(Set.of()));
        backlog.beforeClosing(step, coverage, listener::recovered);
        Supplier<Step> summary = () -> StepSummary.of(step, length, coverage.of(step, samples, earlier));
        OptionalDouble standIn =
                samples.stream().anyMatch(Sample::isSpike) ? spikes.lastGoodSpeed() : OptionalDouble.empty();
        boolean hasSpeed = samples.stream().anyMatch(Sample::hasSpeed);
        if (!hasSpeed && standIn.isPresent()) {
            listener.closed(
                    Step.of(step, standIn.getAsDouble(), summary.get().powerKw()), true, leaps.wasPublished(step));
        } else if (hasSpeed || samples.stream().anyMatch(Sample::hasPower)) {
            listener.closed(summary.get(), false, leaps.wasPublished(step));
        }
    }

    private boolean isComplete(CompletenessCheck completeness, long step) {
        return completeness.isComplete(open.byTime(), length.startMillis(step), length.startMillis(step + 1));
    }

    private CompletenessCheck completeness() {
        Sample last = recent.last();
        return new CompletenessCheck(length, cadence(), last != null && last.hasSpeed());
    }

    private Cadence cadence() {
        return recent.cadence(open.byTime().keySet());
    }

    private Arrival arrival() {
        return new Arrival(state[LAST_ARRIVAL_MILLIS], stepMillis, graceMillis);
    }

    private long firstStepWithReadings() {
        return length.indexOf(open.byTime().firstKey());
    }

    private boolean isClosed(Sample sample) {
        return state[STARTED] != 0 && stepOf(sample) < state[FIRST_OPEN_STEP];
    }

    private long stepOf(Sample sample) {
        return length.indexOf(sample.millis());
    }

    private long newestStep() {
        return length.indexOf(state[NEWEST_MILLIS]);
    }
}
