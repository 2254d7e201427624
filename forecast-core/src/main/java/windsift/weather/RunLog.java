package windsift.weather;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;
import windsift.state.Table;
import windsift.step.StepLength;

/**
 * The runs that a sensor has been given, in that order, each with the first row of the journal that may use it. With the journal of steps
 * it is all that a model is made from. A run is named by its position, and a sensor without runs stores nothing.
 */
public final class RunLog {
    private static final String NAME = "runs";

    /** Some 24 MB. Over the reach of a journal of hours, sixteen sources with four runs of five days a day take a third of that. */
    private static final int MOST_ROWS = 2_000_000;

    // A run starts with these rows, each a whole number. Then comes a row for each value, and the bytes of its source.
    private static final int VALUES = 0;
    private static final int ISSUED_MILLIS = 1;
    private static final int END_SECOND = 2;
    private static final int FIRST_JOURNAL_ROW = 3;
    private static final int HEADER_ROWS = 4;
    // The columns of a value.
    private static final int SECONDS_AFTER_ISSUE = 0;
    private static final int SPEED = 1;
    private static final int DIRECTION = 2;
    private static final int COLUMNS = 3;

    /** The first row's last column counts those bytes, of which a row holds so many. An unnamed source has none. */
    private static final int BYTES_A_ROW = 2 * COLUMNS;

    /** A float holds 24 bits exactly, so a whole number is split over two columns. */
    private static final int LOW_BITS = 24;

    private final Memory memory;
    private final StepLength length;
    private @Nullable Table table;
    private boolean hasOverflowed;
    private long presentRow;

    public RunLog(Memory memory, StepLength length) {
        this.memory = memory;
        this.length = length;
        if (!isEmpty() && !rows().canRead(rows().newest())) {
            // The store was lost.
            rows().dropBefore(end());
        }
    }

    public boolean isEmpty() {
        return (table == null && !memory.has(NAME)) || oldest() == end();
    }

    /**
     * Adds a run that has come as a step closes. One that ended before that step can serve only history or a backlog, so it
     * is left out if it is older than those can be, or would push others out.
     *
     * @param journalRow the row that the step is about to get. No earlier row will use the run
     * @param reachSteps how far back past steps may yet come
     */
    public void offer(Run run, long step, long journalRow, int reachSteps) {
        long endSecond = new RunCurve(run).end();
        boolean fits =
                isEmpty() || end() - oldest() + HEADER_ROWS + run.values().size() <= MOST_ROWS;
        if (endSecond >= Outlook.earliestSecondFor(fits ? step - reachSteps : step, length)) {
            append(run, journalRow);
        }
    }

    /** Whether runs have had to make room since the last {@link #unload}. Steps that used them cannot be learned again alike. */
    public boolean hasOverflowed() {
        return hasOverflowed;
    }

    private void append(Run run, long firstJournalRow) {
        byte[] source =
                run.source().equals(Source.UNNAMED) ? new byte[0] : run.source().toBytes();
        appendHeader(run.values().size(), source.length);
        LongStream.of(run.issued().toEpochMilli(), new RunCurve(run).end(), firstJournalRow)
                .forEach(number -> appendHeader(number, 0));
        for (Run.Value value : run.values()) {
            rows().append(
                            (double) (value.valid().getEpochSecond()
                                    - run.issued().getEpochSecond()),
                            value.speed(),
                            value.direction());
        }
        ByteBuffer bytes = ByteBuffer.wrap(Arrays.copyOf(source, rowsFor(source.length) * BYTES_A_ROW));
        while (bytes.hasRemaining()) {
            rows().append(bytes.getShort(), bytes.getShort(), bytes.getShort());
        }
        while (end() - oldest() > MOST_ROWS) {
            hasOverflowed = true;
            rows().dropBefore(after(oldest()));
        }
    }

