package windsift.journal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.pipeline.Blueprint;
import windsift.pipeline.IdModel;
import windsift.pipeline.Revised;
import windsift.state.Memory;

/**
 * The way of a model that learns again, from the archive to the row at which it is whole. All of it is in the model's checkpoint, so it
 * goes on after a restore.
 *
 * <p>The archive's steps count as rows before the journal's oldest. The weights with the longest memory, those of the blend and the links,
 * need months of them. The costly predictors need only the journal's rows, so a quick model stands in for them until then.
 * If only some parts learn again, throwaway copies of the others feed them, up to the row that those others have reached.
 * The site model needs years, and learns those before the others start, fed in the same way.
 */
final class Rebuild {
    /** How far all but the site model reach into the archive: 114 days of ten-minute steps, or nearly two years of hours. */
    static final int MOST_STEPS = 16_384;

    private static final String PART = "rebuild";
    private static final String PLAN = "plan";
    private static final List<Revised> PARTS = List.of(Revised.values());

    // Places in the stored plan.
    private static final int PARTS_AS_BITS = 0;
    private static final int WHOLE_AT_ROW = 1;
    private static final int IS_QUICK = 2;
    private static final int IS_IN_ARCHIVE = 3;

    private final Blueprint blueprint;
    private final Journal journal;
    private final Checkpoint stored;
    private final long[] plan;
    private final Memory memory;
    private @Nullable Recall recall;
    private boolean isOpenForSite;

    private Rebuild(Blueprint blueprint, Journal journal, Checkpoint stored) {
        this.blueprint = blueprint;
        this.journal = journal;
        this.stored = stored;
        plan = planIn(stored);
        memory = stored.memory().limitedTo(namesToLearn(), own(stored).part("copies"));
    }

    /** The one that a checkpoint was in the middle of. */
    static Optional<Rebuild> resume(Blueprint blueprint, Journal journal, Archive archive, Checkpoint stored) {
        if (!isIn(stored)) {
            return Optional.empty();
        }
        var rebuild = new Rebuild(blueprint, journal, stored);
        if (rebuild.plan[IS_IN_ARCHIVE] != 0) {
            rebuild.recall = new Recall(archive, blueprint.settings().step(), own(stored));
        }
        return Optional.of(rebuild);
    }

    /**
     * Takes a checkpoint back into the archive, to learn some parts again. The others must be as far as the checkpoint is.
     *
     * @param steps the range of the archive to learn
     */
    static Rebuild start(
            Set<Revised> parts,
            LongSummaryStatistics steps,
            Blueprint blueprint,
            Journal journal,
            Archive archive,
            Checkpoint stored) {
        long[] plan = planIn(stored);
        plan[PARTS_AS_BITS] =
                parts.stream().mapToLong(part -> 1L << PARTS.indexOf(part)).sum();
        plan[WHOLE_AT_ROW] = stored.nextEntry();
        // A short past is learned in full, and so gives the very model that an unbroken run would have.
        plan[IS_QUICK] = !parts.contains(Revised.ALL) || steps.getCount() > Journal.CAPACITY ? 1 : 0;
        plan[IS_IN_ARCHIVE] = 1;
        var rebuild = new Rebuild(blueprint, journal, stored);
        if (!parts.contains(Revised.ALL)) {
            rebuild.namesToLearn().forEach(stored.memory()::remove);
        }
        rebuild.recall = Recall.of(steps, archive, blueprint.settings().step(), own(stored));
        stored.continueAt(journal.oldest() - steps.getCount());
        return rebuild;
    }

    static boolean isIn(Checkpoint stored) {
        return own(stored).has(PLAN);
    }

    /** The model as it is at this point of the way. */
    IdModel openModel() {
        if (isOpenForSite) {
            stored.memory().save();
        }
        isOpenForSite = isBeforeOthers();
        if (isOpenForSite) {
            return new IdModel(
                    blueprint.forSiteAlone(),
                    requireNonNull(recall).runs(),
                    stored.memory().limitedTo(IdModel.SITE_NAMES, own(stored).part("early")));
        }
        own(stored).remove("early/");
        return new IdModel(
                plan[IS_QUICK] != 0 ? blueprint.quick() : blueprint,
                recall == null ? journal.runs() : recall.runs(),
                memory);
    }

    /** The archive's step that is to be learned next; empty once the journal's rows are. */
    Optional<JournalEntry> takeArchived() {
        return Optional.ofNullable(recall).map(Recall::next);
    }

    /** Whether another part of the way begins. The model must then {@link #turn}, and be opened again. */
    boolean mustOpenAgain() {
        return isAtTurn() || isOpenForSite != isBeforeOthers();
    }

    private boolean isBeforeOthers() {
        return recall != null && stored.nextEntry() < journal.oldest() - MOST_STEPS;
    }

    /** Whether the model has come to the end of the archive, or is whole. */
    private boolean isAtTurn() {
        return recall == null
                ? stored.nextEntry() >= plan[WHOLE_AT_ROW]
                : !recall.hasNext() || stored.nextEntry() >= journal.oldest();
    }

    /** Takes the turns that are due, and says whether the way goes on. If not, the checkpoint holds the real model. */
    boolean turn() {
        if (recall != null && isAtTurn()) {
            stored.memory().save();
            IdModel.forgetRuns(memory);
            stored.continueAt(journal.oldest());
            plan[IS_IN_ARCHIVE] = 0;
            recall = null;
        }
        if (!isAtTurn()) {
            return true;
        }
        stored.memory().save();
        if (plan[IS_QUICK] != 0 && has(Revised.ALL)) {
            IdModel.takeOver(blueprint, memory);
        }
        own(stored).remove("");
        return false;
    }

    private List<String> namesToLearn() {
        return Stream.of(Revised.values())
                .filter(this::has)
                .flatMap(part -> part.names().stream())
                .toList();
    }

    private boolean has(Revised part) {
        return (plan[PARTS_AS_BITS] >> PARTS.indexOf(part) & 1) != 0;
    }

    private static long[] planIn(Checkpoint stored) {
        return own(stored).longs(PLAN, 4);
    }

    private static Memory own(Checkpoint stored) {
        return stored.memory().part(PART);
    }
}
