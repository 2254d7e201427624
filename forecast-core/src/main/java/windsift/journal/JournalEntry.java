package windsift.journal;

import windsift.state.In;
import windsift.state.Out;
import windsift.step.ClosedStep;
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
    private static final int LONGEST_PERIOD = 1 << 18;

    // The bits of the stored marks. The health's code is above them.
    private static final int SILENT = 1;
    private static final int FOLLOWS_PAST = 2;
    private static final int HEALTH_SHIFT = 2;

    /** A step as it has closed. Whether the sensor was stuck is judged when it is given its place in the journal. */
    public static JournalEntry of(Step step, boolean isSpike, long periodSteps, boolean silent) {
        return new JournalEntry(
                step,
                isSpike ? Health.SPIKE : Health.SOUND,
                (int) Math.min(periodSteps, LONGEST_PERIOD),
                silent,
                false);
    }

    static JournalEntry read(In in) {
        long index = in.number();
        int marks = in.count();
        int periodSteps = in.count();
        float speed = in.real();
        float[] fields = fieldsOf(Step.of(index, speed));
        int unusual = in.count();
        for (int i = 0; i < fields.length; i++) {
            fields[i] = (unusual >> i & 1) == 0 ? fields[i] : in.real();
        }
        return new JournalEntry(
                new Step(
                        index, speed, fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], fields[6],
                        fields[7]),
                Health.ofCode(marks >> HEALTH_SHIFT),
                periodSteps,
                (marks & SILENT) != 0,
                (marks & FOLLOWS_PAST) != 0);
    }

    /** Of the step's further fields, it holds only those that a single reading of its speed would not give. */
    public byte[] toBytes() {
        float[] fields = fieldsOf(step);
        float[] usual = fieldsOf(Step.of(index(), step.speed()));
        int unusual = 0;
        for (int i = 0; i < fields.length; i++) {
            unusual |= Float.compare(fields[i], usual[i]) == 0 ? 0 : 1 << i;
        }
        Out out = new Out()
                .number(index())
                .number(health.code << HEALTH_SHIFT | (silent ? SILENT : 0) | (followsPast ? FOLLOWS_PAST : 0))
                .number(periodSteps)
                .floats(step.speed())
                .number(unusual);
        for (int i = 0; i < fields.length; i++) {
            if ((unusual >> i & 1) != 0) {
                out.floats(fields[i]);
            }
        }
        return out.toBytes();
    }

    public ClosedStep closed() {
        return new ClosedStep(step, health, periodSteps);
    }

    public long index() {
        return step.index();
    }

    public JournalEntry judgedBy(StuckDetector detector) {
        return health == Health.SPIKE || !step.hasSpeed()
                ? this
                : new JournalEntry(step, detector.judge(step), periodSteps, silent, followsPast);
    }

    public JournalEntry asSilent() {
        return new JournalEntry(step, health, periodSteps, true, followsPast);
    }

    JournalEntry followingPast(boolean follows) {
        return new JournalEntry(step, health, periodSteps, silent, follows);
    }

    private static float[] fieldsOf(Step step) {
        return new float[] {
            step.east(),
            step.north(),
            step.lastTenth(),
            step.lastThird(),
            step.spread(),
            step.gust(),
            step.powerKw(),
            step.limitKw()
        };
    }
}
