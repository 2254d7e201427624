package windsift.stage.site;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import windsift.learn.Averages;
import windsift.state.Memory;
import windsift.weather.Outlook;
import windsift.weather.Source;
import windsift.weather.Wind;

/** Keeps each source's record from the examples as they come, and its {@link SourceScore}. */
final class SourceScores {
    private static final int MEMORY_HOURS = 2000;
    private static final int LEAST_HOURS = 48;

    /** Scoring a source takes two forecasts, so many sources take turns. Once their scores have settled, every other turn is left out. */
    private static final int SLOTS_AN_HOUR = 2;

    /** So long that no turn keeps to certain leads or times of day. */
    private static final int HOURS_A_TURN = 7;

    // Places in the site's stored state.
    private static final int HOURS = 0;
    private static final int MEAN = 1;

    // Places in a slot's. Each count is followed by two mean squared errors in its hours: that which is scored, and
    // that which it is set beside.
    private static final int ALONE = 0;
    private static final int WITH = 3;

    private final Outlook outlook;
    private final Memory memory;
    private final double[] site;

    SourceScores(Outlook outlook, Memory memory) {
        this.outlook = outlook;
        this.memory = memory;
        site = memory.doubles("site", 2);
    }

    /** Lets the sources' weights learn an hour's outcome, unless that is NaN. */
    void weigh(float[] situation, double outcome) {
        for (int slot : Double.isNaN(outcome) ? new int[0] : ownIn(situation)) {
            outlook.learn(slot, situation[Situation.columnOf(slot)], Situation.speed(situation, 2), outcome);
        }
    }

    /** Scores them on an outcome that the model has not learned. */
    void score(float[] situation, double outcome, SiteModel model) {
        if (Double.isNaN(outcome)) {
            return;
        }
        double mean = site[MEAN];
        Averages.update(site, MEAN, outcome, ++site[HOURS], MEMORY_HOURS);
        int[] slots = ownIn(situation);
        long turn = (long) site[HOURS] / HOURS_A_TURN;
        int rounds = site[HOURS] > MEMORY_HOURS ? 2 : 1;
        if (!model.isFitted() || turn % rounds != 0) {
            return;
        }
        // Of two sources, one alone is also the rest without the other.
        Map<List<Integer>, Double> known = new HashMap<>();
        ToDoubleFunction<int[]> valueOf = kept -> known.computeIfAbsent(
                Arrays.stream(kept).boxed().toList(),
                absent -> model.valueIn(slots.length < 2 ? situation : mixedOf(kept, slots, situation)));
        double withAll = valueOf.applyAsDouble(slots);
        int turns = (slots.length + SLOTS_AN_HOUR - 1) / SLOTS_AN_HOUR;
        for (int i = turns == 0 ? 0 : (int) (turn / rounds % turns); i < slots.length; i += turns) {
            int slot = slots[i];
            int[] others = Arrays.stream(slots).filter(other -> other != slot).toArray();
            double alone = valueOf.applyAsDouble(new int[] {slot});
            add(slot, ALONE, outcome - alone, outcome - mean, MEMORY_HOURS / (rounds * turns));
            if (others.length > 0) {
                add(
                        slot,
                        WITH,
                        outcome - withAll,
                        outcome - valueOf.applyAsDouble(others),
                        MEMORY_HOURS / (rounds * turns));
            }
        }
    }

    /** Forgets the scores, once a slot has gone to another source. */
    void clear() {
        memory.remove("slot");
    }

    List<SourceScore> all() {
        return outlook.standings().stream()
                .map(it -> new SourceScore(
                        it.source(),
                        it.issued(),
                        (float) it.share(),
                        percentSaved(it.slot(), ALONE),
                        percentSaved(it.slot(), WITH),
                        it.heldRuns()))
                .sorted(Comparator.comparing(
                        SourceScore::source,
                        Comparator.comparing(Source::name).thenComparingDouble(Source::heightMetres)))
                .toList();
    }

    private int[] ownIn(float[] situation) {
        long[] keys = outlook.keys();
        return IntStream.range(0, keys.length)
                .filter(slot -> Outlook.isOwn(keys[slot]) && !Float.isNaN(situation[Situation.columnOf(slot)]))
                .toArray();
    }

    /** About the situation that only some of the sources would have given. The hours around it keep their shape. */
    private float[] mixedOf(int[] kept, int[] all, float[] situation) {
        var mix = new Wind.Mean();
        for (int slot : kept) {
            int at = Situation.columnOf(slot);
            mix.add(
                    new Wind(0, situation[at], situation[at + 1], situation[at + 2], 0),
                    outlook.weightOf(slot) + 1e-9,
                    outlook.factorOf(slot));
        }
        Wind wind = requireNonNull(mix.get());
        float[] changed = situation.clone();
        double factor = (wind.speed() + 0.1) / (Situation.speed(situation, 2) + 0.1);
        IntStream.range(0, Situation.SPEEDS).forEach(i -> changed[i] *= (float) factor);
        changed[Situation.EAST] = (float) wind.east();
        changed[Situation.NORTH] = (float) wind.north();
        Arrays.stream(all)
                .filter(slot -> Arrays.binarySearch(kept, slot) < 0)
                .forEach(slot ->
                        Arrays.fill(changed, Situation.columnOf(slot), Situation.columnOf(slot + 1), Float.NaN));
        return changed;
    }

    private void add(int slot, int place, double error, double other, int memoryHours) {
        double[] state = memory.doubles("slot" + slot, 6);
        Averages.update(state, place + 1, error * error, ++state[place], memoryHours);
        Averages.update(state, place + 2, other * other, state[place], memoryHours);
    }

    private float percentSaved(int slot, int place) {
        double[] state = memory.has("slot" + slot) ? memory.doubles("slot" + slot, 6) : new double[6];
        return state[place] < LEAST_HOURS || state[place + 2] == 0
                ? Float.NaN
                : (float) (100 * (1 - Math.sqrt(state[place + 1] / state[place + 2])));
    }
}
