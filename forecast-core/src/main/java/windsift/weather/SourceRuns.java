package windsift.weather;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;

/** One source's runs that are in force, as one forecast: for each time, the newest run that covers it speaks. Times are epoch seconds. */
final class SourceRuns {
    private static final int MOST_RUNS = 8;

    private record InForce(long position, RunCurve curve) {}

    private final RunLog log;

    /** In the log, each plus one, so that 0 stands for none. */
    private final long[] positions;

    private final List<InForce> newestFirst = new ArrayList<>();

    SourceRuns(Memory memory, RunLog log) {
        this.log = log;
        positions = memory.longs("positions", MOST_RUNS);
        Arrays.stream(positions)
                .map(stored -> stored - 1)
                .filter(log::has)
                .forEach(position -> newestFirst.add(new InForce(position, new RunCurve(log.read(position)))));
    }

    /** Null if it has no run. */
    @Nullable
    Source source() {
        return newestFirst.isEmpty() ? null : newestFirst.get(0).curve().source();
    }

    long issuedMillis() {
        return newestFirst.get(0).curve().issuedMillis();
    }

    /** Drops those that have ended before a time, and says whether there were any. */
    boolean dropBefore(long time) {
        boolean hasDropped = newestFirst.removeIf(
                run -> !log.has(run.position()) || run.curve().end() < time);
        if (hasDropped) {
            store();
        }
        return hasDropped;
    }

    /** Whether a run only says again what an earlier one has. */
    boolean isRepeatedBy(RunCurve run) {
        return newestFirst.stream().skip(rankOf(run)).anyMatch(older -> run.repeats(older.curve()));
    }

    void add(long position, RunCurve run, long now) {
        newestFirst.add(rankOf(run), new InForce(position, run));
        if (newestFirst.size() > MOST_RUNS) {
            // Runs that start far ahead leave the present to the oldest, so one in the middle may have to go.
            newestFirst.remove(oldestCoveredBy(i -> newestFirst.subList(0, i), now)
                    .or(() -> oldestCoveredBy(i -> newestFirst, now))
                    .orElse(newestFirst.get(MOST_RUNS)));
        }
        store();
    }

    /** Null if no run covers the time. */
    @Nullable
    Wind at(long time) {
        Wind newest = null;
        for (InForce run : newestFirst) {
            Wind wind = run.curve().at(time);
            if (wind != null && newest != null) {
                return new Wind(
                        newest.issuedMillis(),
                        newest.speed(),
                        newest.east(),
                        newest.north(),
                        wind.speed() - newest.speed());
            }
            newest = newest == null ? wind : newest;
        }
        return newest;
    }

    private int rankOf(RunCurve run) {
        return (int) newestFirst.stream()
                .filter(other -> other.curve().issuedMillis() > run.issuedMillis())
                .count();
    }

    private void store() {
        Arrays.setAll(
                positions, i -> i < newestFirst.size() ? newestFirst.get(i).position() + 1 : 0);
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
}
