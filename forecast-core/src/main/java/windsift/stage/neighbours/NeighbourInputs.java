package windsift.stage.neighbours;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import windsift.learn.Inputs;
import windsift.targets.Scale;

/** The inputs from which a member's forecast is corrected. docs/method.md says what each is for. */
public final class NeighbourInputs {
    public static final int OWN_COUNT = 9;
    public static final int PAIR_COUNT = 12;
    /** So many neighbours count one by one in {@link #ahead}, and the rest only in the mean. */
    private static final int SINGLE_AHEAD = 8;

    static final int AHEAD_COUNT = SINGLE_AHEAD + 1;

    private static final int LATER_HORIZON = 6;
    /** A departure on a target's scale is about a tenth of a speed in m/s. */
    private static final double DEPARTURE_FACTOR = 10;

    private static final int POOLED_MEANS = 4;

    /** A neighbour whose scaled speed differs by this much counts half in {@link #pooled}. */
    private static final double ALIKE_GAP = 3;

    private NeighbourInputs() {}

    /** The member's own state, which lets the regression undo what its model did for lack of neighbours. */
    public static Inputs own(Neighbour self) {
        Conditions own = self.conditions();
        return new Inputs()
                .weighted(
                        0.7,
                        1,
                        self.scaled(own.value() - own.usual()),
                        self.scaled(own.trend()),
                        self.scaled(own.longTrend()),
                        self.scaled(own.turn()))
                .weighted(0.7, self.expectedAt(1) - self.value(), self.expectedAt(LATER_HORIZON) - self.value())
                .weighted(2, DEPARTURE_FACTOR * own.gustiness(), DEPARTURE_FACTOR * own.surplus());
    }

    /** What one neighbour sees that the member does not. Products with the direction let it count most when it is upwind. */
    public static Inputs pair(Neighbour self, Neighbour other) {
        Conditions own = self.conditions();
        Conditions seen = other.conditions();
        // A member without a vane goes by its neighbour's.
        Conditions vane = own.sin() == 0 && own.cos() == 0 ? seen : own;
        double gap = other.expectedAt(1) - self.expectedAt(1);
        double trend = other.scaled(seen.trend());
        double east = other.value() * seen.sin();
        double north = other.value() * seen.cos();
        return new Inputs()
                .weighted(1.5, gap)
                .add(other.expectedAt(LATER_HORIZON) - self.expectedAt(LATER_HORIZON))
                .weighted(0.8, gap * vane.sin(), gap * vane.cos())
                .weighted(1.2, trend)
                .weighted(0.6, trend * vane.sin(), trend * vane.cos())
                .add(east * vane.cos() - north * vane.sin())
                .weighted(0.8, east - self.value() * own.sin(), north - self.value() * own.cos())
                .weighted(0.7, other.scaled(seen.turn()), DEPARTURE_FACTOR * seen.gustiness());
    }

    /** By how much the neighbours expect more than the member at one horizon, which tells where their weather runs disagree. */
    public static Inputs ahead(Neighbour self, List<@Nullable Neighbour> chosen, int horizon) {
        var gaps = new double[AHEAD_COUNT];
        for (int slot = 0; slot < chosen.size(); slot++) {
            Neighbour other = chosen.get(slot);
            double gap = other == null ? 0 : other.expectedAt(horizon) - self.expectedAt(horizon);
            gaps[SINGLE_AHEAD] += gap / chosen.size();
            if (slot < SINGLE_AHEAD) {
                gaps[slot] = gap;
            }
        }
        return new Inputs().add(gaps);
    }

    /** What the neighbours see on average, for the prior. Those in nearly the member's own wind count most. */
    public static double[] pooled(Neighbour self, List<@Nullable Neighbour> chosen) {
        Conditions own = self.conditions();
        var means = new double[POOLED_MEANS];
        double weights = 0;
        for (Neighbour other : chosen) {
            if (other != null) {
                Conditions seen = other.conditions();
                double gap = other.expectedAt(1) - self.expectedAt(1);
                double[] values = {
                    gap, other.scaled(seen.trend()), other.scaled(seen.longTrend()), other.expectedAt(1) - other.value()
                };
                double weight = 1 / (1 + gap * gap / (ALIKE_GAP * ALIKE_GAP));
                Arrays.setAll(means, i -> means[i] + weight * values[i]);
                weights += weight;
            }
        }
        // One neighbour's departures are mostly its own noise.
        double doubted = weights + 1;
        Arrays.setAll(means, i -> means[i] / doubted);
        double share = weights / doubted;
        // Back from the common mean to the member's own speeds, and then on to their scale, on which errors are alike
        // everywhere.
        double toScale = 1 / (self.scaled(1) * Scale.SPEED.slopeAt(own.value()));
        double[] inputs = new Inputs()
                .add(means)
                .add(
                        share * self.scaled(own.trend()),
                        share * self.scaled(own.longTrend()),
                        share * (self.expectedAt(1) - self.value()))
                .values();
        Arrays.setAll(inputs, i -> toScale * inputs[i]);
        return inputs;
    }
}
