package windsift.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import windsift.farm.MemberForecast;
import windsift.forecast.Forecast;
import windsift.forecast.ForecastMaker;
import windsift.forecast.PlantForecast;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.learn.BlockRegression;
import windsift.learn.Inputs;
import windsift.learn.Scaler;
import windsift.stage.Residual;
import windsift.stage.Score;
import windsift.stage.TrackRecord;
import windsift.stage.neighbours.CorrectedTarget;
import windsift.stage.neighbours.Neighbour;
import windsift.stage.neighbours.NeighbourChoice;
import windsift.stage.neighbours.NeighbourInputs;
import windsift.state.Memory;
import windsift.targets.Distribution;
import windsift.targets.Projection;
import windsift.targets.Target;

/**
 * Corrects one member's forecasts from its neighbours' values of the same step. One regression serves all its targets. Without
 * neighbours, or from a step that cannot be trusted, the member's own forecast stands exactly as it is.
 */
public final class MemberModel {
    /** What is upwind now says nothing of what comes later than this many steps. */
    private static final int MOST_REACH = 48;
    /** For each input, times the root of the number of neighbours. */
    private static final double PENALTY = 530;

    // Places in the stored state.
    private static final int HAS_STARTED = 0;
    private static final int LAST_STEP = 1;

    private final Settings settings;
    private final Memory memory;
    private final int reach;
    private final ForecastMaker horizons;
    private final long[] state;
    private final double[] lastExpected;
    private final BlockRegression regression;
    private final NeighbourChoice choice;
    private final Scaler ownScaler;
    private final List<Scaler> pairScalers = new ArrayList<>();
    private final Map<Target, CorrectedTarget> targets = new EnumMap<>(Target.class);
    private @Nullable TrackRecord trackRecord;
    private int neighbours;

    public MemberModel(String id, Settings settings, Memory memory) {
        this.settings = settings;
        this.memory = memory;
        reach = Math.min(MOST_REACH, settings.horizon());
        horizons = new ForecastMaker(id, settings);
        state = memory.longs("progress", 2);
        lastExpected = memory.doubles("expected", 1);
        choice = new NeighbourChoice(memory.part("choice"));
        regression = Residual.regressionUpTo(reach, memory.part("regression"));
        ownScaler = new Scaler(memory.part("own"), NeighbourInputs.OWN_COUNT);
        regression.open(NeighbourInputs.OWN_COUNT, PENALTY);
        openSlots();
        for (Target target : Target.values()) {
            if (CorrectedTarget.isIn(partOf(target))) {
                open(target);
            }
        }
    }

    /**
     * Takes the member's next report.
     *
     * @param present the members whose same step can be trusted, in the order of their ids
     * @throws ArithmeticException if the model has failed; it is then of no further use
     */
    public void learn(Report report, List<Neighbour> present) {
        neighbours = 0;
        if (report.projections().isEmpty() || report.projections().get(0).values().length != settings.horizon()) {
            return;
        }
        long missing = report.step() - state[LAST_STEP] - 1;
        boolean startsRun = state[HAS_STARTED] == 0 || missing < 0 || missing >= settings.horizon();
        for (long i = 0; i < missing && !startsRun; i++) {
            regression.addOrigin(new double[inputCount()], false);
            advanceTargets(List.of(), false, null, null);
        }
        state[HAS_STARTED] = 1;
        state[LAST_STEP] = report.step();

        Neighbour self = Neighbour.of(report, settings.horizon());
        List<@Nullable Neighbour> chosen = self == null ? List.of() : choose(self, present, missing == 0);
        lastExpected[0] = self == null ? Double.NaN : self.expectedAt(1);
        neighbours = (int) chosen.stream().filter(Objects::nonNull).count();
        regression.addOrigin(
                self != null && neighbours > 0 ? inputs(self, chosen) : new double[inputCount()], neighbours > 0);
        report.projections().stream()
                .map(Projection::target)
                .filter(target -> !targets.containsKey(target))
                .forEach(this::open);
        advanceTargets(
                report.projections(),
                startsRun,
                self == null || neighbours == 0 ? null : () -> NeighbourInputs.pooled(self, chosen),
                self == null || report.weatherIssued().isEmpty()
                        ? null
                        : horizon -> NeighbourInputs.ahead(self, chosen, horizon));
    }

