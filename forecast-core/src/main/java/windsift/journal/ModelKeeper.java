package windsift.journal;

import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import windsift.pipeline.Blueprint;
import windsift.pipeline.Draft;
import windsift.pipeline.IdModel;
import windsift.pipeline.Revised;
import windsift.plant.Terms;
import windsift.stage.site.Site;
import windsift.state.BufferedStorage;
import windsift.state.StateException;
import windsift.state.Storage;

/**
 * Takes a sensor's model through the journal, row by row. Rows that are owed a forecast get one; earlier rows are only
 * learned, which is how a checkpoint is brought up to date and how a model is rebuilt. What comes out depends on the
 * journal alone, and not on where the work was interrupted.
 */
public final class ModelKeeper {
    /** The most rows that are learned again from a checkpoint when past steps come. The journal always reaches that far. */
    private static final int MOST_ROWS_TO_REWIND = 768;
    /** A checkpoint is put off no further than this, or the journal would no longer reach back to the last. */
    private static final int MOST_ROWS_WITHOUT_CHECKPOINT = Journal.CAPACITY - MOST_ROWS_TO_REWIND;

    public static final String NAME = "model";

    private static final long NO_ROW = -1;

    /** A rebuilt model knows from its first step on the limits that had come by this one. */
    private static final String LIMITS_KNOWN = "limits.known";

    // The checkpoint's notes: the first row that was not yet in the past when the model was started,
    // and the row that it leaves out because the model before it failed there.
    private static final int REBUILT_UNTIL = 0;
    private static final int SKIPPED_ROW = 1;
    private static final int NOTES = 2;

    /** Hears what the model makes of each row that is owed a forecast. */
    public interface Listener {
        void onForecast(JournalEntry entry, boolean isFirst, Draft draft);

        /** Is shown the model before it takes such a row, and again after. */
        default void onModel(IdModel model, JournalEntry entry, boolean hasTaken) {}
    }

    private final Blueprint blueprint;
    private final Checkpoint.Maker maker;
    private final Journal journal;
    private final Archive archive;
    private final ForecasterHost host;
    private final Storage storage;
    private BufferedStorage unsaved;
    private Checkpoint stored;
    private IdModel model;
    /** Null unless the model is on its way from the archive. */
    private @Nullable Rebuild rebuild;

    /** Whether the checkpoint in the storage is of another model, so that restoring it would not lead to this one. */
    private boolean needsCheckpoint;

    public ModelKeeper(
            Blueprint blueprint,
            Checkpoint.Maker maker,
            Journal journal,
            Archive archive,
            Storage storage,
            ForecasterHost host) {
        this.archive = archive;
        this.blueprint = blueprint;
        this.maker = maker;
        this.journal = journal;
        this.host = host;
        this.storage = storage;
        unsaved = new BufferedStorage(storage);
        Snapshot.contentAt(journal.position(), host.snapshot()).ifPresent(unsaved::readPending);
        stored = new Checkpoint(unsaved, NAME, maker, NOTES);
        model = restore();
    }

    /** How many past steps the model must learn before it can forecast. */
    public long stepsToRelearn() {
        return journal.firstOwed() - stored.nextEntry();
    }

    /** Learns the past steps, as far as the host has time, and forecasts nothing. */
    public void relearn() {
        while (stepsToRelearn() > 0 && host.hasTime()) {
            learnNextRow((entry, isFirst, draft) -> {});
        }
    }

    /**
     * Makes the forecasts that are owed, and learns the history that has come, as far as the host has time.
     *
     * @param newRows so many of the last steps have only just closed. They are routine work, and never put off.
     */
    public void forecastOwed(int newRows, Listener listener) {
        while (journal.isBehind()) {
            // The rows stay in their places while a rebuild counts on that.
            if (rebuild == null && journal.isInsertionDue()) {
                rewindFor(journal.insertPast());
            } else if (stored.nextEntry() == journal.end()) {
                journal.markTaught();
            } else if (stored.nextEntry() >= journal.end() - newRows || host.hasTime()) {
                learnNextRow(listener);
            } else {
                break;
            }
        }
    }

    /** Shows a reader the model if that has learned all rows, as far as the host has time, and says whether it did. One that fails the reader is rebuilt. */
    public boolean show(Consumer<IdModel> reader) {
        relearn();
        if (journal.isBehind() || stepsToRelearn() > 0) {
            return false;
        }
        try {
            reader.accept(model);
            return true;
        } catch (StateException e) {
            model = rebuildAfter(e);
            return false;
        }
    }

    /** The model as far as it has learned. It may be replaced whenever it learns more. */
    public IdModel model() {
        return model;
    }

