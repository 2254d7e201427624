package windsift.weather;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;
import windsift.step.StepLength;

/**
 * All that the runs in force say at a step. An id's own sources are mixed into one wind, by their records, as far as each covers a time. Times
 * are epoch seconds, and an hour here is a step, where steps are longer.
 */
public final class Outlook {
    static final long HOUR_SECONDS = 3600;
    private static final int NEAR_HOURS = 2;
    private static final int WIDE_HOURS = 6;
    private static final int MOST_CACHED = 2048;

    // Places in the stored state.
    private static final int NEXT_POSITION = 0;
    private static final int LAST_STEP = 1;

    /**
     * One of an id's own sources that has runs.
     *
     * @param issued of its newest run that is believed; null if none is in force
     * @param share its weight in the mix, from 0 to 1
     * @param heldRuns how many of its latest runs are held back
     */
    public record Standing(
            int slot, Source source, @Nullable Instant issued, double share, int heldRuns) {}

    private final Memory memory;
    private final RunLog log;
    private final StepLength length;
    private final long[] state;
    private final Sources sources;
    private final Map<Long, Optional<Wind>> mixed = new HashMap<>();
    private final Map<Long, Optional<Expectation>> expected = new HashMap<>();

    public Outlook(Memory memory, RunLog log, StepLength length) {
        this.memory = memory;
        this.log = log;
        this.length = length;
        state = memory.part(Sources.IN_LOG).longs("state", 2);
        sources = new Sources(memory, log);
    }

    /** Lets a stored one go on with another log of runs. */
    public static void forgetRuns(Memory memory) {
        memory.part(Sources.IN_LOG).remove("");
    }

    /** The earliest time that a forecast from a step looks up. */
    static long earliestSecondFor(long step, StepLength length) {
        return length.startOf(step).getEpochSecond() - WIDE_HOURS * hourOf(length);
    }

    /** In seconds. */
    public static long hourOf(StepLength length) {
        return Math.max(HOUR_SECONDS, length.nominal().toSeconds());
    }

    /** Takes in the runs that a step is the first to use, and says whether that may have changed anything. */
    public boolean advanceTo(long step) {
        // If the sensor's clock was wrong, runs in force may lie in its future.
        boolean startsAgain = step < state[LAST_STEP] || state[NEXT_POSITION] > log.end();
        state[LAST_STEP] = step;
        boolean hasDropped = sources.dropBefore(startsAgain ? Long.MAX_VALUE : earliestSecondFor(step, length));
        List<Map.Entry<Long, RunCurve>> come = new ArrayList<>();
        long next = Math.max(startsAgain ? 0 : state[NEXT_POSITION], log.oldest());
        for (; next < log.end() && log.isKnown(next, step); next = log.after(next)) {
            if (!log.isOver(next, step)) {
                come.add(Map.entry(next, new RunCurve(log.read(next))));
            }
        }
        // Another log hands over the runs in force once more, which must not move the weights.
        boolean areKnown = state[NEXT_POSITION] == 0
                && !sources.slots().isEmpty()
                && come.stream()
                        .allMatch(run -> run.getValue().issuedMillis()
                                <= length.startOf(step).toEpochMilli());
        state[NEXT_POSITION] = next;
        boolean hasAdded = add(come, step);
        if (hasAdded && !areKnown) {
            settle();
        }
        boolean hasChanged = hasAdded || hasDropped;
        if (hasChanged || mixed.size() > MOST_CACHED || expected.size() > MOST_CACHED) {
            mixed.clear();
            expected.clear();
        }
        return hasChanged;
    }

