package windsift.backtest;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.Insight;
import windsift.forecast.PaperProtocol;
import windsift.forecast.RunSource;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.journal.ForecasterHost;
import windsift.state.Storage;
import windsift.step.Reading;
import windsift.step.Verdict;
import windsift.weather.Run;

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
    private long cpuNanos;

    /** The host takes what {@link #feed} does not return: the forecasts of a meter, and the reports of a farm's member. */
    ModelReplay(String sensorId, Settings settings, Plan plan, Iterable<Run> runs, ForecasterHost host, Instant now) {
        this.sensorId = sensorId;
        this.settings = settings;
        this.now = now;
        forecaster = new SensorForecaster(sensorId, settings, Storage.inMemory(), host, RunSource.of(runs));
        wholeSeries = plan.looksAhead() ? new ArrayList<>() : null;
    }

    /** The processor time that this thread has had so far. */
    static long threadNanos() {
        return THREADS.getCurrentThreadCpuTime();
    }

    List<Forecast> feed(List<Reading> readings, boolean isLastBlock) {
        long start = threadNanos();
        List<Forecast> forecasts =
                wholeSeries == null ? live(readings, isLastBlock) : lookingAhead(wholeSeries, readings, isLastBlock);
        cpuNanos += threadNanos() - start;
        return forecasts;
    }

    /** Counts its share of its farm's processor time. */
    void charge(long nanos) {
        cpuNanos += nanos;
    }

    private List<Forecast> live(List<Reading> readings, boolean isLastBlock) {
        List<Forecast> forecasts = new ArrayList<>();
        for (Reading reading : readings) {
            var outcome = forecaster.accept(reading, now);
            forecasts.addAll(outcome.forecasts());
            if (outcome.verdict().isRejection()) {
                rejected.merge(outcome.verdict(), 1L, Long::sum);
            }
            if (outcome.heldWasStray()) {
                rejected.merge(Verdict.STRAY_TIME, 1L, Long::sum);
            }
        }
        if (isLastBlock) {
            forecasts.addAll(forecaster.flush());
        }
        return forecasts;
    }

    private List<Forecast> lookingAhead(List<Reading> all, List<Reading> readings, boolean isLastBlock) {
        all.addAll(readings);
        return isLastBlock ? PaperProtocol.forecasts(sensorId, settings, all, now) : List.of();
    }

    Map<Verdict, Long> rejected() {
        return rejected;
    }

    Duration cpuTime() {
        return Duration.ofNanos(cpuNanos);
    }

    Insight insight() {
        return wholeSeries == null ? forecaster.insight() : Insight.NONE;
    }
}
