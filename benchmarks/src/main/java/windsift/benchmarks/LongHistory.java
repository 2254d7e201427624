package windsift.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.feed.SimulatedFarm;
import windsift.forecast.RunSource;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.journal.ForecasterHost;
import windsift.journal.Journal;
import windsift.state.Storage;
import windsift.step.Reading;

/** Prints what a turbine's history takes, and how long {@code auto} takes to be rebuilt from it. The arguments are its ages in years. */
public final class LongHistory {
    private static final int STEPS_A_YEAR = 52_560;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final Settings SETTINGS = Settings.defaults().with("history.retention", "3700d");

    private LongHistory() {}

    public static void main(String[] arguments) {
        // The first is for the compiler.
        IntStream.concat(
                        IntStream.of(2 * Journal.CAPACITY, Journal.CAPACITY),
                        Stream.of(arguments).mapToInt(years -> STEPS_A_YEAR * Integer.parseInt(years)))
                .forEach(LongHistory::measure);
    }

    private static void measure(int steps) {
        var storage = new CountingStorage();
        var feed = new Feed();
        SensorForecaster old = open(SETTINGS.with("model", "persistence").with("horizon", "1"), storage);
        IntStream.range(0, steps).forEach(step -> feedTurbine(feed, old));

        long start = THREADS.getCurrentThreadCpuTime();
        SensorForecaster rebuilt = open(SETTINGS, storage);
        feedTurbine(feed, rebuilt);
        double seconds = (THREADS.getCurrentThreadCpuTime() - start) / 1e9;

        long withHistory = storage.size();
        SensorForecaster.archiveIn(storage, SETTINGS, part -> {}).erase();
        System.out.printf(
                Locale.ROOT,
                "%,7d steps: %.2f MB a year; rebuilt in %.1f s; %,d KB of heap%n",
                steps,
                (withHistory - storage.size()) / 1e6 * STEPS_A_YEAR / steps,
                seconds,
                rebuilt.heapBytes() / 1000);
    }

    private static SensorForecaster open(Settings settings, Storage storage) {
        return new SensorForecaster("turbine", settings, storage, ForecasterHost.PATIENT, RunSource.NONE);
    }

    private static void feedTurbine(Feed feed, SensorForecaster forecaster) {
        Reading wind = feed.next();
        forecaster.accept(
                wind.withGustAndPower(
                        1.3 * wind.speed() + wind.direction() % 7 / 7, SimulatedFarm.kilowattsAt(wind.speed())),
                Feed.NEVER);
        forecaster.save();
    }
}
