package windsift.forecast;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import windsift.journal.Archive;
import windsift.journal.ForecasterHost;
import windsift.pipeline.IdModel;
import windsift.schedule.Call;
import windsift.schedule.Schedule;
import windsift.state.Memory;
import windsift.weather.Notice;

/** Serves one id's gates, and hands its schedules to the host. */
final class Scheduler {
    private final String id;
    private final Settings settings;
    private final ForecasterHost host;
    private final RunSource runs;
    private final GateBook book;
    private final Archive archive;

    Scheduler(String id, Settings settings, ForecasterHost host, RunSource runs, Archive archive, Memory memory) {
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

    /** See {@link SensorForecaster#onClock}. */
    void onClock(IdModel model, Instant now, Instant due, boolean isSilent) {
        book.startClock(now);
        book.takeByClock(endOf(model), due, isSilent)
                .forEach(call -> make(model, call).ifPresent(host::onSchedule));
    }

    /** A simulation's steps may be ahead of the clock. */
    void lookOut(IdModel model, Instant now) {
        make(model, Call.forOutlook(Collections.max(List.of(now, endOf(model)))))
                .ifPresent(host::onSchedule);
    }

    /** See {@link SensorForecaster#scheduleOn}. */
    void goOn(IdModel model, Instant until) {
        onStep(model, until, false);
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
