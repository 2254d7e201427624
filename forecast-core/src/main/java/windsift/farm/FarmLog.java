package windsift.farm;

import java.nio.ByteBuffer;
import java.util.Arrays;
import windsift.state.Format;
import windsift.state.Storage;
import windsift.state.Storage.Section;
import windsift.step.StepRanges;

/** A farm's batches, numbered from zero. A model's checkpoint is brought up to date from them, as a sensor's is from its journal. */
final class FarmLog {
    private static final String NAME = "log";

    private final Storage storage;
    private final long[] totalBounds = new long[StepRanges.LENGTH];
    private final StepRanges totals = new StepRanges(totalBounds);
    private long oldest;
    private long end;
    private long farmStep = MemberTime.NEVER;

    FarmLog(Storage storage) {
        this.storage = storage;
        byte[] stored = storage.get(Section.CURRENT, NAME);
        if (stored != null) {
            ByteBuffer in = Format.open(stored, NAME);
            oldest = in.getLong();
            end = in.getLong();
            farmStep = in.getLong();
            if (Format.versionOf(stored) > 2) {
                in.asLongBuffer().get(totalBounds);
            } else {
                totals.add(Long.MIN_VALUE, farmStep + 1);
            }
        }
    }

    long oldest() {
        return oldest;
    }

    /** The number that the next batch will get. */
    long end() {
        return end;
    }

    /** The farm's time: the step that it last took up for a total. */
    long farmStep() {
        return farmStep;
    }

    boolean hasTotal(long step) {
        return totals.contains(step);
    }

    Batch at(long number) {
        return Bytes.read(storage.get(Section.HISTORY, nameOf(number)), nameOf(number), Batch::read);
    }

    /** Adds a batch, whose step may become the farm's time. */
    void append(Batch batch, boolean movesFarm) {
        storage.put(Section.HISTORY, nameOf(end++), batch.toBytes());
        farmStep = movesFarm ? batch.step() : farmStep;
        if (batch.sum() != null) {
            totals.add(batch.step(), batch.step() + 1);
        }
        save();
    }

    /** Drops the batches of earlier rounds with their reports, but no more than so many at once. */
    void dropBefore(long round, Roster roster, long most) {
        for (long left = most; left > 0 && oldest < end; left--) {
            Batch batch = at(oldest);
            if (batch.round() >= round) {
                break;
            }
            batch.entries().forEach(entry -> roster.at(entry.place()).drop(entry.number()));
            storage.delete(Section.HISTORY, nameOf(oldest++));
        }
    }

    void erase(Roster roster) {
        dropBefore(Long.MAX_VALUE, roster, Long.MAX_VALUE);
        oldest = 0;
        end = 0;
        farmStep = MemberTime.NEVER;
        Arrays.fill(totalBounds, 0);
        storage.delete(Section.CURRENT, NAME);
    }

    private void save() {
        ByteBuffer out = Format.allocate((3 + totalBounds.length) * Long.BYTES)
                .putLong(oldest)
                .putLong(end)
                .putLong(farmStep);
        out.asLongBuffer().put(totalBounds);
        storage.put(Section.CURRENT, NAME, Format.bytes(out));
    }

    private static String nameOf(long number) {
        return "batch/" + number;
    }
}
