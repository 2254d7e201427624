package windsift.pipeline;

import java.util.function.IntToDoubleFunction;
import windsift.model.Past;
import windsift.prior.PriorSettings;
import windsift.stage.Deferred;
import windsift.stage.Pipeline;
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
import windsift.stage.site.DeferredSite;
import windsift.stage.site.SiteCorrection;
import windsift.stage.spread.RelativeSpread;
import windsift.stage.spread.Spread;
import windsift.state.Memory;
import windsift.step.StepLength;
import windsift.targets.Series;
import windsift.targets.Target;

/**
 * The way from a reading to a farm's total.
 *
 * <pre>
 * In a SensorForecaster, one for each id:
 *
 *   readings → StepCloser → closed steps → Journal → IdModel ─┬→ SensorModel: {@link #own} for the speed, then {@link #linked}
 *                                                             └→ MeterModel:  {@link #own} for the power
 *     Each leans on the id's Site, which turns its weather runs into that target.
 *   → Delivery, which allows for stops and curtailments that nobody announced
 *   → ForecastMaker → Limiter, which applies the announced limits → Report. A lone id's forecast is published here.
 *
 * In a FarmForecaster, one for each farm:
 *
 *   all members' reports of a step → MemberModel: {@link #corrected} for each target. A member's forecast is published here.
 *   → Tally adds up their power → TotalModel: {@link #total} → Limiter. It is published, and reported to its portfolio.
 * </pre>
 *
 * Each {@link Pipeline} appends one observation a step to its {@link Series}, lets its {@link Stage stages} learn from that, and
 * passes one prediction through them in order. A {@link Past} is a series with the trends and modes that models derive from it.
 *
 * <p>A stage keeps its state in a part of a {@link Memory}. The parts' names are stored, as is the order in which they are first
 * opened, so neither may change without a new revision.
 */
final class Stages {

    static final String WEATHER = "weather";
    static final String SITE = "site";
    static final String TOWARDS = "towards";

    private Stages() {}

    /**
     * An id's first target, starting from persistence.
     *
     * @param isOfWind whether it is what the wind would give, which is all that the site model learns
     */
    static Pipeline own(Target target, Past past, DeferredSite site, boolean isOfWind, Memory memory) {
        var model = OwnModel.open(target, past, memory);
        var spread = Spread.of(past, past.series(), horizon -> 1, memory.part("spread"));
        var blend = new Deferred(
                Blend.isIn(memory.part(WEATHER)),
                newest -> site.ifMade().isPresent(),
                () -> new Blend(
                        target,
                        past,
                        site.get().outlook(),
                        isOfWind ? towards(site, past.series(), past, memory) : Stage.NONE,
                        doubtAt(site, target, past.series()),
                        spread,
                        memory.part(WEATHER)));
        var record = new TrackRecord(past.series(), past.settings().horizon(), memory.part("record"));
        return Pipeline.of(
                past.series(),
                model, // adds the change that the series' own past suggests
                spread, // puts a distribution around that
                blend, // corrects both from weather runs and the site model, once there are runs
                record); // keeps the recent scores
    }

    /** How a sensor's further target follows from its speed. */
    static Link linkOf(Target target, StepLength step, Memory memory) {
        return switch (target) {
            case GUST -> new GustLink(memory);
            case POWER -> new PowerLink(step, memory);
            case SPEED -> throw new IllegalArgumentException("The speed follows from nothing");
        };
    }

    /** A further target of a sensor, starting from the speed's final forecast. */
    static Pipeline linked(Link link, Past speed, DeferredSite site, Memory memory) {
        int horizons = speed.settings().horizon();
        var series = new Series(memory, horizons + 1);
        var linked = new LinkStage(speed, series, link, memory);
        var mix = new OwnPastMix(speed, memory.part("second"));
        var residual = linked.residual(memory.part("residual"));
        Stage towardsSite = towards(site, series, speed, memory);
        var spread = Spread.of(speed, series, doubtAt(site, link.target(), series), memory.part("spread"));
        return Pipeline.of(
                series,
                linked, // passes the speed's forecast through the link
                mix, // moves it towards what the target's own past suggests
                residual, // learns what is still left
                towardsSite, // moves it towards what the runs say of this very target
                spread); // puts a distribution around that
    }

    private static Stage towards(DeferredSite site, Series series, Past first, Memory memory) {
        return new Deferred(
                site.ifMade().isPresent(),
                newest -> site.ifMade().isPresent(),
                () -> new SiteCorrection(
                        site.get(),
                        series,
                        first.settings().horizon(),
                        first.settings().step(),
                        memory.part(TOWARDS)));
    }

    private static IntToDoubleFunction doubtAt(DeferredSite site, Target target, Series series) {
        return horizon -> site.ifMade()
                .map(it -> it.doubt(target, series.newest().step(), horizon))
                .orElse(1.0);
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
        return Pipeline.of(
                series,
                neighbours, // corrects it from what each neighbour has just seen
                runs, // and from where their weather runs disagree
                prior, // and, while the member is new, from what other farms have shown
                spread, // learns by how much that narrows the interval
                record); // keeps the recent scores
    }

    /**
     * A farm's power, starting from the sum of its members' forecasts. Their quantiles cannot be added, since their errors partly cancel.
     * So the sum of their widths is only a guess, and the spread is learned from the total's own errors.
     */
    static Pipeline total(PriorSettings settings, Memory memory) {
        var series = new Series(memory, settings.horizon() + 1);
        return Pipeline.of(series, new RelativeSpread(series, settings, memory.part("spread")));
    }
}
