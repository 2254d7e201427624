package windsift.journal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import windsift.plant.Limit;
import windsift.state.In;
import windsift.state.Out;
import windsift.state.Storage;
import windsift.state.Timeline;
import windsift.step.StepLength;
import windsift.weather.Run;
import windsift.weather.RunCodec;
import windsift.weather.Source;

/** An id's history: every closed step, every weather run and every limit, by their own times. The {@link Journal} has only the latest, in the order in which they came. */
public final class Archive {
    /** The name of an id's own. */
    public static final String OWN = "archive";

    /** How many of each member's steps a farm learns again. Its corrections have shorter memories than a sensor's weights. */
    public static final int STEPS_FOR_FARM = 8192;

    private static final int PIECE_STEPS = 256;
    private static final Duration PIECE_OF_RUNS = Duration.ofHours(6);
    /** The runs of one time of issue must fit into a piece. Sixteen of the longest do. */
    private static final int MOST_BYTES_AT_ONCE = 500_000;

    /** Limits are filed by their ends. So many may have the same. */
    private static final int MOST_LIMITS_AT_ONCE = 1000;

    private static final Duration PIECE_OF_LIMITS = Duration.ofDays(1);

    private final StepLength length;
    private final Timeline steps;
    private final Timeline runs;
    private final Timeline limits;
    private final LimitBook book;

    /**
     * Opens the one that is stored under a name.
     *
     * @param retention it keeps at least the steps of so long a time
     * @param onDamage hears the name of each part that cannot be read, and is left out
     */
    public Archive(Storage storage, String name, StepLength length, Duration retention, Consumer<String> onDamage) {
        this.length = length;
        Duration piece = length.nominal().multipliedBy(PIECE_STEPS);
        // The oldest piece and the newest may each be nearly empty.
        long pieces = retention.dividedBy(piece) + 2;
        long piecesOfRuns = piece.multipliedBy(pieces).plus(Run.MOST_REACH).dividedBy(PIECE_OF_RUNS);
        runs = new Timeline(
                storage,
                name + "/runs",
                new Timeline.Rules(PIECE_OF_RUNS.toMillis(), piecesOfRuns, Archive::bothRuns),
                onDamage,
                time -> {});
        limits = new Timeline(
                storage,
                name + "/limits",
                new Timeline.Rules(PIECE_OF_LIMITS.toMillis(), Timeline.MOST_PIECES, Archive::bothLimits),
                onDamage,
                time -> {});
        book = new LimitBook(this, length);
        steps = new Timeline(
                storage,
                name + "/steps",
                new Timeline.Rules(PIECE_STEPS, pieces, Archive::betterStep),
                onDamage,
                oldest -> {
                    runs.dropBefore(earliestIssueFor(oldest).toEpochMilli());
                    limits.dropBefore(length.startOf(oldest).toEpochMilli());
                });
    }

    public void add(Excerpt excerpt) {
        excerpt.steps().forEach(step -> steps.put(step.index(), step.toBytes()));
        excerpt.runs().forEach(run -> runs.put(run.issued().toEpochMilli(), listOf(List.of(bytesOf(run)))));
        for (KnownLimit known : excerpt.limits()) {
            limits.put(known.limit().to().toEpochMilli(), bytesOf(List.of(known)));
            book.add(known);
        }
    }

    public LimitBook book() {
        return book;
    }

    /** Its own and its farms', in the order of their ends. */
    public Stream<KnownLimit> limitsEndingAfter(Instant time) {
        return limits.from(time.toEpochMilli() + 1).flatMap(stored -> limitsIn(stored.getValue()).stream());
    }

    /** The steps from one on, in their order. Whether the sensor was stuck at them is not judged. */
    public Stream<JournalEntry> stepsFrom(long step) {
        return steps.from(step).map(stored -> stepIn(stored.getValue()));
    }

    /** The runs in order of issue, from a time in epoch milliseconds on. */
    public Stream<Run> runsFrom(long issuedMillis) {
        return runs.from(issuedMillis)
                .flatMap(stored -> itemsIn(stored.getValue()).stream())
                .map(Archive::runIn);
    }

    /** The id's own runs, but those of one source and time of issue as one, as a file must have them. For each time, the last that came speaks. */
    public Stream<Run> joinedRuns() {
        return runs.from(Long.MIN_VALUE).flatMap(stored -> {
            Map<Source, NavigableMap<Instant, Run.Value>> bySource = new TreeMap<>();
            itemsIn(stored.getValue()).stream()
                    .map(Archive::runIn)
                    .filter(run -> run.source().isOwn())
                    .forEach(run -> run.values()
                            .forEach(value -> bySource.computeIfAbsent(run.source(), absent -> new TreeMap<>())
                                    .put(value.valid(), value)));
            return bySource.entrySet().stream()
                    .map(it -> new Run(
                            it.getKey(),
                            Instant.ofEpochMilli(stored.getKey()),
                            it.getValue().values().stream()
                                    .limit(Run.MOST_VALUES)
                                    .toList()));
        });
    }

