package windsift.forecast;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import windsift.journal.Archive;
import windsift.journal.Excerpt;
import windsift.journal.ForecasterHost;
import windsift.journal.Journal;
import windsift.journal.JournalEntry;
import windsift.journal.KnownLimit;
import windsift.journal.ModelKeeper;
import windsift.pipeline.Draft;
import windsift.pipeline.IdModel;
import windsift.plant.FarmPlan;
import windsift.plant.Limit;
import windsift.stage.Score;
import windsift.state.Memory;
import windsift.state.StateException;
import windsift.state.Storage;
import windsift.step.Durations;
import windsift.step.Reading;
import windsift.step.Stamps;
import windsift.step.Step;
import windsift.step.StepCloser;
import windsift.step.Verdict;
import windsift.weather.Run;

/**
 * Turns one sensor's or one meter's readings into forecasts, one for each measured step.
 *
 * <p>The stream and the backtest both drive this class. The same readings, weather runs and settings give the same forecasts, on any
 * machine and across a save and restore. An instance is for one thread at a time.
 */
public final class SensorForecaster {
    private static final String STEPS = "steps";
    /** After an outage, checkpoints are put off. {@link #inspect} learns this many steps more than usual to make up for it. */
    private static final int MOST_STEPS_PUT_OFF = 256;

    /**
     * What a reading led to.
     *
     * @param heldWasStray whether it showed that the reading which was held before it had a wrong timestamp
     * @param reports one for each step that it closed, unless the forecaster {@link #isBehind is behind}
     */
    public record Outcome(Verdict verdict, boolean heldWasStray, List<Report> reports) {
        /** Those that are published as they are, unless the sensor belongs to a farm. */
        public List<Forecast> forecasts() {
            return Report.forecastsIn(reports);
        }
    }

    private final String sensorId;
    private final Settings settings;
    private final Storage storage;
    private final ForecasterHost host;
    private final RunSource runs;
    private final Memory stepMemory;
    /** A hash of its id; zero for none. */
    private final long[] farmThatHasCopy;

    private final Stamps stamps;
    private final StepCloser closer;
    private final ForecastMaker maker;
    // These are opened on demand: most readings of a fast sensor close no step, and need none of them.
    private @Nullable Journal journal;
    private @Nullable Archive archive;
    private @Nullable ModelKeeper keeper;
    private @Nullable HistoryCloser history;
    private @Nullable Scheduler scheduler;
    private boolean hasUnsavedSteps;

    /** A forecaster for a new sensor, whose state lives on the heap. */
    public SensorForecaster(String sensorId, Settings settings) {
        this(sensorId, settings, Storage.inMemory(), ForecasterHost.PATIENT, RunSource.NONE);
    }

    /** A forecaster for a new sensor that has weather runs, whose state lives on the heap. */
    public static SensorForecaster withWeather(String sensorId, Settings settings, RunSource runs) {
        return new SensorForecaster(sensorId, settings, Storage.inMemory(), ForecasterHost.PATIENT, runs);
    }

    /**
     * A forecaster that continues from what is in a storage, and {@link #save saves} there.
     *
     * @throws StateException if the state is from a newer release or has another step length
     */
    public SensorForecaster(String sensorId, Settings settings, Storage storage, ForecasterHost host, RunSource runs) {
        this.runs = runs;
        this.sensorId = sensorId;
        this.settings = settings;
        this.storage = storage;
        this.host = host;
        stepMemory = Memory.open(storage, STEPS);
        long[] storedMillis = stepMemory.longs("step", 1);
        long millis = settings.step().nominal().toMillis();
        if (storedMillis[0] != 0 && storedMillis[0] != millis) {
            throw new StateException(
                    "The stored state has steps of " + Durations.format(Duration.ofMillis(storedMillis[0])) + ", not "
                            + settings.step() + ". Set the step back, or start afresh under another application.id.");
        }
        storedMillis[0] = millis;
        farmThatHasCopy = stepMemory.longs("farm", 1);
        maker = new ForecastMaker(sensorId, settings);
        stamps = settings.stampsOf(sensorId);
        closer = new StepCloser(settings.timing(), stamps, stepMemory);
    }

    /** Takes a reading. The time of its arrival, {@code now}, only serves to judge doubtful timestamps. */
    public Outcome accept(Reading reading, Instant now) {
        return accept(reading, false, now);
    }

