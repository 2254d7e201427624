package windsift.step;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.state.Log;
import windsift.state.Memory;

/** The samples of the steps that are still open: sorted on the heap, and stored as a log in order of arrival. */
final class OpenReadings {
    private static final int PIECE_SAMPLES = 32;

    private final Log log;
    private final NavigableMap<Long, Sample> byTime = new TreeMap<>();

    /** Loads the samples at or after a time; the log may still hold some of closed steps. */
    OpenReadings(Memory memory, long fromMillis) {
        log = memory.log("samples", PIECE_SAMPLES);
        for (long row = log.oldest(); row < log.end(); row++) {
            if (!log.has(row)) {
                // The store was lost. The step goes on with the readings that are left.
                log.dropBefore(row + 1);
                continue;
            }
            Sample sample = logged(row);
            if (sample.millis() >= fromMillis) {
                byTime.put(sample.millis(), sample);
            }
        }
    }

    /** A read-only view, keyed by epoch millisecond. */
    NavigableMap<Long, Sample> byTime() {
        return Collections.unmodifiableNavigableMap(byTime);
    }

    /** The nearest samples on either side of a time. */
    Stream<@Nullable Sample> around(long millis) {
        return Stream.of(byTime.floorEntry(millis), byTime.higherEntry(millis))
                .map(entry -> entry == null ? null : entry.getValue());
    }

    /** Joins a sample with any that is there for its time. */
    void add(Sample sample) {
        log.append(byTime.merge(sample.millis(), sample, Sample::joinedWith).toBytes());
    }

    List<Sample> removeBefore(long millis) {
        var earlier = byTime.headMap(millis);
        var removed = new ArrayList<>(earlier.values());
        earlier.clear();
        long row = log.oldest();
        while (row < log.end() && logged(row).millis() < millis) {
            row++;
        }
        log.dropBefore(row);
        return removed;
    }

    private Sample logged(long row) {
        return Sample.read(log.read(row));
    }
}
