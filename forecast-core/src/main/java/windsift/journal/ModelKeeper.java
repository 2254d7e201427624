package windsift.journal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import windsift.forecast.Forecast;
import windsift.forecast.Insight;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.pipeline.IdModel;
import windsift.stage.Score;
import windsift.state.Memory;
import windsift.state.StateException;
import windsift.state.Storage;
import windsift.targets.Status;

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

    private final String sensorId;
    private final Settings settings;
    private final Journal journal;
    private final ForecasterHost host;
    private final Storage storage;
    private StoredModel stored;
    private IdModel model;

    public ModelKeeper(String sensorId, Settings settings, Journal journal, Storage storage, ForecasterHost host) {
        this.sensorId = sensorId;
        this.settings = settings;
        this.journal = journal;
        this.host = host;
        this.storage = storage;
        stored = new StoredModel(settings, journal, storage, host.snapshot());
        model = restore();
    }

    /** How many past steps the model must learn before it can forecast. */
    public long stepsToRelearn() {
        return journal.firstOwed() - stored.nextRow();
    }

    /** Learns the past steps, as far as the host has time, and forecasts nothing. */
    public void relearn() {
        while (stepsToRelearn() > 0 && host.hasTime()) {
            learnNextRow();
        }
    }

    /**
     * Makes the forecasts that are owed, as far as the host has time.
     *
     * @param newRows so many of the last steps have only just closed. They are routine work, and never put off.
     */
    public List<Forecast> forecastOwed(int newRows) {
        List<Forecast> forecasts = new ArrayList<>();
        while (journal.firstOwed() < journal.end()) {
            if (journal.isInsertionDue()) {
                rewindFor(journal.insertPast());
            }
            if (stored.nextRow() < journal.end() - newRows && !host.hasTime()) {
                break;
            }
            learnNextRow().ifPresent(forecasts::add);
        }
        return forecasts;
    }

    public Insight insight() {
        return Insight.of(journal.latest(settings.window()), model.scores(), model::explain);
    }

    public List<Score> scores() {
        return model.scores();
    }

    public long retrainings() {
        return model.retrainings();
    }

    /**
     * Checkpoints fall due by row number, with an offset for each sensor so that a fleet's are spread out.
     *
     * @param mayRewind whether past steps may yet come. The last checkpoint is then kept, since it is from before them.
     */
    public void checkpointIfDue(boolean mayRewind) {
        int interval = settings.checkpointSteps();
        int offset = (sensorId.hashCode() * 0x85EBCA6B) >>> 8;
        boolean isDue = (stored.nextRow() + offset) / interval != (journal.checkpointRow() + offset) / interval;
        boolean isPutOff = mayRewind && stored.nextRow() - journal.checkpointRow() < MOST_ROWS_WITHOUT_CHECKPOINT;
        if (stored.needsCheckpoint() || journal.runs().hasOverflowed() || (isDue && !isPutOff)) {
            stored.checkpoint();
        }
    }

    public Optional<byte[]> snapshot() {
        return stored.snapshot();
    }

    public long heapBytes() {
        return stored.heapBytes();
    }

    /**
     * Takes the model back to before the rows that have changed. For a backlog, its checkpoint is that early. For history
     * it is only by chance, so the model is always rebuilt, and its forecasts do not depend on when it was checkpointed.
     */
    private void rewindFor(Journal.Insertion insertion) {
        long row = insertion.firstRow();
        if (row == journal.firstOwed()) {
            return;
        }
        boolean checkpointFits = journal.checkpointRow() >= journal.oldest() && journal.checkpointRow() <= row;
        if (insertion.hasHistory() || !checkpointFits || journal.firstOwed() - row > MOST_ROWS_TO_REWIND) {
            model = rebuild(RebuildCause.HISTORY);
        } else if (row < stored.nextRow()) {
            stored = new StoredModel(settings, journal, storage, null);
            model = restore();
        }
    }

    private IdModel restore() {
        if (stored.wasEmpty() && journal.checkpointRow() == 0 && journal.oldest() == 0) {
            return startAt(0, StoredModel.NO_ROW);
        }
        try {
            return stored.obstacle().map(this::rebuild).orElseGet(this::openModel);
        } catch (StateException e) {
            return rebuildAfter(e);
        }
    }

    /** Returns the row's forecast if one is to be published. */
    private Optional<Forecast> learnNextRow() {
        long row = stored.nextRow();
        if (!journal.canRead(row)) {
            do {
                journal.forgetBefore(++row);
            } while (row < journal.end() && !journal.canRead(row));
            model = rebuild(RebuildCause.DAMAGE);
            return Optional.empty();
        }
        JournalEntry entry = journal.entry(row);
        boolean owed = row >= journal.firstOwed();
        try {
            if (row != stored.skippedRow()) {
                model.learn(entry, row);
            }
            stored.markLearned();
            return owed ? publish(entry, row, model, model.status()) : Optional.empty();
        } catch (ArithmeticException failure) {
            Optional<Forecast> fallback =
                    owed ? publish(entry, row, fallbackFor(entry), Status.FALLBACK) : Optional.empty();
            model = rebuildAfterFailureAt(row);
            return fallback;
        } catch (StateException e) {
            model = rebuildAfter(e);
            return Optional.empty();
        }
    }

    private Optional<Forecast> publish(JournalEntry entry, long row, IdModel source, Status status) {
        Report report = host.isInFarm() ? source.report(status, row == 0) : null;
        boolean isOwn = report == null && !entry.silent();
        Optional<Forecast> forecast = isOwn ? source.forecast(status) : Optional.empty();
        if (report != null) {
            host.onReport(report);
        } else if (isOwn) {
            source.meterForecast(status).ifPresent(host::onMeterForecast);
        }
        journal.markForecast();
        return forecast;
    }

    private IdModel fallbackFor(JournalEntry entry) {
        var persistence = new IdModel(sensorId, settings.with("model", "persistence"), Memory.scratch(), null);
        persistence.learn(entry, 0);
        return persistence;
    }

    /**
     * The first remedy is to learn all stored steps again. If that fails too, the next leaves out the step at which it
     * did. If even that fails, the model starts after the failure, so that the attempts come to an end.
     */
    private IdModel rebuildAfterFailureAt(long row) {
        if (!stored.isPartOfRebuild(row)) {
            return rebuild(RebuildCause.FAILURE);
        }
        return startAt(stored.skippedRow() == StoredModel.NO_ROW ? journal.oldest() : row + 1, row);
    }

    private IdModel rebuildAfter(StateException problem) {
        if (!problem.isDamage()) {
            throw problem;
        }
        return rebuild(RebuildCause.DAMAGE);
    }

    private IdModel rebuild(RebuildCause cause) {
        host.onRebuild(cause);
        return startAt(journal.oldest(), StoredModel.NO_ROW);
    }

    private IdModel startAt(long row, long skippedRow) {
        stored.reset(row, skippedRow);
        return openModel();
    }

    private IdModel openModel() {
        return new IdModel(sensorId, settings, stored.memory(), null, journal.runs());
    }
}