    /** The number and the range of the last steps before one, up to so many. */
    public LongSummaryStatistics lastSteps(long most, long untilStep) {
        return steps.timesBefore(untilStep).limit(most).mapToLong(step -> step).summaryStatistics();
    }

    /** How many of the steps before one came after its first run, and at most some time before the last. */
    public long stepsWithRuns(Duration most, long untilStep) {
        long first = runs.from(Long.MIN_VALUE)
                .findFirst()
                .map(run -> length.indexOf(Instant.ofEpochMilli(run.getKey())))
                .orElse(Long.MAX_VALUE);
        return steps.timesBefore(untilStep)
                .takeWhile(step -> step >= first)
                .limit(most.dividedBy(length.nominal()))
                .count();
    }

    /** So many of its last steps, and the runs and limits that they can use. */
    public Stream<Excerpt> latest(int mostSteps) {
        LongSummaryStatistics last = lastSteps(mostSteps, Long.MAX_VALUE);
        if (last.getCount() == 0) {
            return Stream.empty();
        }
        List<JournalEntry> all = stepsFrom(last.getMin()).toList();
        return Stream.concat(
                Stream.concat(
                        runsFrom(earliestIssueFor(last.getMin()).toEpochMilli()).map(Excerpt::of),
                        limitsEndingAfter(length.startOf(last.getMin())).map(Excerpt::of)),
                IntStream.iterate(0, at -> at < all.size(), at -> at + PIECE_STEPS)
                        .mapToObj(at -> new Excerpt(
                                all.subList(at, Math.min(all.size(), at + PIECE_STEPS)), List.of(), List.of(), false)));
    }

    public boolean hasSteps() {
        return !steps.isEmpty();
    }

    public boolean isEmpty() {
        return steps.isEmpty() && runs.isEmpty() && limits.isEmpty();
    }

    /** Writes what has changed. Nothing else touches the storage. */
    public void save() {
        steps.save();
        runs.save();
        limits.save();
    }

    public void erase() {
        steps.erase();
        runs.erase();
        limits.erase();
    }

    /** No run that was issued earlier says anything of a step. */
    Instant earliestIssueFor(long step) {
        return length.startOf(step).minus(Run.MOST_REACH);
    }

    static byte[] bytesOf(Run run) {
        return RunCodec.write(run, new Out()).toBytes();
    }

    static Run runIn(byte[] bytes) {
        return RunCodec.read(new In(bytes, "run"));
    }

    /** A step that was measured live stands against history. Otherwise the later one does. */
    private static byte[] betterStep(byte[] earlier, byte[] later) {
        return stepIn(later).silent() && !stepIn(earlier).silent() ? earlier : later;
    }

    /** Runs of the same time of issue stay in the order in which they came, without repeats. */
    private static byte[] bothRuns(byte[] earlier, byte[] later) {
        List<byte[]> all = new ArrayList<>(itemsIn(earlier));
        for (byte[] run : itemsIn(later)) {
            all.removeIf(other -> Arrays.equals(other, run));
            all.add(run);
        }
        while (all.stream().mapToInt(run -> run.length).sum() > MOST_BYTES_AT_ONCE) {
            all.remove(0);
        }
        return listOf(all);
    }

    /** A limit that is sent again counts from when it first came. */
    private static byte[] bothLimits(byte[] earlier, byte[] later) {
        Map<Limit, KnownLimit> all = new LinkedHashMap<>();
        Stream.of(earlier, later)
                .flatMap(list -> limitsIn(list).stream())
                .forEach(known -> all.merge(
                        known.limit(), known, BinaryOperator.minBy(Comparator.comparingLong(KnownLimit::cameStep))));
        return bytesOf(all.values().stream()
                .skip(Math.max(0, all.size() - MOST_LIMITS_AT_ONCE))
                .toList());
    }

    private static byte[] bytesOf(List<KnownLimit> limits) {
        var out = new Out();
        return out.list(limits, known -> known.write(out)).toBytes();
    }

    private static List<KnownLimit> limitsIn(byte[] list) {
        var in = new In(list, "limits");
        return in.list(() -> KnownLimit.read(in));
    }

    private static JournalEntry stepIn(byte[] bytes) {
        return JournalEntry.read(new In(bytes, "step"));
    }

    private static byte[] listOf(List<byte[]> items) {
        var out = new Out();
        return out.list(items, out::bytes).toBytes();
    }

    private static List<byte[]> itemsIn(byte[] list) {
        var in = new In(list, "runs");
        return in.list(in::bytes);
    }
}
