package windsift.stage.neighbours;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.state.Memory;

/**
 * Which neighbours a member listens to. In a small farm that is all of them. In a large one each candidate is scored by how well
 * its lead over the member has foretold the member's next error, and now and then the best outsiders replace the worst that were chosen.
 */
public final class NeighbourChoice {
    public static final int SLOTS = 20;

    private static final int STEPS_BETWEEN_REVIEWS = 128;
    private static final int MEMORY_STEPS = 2000;
    /** Changing a neighbour loses what was learned of it, so an outsider must be better by this factor. */
    private static final double ADVANTAGE = 1.25;
    /** Twice the largest farm, so that a candidate finds its place within a few probes. */
    private static final int PLACES = 1024;

    private static final int MOST_PROBES = 32;

    // What is stored of each candidate.
    private static final int LAST_GAP = 0;
    private static final int PRODUCT = 1;
    private static final int SQUARE = 2;
    private static final int FIELDS = 3;

    private final Memory memory;
    private final long[] chosen;
    private final long[] steps;

    public NeighbourChoice(Memory memory) {
        this.memory = memory;
        chosen = memory.longs("chosen", SLOTS);
        steps = memory.longs("steps", 1);
    }

    /** How many slots are taken. They are filled from the first on. */
    public int size() {
        return (int) Arrays.stream(chosen).filter(key -> key != 0).count();
    }

    /**
     * Learns from a step, and returns the neighbour in each slot that is taken, or null where that has not reported.
     *
     * @param error what the member's own last forecast of this step left; 0 if it made none
     * @param onReplaced hears the slots that have just been given to another neighbour
     */
    public List<@Nullable Neighbour> advance(
            Neighbour self, List<Neighbour> present, double error, IntConsumer onReplaced) {
        List<Neighbour> outsiders = new ArrayList<>();
        for (Neighbour other : present) {
            if (other.key() != self.key() && slotOf(other.key()) < 0) {
                int free = slotOf(0);
                if (free < 0) {
                    outsiders.add(other);
                } else {
                    chosen[free] = other.key();
                }
            }
        }
        if (!outsiders.isEmpty()) {
            var scores = new Scores();
            present.forEach(other -> scores.learn(other.key(), other.expectedAt(1) - self.expectedAt(1), error));
            if (++steps[0] % STEPS_BETWEEN_REVIEWS == 0) {
                review(scores, outsiders, present, onReplaced);
            }
        }
        List<@Nullable Neighbour> bySlot = new ArrayList<>(Collections.nCopies(size(), null));
        for (Neighbour other : present) {
            int slot = slotOf(other.key());
            if (slot >= 0) {
                bySlot.set(slot, other);
            }
        }
        return bySlot;
    }

    private void review(Scores scores, List<Neighbour> outsiders, List<Neighbour> present, IntConsumer onReplaced) {
        Set<Long> reporting = present.stream().map(Neighbour::key).collect(Collectors.toSet());
        Arrays.stream(chosen).filter(key -> !reporting.contains(key)).forEach(scores::halve);
        outsiders.sort(Comparator.comparingDouble(other -> -scores.of(other.key())));
        for (Neighbour best : outsiders) {
            int worst = IntStream.range(0, SLOTS)
                    .boxed()
                    .min(Comparator.comparingDouble(slot -> scores.of(chosen[slot])))
                    .orElseThrow();
            if (scores.of(best.key()) <= ADVANTAGE * scores.of(chosen[worst])) {
                return;
            }
            chosen[worst] = best.key();
            onReplaced.accept(worst);
        }
    }

    private int slotOf(long key) {
        for (int slot = 0; slot < SLOTS; slot++) {
            if (chosen[slot] == key) {
                return slot;
            }
        }
        return -1;
    }

    /** The candidates' running sums, in a hash table that only a large farm's members store. */
    private final class Scores {
        private final long[] keys = memory.longs("candidates", PLACES);
        private final float[] sums = memory.floats("scores", PLACES * FIELDS);

        void learn(long key, double gap, double error) {
            int at = FIELDS * placeOf(key);
            double last = sums[at + LAST_GAP];
            sums[at + PRODUCT] += (float) ((last * error - sums[at + PRODUCT]) / MEMORY_STEPS);
            sums[at + SQUARE] += (float) ((last * last - sums[at + SQUARE]) / MEMORY_STEPS);
            sums[at + LAST_GAP] = (float) gap;
        }

        /** Lets a neighbour that has fallen silent lose its slot in the end. */
        void halve(long key) {
            sums[FIELDS * placeOf(key) + PRODUCT] /= 2;
        }

        /** The correlation of its gaps with the next errors, but for a factor that all candidates share. */
        double of(long key) {
            int at = FIELDS * placeOf(key);
            return Math.max(0, sums[at + PRODUCT]) / Math.sqrt(sums[at + SQUARE] + 1e-9);
        }

        /** If former members have filled the table, a candidate takes over the first place that it tried. */
        private int placeOf(long key) {
            int first = Math.floorMod(Long.hashCode(key), PLACES);
            for (int probe = 0; probe < MOST_PROBES; probe++) {
                int place = (first + probe) % PLACES;
                if (keys[place] == key || keys[place] == 0) {
                    keys[place] = key;
                    return place;
                }
            }
            keys[first] = key;
            return first;
        }
    }
}
