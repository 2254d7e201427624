package windsift.step;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A set of steps that have been published, kept as a bounded number of ranges in a caller's array. When the array is full, the
 * two nearest ranges are joined, so no step is ever forgotten.
 */
public final class StepRanges {
    /** The length of the array: a first step and an end, which is excluded, for each of 32 ranges. */
    public static final int LENGTH = 64;

    private record Range(long from, long until) {}

    /** In ascending order, followed by zeros. */
    private final long[] bounds;

    public StepRanges(long[] bounds) {
        this.bounds = bounds;
    }

    public boolean contains(long step) {
        for (int i = 0; i < LENGTH && bounds[i] < bounds[i + 1]; i += 2) {
            if (step >= bounds[i] && step < bounds[i + 1]) {
                return true;
            }
        }
        return false;
    }

    /** Adds the steps from one up to another, which is excluded. */
    public void add(long from, long until) {
        if (from >= until) {
            return;
        }
        List<Range> ranges = ranges();
        ranges.add(new Range(from, until));
        ranges.sort(Comparator.comparingLong(Range::from));
        while (ranges.size() > 1) {
            int nearest = IntStream.range(1, ranges.size())
                    .boxed()
                    .min(Comparator.comparingDouble(i -> gapBefore(ranges, i)))
                    .orElseThrow();
            if (gapBefore(ranges, nearest) > 0 && 2 * ranges.size() <= LENGTH) {
                break;
            }
            Range later = ranges.remove(nearest);
            Range earlier = ranges.get(nearest - 1);
            ranges.set(nearest - 1, new Range(earlier.from(), Math.max(earlier.until(), later.until())));
        }
        store(ranges);
    }

    /** Drops the ranges that lie wholly before a step. */
    void dropBefore(long step) {
        if (bounds[0] < bounds[1] && bounds[1] <= step) {
            store(ranges().stream().filter(range -> range.until() > step).toList());
        }
    }

    private static double gapBefore(List<Range> ranges, int i) {
        return (double) ranges.get(i).from() - ranges.get(i - 1).until();
    }

    private List<Range> ranges() {
        List<Range> ranges = new ArrayList<>();
        for (int i = 0; i < LENGTH && bounds[i] < bounds[i + 1]; i += 2) {
            ranges.add(new Range(bounds[i], bounds[i + 1]));
        }
        return ranges;
    }

    private void store(List<Range> ranges) {
        Arrays.fill(bounds, 0);
        for (int i = 0; i < ranges.size(); i++) {
            bounds[2 * i] = ranges.get(i).from();
            bounds[2 * i + 1] = ranges.get(i).until();
        }
    }
}
