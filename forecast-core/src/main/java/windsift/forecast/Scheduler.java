package windsift.forecast;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import windsift.journal.Archive;
import windsift.journal.ForecasterHost;
import windsift.journal.Journal;
import windsift.pipeline.IdModel;
import windsift.schedule.Call;
import windsift.schedule.Schedule;
import windsift.state.Memory;
import windsift.weather.Notice;

/** Serves one id's gates, and hands its schedules to the host. */
public final class Scheduler {
    /** Shows the model to a reader, and says whether it did. The host may have no time to bring it up to date. */
    interface ModelView {
        boolean show(Consumer<IdModel> reader);
    }

    private final String id;
    private final Settings settings;
    private final ForecasterHost host;
    private final RunSource runs;
    private final GateBook book;
    private final Journal journal;
    private final Archive archive;

    private final ModelView view;

    Scheduler(
            String id,
            Settings settings,
            ForecasterHost host,
            RunSource runs,
            Journal journal,
            Archive archive,
            Memory memory,
            ModelView view) {
        this.journal = journal;
        this.view = view;
        this.id = id;
        this.settings = settings;
        this.host = host;
        this.runs = runs;
        this.archive = archive;
        book = new GateBook(settings.market().gates(), memory);
    }

    /**
     * Serves the gates up to a time that the steps have reached.
     *
     * @param isSilent whether those steps only teach, so that their gates get no schedules
     */
    void onStep(IdModel model, Instant time, boolean isSilent) {
        if (book.isDueBy(time) && model.lastStep() != Long.MIN_VALUE) {
            book.takeByStep(endOf(model), time).stream()
                    .filter(call -> !isSilent)
                    .forEach(call -> make(model, call).ifPresent(host::onSchedule));
        }
    }

    /** Whether it may have schedules: there are gates, and it has a power curve, or power in one of its last steps. */
    public boolean isOn() {
        return !settings.market().gates().isEmpty()
                && !journal.isEmpty()
                && (settings.powerCurveOf(id) != null || journal.hasPower());
    }

    /** The end of its last step, which it must have. */
    public Instant measuredUntil() {
        return settings.step().startOf(journal.lastStep() + 1);
    }

    /**
     * Serves the gates that no step has passed. Returns false if the host had no time for that.
     *
     * @param due the gates up to this time have waited long enough for their steps
     * @param isSilent whether no more readings are on their way
     */
    public boolean onClock(Instant now, Instant due, boolean isSilent) {
        return view.show(model -> {
            book.startClock(now);
            book.takeByClock(endOf(model), due, isSilent)
                    .forEach(call -> make(model, call).ifPresent(host::onSchedule));
        });
    }

    /** Gives the host an outlook on the coming days, and says likewise whether it could. A simulation's steps may be ahead of the clock. */
    public boolean lookOut(Instant now) {
        return view.show(model -> make(model, Call.forOutlook(Collections.max(List.of(now, endOf(model)))))
                .ifPresent(host::onSchedule));
    }

    /** At the end of a history, serves the gates up to some time, and then those whose days the runs cover. */
    public void goOn(Instant until) {
        passTo(until, false);
        if (isOn()) {
            view.show(model -> coverRuns(model, until));
        }
    }

    /** The same as {@link #onStep}, for a time that the next step is far beyond. */
    void passTo(Instant time, boolean isSilent) {
        if (isOn()) {
            view.show(model -> onStep(model, time, isSilent));
        }
    }

    private void coverRuns(IdModel model, Instant until) {
        Stream.iterate(
                        settings.market().gates().firstAfter(Collections.max(List.of(until, endOf(model)))),
                        call -> settings.market().gates().firstAfter(call.gate()))
                .map(call -> make(model, call).filter(Schedule::isFromRuns))
                .takeWhile(Optional::isPresent)
                .forEach(schedule -> host.onSchedule(schedule.orElseThrow()));
    }

    private Optional<Schedule> make(IdModel model, Call call) {
        List<Notice> waiting = new ArrayList<>();
        // A neighbour's run that comes before any of its own can do no harm here.
        var filter = new NeighbourFilter(true, waiting::add);
        runs.peekIssuedBy(call.gate(), filter);
        filter.finish();
        return ScheduleMaker.make(id, settings, model, archive, call, waiting);
    }

    private Instant endOf(IdModel model) {
        return settings.step().startOf(model.lastStep() + 1);
    }
}
