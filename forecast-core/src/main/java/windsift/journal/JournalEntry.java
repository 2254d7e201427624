package windsift.journal;

import windsift.state.ExtendedTable;
import windsift.state.Memory;
import windsift.step.Health;
import windsift.step.Step;
import windsift.step.StuckDetector;

/**
 * A row of the journal.
 *
 * @param periodSteps how many steps apart the sensor's readings were then
 * @param silent whether it is learned without a forecast being published: it is history, or it has closed once before
 *     under a wrong clock
 * @param followsPast whether past steps arrived before it closed, and wait to be put in their places
 */
public record JournalEntry(Step step, Health health, int periodSteps, boolean silent, boolean followsPast) {
    // The columns of a stored row.
    private static final int INDEX_HIGH = 0;
    private static final int INDEX_LOW = 1;
    private static final int SPEED = 2;
    private static final int EAST = 3;
    private static final int NORTH = 4;
    private static final int LAST_TENTH = 5;
    private static final int LAST_THIRD = 6;
    private static final int SPREAD = 7;
    private static final int FLAGS = 8;
    private static final int COLUMNS = 9;
    // Format 1 had only those.
    private static final int GUST = 9;
    private static final int POWER = 10;
    private static final int MORE_COLUMNS = 2;

    // The flags, from the lowest bit: four for the health's code, one each for two marks, and the period less one.
    private static final int HEALTH_MASK = 15;
    private static final int SILENT = 16;
    private static final int FOLLOWS_PAST = 32;
    private static final int PERIOD_SHIFT = 6;

    // A float holds 24 bits exactly, so a step's index is split over two columns.
    private static final int LOW_BITS = 24;
    private static final int LONGEST_PERIOD = 1 << (LOW_BITS - PERIOD_SHIFT);

    /** A step as it has closed. Whether the sensor was stuck is judged when it is given its place in the journal. */
    public static JournalEntry of(Step step, boolean isSpike, long periodSteps, boolean silent) {
        return new JournalEntry(
                step,
                isSpike ? Health.SPIKE : Health.SOUND,
                (int) Math.min(periodSteps, LONGEST_PERIOD),
                silent,
                false);
    }

    static ExtendedTable tableIn(Memory memory, String name, int capacity) {
        return new ExtendedTable(memory, name, COLUMNS, MORE_COLUMNS, capacity);
    }

    static JournalEntry read(ExtendedTable table, long number) {
        double[] row = table.read(number);
        var step = new Step(
                ((long) row[INDEX_HIGH] << LOW_BITS) + (long) row[INDEX_LOW],
                (float) row[SPEED],
                (float) row[EAST],
                (float) row[NORTH],
                (float) row[LAST_TENTH],
                (float) row[LAST_THIRD],
                (float) row[SPREAD],
                (float) row[GUST],
                (float) row[POWER]);
        int flags = (int) row[FLAGS];
        return new JournalEntry(
                step,
                Health.ofCode(flags & HEALTH_MASK),
                1 + (flags >> PERIOD_SHIFT),
                (flags & SILENT) != 0,
                (flags & FOLLOWS_PAST) != 0);
    }

    double[] toRow() {
        var row = new double[COLUMNS + MORE_COLUMNS];
        row[INDEX_HIGH] = (double) (step.index() >> LOW_BITS);
        row[INDEX_LOW] = (double) (step.index() & ((1 << LOW_BITS) - 1));
        row[SPEED] = step.speed();
        row[EAST] = step.east();
        row[NORTH] = step.north();
        row[LAST_TENTH] = step.lastTenth();
        row[LAST_THIRD] = step.lastThird();
        row[SPREAD] = step.spread();
        row[GUST] = step.gust();
        row[POWER] = step.powerKw();
        row[FLAGS] = health.code
                | (silent ? SILENT : 0)
                | (followsPast ? FOLLOWS_PAST : 0)
                | (periodSteps - 1) << PERIOD_SHIFT;
        return row;
    }

    public long index() {
        return step.index();
    }

    public JournalEntry judgedBy(StuckDetector detector) {
        return health == Health.SPIKE || !step.hasSpeed()
                ? this
                : new JournalEntry(step, detector.judge(step), periodSteps, silent, followsPast);
    }

    JournalEntry followingPast(boolean follows) {
        return new JournalEntry(step, health, periodSteps, silent, follows);
    }
}
