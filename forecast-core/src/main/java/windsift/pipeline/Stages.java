package windsift.pipeline;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import windsift.model.Past;
import windsift.prior.PriorSettings;
import windsift.stage.Deferred;
import windsift.stage.Pipeline;
import windsift.stage.Residual;
import windsift.stage.Stage;
import windsift.stage.TrackRecord;
import windsift.stage.blend.Blend;
import windsift.stage.link.GustLink;
import windsift.stage.link.Link;
import windsift.stage.link.LinkStage;
import windsift.stage.link.OwnPastMix;
import windsift.stage.link.PowerLink;
import windsift.stage.neighbours.NeighbourPrior;
import windsift.stage.neighbours.Neighbourhood;
import windsift.stage.neighbours.NeighboursRuns;
import windsift.stage.own.OwnModel;
import windsift.stage.spread.RelativeSpread;
import windsift.stage.spread.Spread;
import windsift.state.Memory;
import windsift.targets.Series;
import windsift.targets.Target;
import windsift.weather.RunLog;

/**
 * The way from a reading to a farm's total.
 *
 * <pre>
 *  readings ─ StepCloser ─→ steps ─ Journal ─→ IdModel          SensorForecaster, one for each id
 *                                                │  {@link #own}: the speed, or a meter's power
 *                                                │  {@link #linked}: the gust and a turbine's power, from the speed
 *                                                ↓
 *                                 ForecastMaker ─→ Report       a lone id's forecast is published here
 *                                                ↓
 *             the members' reports of a step ─→ MemberModel     FarmForecaster, one for each farm
 *                                                │  {@link #corrected}: each target again, from the neighbours
 *                                                ↓              a member's forecast is published here
 *                                 Tally ─→ Sum ─→ TotalModel
 *                                                   {@link #total}: the spread of the sum, which is then published
 * </pre>
 *
 * Each {@link Pipeline} takes one {@link Observation} a step, and passes one {@link Prediction} through its {@link Stage stages}. A
 * stage keeps its state in its part of a {@link Memory}, whose name is stored and must not change.
 */
final class Stages {
    /** The targets that follow from the speed. */
    static final Map<Target, Function<Memory, Link>> LINKS =
            new EnumMap<>(Map.of(Target.GUST, GustLink::new, Target.POWER, PowerLink::new));

    private static final String WEATHER = "weather";

    private Stages() {}

    /** An id's first target, starting from persistence. */
    static Pipeline own(Target target, Past past, RunLog runs, Memory memory) {
        var model = OwnModel.open(target, past, memory);
        var spread = Spread.of(past, past.series(), memory.part("spread"));
        var blend = new Deferred(
                Blend.isIn(memory.part(WEATHER)),
                newest -> runs.hasRunFor(newest.step()),
                () -> new Blend(target, past, runs, spread, memory.part(WEATHER)));
        var record = new TrackRecord(past.series(), past.settings().horizon(), memory.part("record"));
        return Pipeline.of(past.series(), model, spread, blend, record);
    }

    /** A further target of a sensor, starting from the speed's final forecast. */
    static Pipeline linked(Link link, Past speed, Memory memory) {
        int horizons = speed.settings().horizon();
        var series = new Series(memory, horizons + 1);
        var linked = new LinkStage(speed, series, link, memory);
        return Pipeline.of(
                series,
                linked,
                new OwnPastMix(speed, memory.part("second")),
                new Residual(series, horizons, linked.regression(), () -> true, memory.part("residual")),
                Spread.of(speed, series, memory.part("spread")),
                link.limits());
    }

    /** A target of a farm's member, starting from the member's own forecast. Only the speed's recent scores are shown. */
    static Pipeline corrected(Target target, Neighbourhood around, PriorSettings settings, Memory member) {
        Memory memory = MemberModel.partOf(target, member);
        var series = new Series(memory, settings.horizon() + 1);
        Stage neighbours = around.residual(target, series, memory.part("residual"));
        var spread = new RelativeSpread(series, settings, memory.part("spread"));
        Stage prior = NeighbourPrior.open(target, around, series, settings, memory.part("prior"));
        var runs = new NeighboursRuns(around, series, settings, memory.part("ahead"));
        Stage record = target == Target.SPEED
                ? new TrackRecord(series, settings.horizon(), member.part("record"))
                : Stage.NONE;
        return Pipeline.of(series, neighbours, runs, prior, spread, record);
    }

    /**
     * A farm's power, starting from the sum of its members' forecasts. Their quantiles cannot be added, since their errors partly cancel.
     * So the sum of their widths is only a guess, and the spread is learned from the total's own errors.
     */
    static Pipeline total(PriorSettings settings, Memory memory) {
        var series = new Series(memory, settings.horizon() + 1);
        return Pipeline.of(series, new RelativeSpread(series, settings, memory.part("spread")));
    }

    /** Whether the stages of {@link #own} or {@link #linked} in a memory were stored by another revision. */
    static boolean isOutdatedIn(Memory memory) {
        return Blend.isOutdatedIn(memory.part(WEATHER)) || LinkStage.isOutdatedIn(memory);
    }
}
