package windsift.journal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import windsift.plant.Farms;
import windsift.plant.Limit;
import windsift.state.Format;
import windsift.state.Log;
import windsift.state.Memory;
import windsift.state.Out;
import windsift.state.Storage;
import windsift.step.Health;
import windsift.step.Step;
import windsift.step.StepLength;
import windsift.step.StuckDetector;
import windsift.weather.Run;
import windsift.weather.RunLog;

/**
 * A sensor's steps as they were measured, in rows that are numbered from zero, and the weather runs that came with them. A model's last checkpoint is brought up to date from it, and a rebuild ends with it.
 *
 * <p>It is also the queue of a model that is behind. The rows from {@link #firstOwed} on are still owed their forecasts.
 */
public final class Journal {
    /** How many rows before the first owed one are kept, and so how much the costly parts of a rebuilt model learn from. */
    public static final int CAPACITY = 2048;

    public static final int PIECE_ROWS = 128;

    private static final String NAME = "journal";
    /** A copy of the rows' range beside the rows, from which they are found again if the section CURRENT is lost. */
    private static final String BOOKMARK = "journal/bookmark";

    /** Enough rows before a past step to tell whether the sensor was stuck at it. */
    private static final int ROWS_TO_JUDGE_BY = 32;

    /** Fewer are not worth a rebuild. */
    private static final int LEAST_LATE_RUNS = 8;

    private static final String LATE_RUNS = "unlearned";

    // Places in the stored counts of those: with the present step, and with the steps just before.
    private static final int NOW = 0;
    private static final int BEFORE = 1;

    // Places in the stored progress.
    private static final int FIRST_OWED = 0;
    private static final int CHECKPOINT_ROW = 1;
    private static final int HASH = 2;

    // What the model has yet to do about a replay of history that has ended.
    private static final int NOTHING = 0;
    private static final int INSERT = 1;
    private static final int RELEARN = 2;

    private final Storage storage;
    private final Memory memory;
    private final Log rows;
    private final long[] progress;
    private final long[] lesson;
    private final StuckDetector detector;
    private final PastSteps past;
    private final RunLog runs;
    private final LateLimits lateLimits;
    private final StepLength length;

    public Journal(Storage storage, StepLength length) {
        this.storage = storage;
        memory = Memory.open(storage, NAME);
        byte[] bookmark = memory.isEmpty() ? storage.get(Storage.Section.HISTORY, BOOKMARK) : null;
        long[] range = memory.longs("rows:log", 2);
        progress = memory.longs("progress", 3);
        lesson = memory.longs("lesson", 1);
        if (bookmark != null) {
            Format.open(bookmark, BOOKMARK).asLongBuffer().get(range);
            Arrays.fill(progress, FIRST_OWED, CHECKPOINT_ROW + 1, range[1]);
        }
        rows = memory.log("rows", PIECE_ROWS);
        detector = new StuckDetector(memory, length);
        past = new PastSteps(memory);
        runs = new RunLog(memory, length);
        lateLimits = new LateLimits(memory);
        this.length = length;
        if (oldest() < end() && !canRead(end() - 1)) {
            forgetBefore(end());
        }
    }

    public static void erase(Storage storage) {
        Memory.open(storage, NAME).erase();
        storage.delete(Storage.Section.HISTORY, BOOKMARK);
    }

    long oldest() {
        return rows.oldest();
    }

    /** The number that the next row will get. */
    public long end() {
        return rows.end();
    }

    /** The first row whose forecast has not been made. It is {@link #end} unless the model is behind. */
    public long firstOwed() {
        return progress[FIRST_OWED];
    }

    /** The first row that the model's last checkpoint has not learned. */
    public long checkpointRow() {
        return progress[CHECKPOINT_ROW];
    }

    /**
     * A number that stands for everything that has been appended, forecast and checkpointed. A row number alone would
     * not do: after an aborted transaction, the same row can come to hold another step.
     */
    long position() {
        return mix(progress[HASH], firstOwed());
    }

    /** Adds a step that has just closed, and is owed its forecast. */
    public void append(JournalEntry entry) {
        lesson[0] = NOTHING;
        write(entry.judgedBy(detector).followingPast(past.endBatch()));
    }