    /** A copy that also has the runs which were issued since its last step and by some time: those of the log, and some that have yet to reach it. */
    public Outlook at(Instant time, List<Run> waiting) {
        var copy = new Outlook(memory.copy(), log, length);
        long step = length.indexOf(time);
        long earliest = earliestSecondFor(step, length);
        copy.sources.dropBefore(earliest);
        List<Map.Entry<Long, RunCurve>> come = new ArrayList<>();
        Stream.concat(log.from(state[NEXT_POSITION]), waiting.stream())
                .filter(run -> !run.issued().isAfter(time))
                .sorted(Comparator.comparing(Run::issued))
                .map(RunCurve::new)
                .filter(run -> run.end() >= earliest)
                .forEach(run -> come.add(Map.entry(log.end() + come.size(), run)));
        if (copy.add(come, step)) {
            copy.settle();
        }
        return copy;
    }

    /** Takes runs with their positions, and says whether any counts. */
    private boolean add(List<Map.Entry<Long, RunCurve>> come, long step) {
        // The order in which different sources have come must not matter.
        come.sort(Map.Entry.comparingByValue(Comparator.comparing(RunCurve::source)));
        boolean hasAdded = false;
        for (var run : come) {
            hasAdded |= sources.add(
                    run.getKey(),
                    run.getValue(),
                    length.startOf(step).getEpochSecond(),
                    () -> firstFactorOf(run.getValue()));
        }
        return hasAdded;
    }

    /** What is expected for a step; null if no run covers it. */
    public @Nullable Expectation at(long step) {
        return expected.computeIfAbsent(step, absent -> Optional.ofNullable(workOut(step)))
                .orElse(null);
    }

    private @Nullable Expectation workOut(long step) {
        long start = length.startOf(step).getEpochSecond();
        double[] speeds = speedsAround(start, WIDE_HOURS);
        if (speeds == null) {
            return null;
        }
        Wind near = requireNonNull(meanOver(start, -NEAR_HOURS, NEAR_HOURS));
        return new Expectation(
                requireNonNull(mixAt(start)).issuedMillis(),
                speeds[WIDE_HOURS],
                mean(speeds, -NEAR_HOURS, NEAR_HOURS),
                mean(speeds, -WIDE_HOURS, WIDE_HOURS),
                mean(speeds, 1, NEAR_HOURS) - mean(speeds, -NEAR_HOURS, -1),
                mean(speeds, NEAR_HOURS + 1, WIDE_HOURS) - mean(speeds, -WIDE_HOURS, -NEAR_HOURS - 1),
                orZero(near.revision()),
                orZero(near.east()),
                orZero(near.north()));
    }

    /** The mix's speeds from so many hours before a time to as many after; null if it does not cover that time. Where it ends, its last speed stands in. */
    public double @Nullable [] speedsAround(long time, int hours) {
        Wind centre = mixAt(time);
        if (centre == null) {
            return null;
        }
        var speeds = new double[2 * hours + 1];
        speeds[hours] = centre.speed();
        for (int away = 1; away <= hours; away++) {
            for (int side = -1; side <= 1; side += 2) {
                Wind other = mixAt(time + (long) side * away * hourOf(length));
                int at = hours + side * away;
                speeds[at] = other != null ? other.speed() : speeds[at - side];
            }
        }
        return speeds;
    }

    /** The mix over some hours from a time; null if it covers none. */
    public @Nullable Wind meanOver(long time, int fromHour, int toHour) {
        var mean = new Wind.Mean();
        for (int hour = fromHour; hour <= toHour; hour++) {
            mean.add(mixAt(time + hour * hourOf(length)));
        }
        return mean.get();
    }

    /** What one slot's source expects over two hours to each side of a time, as it is; null unless it covers that time. */
    public @Nullable Wind near(int slot, long time) {
        SourceRuns runs = sources.slots().get(slot).runs();
        var mean = new Wind.Mean();
        for (int hour = -NEAR_HOURS; hour <= NEAR_HOURS; hour++) {
            Wind wind = overStep(runs, time + hour * hourOf(length));
            if (wind == null && hour == 0) {
                return null;
            }
            mean.add(wind);
        }
        return mean.get();
    }

