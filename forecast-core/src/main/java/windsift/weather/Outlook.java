package windsift.weather;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;
import windsift.step.StepLength;

/** The runs that are in force at a step, as one forecast: for each time, the newest run that covers it speaks. */
public final class Outlook {
    private static final int MOST_RUNS = 8;
    private static final long HOUR_SECONDS = 3600;
    private static final int NEAR_HOURS = 2;
    private static final int WIDE_HOURS = 6;

    // Places in the stored state.
    private static final int NEXT_POSITION = 0;
    private static final int LAST_STEP = 1;
    private static final int RUN_COUNT = 2;

    private record InForce(long position, RunCurve curve) {}

    private final RunLog log;
    private final StepLength length;
    private final long[] state;
    private final long[] positions;
    private final List<InForce> newestFirst = new ArrayList<>();

    public Outlook(Memory memory, RunLog log, StepLength length) {
        this.log = log;
        this.length = length;
        state = memory.longs("state", 3);
        positions = memory.longs("positions", MOST_RUNS);
        Arrays.stream(positions, 0, (int) state[RUN_COUNT])
                .filter(position -> position >= log.oldest() && position < log.end())
                .forEach(position -> newestFirst.add(load(position)));
    }

    /** The earliest time that a forecast from a step looks up. */
    static long earliestSecondFor(long step, StepLength length) {
        return length.startOf(step).getEpochSecond() - WIDE_HOURS * strideSeconds(length);
    }

    /** Takes in the runs that a step is the first to use. */
    public void advanceTo(long step) {
        if (step < state[LAST_STEP] || state[NEXT_POSITION] > log.end()) {
            // The sensor's clock was wrong, so runs in force may lie in its future.
            state[NEXT_POSITION] = 0;
            newestFirst.clear();
        }
        state[LAST_STEP] = step;
        long earliest = earliestSecondFor(step, length);
        newestFirst.removeIf(run -> run.position() < log.oldest() || run.curve().end() < earliest);
        long next = Math.max(state[NEXT_POSITION], log.oldest());
        for (; next < log.end() && log.isKnown(next, step); next = log.after(next)) {
            if (!log.isOver(next, step)) {
                add(load(next), length.startOf(step).getEpochSecond());
            }
        }
        state[NEXT_POSITION] = next;
        state[RUN_COUNT] = newestFirst.size();
        Arrays.setAll(
                positions, i -> i < newestFirst.size() ? newestFirst.get(i).position() : 0);
    }

    /** What is expected for a step; null if no run covers it. */
    @Nullable
    public Expectation at(long step) {
        long start = length.startOf(step).getEpochSecond();
        var centre = new Lookup(start);
        if (!centre.isCovered()) {
            return null;
        }
        // Where the runs end, the last speed that they have stands in.
        var speeds = new double[2 * WIDE_HOURS + 1];
        speeds[WIDE_HOURS] = centre.speed();
        List<Lookup> near = new ArrayList<>(List.of(centre));
        for (int hours = 1; hours <= WIDE_HOURS; hours++) {
            for (int side = -1; side <= 1; side += 2) {
                var other = new Lookup(start + (long) side * hours * strideSeconds(length));
                int at = WIDE_HOURS + side * hours;
                speeds[at] = other.isCovered() ? other.speed() : speeds[at - side];
                if (other.isCovered() && hours <= NEAR_HOURS) {
                    near.add(other);
                }
            }
        }
        return new Expectation(
                centre.issuedMillis,
                centre.speed(),
                mean(speeds, -NEAR_HOURS, NEAR_HOURS),
                mean(speeds, -WIDE_HOURS, WIDE_HOURS),
                mean(speeds, 1, NEAR_HOURS) - mean(speeds, -NEAR_HOURS, -1),
                mean(speeds, NEAR_HOURS + 1, WIDE_HOURS) - mean(speeds, -WIDE_HOURS, -NEAR_HOURS - 1),
                meanOfKnown(near, Lookup::revision),
                meanOfKnown(near, lookup -> lookup.easts / lookup.count),
                meanOfKnown(near, lookup -> lookup.norths / lookup.count));
    }

