package windsift.learn;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.learn.IssuedValues.Order;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Series;

/**
 * What is added to another forecast, whatever proposes it. Each proposal is scored when its outcome comes, and the next are applied only
 * as far as the earlier ones have helped. So inputs that say nothing cost next to nothing.
 */
public final class Correction {
    /** The merit to start from, for what has been fitted to be added in full. */
    public static final double SOUND = 1;

    /** The same for what is as likely to harm as to help. */
    public static final double EVEN = 0.5;

    /** The same for what is mostly noise at first. */
    public static final double DOUBTFUL = 0;

    /** An outcome counts as no further from the corrected forecast than so many of the usual errors. */
    private static final double MOST_ERRORS = 3;

    // What is issued at each horizon: the other forecast, which is NaN without a proposal, the proposal, and then any
    // notes.
    private static final int BASE = 0;
    private static final int PROPOSAL = 1;
    private static final int FIRST_NOTE = 2;

    /** Gives by how much the newest outcome lies above the other forecast at a horizon, in the proposals' unit; NaN if that is unknown. */
    public interface Outcome {
        double above(int horizon, double base);
    }

    /** Hears that, so that the proposals can improve. */
    public interface Pupil {
        void learn(int place, double left);
    }

    /**
     * The merit of the proposals that are judged apart from the others.
     *
     * @param reaches for each of the latest rows, the last horizon that was
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Apart(Merit merit, float[] reaches) {
        int placeOf(long row) {
            return Math.floorMod(row, reaches.length);
        }
    }

    private final KeptHorizons kept;
    private final int notes;
    private final IssuedValues issued;
    private final Merit merit;
    private final Supplier<Apart> opener;
    private @Nullable Apart apart;

    /**
     * Opens the correction of a series' forecasts.
     *
     * @param notes how many further numbers it keeps with each proposal
     * @param believed the share of a proposal to apply before any has been scored
     */
    public Correction(Series series, KeptHorizons kept, int notes, double believed, StepLength step, Memory memory) {
        this.kept = kept;
        this.notes = notes;
        issued = new IssuedValues(series, kept, FIRST_NOTE + notes, Order.BY_HORIZON, memory);
        merit = new Merit(kept, believed, step.stepsAnHour(), memory);
        opener = () -> new Apart(
                new Merit(kept, believed, step.stepsAnHour(), memory.part("apart")),
                memory.floats("reaches", kept.last() + 1));
        apart = memory.has("reaches") ? opener.get() : null;
    }

    /** Takes another merit to start from. It is not stored. */
    void believe(double share) {
        merit.believe(share);
    }

    /** Scores the proposals for the series' newest row. */
    public void learn(Outcome outcome, Pupil pupil) {
        issued.forEachOutcome(place -> {
            double left = outcome.above(kept.at(place), issued.due(place, BASE));
            if (!Double.isNaN(left)) {
                double proposal = issued.due(place, PROPOSAL);
                int horizon = kept.at(place);
                Merit scored = apart != null && horizon <= apart.reaches()[apart.placeOf(count() - horizon)]
                        ? apart.merit()
                        : merit;
                scored.add(place, proposal, left);
                double most = MOST_ERRORS * scored.usualError(place);
                pupil.learn(place, Math.max(proposal - most, Math.min(proposal + most, left)));
            }
        });
    }

    /** Those of the proposal whose outcome a pupil is hearing. */
    public double[] notesAt(int place) {
        var values = new double[notes];
        Arrays.setAll(values, i -> issued.due(place, FIRST_NOTE + i));
        return values;
    }

    /**
     * Takes the proposals from the newest row, and returns the share of each to apply, by place.
     *
     * @param byPlace gives the other forecast, the proposal and the notes; null where there is no proposal
     */
    public double[] propose(IntFunction<double @Nullable []> byPlace) {
        return propose(byPlace, 0);
    }

    /** The same where those up to some horizon are made under other conditions, and have a merit of their own. */
    public double[] propose(IntFunction<double @Nullable []> byPlace, int reachApart) {
        apart = apart == null && reachApart > 0 ? opener.get() : apart;
        double[] shares = merit.shares();
        if (apart != null) {
            apart.reaches()[apart.placeOf(count())] = reachApart;
            System.arraycopy(
                    apart.merit().shares(),
                    0,
                    shares,
                    0,
                    reachApart == 0 ? 0 : kept.placeOf(Math.min(reachApart, kept.last())) + 1);
        }
        issued.add(place -> {
            double[] fields = byPlace.apply(place);
            return fields != null ? fields : Arrays.copyOf(new double[] {Double.NaN}, FIRST_NOTE + notes);
        });
        return shares;
    }

    /** How many rows it has taken. */
    public long count() {
        return issued.count();
    }
}