    /**
     * Adds a weather run that has come for the step which is about to be appended.
     *
     * @param isOfPresent false if it comes with a step of history, which sees to its being learned
     */
    public void appendRun(Run run, long step, boolean isOfPresent) {
        if (isOfPresent && !isEmpty() && run.source().isOwn() && run.end().isBefore(length.startOf(lastStep()))) {
            lateRuns()[NOW]++;
        }
        if (oldest() > 0 && oldest() < end() && canRead(oldest())) {
            runs.dropBefore(Math.min(step, entry(oldest()).index()));
        }
        runs.offer(run, step, end(), CAPACITY);
        progress[HASH] = mix(progress[HASH], run.hashCode());
    }

    /** Notes that a step has had its runs. Once many have come too late for their steps, and no more do, the model learns those steps again. */
    public void endRuns() {
        if (!memory.has(LATE_RUNS)) {
            return;
        }
        long[] late = lateRuns();
        if (late[NOW] == 0) {
            if (late[BEFORE] >= LEAST_LATE_RUNS && !isEmpty()) {
                past.add(entry(end() - 1).asSilent().followingPast(false), true);
            }
            memory.remove(LATE_RUNS);
        }
        late[BEFORE] += late[NOW];
        late[NOW] = 0;
    }

    private long[] lateRuns() {
        return memory.longs(LATE_RUNS, 2);
    }

    /** Notes a limit that has come for the step which is about to be appended. The archive keeps it. */
    public void noteLimit(KnownLimit known, String id, Farms farms, Archive archive) {
        String owner = known.limit().id();
        if (owner.equals(id)
                || (known.limit().kind() == Limit.Kind.CAP && farms.above(id).contains(owner))) {
            lateLimits.judge(
                    known, owner.equals(id) ? 1 : farms.shareOf(id, owner), farms.capacityOf(id), archive, length);
        }
        for (byte part : known.write(new Out()).toBytes()) {
            progress[HASH] = mix(progress[HASH], part);
        }
    }

    LateLimits lateLimits() {
        return lateLimits;
    }

    public boolean hasRuns() {
        return !runs.isEmpty();
    }

    RunLog runs() {
        return runs;
    }

    /** Whether a step is later than the last row's. */
    public boolean endsBefore(long step) {
        return isEmpty() || lastStep() < step;
    }

    public boolean isEmpty() {
        return rows.isEmpty();
    }

    /** That of the last row, which there must be. */
    public long lastStep() {
        return entry(end() - 1).index();
    }

    /** Whether any of its last rows has a power. */
    public boolean hasPower() {
        return readable(Math.max(oldest(), end() - PIECE_ROWS))
                .anyMatch(entry -> !Float.isNaN(entry.step().powerKw()));
    }

    /** The earliest step of any row; the largest number if it has none. */
    long earliestStep() {
        return readable(oldest()).mapToLong(JournalEntry::index).min().orElse(Long.MAX_VALUE);
    }

    /** All that it holds, for an archive that starts later than it did. */
    public Stream<Excerpt> excerpts() {
        return Stream.of(
                        runs.all().map(Excerpt::of),
                        readable(oldest()).map(entry -> Excerpt.of(entry, entry.silent())),
                        past.all().map(entry -> Excerpt.of(entry, true)))
                .flatMap(part -> part);
    }

    /** Keeps a step that has come after later ones. It gets its place before the next step to close is forecast. */
    public void appendPast(JournalEntry entry, boolean isHistory) {
        past.add(entry, isHistory);
    }

    public boolean hasPastSteps() {
        return !past.isEmpty();
    }

    /** Notes that a replay of history is over, so that its steps get their places without waiting for the next to close. */
    public void endHistory() {
        lesson[0] = past.hasOpenBatch() ? INSERT : lesson[0];
    }

    /** Whether a forecast is owed, or the model has yet to learn a history. */
    public boolean isBehind() {
        return firstOwed() < end() || lesson[0] != NOTHING;
    }

    /** Notes that the model has learned all rows. */
    void markTaught() {
        lesson[0] = NOTHING;
    }

    /** Whether {@link #insertPast} must come before the model learns more. */
    boolean isInsertionDue() {
        return firstOwed() == end()
                ? lesson[0] == INSERT
                : canRead(firstOwed()) && entry(firstOwed()).followsPast();
    }

