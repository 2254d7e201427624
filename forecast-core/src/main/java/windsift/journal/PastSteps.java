package windsift.journal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import windsift.state.Log;
import windsift.state.Memory;
import windsift.step.Step;
import windsift.step.StepLength;
import windsift.step.StuckDetector;

/**
 * Steps that have arrived after later ones, from an outage's backlog or from a replay of history, and wait to be put
 * into the journal. They wait in batches, each for the step that closed next, so that a forecast uses what had arrived by
 * its cutoff whether or not the model was behind.
 */
final class PastSteps {
    /** Of a long history, only the end can have a place in the journal. The {@link Archive} has the rest. */
    private static final int CAPACITY = 2 * Journal.CAPACITY;

    /**
     * A batch of steps by their numbers.
     *
     * @param hasHistory whether any came from a replay of history. No checkpoint is kept back for those, as it is for a backlog
     */
    record Batch(NavigableMap<Long, JournalEntry> steps, boolean hasHistory) {}

    /** In a stored row, a mark that no past step has makes it the end of a batch, whose step number is 1 if it has history. */
    private static JournalEntry endOfBatch(long hasHistory) {
        return JournalEntry.of(Step.of(hasHistory, 0), false, 1, true).followingPast(true);
    }

    private final long[] hasHistory;
    private final Log rows;

    PastSteps(Memory memory) {
        hasHistory = memory.longs("past.history", 1);
        rows = memory.log("waiting", Journal.PIECE_ROWS);
        if (!isEmpty() && !rows.has(rows.end() - 1)) {
            rows.dropBefore(rows.end());
        }
    }

    boolean isEmpty() {
        return rows.isEmpty();
    }

    void add(JournalEntry entry, boolean isHistory) {
        hasHistory[0] |= isHistory ? 1 : 0;
        append(entry);
    }

    Stream<JournalEntry> all() {
        return LongStream.range(rows.oldest(), rows.end())
                .filter(rows::has)
                .mapToObj(row -> JournalEntry.read(rows.read(row)))
                .filter(entry -> !entry.followsPast());
    }

    boolean hasOpenBatch() {
        return !isEmpty() && !JournalEntry.read(rows.read(rows.end() - 1)).followsPast();
    }

    /** Ends the present batch, and says whether it has any steps. */
    boolean endBatch() {
        if (!hasOpenBatch()) {
            return false;
        }
        append(endOfBatch(hasHistory[0]));
        hasHistory[0] = 0;
        return true;
    }

    /** Removes the oldest batch. Of two versions of a step, the later stands. */
    Batch takeBatch() {
        NavigableMap<Long, JournalEntry> steps = new TreeMap<>();
        for (long row = rows.oldest(); row < rows.end(); row++) {
            JournalEntry entry = rows.has(row) ? JournalEntry.read(rows.read(row)) : null;
            if (entry != null && entry.followsPast()) {
                rows.dropBefore(row + 1);
                return new Batch(steps, entry.index() != 0);
            }
            if (entry != null) {
                steps.put(entry.index(), entry);
            }
        }
        rows.dropBefore(rows.end());
        hasHistory[0] = 0;
        return new Batch(steps, true);
    }

    /**
     * Puts a batch among the journal's rows. A step that has had a forecast stays as it was measured then.
     *
     * @param present the rows from before the batch's first step on, in their order
     */
    static List<JournalEntry> merge(
            List<JournalEntry> present, NavigableMap<Long, JournalEntry> batch, StepLength length) {
        NavigableMap<Long, JournalEntry> left = new TreeMap<>(batch);
        present.stream().filter(entry -> !entry.silent()).forEach(entry -> left.remove(entry.index()));
        var detector = new StuckDetector(Memory.scratch(), length);
        List<JournalEntry> merged = new ArrayList<>();
        for (JournalEntry entry : present) {
            Map<Long, JournalEntry> upToIt = left.headMap(entry.index(), true);
            boolean isReplaced = upToIt.containsKey(entry.index());
            upToIt.values().forEach(past -> merged.add(past.judgedBy(detector)));
            upToIt.clear();
            if (!isReplaced) {
                // Its own health stays, but the past steps that follow are judged in the light of it.
                entry.judgedBy(detector);
                merged.add(entry);
            }
        }
        left.values().forEach(past -> merged.add(past.judgedBy(detector)));
        return merged;
    }

    private void append(JournalEntry entry) {
        rows.append(entry.toBytes());
        rows.dropBefore(rows.end() - CAPACITY);
    }
}
