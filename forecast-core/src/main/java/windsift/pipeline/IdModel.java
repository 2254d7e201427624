package windsift.pipeline;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import windsift.model.Explanation;
import windsift.model.Past;
import windsift.plant.Terms;
import windsift.stage.Score;
import windsift.stage.link.LinkStage;
import windsift.stage.link.PowerRange;
import windsift.stage.own.OwnModel;
import windsift.stage.site.DeferredSite;
import windsift.stage.site.Prospect;
import windsift.stage.site.Site;
import windsift.stage.site.SourceScore;
import windsift.state.Memory;
import windsift.step.ClosedStep;
import windsift.weather.Run;
import windsift.weather.RunLog;

/**
 * One id's models. Steps with a speed go to the sensor's. Steps with only power go to a meter's, unless the speed is only briefly
 * missing. Each model is made when its first step comes.
 */
public final class IdModel {
    static final String METER = "meter";

    /** How the names of its series' arrays start: those of a sensor and a meter, and of the power that each has delivered. */
    static final List<String> SERIES =
            List.of("", METER + "/", "power/" + Delivery.PART + "/", METER + "/" + Delivery.PART + "/");

    /** How the names of the site model's arrays start. */
    public static final List<String> SITE_NAMES = List.of(Stages.SITE + "/");

    private final Blueprint blueprint;
    private final DeferredSite site;
    private final Memory memory;
    private @Nullable SensorModel sensor;
    private @Nullable MeterModel meter;

    /** Continues from what is in a memory. */
    public IdModel(Blueprint blueprint, RunLog runs, Memory memory) {
        this.blueprint = blueprint;
        site = new DeferredSite(blueprint.id(), blueprint.settings().step(), runs, memory.part(Stages.SITE));
        this.memory = memory;
        sensor = SeriesModel.isIn(memory) ? sensor() : null;
        meter = SeriesModel.isIn(memory.part(METER)) ? meter() : null;
    }

    /** A new one that has no weather runs, and is not stored. */
    public static IdModel scratch(Blueprint blueprint) {
        return new IdModel(
                blueprint, new RunLog(Memory.scratch(), blueprint.settings().step()), Memory.scratch());
    }

    /** Lets a stored model go on with another log of runs. */
    public static void forgetRuns(Memory memory) {
        Site.forgetRuns(memory.part(Stages.SITE));
    }

    /** Lets the model of a blueprint go on from what its {@link Blueprint#quick quick} one has stored. */
    public static void takeOver(Blueprint blueprint, Memory memory) {
        String model = blueprint.settings().model();
        if (!model.equals(blueprint.quick().settings().model())) {
            seriesIn(memory).forEach(part -> OwnModel.takeOver(model, part));
        }
    }

    /** The memories of its sensor and its meter, as far as it has those. */
    static Stream<Memory> seriesIn(Memory memory) {
        return Stream.of(memory, memory.part(METER)).filter(SeriesModel::isIn);
    }

    /**
     * Learns the next measured step, and forecasts from it.
     *
     * @throws ArithmeticException if the model has failed; it is then of no further use
     */
    public Draft advance(ClosedStep closed, Terms terms) {
        site.advanceTo(closed.index());
        if (closed.step().hasSpeed()) {
            return sensor().advance(closed, terms);
        }
        if (sensor != null) {
            sensor.learnWithoutSpeed(closed, terms);
        }
        if (sensor != null
                && Math.abs(closed.index() - sensor.speed().lastStep())
                        <= blueprint.settings().maxGap()) {
            return sensor.without(closed.step(), terms);
        }
        PowerRange range = meter().range();
        Optional.ofNullable(sensor).flatMap(SensorModel::turbine).ifPresent(turbine -> range.widenTo(turbine.scale()));
        return meter().advance(closed, terms);
    }

    /** How its recent forecasts of the first target did, by horizon. */
    public List<Score> scores() {
        SeriesModel model = sensor != null ? sensor.speed() : meter != null ? meter.power() : null;
        return model == null
                ? Collections.nCopies(blueprint.settings().horizon(), new Score(Float.NaN, Float.NaN))
                : model.scores();
    }

    /** The last step that either model has taken; the smallest number if there is none. */
    public long lastStep() {
        return Math.max(
                sensor == null ? Long.MIN_VALUE : sensor.speed().lastStep(),
                meter == null ? Long.MIN_VALUE : meter.power().lastStep());
    }

    /** Whether its last step went to the meter's model. */
    public boolean isMeter() {
        return meter != null && meter.power().lastStep() == lastStep();
    }

    /** Empty if it gives no power. */
    public Optional<Plant> plant(Terms terms) {
        return isMeter()
                ? Optional.of(meter().plant())
                : Optional.ofNullable(sensor).flatMap(it -> it.plant(terms));
    }

    /** See {@link Site#prospect}. */
    public Prospect prospect(Instant time, List<Run> waiting) {
        return site.peek().prospect(time, waiting);
    }

    /** How its weather sources do. */
    public List<SourceScore> sources() {
        return site.ifMade().map(Site::scores).orElse(List.of());
    }

    /** See {@link Past#settingsUsed}. */
    public String settingsUsed() {
        return sensor().speed().past().settingsUsed();
    }

    /** How many steps it has learned, those of short gaps included. */
    public long rows() {
        return (sensor == null ? 0 : sensor.speed().past().series().now() + 1)
                + (meter == null ? 0 : meter.power().past().series().now() + 1);
    }

    public long retrainings() {
        return sensor == null ? 0 : sensor.speed().past().retrainings();
    }

    public void explain(Explanation explanation) {
        if (sensor != null) {
            sensor.speed().explain(explanation);
        }
    }

    private SensorModel sensor() {
        if (sensor == null) {
            sensor = new SensorModel(blueprint, site, memory);
        }
        return sensor;
    }

    private MeterModel meter() {
        if (meter == null) {
            LinkStage.markRevision(memory);
            meter = new MeterModel(blueprint, site, memory.part(METER));
        }
        return meter;
    }
}