    /**
     * What past steps have changed.
     *
     * @param firstRow the first row that is not as it was; the first that is owed if there is none
     * @param hasHistory whether a replay of history brought any of the steps
     */
    record Insertion(long firstRow, boolean hasHistory) {}

    /** Puts the past steps that are due in their places. */
    Insertion insertPast() {
        List<JournalEntry> owed = entries(firstOwed(), end());
        long untilStep = owed.isEmpty() ? Long.MAX_VALUE : owed.get(0).index();
        if (owed.isEmpty()) {
            lesson[0] = RELEARN;
        } else {
            owed.set(0, owed.get(0).followingPast(false));
        }
        PastSteps.Batch taken = past.takeBatch();
        NavigableMap<Long, JournalEntry> batch = taken.steps().headMap(untilStep, false);
        long from = batch.isEmpty() ? firstOwed() : firstRowToMerge(batch.firstKey());
        List<JournalEntry> present = entries(from, firstOwed());
        List<JournalEntry> merged = PastSteps.merge(present, batch, length);
        if (from == oldest()) {
            merged = merged.subList(Math.max(0, merged.size() - CAPACITY), merged.size());
        }
        int same = 0;
        while (same < present.size() && present.get(same).equals(merged.get(same))) {
            same++;
        }
        rows.dropFrom(from + same);
        merged.subList(same, merged.size()).forEach(this::write);
        progress[FIRST_OWED] = end();
        owed.forEach(this::write);
        rows.dropBefore(firstOwed() - CAPACITY);
        if (taken.hasHistory() && !runs.isEmpty()) {
            // History may have brought runs for any row, also for those that it left as they were.
            runs.orderByIssue();
            return new Insertion(oldest(), true);
        }
        return new Insertion(from + same, taken.hasHistory());
    }

    private long firstRowToMerge(long firstPastStep) {
        long row = firstOwed();
        for (int earlier = 0; earlier < ROWS_TO_JUDGE_BY && row > oldest() && canRead(row - 1); ) {
            earlier += entry(--row).index() < firstPastStep ? 1 : 0;
        }
        return row;
    }

    private Stream<JournalEntry> readable(long from) {
        return LongStream.range(from, end()).filter(this::canRead).mapToObj(this::entry);
    }

    private List<JournalEntry> entries(long from, long until) {
        return LongStream.range(from, until).mapToObj(this::entry).collect(Collectors.toCollection(ArrayList::new));
    }

    private void write(JournalEntry entry) {
        byte[] row = entry.toBytes();
        rows.append(row);
        for (byte part : row) {
            progress[HASH] = mix(progress[HASH], part);
        }
    }

    /** Notes that the first owed row has had its forecast. */
    void markForecast() {
        progress[FIRST_OWED]++;
        rows.dropBefore(firstOwed() - CAPACITY);
    }

    /** Notes that a model has been stored, which has learned the rows before this one. */
    void markCheckpoint(long row, long fingerprint) {
        progress[CHECKPOINT_ROW] = row;
        progress[HASH] = mix(mix(progress[HASH], row), fingerprint);
        storage.put(
                Storage.Section.HISTORY,
                BOOKMARK,
                Format.bytes(Format.allocate(2 * Long.BYTES).putLong(oldest()).putLong(end())));
    }

    /** False for a row whose store was lost. */
    boolean canRead(long row) {
        return rows.has(row);
    }

    /** Gives up rows that cannot be read, and any forecasts that they were owed. */
    void forgetBefore(long row) {
        rows.dropBefore(row);
        progress[FIRST_OWED] = Math.max(firstOwed(), row);
    }

    JournalEntry entry(long row) {
        return JournalEntry.read(rows.read(row));
    }

    /** The latest steps that have a measured speed, oldest first. */
    public List<Step> latest(int most) {
        return readable(Math.max(oldest(), end() - most))
                .filter(entry -> entry.health() != Health.SPIKE && entry.step().hasSpeed())
                .map(JournalEntry::step)
                .toList();
    }

    public void save() {

        memory.save();
        runs.unload();
    }

    public long heapBytes() {
        return memory.heapBytes();
    }

    private static long mix(long hash, long value) {
        long mixed = (hash + value + 1) * 0x9E3779B97F4A7C15L;
        return mixed ^ (mixed >>> 29);
    }
}