    /**
     * The same for a reading whose record may have left out fields. Readings with other fields of the same time are always put
     * together. This lets even a sensor's first step wait for them.
     */
    public Outcome accept(Reading reading, boolean omitsFields, Instant now) {
        var closed = new ClosedSteps();
        Verdict verdict = closer.accept(reading, omitsFields, now, closed);
        return new Outcome(verdict, closed.heldWasStray, closed.reports);
    }

    /**
     * Takes a reading of the sensor's history, which teaches the model and gets no forecast. History must come in time
     * order, but may be older than the live readings. Where both have a step, the live one stands.
     *
     * @param isLast whether it ends the history, whose last step then closes
     * @return reports only for live steps that were still open and that the history has passed
     */
    public Outcome teach(Reading reading, Instant now, boolean isLast) {
        if (history == null) {
            history = new HistoryCloser(settings.timing(), stamps, storage);
        }
        var closed = new ClosedSteps();
        Verdict verdict = history.accept(reading, now, closed::addHistory);
        if (isLast) {
            history.finish(closed::addHistory);
            closed.endHistory();
        }
        return new Outcome(verdict, false, closed.reports);
    }

    /** How long the sensor may now be silent before {@link #onSilence} is due; empty if nothing is waiting. */
    public Optional<Duration> patience() {
        return closer.patience();
    }

    /** Gives up waiting for the next reading. Something may still be open afterwards: ask for {@link #patience}. */
    public List<Report> onSilence() {
        var closed = new ClosedSteps();
        closer.onSilence(closed);
        return closed.reports;
    }

    /** Closes all that is open, as at the end of a file. */
    public List<Report> flush() {
        var closed = new ClosedSteps();
        closer.flush(closed);
        return closed.reports;
    }

    /** What the settings say of this sensor's timestamps. */
    public Stamps stamps() {
        return stamps;
    }

    /** Whether a reading is {@link Verdict#HELD held}. */
    public boolean isHolding() {
        return closer.isHolding();
    }

    /** The time that the held reading stands for, which tells it from the next one that is held. Empty if none is. */
    public OptionalLong heldMillis() {
        return closer.heldMillis();
    }

    /** Whether it must {@link #catchUp}: closed steps wait for their forecasts because the {@link ForecasterHost host} had no time, or a history waits to be learned. */
    public boolean isBehind() {
        return journal().isBehind();
    }

    /** How many steps it has yet to learn, as far as its model shows. */
    public long stepsToLearn() {
        return journal().end() - journal().firstOwed() + (keeper == null ? 0 : keeper.stepsToRelearn());
    }

    /** Works on the forecasts that are owed for as long as the host has time, and returns those that it has made. */
    public List<Report> catchUp() {
        if (!isBehind()) {
            return List.of();
        }
        hasUnsavedSteps = true;
        var closed = new ClosedSteps();
        keeper().forecastOwed(0, closed);
        return closed.reports;
    }

    /** What makes its schedules when no step does. */
    public Scheduler scheduler() {
        if (scheduler == null) {
            scheduler =
                    new Scheduler(sensorId, settings, host, runs, journal(), archive(), stepMemory, this::withModel);
        }
        return scheduler;
    }

    /** A look inside the model. */
    public Insight insight() {
        keeper().relearn();
        return insightOf(keeper().model(), journal(), settings);
    }

    /** The same for what is in a storage, without writing to it. A model that is yet to be rebuilt shows only its steps. */
    public static Insight inspect(String sensorId, Settings settings, Storage storage) {
        var journal = new Journal(storage, settings.step());
        int mostSteps = settings.checkpointSteps() + MOST_STEPS_PUT_OFF;
        var keeper = keeperOf(
                sensorId, settings, journal, archiveIn(storage, settings, part -> {}), storage, hostFor(mostSteps));
        if (keeper.stepsToRelearn() <= mostSteps) {
            keeper.relearn();
        }
        return keeper.stepsToRelearn() == 0
                ? insightOf(keeper.model(), journal, settings)
                : Insight.of(journal.latest(settings.window()), List.of(), List.of(), explanation -> {});
    }

    /** A host with time for so many steps, since learning them may show that a whole rebuild is needed. */
    private static ForecasterHost hostFor(int steps) {
        return new ForecasterHost() {
            private int left = steps;

            @Override
            public boolean hasTime() {
                return left-- > 0;
            }
        };
    }

