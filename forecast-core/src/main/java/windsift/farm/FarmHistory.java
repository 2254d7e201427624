package windsift.farm;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import windsift.forecast.Settings;
import windsift.journal.Archive;
import windsift.journal.Excerpt;
import windsift.journal.RebuildCause;
import windsift.plant.Allowance;
import windsift.state.Memory;
import windsift.state.Storage;

/**
 * A farm's copy of its members' latest steps and runs, since their own archives are in other partitions. It also notes when the farm's models
 * must learn from that again. All of it is stored at once.
 */
final class FarmHistory {
    /** A model that fails again and again is rebuilt only once in so many rounds. */
    private static final int ROUNDS_BETWEEN_FAILURES = 1024;

    // Places in the stored state.
    private static final int HAS_UNLEARNED_STEPS = 0;
    private static final int IS_DUE = 1;
    private static final int IS_FOR_HISTORY = 2;
    private static final int NEXT_ROUND_FOR_FAILURE = 3;
    private static final int FAILED_STEP = 4;

    private final Storage storage;
    private final Settings settings;
    private final FarmListener listener;
    private final Memory memory;
    private final long[] state;
    private final Map<Member, Archive> archives = new HashMap<>();

    FarmHistory(Storage storage, Settings settings, FarmListener listener) {
        this.storage = storage;
        this.settings = settings;
        this.listener = listener;
        memory = Memory.open(storage, "rebuild");
        state = memory.longs("state", 5);
    }

    Archive of(Member member) {
        // The rest is for a member that is ahead of its farm.
        Duration kept = settings.step().nominal().multipliedBy(2L * Archive.STEPS_FOR_FARM);
        return archives.computeIfAbsent(
                member,
                absent -> new Archive(
                        storage,
                        "archive/" + member.place(),
                        settings.step(),
                        kept.compareTo(settings.retention()) < 0 ? kept : settings.retention(),
                        part -> listener.onDamage(member.id(), part)));
    }

    /** What a member's limits allow from a step on, as far as it had them by then. */
    List<Map<String, Allowance>> limitsOf(Member member, long step) {
        return of(member).book().allowances(step, settings.horizon(), step);
    }

    /** The end of a history makes a rebuild due if any step has come after the farm had passed it. Returns whether it did. */
    boolean add(Member member, Excerpt excerpt, long farmStep) {
        of(member).add(excerpt);
        of(member).save();
        if (excerpt.steps().stream().anyMatch(step -> step.silent() && step.index() <= farmStep)) {
            set(HAS_UNLEARNED_STEPS, 1);
        }
        boolean becomesDue = excerpt.endsHistory() && state[HAS_UNLEARNED_STEPS] != 0;
        if (becomesDue) {
            set(HAS_UNLEARNED_STEPS, 0);
            set(IS_FOR_HISTORY, 1);
            set(IS_DUE, 1);
        }
        return becomesDue;
    }

    /** Notes that a model has had to start afresh, while the farm was at a step of a round. */
    void onReset(RebuildCause cause, long step, long round) {
        if (cause != RebuildCause.FAILURE) {
            set(IS_DUE, 1);
        } else if (round >= state[NEXT_ROUND_FOR_FAILURE]) {
            set(NEXT_ROUND_FOR_FAILURE, round + ROUNDS_BETWEEN_FAILURES);
            set(FAILED_STEP, step);
            set(IS_DUE, 1);
        }
    }

    boolean isRebuildDue() {
        return state[IS_DUE] != 0;
    }

    /** Whether a model failed at a step, which a rebuild therefore leaves out. */
    boolean hasFailedAt(long step) {
        return state[NEXT_ROUND_FOR_FAILURE] != 0 && state[FAILED_STEP] == step;
    }

    /** Whether the rebuild that is due should replace a model. It never trades one for another that has learned less than matters. */
    boolean isWorthReplacing(long learnedSteps, long archivedSteps) {
        return archivedSteps > learnedSteps
                || (state[IS_FOR_HISTORY] != 0 && archivedSteps >= Math.min(learnedSteps, Archive.STEPS_FOR_FARM));
    }

    void markRebuilt() {
        set(IS_FOR_HISTORY, 0);
        set(IS_DUE, 0);
    }

    /** Removes the notes, once the members' archives are erased. It is of no further use after this. */
    void erase() {
        memory.erase();
    }

    private void set(int place, long value) {
        if (state[place] != value) {
            state[place] = value;
            memory.save();
        }
    }
}
