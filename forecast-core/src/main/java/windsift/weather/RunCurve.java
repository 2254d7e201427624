package windsift.weather;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A run as a function of time: straight lines between its values, and nothing in its holes. Times are epoch seconds. */
final class RunCurve {
    /** Weather models thin out to six hours at long range, which is no hole. */
    private static final long ALWAYS_BRIDGED_SECONDS = 6 * 3600;

    private static final long SECONDS_OF_A_LONE_VALUE = 3600;

    private final Source source;
    private final long issuedMillis;
    private final long[] times;
    private final double[] speeds;
    private final double[] easts;
    private final double[] norths;
    private final long spacing;

    RunCurve(Run run) {
        List<Run.Value> values = run.values();
        source = run.source();
        issuedMillis = run.issued().toEpochMilli();
        times = values.stream()
                .mapToLong(value -> value.valid().getEpochSecond())
                .toArray();
        speeds = values.stream().mapToDouble(Run.Value::speed).toArray();
        easts = components(values, StrictMath::sin);
        norths = components(values, StrictMath::cos);
        spacing = IntStream.range(1, times.length)
                .mapToLong(i -> times[i] - times[i - 1])
                .sorted()
                .skip(Math.max(0, times.length - 2) / 2)
                .findFirst()
                .orElse(SECONDS_OF_A_LONE_VALUE);
    }

    private static double[] components(List<Run.Value> values, DoubleUnaryOperator axis) {
        return values.stream()
                .mapToDouble(value -> value.speed() * axis.applyAsDouble(Math.toRadians(value.direction())))
                .toArray();
    }

    Source source() {
        return source;
    }

    double meanSpeed() {
        return Arrays.stream(speeds).average().orElseThrow();
    }

    long issuedMillis() {
        return issuedMillis;
    }

    /** When it has nothing more to say. Its last value stands for one more spacing, as a step's start names the step. */
    long end() {
        return times[times.length - 1] + spacing;
    }

    LongStream times() {
        return Arrays.stream(times);
    }

    /** The value that a time lies at or after; -1 if the run does not cover that time. */
    int find(long time) {
        int found = Arrays.binarySearch(times, time);
        int at = found >= 0 ? found : -found - 2;
        return at >= 0 && (isBridged(at) || time < times[at] + spacing) ? at : -1;
    }

    /** Null if it does not cover the time. */
    @Nullable
    Wind at(long time) {
        int at = find(time);
        return at < 0
                ? null
                : new Wind(
                        issuedMillis,
                        between(speeds, at, time),
                        between(easts, at, time),
                        between(norths, at, time),
                        Double.NaN);
    }

    /**
     * By what factor it expects more than another forecast, over the first of the hours that both cover. Light winds count little, since they differ by large
     * factors anyway.
     *
     * @return NaN if they share under so many hours
     */
    double ratioTo(LongFunction<@Nullable Wind> other, int leastHours, int mostHours, double slack) {
        double own = 0;
        double theirs = 0;
        int hours = 0;
        for (long time = times[0]; time < end() && hours < mostHours; time += Outlook.HOUR_SECONDS) {
            Wind here = at(time);
            Wind there = other.apply(time);
            if (here != null && there != null) {
                own += here.speed() + slack;
                theirs += there.speed() + slack;
                hours++;
            }
        }
        return hours < leastHours ? Double.NaN : own / theirs;
    }

    /** Whether it only says again what another run has said, whenever it was issued. */
    boolean repeats(RunCurve other) {
        int from = Arrays.binarySearch(other.times, times[0]);
        int until = from + times.length;
        return from >= 0
                && until <= other.times.length
                && Arrays.equals(times, 0, times.length, other.times, from, until)
                && Arrays.equals(speeds, 0, times.length, other.speeds, from, until)
                && Arrays.equals(easts, 0, times.length, other.easts, from, until)
                && Arrays.equals(norths, 0, times.length, other.norths, from, until);
    }

    private double between(double[] values, int at, long time) {
        return time == times[at] || !isBridged(at)
                ? values[at]
                : values[at]
                        + (values[at + 1] - values[at])
                                * (double) (time - times[at])
                                / (double) (times[at + 1] - times[at]);
    }

    private boolean isBridged(int at) {
        return at + 1 < times.length
                && times[at + 1] - times[at] <= Math.max(ALWAYS_BRIDGED_SECONDS, spacing + spacing / 2);
    }
}
