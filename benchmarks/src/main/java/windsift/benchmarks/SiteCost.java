package windsift.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Instant;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import windsift.forecast.RunSource;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.journal.ForecasterHost;
import windsift.weather.Source;

/**
 * Prints what a step of {@code auto} costs with weather runs, without Kafka, and with the site model's fits in it. The arguments are the
 * sensor's ages in years.
 */
public final class SiteCost {
    private static final int STEPS_A_YEAR = 52_560;

    /** From one fit to the next at the most, so that every age pays for its own. */
    private static final int MOST_STEPS = 30_000;

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final Settings SETTINGS = Settings.defaults().with("history.retention", "3700d");

    private SiteCost() {}

    public static void main(String[] arguments) {
        // The first is for the compiler.
        measure(0, 1);
        measure(0, 1);
        for (String years : arguments) {
            measure(1, Integer.parseInt(years));
            measure(Source.MOST, Integer.parseInt(years));
        }
    }

    private static void measure(int sources, int years) {
        var storage = new CountingStorage();
        var feed = new Feed();
        Instant[] taken = {Feed.START};
        RunSource runs = (time, taker) -> {
            new WeatherFeed(sources).between(taken[0], time).forEach(taker);
            taken[0] = time;
        };
        var old = new SensorForecaster(
                "mast",
                SETTINGS.with("model", "persistence").with("horizon", "1"),
                storage,
                ForecasterHost.PATIENT,
                runs);
        IntStream.range(0, years * STEPS_A_YEAR).forEach(step -> step(feed, old));
        var forecaster = new SensorForecaster("mast", SETTINGS, storage, ForecasterHost.PATIENT, runs);
        long rebuild = step(feed, forecaster);
        int steps = Math.min(MOST_STEPS, years * STEPS_A_YEAR / 6);
        LongSummaryStatistics nanos = IntStream.range(0, steps)
                .mapToLong(step -> step(feed, forecaster))
                .summaryStatistics();
        System.out.printf(
                Locale.ROOT,
                "%2d sources, %2d years: %.2f ms a step, %.2f s at the most; rebuilt in %.0f s; %,d KB of heap%n",
                sources,
                years,
                nanos.getAverage() / 1e6,
                (double) nanos.getMax() / 1e9,
                (double) rebuild / 1e9,
                forecaster.heapBytes() / 1000);
    }

    /** Returns its processor time. */
    private static long step(Feed feed, SensorForecaster forecaster) {
        long start = THREADS.getCurrentThreadCpuTime();
        feed.into(forecaster);
        forecaster.save();
        return THREADS.getCurrentThreadCpuTime() - start;
    }
}