    /**
     * Checkpoints fall due by row number, with an offset for each sensor so that a fleet's are spread out.
     *
     * @param mayRewind whether past steps may yet come. The last checkpoint is then kept, since it is from before them.
     */
    public void checkpointIfDue(int interval, boolean mayRewind) {
        int offset = (blueprint.id().hashCode() * 0x85EBCA6B) >>> 8;
        boolean isDue = (stored.nextEntry() + offset) / interval != (journal.checkpointRow() + offset) / interval;
        boolean isPutOff = mayRewind && stored.nextEntry() - journal.checkpointRow() < MOST_ROWS_WITHOUT_CHECKPOINT;
        if (needsCheckpoint || journal.runs().hasOverflowed() || (isDue && !isPutOff)) {
            stored.save();
            journal.markCheckpoint(stored.nextEntry(), maker.hashCode());
            needsCheckpoint = false;
        }
    }

    /** All that has changed since the last checkpoint; empty if nothing has. This neither reads nor writes the storage. */
    public Optional<byte[]> snapshot() {
        if (needsCheckpoint || !stored.hasLearned()) {
            return Optional.empty();
        }
        stored.memory().save();
        return Optional.of(Snapshot.of(journal.position(), unsaved.pendingBytes(), unsaved::writePending));
    }

    public long heapBytes() {
        return stored.memory().heapBytes() + unsaved.pendingBytes();
    }

    /**
     * Takes the model back to before the rows that have changed. For a backlog, its checkpoint is that early. For history
     * it is only by chance, so the model is always rebuilt, and its forecasts do not depend on when it was checkpointed.
     */
    private void rewindFor(Journal.Insertion insertion) {
        long row = insertion.firstRow();
        long learnedSteps = model.rows() + stepsToRelearn();
        boolean hasOlderSteps = insertion.hasHistory()
                && archivedSteps(Long.MAX_VALUE).getCount() + journal.firstOwed() - journal.oldest() > learnedSteps;
        if (row == journal.firstOwed() && !hasOlderSteps) {
            return;
        }
        boolean checkpointFits = journal.checkpointRow() >= journal.oldest() && journal.checkpointRow() <= row;
        if (insertion.hasHistory() || !checkpointFits || journal.firstOwed() - row > MOST_ROWS_TO_REWIND) {
            model = rebuild(RebuildCause.HISTORY);
        } else if (row < stored.nextEntry()) {
            unsaved = new BufferedStorage(storage);
            stored = new Checkpoint(unsaved, NAME, maker, NOTES);
            needsCheckpoint = false;
            model = restore();
        }
    }

    private IdModel restore() {
        rebuild = null;
        if (stored.isEmpty() && journal.checkpointRow() == 0 && journal.oldest() == 0) {
            return startAt(0, NO_ROW);
        }
        try {
            return obstacle().map(this::rebuild).orElseGet(this::resume);
        } catch (StateException e) {
            return rebuildAfter(e);
        }
    }

    private IdModel resume() {
        Set<Revised> outdated = Revised.in(stored.memory());
        if (outdated.isEmpty()) {
            rebuild = Rebuild.resume(blueprint, journal, archive, stored).orElse(null);
            return openModel();
        }
        if (outdated.contains(Revised.ALL) || Rebuild.isIn(stored)) {
            return rebuild(RebuildCause.REVISION);
        }
        host.onRebuild(RebuildCause.REVISION);
        return learnAgain(
                outdated, archivedSteps(outdated.contains(Revised.SITE) ? Long.MAX_VALUE : Rebuild.MOST_STEPS));
    }

    private Optional<RebuildCause> obstacle() {
        boolean canGoOn = (stored.nextEntry() >= journal.oldest() || Rebuild.isIn(stored))
                && stored.nextEntry() <= journal.firstOwed();
        return stored.obstacle().or(() -> canGoOn ? Optional.empty() : Optional.of(RebuildCause.DAMAGE));
    }

    private void learnNextRow(Listener listener) {
        try {
            Optional.ofNullable(rebuild)
                    .flatMap(Rebuild::takeArchived)
                    .ifPresentOrElse(this::learnArchived, () -> learnJournalled(listener));
            if (rebuild != null && rebuild.mustOpenAgain()) {
                model = openModel();
            }
        } catch (StateException e) {
            model = rebuildAfter(e);
        }
    }

    /** A model that fails there starts again after that step. */
    private void learnArchived(JournalEntry entry) {
        stored.markLearned(stored.nextEntry());
        try {
            model.advance(entry.closed(), termsAt(entry));
        } catch (ArithmeticException failure) {
            model = startInArchive(journal.oldest() - stored.nextEntry(), stored.note(SKIPPED_ROW));
        }
    }

