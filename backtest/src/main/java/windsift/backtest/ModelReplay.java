package windsift.backtest;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Insight;
import windsift.forecast.PaperProtocol;
import windsift.forecast.Report;
import windsift.forecast.RunSource;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.journal.Excerpt;
import windsift.journal.ForecasterHost;
import windsift.schedule.Schedule;
import windsift.state.Storage;
import windsift.step.Reading;
import windsift.step.Verdict;

/** Runs one model over one series, and counts its processor time and the readings that it rejects. */
final class ModelReplay {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private final String sensorId;
    private final Settings settings;
    private final Instant now;
    private final SensorForecaster forecaster;

    /** The readings so far under the papers' protocol, which forecasts only once it has all. Null when live. */
    private final @Nullable List<Reading> wholeSeries;

    private final Map<Verdict, Long> rejected = new EnumMap<>(Verdict.class);
    private final List<Map.Entry<String, Excerpt>> excerpts = new ArrayList<>();
    private final List<Schedule> schedules = new ArrayList<>();
    private long cpuNanos;

    ModelReplay(String sensorId, Settings settings, Backtest.Setup setup, RunSource runs) {
        this.sensorId = sensorId;
        this.settings = settings;
        now = setup.now();
        var host = new ForecasterHost() {

            @Override
            public void share(String farmId, Excerpt excerpt) {
                excerpts.add(Map.entry(farmId, excerpt));
            }

            @Override
            public void onSchedule(Schedule schedule) {
                schedules.add(schedule);
            }
        };
        // A farm's runs and limits are for its members, and not for its grid meter.
        RunSource notices = setup.farms().farmIds().contains(sensorId)
                ? RunSource.NONE
                : runs.and(RunSource.of(setup.limits().apply(sensorId)));
        forecaster = new SensorForecaster(sensorId, settings, Storage.inMemory(), host, notices);
        wholeSeries = setup.plan().looksAhead() ? new ArrayList<>() : null;
    }

    /** The processor time that this thread has had so far. */
    static long threadNanos() {
        return THREADS.getCurrentThreadCpuTime();
    }

    List<Report> feed(List<Reading> readings, boolean isLastBlock) {
        long start = threadNanos();
        List<Report> reports =
                wholeSeries == null ? live(readings, isLastBlock) : lookingAhead(wholeSeries, readings, isLastBlock);
        cpuNanos += threadNanos() - start;
        return reports;
    }

    /** Hands over the history that its farm has yet to get. */
    void takeExcerpts(BiConsumer<String, Excerpt> taker) {
        excerpts.forEach(it -> taker.accept(it.getKey(), it.getValue()));
        excerpts.clear();
    }

    /** See {@link windsift.forecast.Scheduler#goOn}. */
    void scheduleOn(Instant until) {
        forecaster.scheduler().goOn(until);
    }

    void takeSchedules(Consumer<Schedule> taker) {
        schedules.forEach(taker);
        schedules.clear();
    }

    /** Counts its share of its farm's processor time. */
    void charge(long nanos) {
        cpuNanos += nanos;
    }

    private List<Report> live(List<Reading> readings, boolean isLastBlock) {
        List<Report> reports = new ArrayList<>();
        for (Reading reading : readings) {
            var outcome = forecaster.accept(reading, now);
            reports.addAll(outcome.reports());
            if (outcome.verdict().isRejection()) {
                rejected.merge(outcome.verdict(), 1L, Long::sum);
            }
            if (outcome.heldWasStray()) {
                rejected.merge(Verdict.STRAY_TIME, 1L, Long::sum);
            }
        }
        if (isLastBlock) {
            reports.addAll(forecaster.flush());
        }
        return reports;
    }

    private List<Report> lookingAhead(List<Reading> all, List<Reading> readings, boolean isLastBlock) {
        all.addAll(readings);
        return isLastBlock ? PaperProtocol.reports(sensorId, settings, all, now) : List.of();
    }

    Map<Verdict, Long> rejected() {
        return rejected;
    }

    double cpuSeconds() {
        return cpuNanos / 1e9;
    }

    Insight insight() {
        return wholeSeries == null ? forecaster.insight() : Insight.NONE;
    }
}
