package windsift.journal;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.LongSummaryStatistics;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.step.StuckDetector;
import windsift.weather.Run;
import windsift.weather.RunLog;

/** Goes through some steps of an {@link Archive} again, each with the runs that were issued by its end. It continues from its memory. */
public final class Recall {
    // Places in the stored state.
    private static final int NEXT_STEP = 0;
    private static final int UNTIL_STEP = 1;
    private static final int NEXT_RUN_MILLIS = 2;

    private final StepLength length;
    private final long[] state;
    private final StuckDetector detector;
    private final RunLog log;
    private final Iterator<JournalEntry> steps;
    private final Iterator<Run> runs;
    private @Nullable JournalEntry nextStep;
    private @Nullable Run nextRun;

    Recall(Archive archive, StepLength length, Memory memory) {
        this.length = length;
        state = stateIn(memory);
        detector = new StuckDetector(memory, length);
        log = new RunLog(memory, length);
        steps = archive.stepsFrom(state[NEXT_STEP])
                .takeWhile(step -> step.index() < state[UNTIL_STEP])
                .iterator();
        runs = archive.runsFrom(state[NEXT_RUN_MILLIS]).iterator();
        nextStep = steps.hasNext() ? steps.next() : null;
        nextRun = runs.hasNext() ? runs.next() : null;
    }

    /** Starts in an empty memory, with a range that {@link Archive#lastSteps} has found. */
    public static Recall of(LongSummaryStatistics range, Archive archive, StepLength length, Memory memory) {
        if (range.getCount() > 0) {
            long[] state = stateIn(memory);
            state[NEXT_STEP] = range.getMin();
            state[UNTIL_STEP] = range.getMax() + 1;
            state[NEXT_RUN_MILLIS] = archive.earliestIssueFor(range.getMin()).toEpochMilli();
        }
        return new Recall(archive, length, memory);
    }

    /** The runs of the step that was taken last. */
    public RunLog runs() {
        return log;
    }

    /** The number of the next step; the largest number once there is none. */
    public long nextIndex() {
        return nextStep == null ? Long.MAX_VALUE : nextStep.index();
    }

    public boolean hasNext() {
        return nextStep != null;
    }

    public JournalEntry next() {
        JournalEntry step = requireNonNull(nextStep);
        nextStep = steps.hasNext() ? steps.next() : null;
        state[NEXT_STEP] = step.index() + 1;
        state[NEXT_RUN_MILLIS] = length.startOf(step.index() + 1).toEpochMilli() + 1;
        log.dropBefore(step.index());
        while (nextRun != null && nextRun.issued().toEpochMilli() < state[NEXT_RUN_MILLIS]) {
            log.offer(nextRun, step.index(), 0, 0);
            nextRun = runs.hasNext() ? runs.next() : null;
        }
        return step.judgedBy(detector);
    }

    private static long[] stateIn(Memory memory) {
        return memory.longs("recall", 3);
    }
}
