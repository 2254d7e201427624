package windsift.farm;

import windsift.state.Log;
import windsift.state.Memory;
import windsift.state.Storage;
import windsift.step.StepRanges;

/** A farm's batches. A model's checkpoint is brought up to date from them, as a sensor's is from its journal. */
final class FarmLog {
    private final Memory memory;
    private final Log batches;
    private final long[] farmStep;
    private final StepRanges totals;

    FarmLog(Storage storage) {
        memory = Memory.open(storage, "log");
        boolean isNew = memory.isEmpty();
        batches = new Log(storage, "batch", memory.longs("batches", 2), Log.NO_PIECES);
        farmStep = memory.longs("step", 1);
        totals = new StepRanges(memory.longs("totals", StepRanges.LENGTH));
        farmStep[0] = isNew ? MemberTime.NEVER : farmStep[0];
    }

    long oldest() {
        return batches.oldest();
    }

    /** The number that the next batch will get. */
    long end() {
        return batches.end();
    }

    /** The farm's time: the step that it last took up for a total. */
    long farmStep() {
        return farmStep[0];
    }

    boolean hasTotal(long step) {
        return totals.contains(step);
    }

    Batch at(long number) {
        return Batch.read(batches.read(number));
    }

    /** Adds a batch, whose step may become the farm's time. */
    void append(Batch batch, boolean movesFarm) {
        batches.append(batch.toBytes());
        farmStep[0] = movesFarm ? batch.step() : farmStep[0];
        if (batch.sum() != null) {
            totals.add(batch.step(), batch.step() + 1);
        }
        batches.save();
        memory.save();
    }

    /** Drops the batches of earlier rounds with their reports, but no more than so many at once. The next {@link #append} stores that. */
    void dropBefore(long round, Roster roster, long most) {
        for (long left = most; left > 0 && !batches.isEmpty(); left--) {
            Batch batch = at(oldest());
            if (batch.round() >= round) {
                break;
            }
            batch.entries().forEach(entry -> roster.at(entry.place()).dropThrough(entry.number()));
            batches.dropBefore(oldest() + 1);
        }
    }

    /** It is of no further use after this. */
    void erase() {
        batches.erase();
        memory.erase();
    }
}