    /** The final forecast from the report just learned. */
    public MemberForecast forecast(Report report) {
        Forecast sensor = report.forecast();
        PlantForecast meter = report.meterForecast();
        if (neighbours == 0) {
            return MemberForecast.in(report);
        }
        if (sensor == null) {
            return new MemberForecast(
                    null,
                    requireNonNull(meter)
                            .corrected(
                                    distributionsOf(Target.POWER, report).stream()
                                            .map(ForecastMaker::powerOf)
                                            .toList(),
                                    neighbours));
        }
        List<Distribution> speeds = distributionsOf(Target.SPEED, report);
        List<Distribution> gusts = distributionsOf(Target.GUST, report);
        List<Distribution> powers = distributionsOf(Target.POWER, report);
        boolean isHeldBack = report.projections().stream().anyMatch(Projection::isHeldBack);
        List<Forecast.Horizon> made = new ArrayList<>();
        for (int i = 0; i < speeds.size(); i++) {
            Forecast.Horizon own = sensor.horizons().get(i);
            Forecast.Power power =
                    isHeldBack ? own.power() : powers.isEmpty() ? null : ForecastMaker.powerOf(powers.get(i));
            made.add(horizons.make(
                    own.target(), speeds.get(i), gusts.isEmpty() ? null : gusts.get(i), power, own.weather()));
        }
        return new MemberForecast(sensor.corrected(List.copyOf(made), neighbours), null);
    }

    /** How the recent final forecasts of the speed did, by horizon; empty for a meter. */
    public List<Score> scores() {
        return trackRecord == null ? List.of() : trackRecord.scores(Score::new);
    }

    private List<Distribution> distributionsOf(Target target, Report report) {
        return projectionOf(target, report.projections()) == null
                ? List.of()
                : requireNonNull(targets.get(target)).distributions();
    }

    private List<@Nullable Neighbour> choose(Neighbour self, List<Neighbour> present, boolean followsLast) {
        double error = followsLast && !Double.isNaN(lastExpected[0]) ? self.speed() - lastExpected[0] : 0;
        List<Integer> replaced = new ArrayList<>();
        List<@Nullable Neighbour> chosen = choice.advance(self, present, error, replaced::add);
        openSlots();
        replaced.forEach(slot -> regression.reset(1 + slot, penalty()));
        return chosen;
    }

    private double[] inputs(Neighbour self, List<@Nullable Neighbour> chosen) {
        double[] inputs = Arrays.copyOf(ownScaler.scale(NeighbourInputs.own(self), true), inputCount());
        for (int slot = 0; slot < chosen.size(); slot++) {
            Neighbour other = chosen.get(slot);
            if (other != null) {
                double[] pair = pairScalers.get(slot).scale(NeighbourInputs.pair(self, other), true);
                System.arraycopy(pair, 0, inputs, NeighbourInputs.OWN_COUNT + slot * pair.length, pair.length);
            }
        }
        return inputs;
    }

    private void advanceTargets(
            List<Projection> projections,
            boolean startsRun,
            @Nullable Supplier<double[]> pooled,
            @Nullable IntFunction<Inputs> inputsAhead) {
        targets.forEach((target, corrected) ->
                corrected.advance(projectionOf(target, projections), startsRun, pooled, inputsAhead));
        if (trackRecord != null) {
            trackRecord.advance(requireNonNull(targets.get(Target.SPEED)).distributions());
        }
    }

    private static @Nullable Projection projectionOf(Target target, List<Projection> projections) {
        return projections.stream()
                .filter(projection -> projection.target() == target)
                .findAny()
                .orElse(null);
    }

    private void open(Target target) {
        var corrected = new CorrectedTarget(target, settings, reach, regression, partOf(target));
        targets.put(target, corrected);
        if (target == Target.SPEED) {
            trackRecord = new TrackRecord(corrected.series(), settings.horizon(), memory.part("record"));
        }
    }

    private void openSlots() {
        while (pairScalers.size() < choice.size()) {
            pairScalers.add(new Scaler(memory.part("pair" + pairScalers.size()), NeighbourInputs.PAIR_COUNT));
            regression.open(NeighbourInputs.PAIR_COUNT, penalty());
        }
    }

    private double penalty() {
        return PENALTY * Math.sqrt(choice.size());
    }

    private int inputCount() {
        return NeighbourInputs.OWN_COUNT + pairScalers.size() * NeighbourInputs.PAIR_COUNT;
    }

    private Memory partOf(Target target) {
        return memory.part("target" + target.code());
    }
}