    /** The speed that one slot's source expects for a step, as it is; NaN unless it covers that. */
    public double speedOf(int slot, long step) {
        Wind wind =
                overStep(sources.slots().get(slot).runs(), length.startOf(step).getEpochSecond());
        return wind == null ? Double.NaN : wind.speed();
    }

    /** By slot, numbers that stand for the sources. */
    public long[] keys() {
        return sources.slots().stream().mapToLong(Sources.Slot::key).toArray();
    }

    /** Whether a key is that of a source for the site itself, and not for a neighbour. */
    public static boolean isOwn(long key) {
        return (key & 1) == 0;
    }

    /** That of a slot in the mix, where a source as good as the mix has 1. */
    public double weightOf(int slot) {
        return sources.slots().get(slot).record().weight();
    }

    /** What brings a slot's speeds to the mix's level. */
    public double factorOf(int slot) {
        return sources.slots().get(slot).record().factor();
    }

    /** Lets a slot's record learn an hour. It counts from the next run on. */
    public void learn(int slot, double speed, double mixedSpeed, double measured) {
        sources.slots().get(slot).record().learn(speed, mixedSpeed, measured);
    }

    public List<Standing> standings() {
        double all = own().filter(slot -> slot.runs().source() != null)
                .mapToDouble(slot -> slot.record().weight())
                .sum();
        return own().flatMap(slot -> {
                    Source believed = slot.runs().source();
                    return Stream.ofNullable(
                                    believed != null ? believed : slot.held().source())
                            .map(source -> new Standing(
                                    sources.slots().indexOf(slot),
                                    source,
                                    believed == null
                                            ? null
                                            : Instant.ofEpochMilli(slot.runs().issuedMillis()),
                                    believed == null || all == 0
                                            ? 0
                                            : slot.record().weight() / all,
                                    slot.check().heldRuns()));
                })
                .toList();
    }

    private Stream<Sources.Slot> own() {
        return sources.slots().stream().filter(Sources.Slot::isOwn);
    }

    private void settle() {
        double best =
                own().mapToDouble(slot -> slot.record().correlation()).max().orElse(0);
        own().forEach(slot -> slot.record().settle(best));
    }

    /** A new source starts at the level of those that cover the same hours. */
    private double firstFactorOf(RunCurve run) {
        double ratio = run.ratioTo(this::mix, 1, Integer.MAX_VALUE, 0.1);
        return Double.isNaN(ratio) ? 1 : 1 / ratio;
    }

    private @Nullable Wind mixAt(long time) {
        return mixed.computeIfAbsent(time, absent -> Optional.ofNullable(mix(time)))
                .orElse(null);
    }

    private @Nullable Wind mix(long time) {
        var mean = new Wind.Mean();
        for (Sources.Slot slot : sources.slots()) {
            if (slot.isOwn() && slot.record().weight() > 0) {
                mean.add(
                        overStep(slot.runs(), time),
                        slot.record().weight(),
                        slot.record().factor());
            }
        }
        return mean.get();
    }

    /** A step of several hours is the mean of its hours, of which three in four must be covered. */
    private @Nullable Wind overStep(SourceRuns runs, long start) {
        long hours = hourOf(length) / HOUR_SECONDS;
        if (hours == 1) {
            return runs.at(start);
        }
        var mean = new Wind.Mean();
        int missing = 0;
        for (int hour = 0; hour < hours; hour++) {
            Wind wind = runs.at(start + hour * HOUR_SECONDS);
            if (wind == null && 4L * ++missing > hours) {
                return null;
            }
            mean.add(wind);
        }
        return mean.get();
    }

    private static double mean(double[] speeds, int fromHour, int toHour) {
        double sum = 0;
        for (int hour = fromHour; hour <= toHour; hour++) {
            sum += speeds[WIDE_HOURS + hour];
        }
        return sum / (toHour - fromHour + 1);
    }

    private static double orZero(double value) {
        return Double.isNaN(value) ? 0 : value;
    }
}