    private static long strideSeconds(StepLength length) {
        return Math.max(HOUR_SECONDS, length.nominal().toSeconds());
    }

    private static double mean(double[] speeds, int fromHour, int toHour) {
        double sum = 0;
        for (int hour = fromHour; hour <= toHour; hour++) {
            sum += speeds[WIDE_HOURS + hour];
        }
        return sum / (toHour - fromHour + 1);
    }

    private static double meanOfKnown(List<Lookup> lookups, ToDoubleFunction<Lookup> field) {
        double sum = 0;
        int count = 0;
        for (Lookup lookup : lookups) {
            double value = field.applyAsDouble(lookup);
            if (!Double.isNaN(value)) {
                sum += value;
                count++;
            }
        }
        return count == 0 ? 0 : sum / count;
    }

    private InForce load(long position) {
        return new InForce(position, new RunCurve(log.read(position)));
    }

    private void add(InForce run, long now) {
        int rank = (int) newestFirst.stream()
                .filter(other -> other.curve().issuedMillis() > run.curve().issuedMillis())
                .count();
        if (newestFirst.stream().skip(rank).anyMatch(older -> run.curve().repeats(older.curve()))) {
            return;
        }
        newestFirst.add(rank, run);
        if (newestFirst.size() > MOST_RUNS) {
            // Runs that start far ahead leave the present to the oldest, so one in the middle may have to go.
            newestFirst.remove(oldestCoveredBy(i -> newestFirst.subList(0, i), now)
                    .or(() -> oldestCoveredBy(i -> newestFirst, now))
                    .orElse(newestFirst.get(MOST_RUNS)));
        }
    }

    /** The oldest run of which all that it says from now on is covered by others, out of those that are given for its rank. */
    private Optional<InForce> oldestCoveredBy(IntFunction<List<InForce>> others, long now) {
        return IntStream.iterate(MOST_RUNS, rank -> rank > 0, rank -> rank - 1)
                .filter(rank -> isCovered(newestFirst.get(rank), others.apply(rank), now))
                .mapToObj(newestFirst::get)
                .findFirst();
    }

    private static boolean isCovered(InForce run, List<InForce> others, long now) {
        return run.curve()
                .times()
                .allMatch(time -> time < now
                        || others.stream()
                                .anyMatch(other -> other.position() != run.position()
                                        && other.curve().find(time) >= 0));
    }

    /** The runs over the length of one step. A step of several hours is the mean of its hours, of which most must be covered. */
    private final class Lookup {
        private final long hours = strideSeconds(length) / HOUR_SECONDS;
        private long issuedMillis = Long.MIN_VALUE;
        private int count;
        private double speeds;
        private double easts;
        private double norths;
        private int revisedCount;
        private double revisions;

        Lookup(long start) {
            for (int hour = 0; hour < hours && 4L * (hour - count) <= hours; hour++) {
                add(start + hour * HOUR_SECONDS);
            }
        }

        boolean isCovered() {
            return 4L * count >= 3 * hours;
        }

        double speed() {
            return speeds / count;
        }

        /** NaN unless two runs cover it. */
        double revision() {
            return revisions / revisedCount;
        }

        private void add(long time) {
            double newest = Double.NaN;
            for (InForce run : newestFirst) {
                RunCurve curve = run.curve();
                int at = curve.find(time);
                if (at >= 0 && !Double.isNaN(newest)) {
                    revisions += curve.speed(at, time) - newest;
                    revisedCount++;
                    return;
                }
                if (at >= 0) {
                    newest = curve.speed(at, time);
                    issuedMillis = Math.max(issuedMillis, curve.issuedMillis());
                    count++;
                    speeds += newest;
                    easts += curve.east(at, time);
                    norths += curve.north(at, time);
                }
            }
        }
    }
}
