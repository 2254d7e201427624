package windsift.stage.neighbours;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.learn.Correction;
import windsift.learn.Inputs;
import windsift.learn.KalmanRegression;
import windsift.learn.KalmanRegression.Prior;
import windsift.learn.Scaler;
import windsift.prior.PriorSettings;
import windsift.stage.Residual;
import windsift.stage.Stage;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Series;
import windsift.targets.Target;

/** What the stages of a member's targets share: its neighbours in the newest step, and one regression on what they see. */
public final class Neighbourhood {
    /** What is upwind now says nothing of what comes later than this many steps. */
    private static final int MOST_REACH = 48;

    /** For each input, times the root of the number of neighbours. */
    private static final double PENALTY = 530;

    private final Memory memory;
    private final StepLength step;
    private final int reach;
    private final double[] lastExpected;
    private final NeighbourChoice choice;
    private final KalmanRegression regression;
    private final Scaler ownScaler;
    private final List<Scaler> pairScalers = new ArrayList<>();
    private @Nullable Neighbour self;
    private List<@Nullable Neighbour> chosen = List.of();
    private Set<Target> targets = Set.of();
    private int runReach;
    private int count;

    public Neighbourhood(PriorSettings settings, Memory memory) {
        step = settings.step();
        this.memory = memory;
        reach = Math.min(MOST_REACH, settings.horizon());
        lastExpected = memory.doubles("expected", 1);
        choice = new NeighbourChoice(memory.part("choice"));

        ownScaler = new Scaler(memory.part("own"), NeighbourInputs.OWN_COUNT);
        openSlots();
        regression = Residual.regressionUpTo(reach, priors(), memory.part("regression"));
    }

    /** Takes a step that the member has not reported. */
    public void skip() {
        count = 0;
        regression.addOrigin(new double[inputCount()], false);
    }

    /**
     * Takes the member's next report.
     *
     * @param member null unless its step can be trusted
     * @param present the members whose same step can, in the order of their ids
     * @param followsLast whether it reported the step before
     * @param forecast the targets that it has a forecast of
     * @param reachOfRuns the last horizon that its weather runs cover
     */
    public void advance(
            @Nullable Neighbour member,
            List<Neighbour> present,
            boolean followsLast,
            Set<Target> forecast,
            int reachOfRuns) {
        self = member;
        targets = forecast;
        runReach = reachOfRuns;
        chosen = member == null ? List.of() : choose(member, present, followsLast);
        lastExpected[0] = member == null ? Double.NaN : member.expectedAt(1);
        count = (int) chosen.stream().filter(Objects::nonNull).count();
        regression.addOrigin(count > 0 ? inputs(requireNonNull(member)) : new double[inputCount()], count > 0);
    }

    /** How many neighbours the member listens to in this step. */
    public int count() {
        return count;
    }

    /** The stage that corrects a target by the regression. */
    public Stage residual(Target target, Series series, Memory part) {
        return new Residual(
                series, reach, step, regression, Correction.EVEN, () -> corrects(target), () -> runReach, part);
    }

    boolean corrects(Target target) {
        return count > 0 && targets.contains(target);
    }

    /** See {@link NeighbourInputs#pooled}; null if the target is to stay as it is. */
    double @Nullable [] pooled(Target target) {
        return corrects(target) ? NeighbourInputs.pooled(requireNonNull(self), chosen) : null;
    }

    /** See {@link NeighbourInputs#ahead}; null likewise, and beyond the member's weather runs. */
    @Nullable
    Inputs ahead(Target target, int horizon) {
        return corrects(target) && horizon <= runReach
                ? NeighbourInputs.ahead(requireNonNull(self), chosen, horizon)
                : null;
    }

    private List<@Nullable Neighbour> choose(Neighbour member, List<Neighbour> present, boolean followsLast) {
        double error = followsLast && !Double.isNaN(lastExpected[0]) ? member.value() - lastExpected[0] : 0;
        List<Integer> replaced = new ArrayList<>();
        List<@Nullable Neighbour> bySlot = choice.advance(member, present, error, replaced::add);
        if (pairScalers.size() < choice.size()) {
            openSlots();
            regression.widenTo(priors());
        }
        replaced.forEach(slot ->
                IntStream.range(firstInputOf(slot), firstInputOf(slot + 1)).forEach(regression::forget));
        return bySlot;
    }

    private double[] inputs(Neighbour member) {
        double[] inputs = Arrays.copyOf(ownScaler.scale(NeighbourInputs.own(member), true), inputCount());
        for (int slot = 0; slot < chosen.size(); slot++) {
            Neighbour other = chosen.get(slot);
            if (other != null) {
                double[] pair = pairScalers.get(slot).scale(NeighbourInputs.pair(member, other), true);
                System.arraycopy(pair, 0, inputs, firstInputOf(slot), pair.length);
            }
        }
        return inputs;
    }

    private void openSlots() {
        while (pairScalers.size() < choice.size()) {
            pairScalers.add(new Scaler(memory.part("pair" + pairScalers.size()), NeighbourInputs.PAIR_COUNT));
        }
    }

    private List<Prior> priors() {
        return Stream.concat(
                        Residual.priors(NeighbourInputs.OWN_COUNT, PENALTY).stream(),
                        Residual.priors(choice.size() * NeighbourInputs.PAIR_COUNT, PENALTY * Math.sqrt(choice.size()))
                                .stream())
                .toList();
    }

    private int inputCount() {
        return firstInputOf(pairScalers.size());
    }

    private static int firstInputOf(int slot) {
        return NeighbourInputs.OWN_COUNT + slot * NeighbourInputs.PAIR_COUNT;
    }
}
