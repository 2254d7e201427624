package windsift.farm;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import windsift.state.Memory;
import windsift.step.Timing;

/**
 * A farm's wait for the members that have not reported a step. Times are wall-clock epoch milliseconds.
 *
 * <p>The wait starts once those that have reported outnumber those that are not yet due. So a few members whose clocks are
 * ahead do not start it, and a few that are behind or silent do not put it off.
 */
final class StepWait {
    /** How much longer than usual a farm waits for a member whose readings are in Kafka, and are still being worked on. */
    private static final Duration MOST_WAIT_FOR_BUSY = Duration.ofHours(1);

    /** The last step of a file may stay open for some steps of wall-clock time, so these are added. */
    private static final int MOST_STEPS_FOR_BUSY = 4;

    /** When a member reported the step or a later one, or else when it is due. */
    private record Turn(long millis, boolean hasCome) {}

    private final Timing timing;
    private final long step;
    private final List<Turn> turns = new ArrayList<>();
    private final List<Long> dueOfPunctual = new ArrayList<>();
    private long firstCameMillis = Long.MAX_VALUE;
    private long busySinceMillis = Member.NOT_BUSY;

    /**
     * The wait for the earliest step that is queued.
     *
     * @param farmStep the step that the farm took up last. A member that did not get as far is not expected to be punctual
     */
    StepWait(Timing timing, Roster roster, long step, long farmStep) {
        this.timing = timing;
        this.step = step;
        roster.all().stream()
                .flatMap(member -> Stream.ofNullable(member.first()))
                .forEach(first -> firstCameMillis = Math.min(firstCameMillis, first.cameMillis()));
        for (String id : roster.presentAt(step)) {
            Member member = roster.find(id);
            if (member == null) {
                addAbsent(new MemberTime(timing.step(), Memory.scratch()), farmStep);
            } else if (member.hasReported(step)) {
                Member.Waiting first = member.first();
                turns.add(new Turn(first == null ? MemberTime.NEVER : first.cameMillis(), true));
            } else {
                addAbsent(member.time(), farmStep);
                busySinceMillis = Math.min(busySinceMillis, member.busySinceMillis());
            }
        }
        turns.sort(Comparator.comparingLong(Turn::millis));
    }

    /** Whether it has lasted long enough, by the time up to which all readings have been processed. */
    boolean isOver(Duration wait, long processedUntilMillis) {
        long deadline = startMillis() + wait.toMillis();
        Duration most = MOST_WAIT_FOR_BUSY.plus(timing.step().nominal().multipliedBy(MOST_STEPS_FOR_BUSY));
        return deadline + (busySinceMillis <= deadline ? most.toMillis() : 0) <= processedUntilMillis;
    }

    private void addAbsent(MemberTime time, long farmStep) {
        if (time.lastStep() >= step) {
            // It has leapt over the step, and may or may not come back to it.
            return;
        }
        if (time.lastStep() >= farmStep) {
            dueOfPunctual.add(time.dueMillis(step));
            turns.add(new Turn(time.dueMillis(step), false));
        } else {
            turns.add(new Turn(time.nextMillis(), false));
        }
    }

    /** A member whose clock is a little behind most others' is given its full wait too. */
    private long startMillis() {
        long start = Math.max(firstCameMillis, majorityMillis());
        return dueOfPunctual.stream()
                .filter(due -> due <= start + timing.grace().toMillis())
                .reduce(start, Math::max);
    }

    private long majorityMillis() {
        long end = timing.step().startOf(step + 1).toEpochMilli();
        long millis = MemberTime.NEVER;
        int come = 0;
        for (int i = 0; i < turns.size(); i++) {
            millis = turns.get(i).millis();
            come += turns.get(i).hasCome() ? 1 : 0;
            int notDue = turns.size() - 1 - i;
            if (come > notDue) {
                break;
            }
            // Between equal halves, the wall clock decides for a step of the present.
            if (come == notDue && come > 0 && millis <= end + timing.grace().toMillis()) {
                return Math.min(turns.get(i + 1).millis(), Math.max(millis, end));
            }
        }
        return millis;
    }
}