    private void learnJournalled(Listener listener) {
        long row = stored.nextEntry();
        if (!journal.canRead(row)) {
            do {
                journal.forgetBefore(++row);
            } while (row < journal.end() && !journal.canRead(row));
            model = rebuild(RebuildCause.DAMAGE);
            return;
        }
        JournalEntry entry = journal.entry(row);
        boolean isOwed = row >= journal.firstOwed();
        if (isOwed && journal.lateLimits().isDue(limitsKnownStep(), entry.index())) {
            model = rebuild(RebuildCause.LIMITS);
            return;
        }
        if (row == stored.note(SKIPPED_ROW)) {
            stored.markLearned(row);
            return;
        }
        try {
            journal.runs().showAsAt(row);
            if (isOwed) {
                listener.onModel(model, entry, false);
            }
            Draft draft = model.advance(entry.closed(), termsAt(entry));
            stored.markLearned(row);
            if (isOwed) {
                listener.onModel(model, entry, true);
                listener.onForecast(entry, row == 0, draft);
                journal.markForecast();
            }
        } catch (ArithmeticException failure) {
            if (isOwed) {
                listener.onForecast(
                        entry,
                        row == 0,
                        IdModel.scratch(blueprint.ofPersistence())
                                .advance(entry.closed(), termsAt(entry))
                                .asFallback());
                journal.markForecast();
            }
            model = rebuildAfterFailureAt(row);
        }
    }

    private Terms termsAt(JournalEntry entry) {
        long step = entry.index();
        return blueprint.termsAt(
                step,
                archive.book().allowances(step, blueprint.settings().horizon(), Math.max(step, limitsKnownStep())));
    }

    private long limitsKnownStep() {
        return stored.memory().has(LIMITS_KNOWN) ? stored.memory().longs(LIMITS_KNOWN, 1)[0] : Long.MIN_VALUE;
    }

    /**
     * The first remedy is to learn all stored steps again. If that fails too, the next leaves out the step at which it
     * did. If even that fails, the model starts after the failure, so that the attempts come to an end.
     */
    private IdModel rebuildAfterFailureAt(long row) {
        if (row >= stored.note(REBUILT_UNTIL)) {
            return rebuild(RebuildCause.FAILURE);
        }
        return stored.note(SKIPPED_ROW) == NO_ROW ? startInArchive(Long.MAX_VALUE, row) : startAgainAt(row + 1, row);
    }

    private IdModel rebuildAfter(StateException problem) {
        if (!problem.isDamage()) {
            throw problem;
        }
        return rebuild(RebuildCause.DAMAGE);
    }

    private IdModel rebuild(RebuildCause cause) {
        host.onRebuild(cause);
        return startInArchive(Long.MAX_VALUE, NO_ROW);
    }

    private IdModel startInArchive(long mostSteps, long skippedRow) {
        IdModel empty = startAgainAt(journal.oldest(), skippedRow);
        LongSummaryStatistics steps = archivedSteps(mostSteps);
        return steps.getCount() == 0 ? empty : learnAgain(Set.of(Revised.ALL), steps);
    }

    /** The last ones that are older than the journal's, as far as any stage needs them. */
    private LongSummaryStatistics archivedSteps(long most) {
        long until = journal.earliestStep();
        return archive.lastSteps(
                Math.min(most, Math.max(Rebuild.MOST_STEPS, archive.stepsWithRuns(Site.MEMORY, until))), until);
    }

    private IdModel learnAgain(Set<Revised> parts, LongSummaryStatistics steps) {
        needsCheckpoint = true;
        rebuild = Rebuild.start(parts, steps, blueprint, journal, archive, stored);
        return openModel();
    }

    private IdModel startAgainAt(long row, long skippedRow) {
        IdModel empty = startAt(row, skippedRow);
        long present = Math.min(journal.firstOwed(), journal.end() - 1);
        if (journal.canRead(present)) {
            stored.memory().longs(LIMITS_KNOWN, 1)[0] = journal.entry(present).index();
        }
        return empty;
    }

    private IdModel startAt(long row, long skippedRow) {
        // A new sensor's first model needs none: without one, a restore learns the same rows.
        needsCheckpoint |= !stored.isEmpty() || row > 0 || journal.checkpointRow() > 0;
        stored.reset(row, journal.firstOwed(), skippedRow);
        rebuild = null;
        return openModel();
    }

    private IdModel openModel() {
        if (rebuild != null && !rebuild.turn()) {
            rebuild = null;
        }
        return rebuild == null ? new IdModel(blueprint, journal.runs(), stored.memory()) : rebuild.openModel();
    }
}