    /** How the recent forecasts did, by horizon. */
    public List<Score> scores() {
        keeper().relearn();
        return keeper().model().scores();
    }

    /** A count that rises whenever a step retrains a model, for telling such steps from the others when timing them. */
    public long retrainings() {
        return keeper == null ? 0 : keeper.model().retrainings();
    }

    /**
     * Writes what has changed to the storage; no other method writes there. The model is written only every so many steps,
     * by the setting {@code checkpoint}, and a restore learns the steps since then again. An outage's backlog also takes the model back to where it was last written, or to its start if it never was.
     */
    public void save() {
        stepMemory.saveWithoutZeros();
        if (history != null) {
            history.save();
        }
        if (hasUnsavedSteps) {
            keeper().checkpointIfDue(
                            settings.checkpointSteps(),
                            closer.awaitsBacklog() || journal().hasPastSteps());
            journal().save();
            archive().save();
            hasUnsavedSteps = false;
        }
    }

    /**
     * What spares the next forecaster of this sensor from learning the steps since the last checkpoint again, if its
     * {@link ForecasterHost host} hands it over. Empty if there is nothing to spare, or if a step is not yet saved. This does
     * not touch the storage.
     */
    public Optional<byte[]> snapshot() {
        return keeper == null || hasUnsavedSteps ? Optional.empty() : keeper.snapshot();
    }

    /** Whether a stored value is one of a model's many chunks, which change only at a checkpoint. */
    public static boolean isChunkOfModel(Storage.Section section, String name) {
        return section != Storage.Section.CURRENT && name.startsWith(ModelKeeper.NAME + "/");
    }

    /** Whether a storage holds a sensor's state. */
    public static boolean isOn(Storage storage) {
        return storage.get(Storage.Section.CURRENT, STEPS) != null;
    }

    /**
     * The history that a storage holds.
     *
     * @param onDamage hears the name of each part that cannot be read
     */
    public static Archive archiveIn(Storage storage, Settings settings, Consumer<String> onDamage) {
        return new Archive(storage, Archive.OWN, settings.step(), settings.retention(), onDamage);
    }

    /** Removes a sensor's state from its storage. */
    public static void erase(Storage storage) {
        Memory.open(storage, STEPS).erase();
        Memory.open(storage, ModelKeeper.NAME).erase();
        Journal.erase(storage);
        archiveIn(storage, Settings.defaults(), part -> {}).erase();
        HistoryCloser.erase(storage);
    }

    /** About how much heap this forecaster takes now. */
    public long heapBytes() {
        return stepMemory.heapBytes()
                + 100L * (closer.openReadings() + closer.backlogReadings())
                + (journal == null ? 0 : journal.heapBytes())
                + (keeper == null ? 0 : keeper.heapBytes());
    }

    private Journal journal() {
        if (journal == null) {
            journal = new Journal(storage, settings.step());
        }
        return journal;
    }

    private Archive archive() {
        if (archive == null) {
            archive = archiveIn(storage, settings, host::onDamage);
        }
        return archive;
    }

    private boolean hasGates() {
        return !settings.market().gates().isEmpty();
    }

    private boolean withModel(Consumer<IdModel> reader) {
        // A rebuild must not start again each time that it has left the heap.
        hasUnsavedSteps |= keeper().stepsToRelearn() > 0;
        return keeper().show(model -> {
            if (model.lastStep() != Long.MIN_VALUE) {
                reader.accept(model);
            }
        });
    }

    private void keep(Excerpt excerpt) {
        archive().add(excerpt);
        hasUnsavedSteps = true;
        // A farm that the sensor has joined gets what it has missed.
        String farmId = presentFarm().orElse(null);
        long farm = farmId == null ? 0 : 1L << Integer.SIZE | Integer.toUnsignedLong(farmId.hashCode());
        if (farmId != null) {
            if (farm != farmThatHasCopy[0]) {
                archive().latest(Archive.STEPS_FOR_FARM).forEach(part -> host.share(farmId, part));
            }
            host.share(farmId, excerpt);
        }
        farmThatHasCopy[0] = farm;
    }

