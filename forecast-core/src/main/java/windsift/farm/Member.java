package windsift.farm;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Report;
import windsift.state.In;
import windsift.state.Log;
import windsift.state.Memory;
import windsift.state.Out;
import windsift.state.Storage;
import windsift.step.StepLength;

/**
 * What a farm knows of one id apart from its model: its reports, of which the newest wait in a queue, and its usual part in the total.
 * Times are wall-clock epoch milliseconds.
 *
 * <p>A report that has left the queue stays until the {@link FarmLog} drops it, since a restore may have to learn it again. Its
 * forecast is several times as large and teaches nothing, so that stays only while it is among the {@link RecentSteps}.
 */
final class Member {
    static final long NOT_BUSY = Long.MAX_VALUE;

    // Places in the stored state.
    private static final int FIRST_QUEUED = 0;
    private static final int BUSY_SINCE = 1;
    private static final int MODEL = 2;

    // What has become of its model.
    private static final int NO_MODEL = 0;
    private static final int IN_USE = 1;
    private static final int DORMANT = 2;

    /** A report with its number, and when it came. A stray is one from a wrong clock, and has no such time. */
    record Waiting(long number, long cameMillis, Report report) {
        boolean isStray() {
            return cameMillis == MemberTime.NEVER;
        }
    }

    private final StepLength length;
    private final String id;
    private final int place;
    private final Memory memory;
    private final long[] state;
    private final Log reports;
    private final Log forecasts;
    private final Share share;
    private final GridShare gridShare;
    private final MemberTime time;
    private @Nullable Waiting first;

    /** Opens the member at a place of the farm's roster. */
    Member(Storage storage, StepLength length, String id, int place) {
        this.length = length;
        this.id = id;
        this.place = place;
        memory = Memory.open(storage, "member/" + place);
        boolean isNew = memory.isEmpty();
        state = memory.longs("queue", 3);
        reports = new Log(storage, "report/" + place, memory.longs("reports", 2), Log.NO_PIECES);
        forecasts = new Log(storage, "own/" + place, memory.longs("own", 2), Log.NO_PIECES);
        share = new Share(memory);
        gridShare = new GridShare(memory);
        time = new MemberTime(length, memory);
        state[BUSY_SINCE] = isNew ? NOT_BUSY : state[BUSY_SINCE];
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

    GridShare gridShare() {
        return gridShare;
    }

    MemberTime time() {
        return time;
    }

    /** Whether it has reported the earliest step that is queued, or will not. */
    boolean hasReported(long step) {
        Waiting next = first();
        return time.hasPassed(step) || (next != null && next.report().step() == step);
    }

    /** The first step that the farm has not taken up from it; the smallest number if it has never reported. */
    long nextStep() {
        Waiting next = first();
        return next != null ? next.report().step() : time.lastStep() + 1;
    }

    /** How long its queue is, if that starts with a step which only teaches. */
    long queuedHistory() {
        Waiting next = first();
        return next != null && next.report().silent() ? reports.end() - next.number() : 0;
    }

    /** Since when it has had readings that are not yet processed. */
    long busySinceMillis() {
        return state[BUSY_SINCE];
    }

    void add(Report report, long nowMillis) {
        if (report.step() <= time.lastStep() && !report.isFirst()) {
            markStraysFrom(report.step());
        }
        first = hasQueue() ? first : new Waiting(reports.end(), nowMillis, report);
        append(nowMillis, report);
        time.advance(report.step(), report.periodSteps(), nowMillis);
        state[MODEL] = IN_USE;
        save();
    }

    /** The first report of its queue; null if that is empty. */
    @Nullable
    Waiting first() {
        if (first == null && hasQueue()) {
            first = load(state[FIRST_QUEUED]);
        }
        return first;
    }

    /** Takes out the first report. The caller must then {@link #save}. */
    Waiting take() {
        Waiting taken = requireNonNull(first());
        first = null;
        forecasts.dropBefore(++state[FIRST_QUEUED] - RecentSteps.ROUNDS);
        return taken;
    }

    Waiting load(long number) {
        In in = reports.read(number);
        return new Waiting(
                number,
                in.number(),
                ReportCodec.readRest(in)
                        .with(forecasts.has(number) ? ForecastCodec.read(forecasts.read(number), length) : null));
    }

    void dropThrough(long number) {
        reports.dropBefore(number + 1);
        forecasts.dropBefore(number + 1);
        save();
    }

    void markBusySince(long millis) {
        if (millis != state[BUSY_SINCE]) {
            state[BUSY_SINCE] = millis;
            save();
        }
    }

    /** Lets it expire as soon as its queue is empty, unless it reports again. */
    void markForgotten() {
        time.forgetHearing();
        state[BUSY_SINCE] = NOT_BUSY;
        save();
    }

    boolean isSilentSince(long heardBeforeMillis) {
        return state[MODEL] != NO_MODEL && !hasQueue() && time.heardMillis() < heardBeforeMillis;
    }

    /** Whether it has no readings on the way and no model, because it has not reported yet, or not since it was forgotten. */
    boolean isGone() {
        return state[MODEL] == NO_MODEL && state[BUSY_SINCE] == NOT_BUSY;
    }

    /** Whether it has been silent for so long that the farm goes on as if it were not there. It keeps all that it has learned. */
    boolean isDormant() {
        return state[MODEL] == DORMANT;
    }

    boolean isInUse() {
        return state[MODEL] == IN_USE;
    }

    void markDormant() {
        state[MODEL] = DORMANT;
        share.rest();
        save();
    }

    void markErased() {
        state[MODEL] = NO_MODEL;
        state[BUSY_SINCE] = NOT_BUSY;
        time.clear();
        share.clear();
        gridShare.clear();
        save();
    }

    void delete() {
        reports.erase();
        forecasts.erase();
        memory.erase();
    }

    void save() {
        reports.save();
        forecasts.save();
        memory.save();
    }

    /** Its time has gone back to a step, so the queued reports from there on had a wrong clock. */
    private void markStraysFrom(long step) {
        Deque<Report> strays = new ArrayDeque<>();
        for (long number = reports.end() - 1; number >= state[FIRST_QUEUED]; number--) {
            Waiting queued = load(number);
            if (queued.isStray() || queued.report().step() < step) {
                break;
            }
            strays.push(queued.report());
            reports.dropFrom(number);
            forecasts.dropFrom(number);
        }
        strays.forEach(stray -> append(MemberTime.NEVER, stray));
        first = null;
    }

    private void append(long cameMillis, Report report) {
        reports.append(
                ReportCodec.writeRest(report, new Out().number(cameMillis)).toBytes());
        forecasts.append(ForecastCodec.toBytes(report.forecast()));
    }

    private boolean hasQueue() {
        return state[FIRST_QUEUED] < reports.end();
    }
}
