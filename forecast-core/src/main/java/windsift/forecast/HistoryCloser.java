package windsift.forecast;

import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import windsift.journal.JournalEntry;
import windsift.state.Memory;
import windsift.state.Storage;
import windsift.step.Reading;
import windsift.step.Stamps;
import windsift.step.StepCloser;
import windsift.step.Timing;
import windsift.step.Verdict;

/**
 * Gathers history into steps, apart from a sensor's live readings. History comes in time order, so a reading that goes
 * back starts another replay. Nothing is stored between replays.
 */
final class HistoryCloser {
    private static final String NAME = "warming";

    private final Timing timing;
    private final Stamps stamps;
    private final Memory memory;

    private @Nullable StepCloser closer;

    HistoryCloser(Timing timing, Stamps stamps, Storage storage) {
        this.timing = timing;
        this.stamps = stamps;
        memory = Memory.open(storage, NAME);
    }

    static void erase(Storage storage) {
        Memory.open(storage, NAME).erase();
    }

    Verdict accept(Reading reading, Instant now, Consumer<JournalEntry> steps) {
        Instant startOfRunningStep = timing.step().startOf(timing.step().indexOf(now));
        Instant limit = startOfRunningStep.plus(stamps.ahead()).plusMillis(stamps.markEnd() ? 1 : 0);
        if (!reading.time().isBefore(limit)) {
            return Verdict.NOT_HISTORY;
        }
        if (!memory.isEmpty() && reading.time().getEpochSecond() < lastSecond()[0]) {
            finish(steps);
        }
        lastSecond()[0] = reading.time().getEpochSecond();
        Verdict verdict = closer().accept(reading, now, passingTo(steps));
        if (verdict == Verdict.HELD) {
            closer().onSilence(passingTo(steps));
            return Verdict.USED;
        }
        return verdict;
    }

    /** Closes the last step of a replay. */
    void finish(Consumer<JournalEntry> steps) {
        if (!memory.isEmpty()) {
            closer().flush(passingTo(steps));
            memory.erase();
            closer = null;
        }
    }

    /** Lets the live readings go on from this history. */
    void handOverTo(StepCloser live) {
        live.continueFrom(closer());
    }

    void save() {
        if (!memory.isEmpty()) {
            memory.save();
        }
    }

    private StepCloser.Listener passingTo(Consumer<JournalEntry> steps) {
        return (step, isSpike, again) -> steps.accept(JournalEntry.of(step, isSpike, closer().periodSteps(), true));
    }

    private long[] lastSecond() {
        return memory.longs("last", 1);
    }

    private StepCloser closer() {
        if (closer == null) {
            closer = new StepCloser(timing, stamps, memory);
        }
        return closer;
    }
}
