package windsift.farm;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Report;
import windsift.state.Format;
import windsift.state.Storage;
import windsift.state.Storage.Section;
import windsift.step.StepLength;

/**
 * What a farm knows of one id apart from its model: the queue of its reports, and its usual part in the total. Times are
 * wall-clock epoch milliseconds. A report stays in the storage after it has left the queue, until the {@link FarmLog} drops it.
 */
final class Member {

    static final long NOT_BUSY = Long.MAX_VALUE;

    /** A longer queue is read back from the storage. */
    private static final int MOST_ON_HEAP = 8;

    /** A report in the queue, with when it came. A stray is one from a wrong clock, and has no such time. */
    record Waiting(long number, long cameMillis, Report report) {
        boolean isStray() {
            return cameMillis == MemberTime.NEVER;
        }
    }

    private final Storage storage;
    private final StepLength length;
    private final String id;
    private final int place;
    private final Deque<Waiting> onHeap = new ArrayDeque<>();
    private final Share share = new Share();
    private final MemberTime time;
    private long firstQueued;
    private long nextNumber;

    private long busySinceMillis = NOT_BUSY;
    private boolean isErased = true;

    /** Opens the member at a place of the farm's roster. */
    Member(Storage storage, StepLength length, String id, int place) {
        this.storage = storage;
        this.length = length;
        this.id = id;
        this.place = place;
        time = new MemberTime(length);
        byte[] stored = storage.get(Section.CURRENT, name());
        if (stored != null) {
            Bytes.read(stored, name(), in -> readFields(in, Format.versionOf(stored)));
        }
    }

    String id() {
        return id;
    }

    int place() {
        return place;
    }

    Share share() {
        return share;
    }

    MemberTime time() {
        return time;
    }

    /** Whether it has reported the earliest step that is queued, or will not. */
    boolean hasReported(long step) {
        Waiting first = first();
        return time.hasPassed(step) || (first != null && first.report().step() == step);
    }

    /** Since when it has had readings that are not yet processed. */
    long busySinceMillis() {
        return busySinceMillis;
    }

    /** Whether it has no model, because it has not reported yet, or not since it was forgotten. */
    boolean isErased() {
        return isErased;
    }

    void add(Report report, long nowMillis) {
        if (report.step() <= time.lastStep() && !report.isFirst()) {
            markStraysFrom(report.step());
        }
        if (onHeap.size() == nextNumber - firstQueued && onHeap.size() < MOST_ON_HEAP) {
            onHeap.add(new Waiting(nextNumber, nowMillis, report));
        }
        store(new Waiting(nextNumber++, nowMillis, report));
        time.advance(report.step(), report.periodSteps(), nowMillis);
        isErased = false;
        save();
    }

    /** The first report of its queue; null if that is empty. */
    @Nullable
    Waiting first() {
        if (onHeap.isEmpty() && firstQueued < nextNumber) {
            onHeap.add(load(firstQueued));
        }
        return onHeap.peek();
    }

    /** Takes out the first report. The caller must then {@link #save}. */
    Waiting take() {
        Waiting taken = requireNonNull(first());
        onHeap.remove();
        firstQueued++;
        return taken;
    }

    Waiting load(long number) {
        return Bytes.read(
                storage.get(Section.HISTORY, nameOf(number)),
                nameOf(number),
                in -> new Waiting(number, in.readLong(), ReportCodec.read(in, length)));
    }

    void drop(long number) {
        storage.delete(Section.HISTORY, nameOf(number));
    }

    void markBusySince(long millis) {
        if (millis != busySinceMillis) {
            busySinceMillis = millis;
            save();
        }
    }

    /** Lets it expire as soon as its queue is empty, unless it reports again. */
    void markForgotten() {
        time.forgetHearing();
        busySinceMillis = NOT_BUSY;
        save();
    }

    boolean isExpired(long heardBeforeMillis) {
        return !isErased && firstQueued == nextNumber && time.heardMillis() < heardBeforeMillis;
    }

    /** Whether it has no model, and no readings on the way. */
    boolean isGone() {
        return isErased && busySinceMillis == NOT_BUSY;
    }

    void markErased() {
        isErased = true;
        busySinceMillis = NOT_BUSY;
        time.clear();
        share.clear();
        save();
    }

    void delete() {
        storage.delete(Section.CURRENT, name());
    }

    void save() {
        storage.put(Section.CURRENT, name(), Bytes.of(out -> {
            out.writeLong(firstQueued);
            out.writeLong(nextNumber);
            time.write(out);
            out.writeLong(busySinceMillis);
            out.writeBoolean(isErased);
            share.write(out);
        }));
    }

    /** Its time has gone back to a step, so the queued reports from there on had a wrong clock. */
    private void markStraysFrom(long step) {
        for (long number = nextNumber - 1; number >= firstQueued; number--) {
            Waiting queued = load(number);
            if (queued.isStray() || queued.report().step() < step) {
                break;
            }
            store(new Waiting(number, MemberTime.NEVER, queued.report()));
        }
        onHeap.clear();
    }

    private void store(Waiting waiting) {
        storage.put(Section.HISTORY, nameOf(waiting.number()), Bytes.of(out -> {
            out.writeLong(waiting.cameMillis());
            ReportCodec.write(waiting.report(), out);
        }));
    }

    private Member readFields(DataInput in, int format) throws IOException {
        firstQueued = in.readLong();
        nextNumber = in.readLong();
        time.read(in, format);
        busySinceMillis = in.readLong();
        isErased = in.readBoolean();
        share.read(in);
        return this;
    }

    private String name() {
        return "member/" + place;
    }

    private String nameOf(long number) {
        return "report/" + place + "/" + number;
    }
}