    private void appendHeader(long number, int note) {
        rows().append((double) (number >> LOW_BITS), (double) (number & ((1 << LOW_BITS) - 1)), note);
    }

    private static int rowsFor(int bytes) {
        return (bytes + BYTES_A_ROW - 1) / BYTES_A_ROW;
    }

    /** Drops the oldest runs, as far as neither this step nor a later one can use them. */
    public void dropBefore(long step) {
        while (!isEmpty() && isOver(oldest(), step)) {
            rows().dropBefore(after(oldest()));
        }
    }

    /** Lets every step use all that was issued by its end, as history does whose runs came long after. */
    public void orderByIssue() {
        long until = end();
        List<Run> runs =
                all().distinct().sorted(Comparator.comparing(Run::issued)).toList();
        rows().dropBefore(until);
        runs.forEach(run -> append(run, 0));
    }

    public Stream<Run> all() {
        return from(0);
    }

    Stream<Run> from(long position) {
        return isEmpty()
                ? Stream.empty()
                : LongStream.iterate(Math.max(position, oldest()), at -> at < end(), this::after)
                        .mapToObj(this::read);
    }

    /** Hides the runs that had not come when a row of the journal was written, so that a model which learns it again sees what it saw then. */
    public void showAsAt(long journalRow) {
        presentRow = journalRow;
    }

    /** Whether a step may use any run. */
    public boolean hasRunFor(long step) {
        return !isEmpty() && isKnown(oldest(), step);
    }

    /** Frees the heap of what has been saved. */
    public void unload() {
        hasOverflowed = false;
        if (table != null) {
            table.unloadAllBut(1);
        }
    }

    boolean has(long position) {
        return position >= oldest() && position < end();
    }

    long oldest() {
        return rows().oldest();
    }

    long end() {
        return rows().newest() + 1;
    }

    long after(long position) {
        return afterValues(position) + rowsFor(sourceBytes(position));
    }

    /** Whether a run was issued by the end of a step, and is not hidden. */
    boolean isKnown(long position, long step) {
        return header(position, ISSUED_MILLIS) <= length.startOf(step + 1).toEpochMilli()
                && header(position, FIRST_JOURNAL_ROW) <= presentRow;
    }

    boolean isOver(long position, long step) {
        return header(position, END_SECOND) < Outlook.earliestSecondFor(step, length);
    }

    Run read(long position) {
        Instant issued = Instant.ofEpochMilli(header(position, ISSUED_MILLIS));
        return new Run(
                sourceAt(position),
                issued,
                LongStream.range(position + HEADER_ROWS, afterValues(position))
                        .mapToObj(row -> new Run.Value(
                                Instant.ofEpochSecond(
                                        issued.getEpochSecond() + (long) rows().get(row, SECONDS_AFTER_ISSUE)),
                                rows().get(row, SPEED),
                                rows().get(row, DIRECTION)))
                        .toList());
    }

    private Source sourceAt(long position) {
        var bytes = ByteBuffer.allocate(rowsFor(sourceBytes(position)) * BYTES_A_ROW);
        for (long row = afterValues(position); bytes.hasRemaining(); row++) {
            for (int column = 0; column < COLUMNS; column++) {
                bytes.putShort((short) rows().get(row, column));
            }
        }
        return bytes.capacity() == 0
                ? Source.UNNAMED
                : Source.read(Arrays.copyOf(bytes.array(), sourceBytes(position)));
    }

    private long afterValues(long position) {
        return position + HEADER_ROWS + header(position, VALUES);
    }

    private int sourceBytes(long position) {
        return (int) rows().get(position + VALUES, COLUMNS - 1);
    }

    private long header(long position, int field) {
        return ((long) rows().get(position + field, 0) << LOW_BITS) + (long) rows().get(position + field, 1);
    }

    private Table rows() {
        if (table == null) {
            table = memory.table(NAME, COLUMNS, Integer.MAX_VALUE);
        }
        return table;
    }
}
