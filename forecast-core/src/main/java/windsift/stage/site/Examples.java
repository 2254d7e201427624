package windsift.stage.site;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;
import windsift.state.Table;

/**
 * The hours that the site model learns from: each one's {@link Situation}, and what was then measured.
 *
 * <p>Runs for the next hour are better than those for tomorrow, and would flatter the model. So the hours take turns at being noted from 0 to
 * 40 hours ahead, and wait here for their outcomes. One that no run covers so early is noted when one does.
 */
final class Examples {
    /** Three years of hours, as the history has by default. */
    static final int CAPACITY = 3 * 8766;

    private static final int LEADS = 5;
    private static final int HOURS_BETWEEN_LEADS = 10;
    private static final int PLACES = (LEADS - 1) * HOURS_BETWEEN_LEADS + 1;

    /** A stored row is a situation, and then an outcome for each subject. */
    private static final int SUBJECTS = Subject.values().length;

    private final Memory memory;

    /** By place, the hour that waits there. */
    private final long[] hours;

    private long[] keys;
    private float[] waiting;
    private Table rows;

    Examples(Memory memory) {
        this.memory = memory;
        hours = memory.longs("hours", PLACES);
        open((int) memory.longs("slots", 1)[0]);
    }

    private void open(int slots) {
        memory.longs("slots", 1)[0] = slots;
        keys = memory.longs("wide/keys", slots);
        waiting = memory.floats("wide/waiting", PLACES * Situation.columnOf(slots));
        rows = memory.table("wide/rows", Situation.columnOf(slots) + SUBJECTS, CAPACITY);
    }

    /** By slot, the sources that its rows have columns for. */
    long[] keys() {
        return keys;
    }

    /** Gives new sources their columns, which are unknown in the earlier rows. Says whether any has taken the slot of another. */
    boolean makeRoomFor(long[] newKeys) {
        long[] oldKeys = keys;
        if (Arrays.equals(oldKeys, newKeys)) {
            return false;
        }
        Table old = rows;
        List<float[]> kept = LongStream.rangeClosed(old.oldest(), old.newest())
                .mapToObj(this::row)
                .toList();
        memory.remove("wide/");
        open(newKeys.length);
        System.arraycopy(newKeys, 0, keys, 0, keys.length);
        Arrays.fill(hours, Long.MIN_VALUE);
        for (float[] row : kept) {
            var wider = new double[rows.width()];
            Arrays.setAll(
                    wider,
                    column -> column >= width()
                            ? row[row.length - SUBJECTS + column - width()]
                            : column < row.length - SUBJECTS && isKept(column, oldKeys) ? row[column] : Double.NaN);
            rows.append(wider);
        }
        return !Arrays.equals(oldKeys, 0, oldKeys.length, keys, 0, oldKeys.length);
    }

    private boolean isKept(int column, long[] oldKeys) {
        int slot = Math.floorDiv(column - Situation.columnOf(0), Situation.SLOT_COLUMNS);
        return slot < 0 || oldKeys[slot] == keys[slot];
    }

    /** Notes the situations whose turn it is as an hour starts. */
    void noteFrom(long now, LongFunction<float @Nullable []> situationOf) {
        for (int lead = 0; lead < LEADS; lead++) {
            long hour = now + (long) lead * HOURS_BETWEEN_LEADS;
            int place = Math.floorMod(hour, PLACES);
            float[] situation =
                    hours[place] != hour && Math.floorMod(hour, LEADS) >= lead ? situationOf.apply(hour) : null;
            if (situation != null) {
                hours[place] = hour;
                System.arraycopy(situation, 0, waiting, place * width(), width());
            }
        }
    }

    /** Makes an example of an hour, given each subject's outcome or NaN. Returns its situation, or null if it has none. */
    float @Nullable [] add(long hour, double[] outcomes) {
        int place = Math.floorMod(hour, PLACES);
        if (hours[place] != hour || Arrays.stream(outcomes).allMatch(Double::isNaN)) {
            return null;
        }
        hours[place] = Long.MIN_VALUE;
        float[] situation = Arrays.copyOfRange(waiting, place * width(), (place + 1) * width());
        var row = new double[rows.width()];
        Arrays.setAll(
                row, column -> column < situation.length ? situation[column] : outcomes[column - situation.length]);
        rows.append(row);
        return situation;
    }

    /** Those that have an outcome of a subject, oldest first. */
    List<float[]> of(Subject subject) {
        List<float[]> found = LongStream.rangeClosed(rows.oldest(), rows.newest())
                .mapToObj(this::row)
                .filter(row -> !Float.isNaN(outcomeIn(row, subject)))
                .toList();
        rows.unloadAllBut(1);
        return found;
    }

    static float outcomeIn(float[] example, Subject subject) {
        return example[example.length - SUBJECTS + subject.column()];
    }

    private float[] row(long row) {
        return Arrays.copyOfRange(rows.chunkOf(row), rows.offsetOf(row), rows.offsetOf(row) + rows.width());
    }

    private int width() {
        return Situation.columnOf(keys.length);
    }
}