    /** That of its latest step. */
    private Optional<String> presentFarm() {
        FarmPlan plan = settings.farms();
        return (plan.editions().size() == 1 || journal().isEmpty()
                        ? plan.last()
                        : settings.farmsAt(journal().lastStep()))
                .farmOfReadings(sensorId);
    }

    private ModelKeeper keeper() {
        if (keeper == null) {
            keeper = keeperOf(sensorId, settings, journal(), archive(), storage, host);
        }
        return keeper;
    }

    private static ModelKeeper keeperOf(
            String id, Settings settings, Journal journal, Archive archive, Storage storage, ForecasterHost host) {
        return new ModelKeeper(settings.blueprintOf(id), settings.maker(), journal, archive, storage, host);
    }

    private static Insight insightOf(IdModel model, Journal journal, Settings settings) {
        return Insight.of(journal.latest(settings.window()), model.scores(), model.sources(), model::explain);
    }

    /** Journals each step that closes, and collects the reports. */
    private final class ClosedSteps implements StepCloser.Listener, ModelKeeper.Listener {
        final List<Report> reports = new ArrayList<>();
        boolean heldWasStray;

        @Override
        public void closed(Step step, boolean isSpike, boolean again) {
            append(JournalEntry.of(step, isSpike, closer.periodSteps(), again), false);
        }

        @Override
        public void recovered(Step step) {
            appendPast(JournalEntry.of(step, false, closer.periodSteps(), true), false);
        }

        void addHistory(JournalEntry entry) {
            closer.closeThrough(entry.index(), this);
            if (journal().endsBefore(entry.index())) {
                append(entry, true);
                requireNonNull(history).handOverTo(closer);
            } else {
                // A run must not wait for the next live step, which may never come.
                takeRuns(entry.index(), journal().lastStep());
                appendPast(entry, true);
            }
        }

        void endHistory() {
            if (journal().hasPastSteps() && !journal().isEmpty()) {
                // Its runs may reach into the live steps.
                takeRuns(journal().lastStep(), journal().lastStep());
            }
            journal().endHistory();
            keep(Excerpt.END_OF_HISTORY);
        }

        private void append(JournalEntry entry, boolean isHistory) {
            // After a long gap, the journal would not keep the runs that the gates within it need.
            if (hasGates() && !journal().isEmpty() && entry.index() - journal().lastStep() > Journal.CAPACITY / 2) {
                scheduler().passTo(justBeforeEndOf(entry), entry.silent());
            }
            takeRuns(entry.index(), entry.index());
            journal().endRuns();
            journal().append(entry);
            keep(Excerpt.of(entry, isHistory));
            keeper().forecastOwed(1, this);
        }

        /** Takes the runs and limits that were issued by the end of one step, for the journal's steps from another on. */
        private void takeRuns(long issuedByStep, long forStep) {
            // The keeper comes first, since a snapshot is for the journal as it was.
            keeper();
            var filter = new NeighbourFilter(journal().hasRuns(), notice -> {
                if (notice instanceof Run run) {
                    journal().appendRun(run, forStep, issuedByStep == forStep);
                    keep(Excerpt.of(run));
                } else {
                    var known = new KnownLimit((Limit) notice, issuedByStep);
                    journal().noteLimit(known, sensorId, settings.farmsAt(forStep), archive());
                    keep(Excerpt.of(known));
                }
            });
            runs.takeIssuedBy(settings.step().startOf(issuedByStep + 1), filter);
            filter.finish();
        }

        @Override
        public void onForecast(JournalEntry entry, boolean isFirst, Draft draft) {
            if (!entry.silent()
                    || draft.terms().farms().farmOfReadings(sensorId).isPresent()) {
                reports.add(maker.report(entry, isFirst, draft));
            }
        }

        @Override
        public void onModel(IdModel model, JournalEntry entry, boolean hasTaken) {
            if (hasGates()) {
                scheduler().onStep(model, justBeforeEndOf(entry).plusMillis(hasTaken ? 1 : 0), entry.silent());
            }
        }

        private Instant justBeforeEndOf(JournalEntry entry) {
            return settings.step().startOf(entry.index() + 1).minusMillis(1);
        }

        private void appendPast(JournalEntry entry, boolean isHistory) {
            journal().appendPast(entry, isHistory);
            keep(Excerpt.of(entry, true));
        }

        @Override
        public void heldWasStray() {
            heldWasStray = true;
        }
    }
}
