package windsift.benchmarks;

import java.util.Locale;
import java.util.LongSummaryStatistics;
import windsift.forecast.RunSource;
import windsift.forecast.SensorForecaster;
import windsift.forecast.Settings;
import windsift.journal.ForecasterHost;

/** Prints how one sensor's state, and what a step writes of it, develop over a year. */
public final class StateSize {
    private StateSize() {}

    public static void main(String[] arguments) {
        var storage = new CountingStorage();
        var forecaster =
                new SensorForecaster("mast", Settings.defaults(), storage, ForecasterHost.PATIENT, RunSource.NONE);
        var feed = new Feed();
        int step = 0;
        for (int until : new int[] {1, 300, 3000, 10_000, 52_560}) {
            var written = new LongSummaryStatistics();
            for (; step < until; step++) {
                long before = storage.bytesWritten;
                feed.into(forecaster);
                forecaster.save();
                written.accept(storage.bytesWritten - before);
            }
            System.out.printf(
                    Locale.ROOT,
                    "after %,6d steps: %,4d KB stored, %,4d KB of heap; written a step: mean %.1f KB, most %,d KB%n",
                    step,
                    storage.size() / 1000,
                    forecaster.heapBytes() / 1000,
                    written.getAverage() / 1000,
                    written.getMax() / 1000);
        }
    }
}
