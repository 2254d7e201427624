package windsift.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import windsift.forecast.Forecast;
import windsift.forecast.ForecastMaker;
import windsift.forecast.PlantForecast;
import windsift.forecast.Report;
import windsift.forecast.Settings;
import windsift.journal.JournalEntry;
import windsift.model.Explanation;
import windsift.model.ModelSettings;
import windsift.model.Past;
import windsift.stage.Score;
import windsift.stage.blend.WeatherStage;
import windsift.stage.link.GustAndPower;
import windsift.stage.link.PowerCurve;
import windsift.stage.link.PowerRange;
import windsift.stage.neighbours.Conditions;
import windsift.stage.own.Catalogue;
import windsift.state.Memory;
import windsift.step.Health;
import windsift.step.Step;
import windsift.step.StepLength;
import windsift.targets.Distribution;
import windsift.targets.Projection;
import windsift.targets.Scale;
import windsift.targets.Status;
import windsift.targets.Target;
import windsift.weather.RunLog;

/**
 * Runs one id's models on closed steps, and builds what they publish. Steps with a speed go to the sensor's model. Steps
 * with only power go to a meter's, unless the speed is only briefly missing. Each model is made when its first step comes.
 */
public final class IdModel {
    private static final String METER = "meter";
    /** A power curve that was supplied serves until this many steps have been measured. */
    private static final int STEPS_TO_REPLACE_CURVE = 144;

    private record Meter(SeriesModel model, PowerRange range) {}

    private final String sensorId;
    private final ModelSettings settings;
    private final Memory memory;
    private final Past.@Nullable Hindsight hindsight;
    private final RunLog runs;
    private final ForecastMaker horizons;
    private @Nullable SeriesModel sensor;
    private @Nullable Meter meter;
    private @Nullable JournalEntry learned;

    /** One that has no weather runs. */
    public IdModel(String sensorId, Settings settings, Memory memory, Past.@Nullable Hindsight hindsight) {
        this(sensorId, settings, memory, hindsight, new RunLog(Memory.scratch(), settings.step()));
    }

    public IdModel(String sensorId, Settings settings, Memory memory, Past.@Nullable Hindsight hindsight, RunLog runs) {
        this.sensorId = sensorId;
        this.settings = settings.forModel();
        this.memory = memory;
        this.hindsight = hindsight;
        this.runs = runs;
        horizons = new ForecastMaker(sensorId, settings);
        sensor = SeriesModel.isIn(memory) ? sensor() : null;
        meter = SeriesModel.isIn(memory.part(METER)) ? meter() : null;
    }

    /** Whether a stored model has a part that another revision made. */
    public static boolean isOutdatedIn(Memory memory) {
        return WeatherStage.isOutdatedIn(memory)
                || WeatherStage.isOutdatedIn(memory.part(METER))
                || GustAndPower.isOutdatedIn(memory);
    }

    /**
     * Takes in the next measured step.
     *
     * @param row its row of the journal, which tells what weather runs had come by then
     * @throws ArithmeticException if the model has failed; it is then of no further use
     */
    public void learn(JournalEntry entry, long row) {
        learned = entry;
        if (entry.step().hasSpeed()) {
            sensor().learn(entry, Scale.SPEED, row);
            return;
        }
        if (!isMetered()) {
            return;
        }
        PowerRange range = meter().range();
        if (sensor != null && sensor.targets().isTurbine()) {
            range.widenTo(sensor.targets().lowestKw(), sensor.targets().highestKw());
        }
        boolean isBelieved =
                !Float.isNaN(entry.step().powerKw()) && range.admit(entry.step().powerKw());
        Step asSpeed = Step.of(entry.index(), Math.max(0, range.lastBelieved()));
        meter().model()
                .learn(JournalEntry.of(asSpeed, !isBelieved, entry.periodSteps(), entry.silent()), range.scale(), row);
    }

    public Status status() {
        return (isMetered() ? meter().model() : sensor()).status();
    }

    /** The forecast from the step just learned; empty if that had no speed. */
    public Optional<Forecast> forecast(Status status) {
        Step step = learned().step();
        if (!step.hasSpeed()) {
            return Optional.empty();
        }
        StepLength length = settings.step();
        List<Distribution> gusts = sensor().targets().gusts();
        List<Forecast.Horizon> made = new ArrayList<>();
        for (int horizon = 1; horizon <= settings.horizon(); horizon++) {
            made.add(horizons.make(
                    length.startOf(step.index() + horizon),
                    sensor().distributions().get(horizon - 1),
                    gusts.isEmpty() ? null : gusts.get(horizon - 1),
                    hasLearnedPower() ? learnedPowerAt(horizon) : null,
                    sensor().weatherAt(horizon)));
        }
        return Optional.of(new Forecast(
                sensorId,
                length.startOf(step.index()),
                length,
                modelName(sensor(), status),
                status,
                step.speed(),
                (float) step.direction(),
                List.copyOf(made),
                learned().periodSteps(),
                learned().health() != Health.SPIKE,
                step.gust(),
                (float) sensor().targets().believedKw(),
                0,
                standsInFor(sensor())));
    }

    /** The same for a meter; empty if the id is none. */
    public Optional<PlantForecast> meterForecast(Status status) {
        if (!isMetered()) {
            return Optional.empty();
        }
        SeriesModel model = meter().model();
        return Optional.of(new PlantForecast(
                sensorId,
                settings.step().startOf(learned().index()),
                settings.step(),
                modelName(model, status),
                status,
                meteredKw(),
                model.distributions().stream().map(ForecastMaker::powerOf).toList(),
                learned().periodSteps(),
                IntStream.rangeClosed(1, settings.horizon())
                        .mapToObj(model::weatherAt)
                        .filter(Objects::nonNull)
                        .map(Forecast.Weather::issued)
                        .max(Comparator.naturalOrder())
                        .orElse(null),
                0,
                0,
                List.of(),
                standsInFor(model)));
    }

    /** All that the step just learned gives to a farm. */
    public Report report(Status status, boolean isFirst) {
        JournalEntry entry = learned();
        if (!entry.step().hasSpeed() && !isMetered()) {
            // A turbine's power counts towards the total, although nothing is forecast from it.
            return new Report(
                    sensorId,
                    entry.index(),
                    entry.silent(),
                    isFirst,
                    null,
                    null,
                    null,
                    List.of(),
                    sensor().targets().stepsOfPower() == 0
                            ? null
                            : turbineOutput(entry.step().powerKw()));
        }
        SeriesModel model = isMetered() ? meter().model() : sensor();
        boolean isUsable = model.isTrusted() && status != Status.FALLBACK;
        return new Report(
                sensorId,
                entry.index(),
                entry.silent(),
                isFirst,
                forecast(status).orElse(null),
                meterForecast(status).orElse(null),
                isUsable ? Conditions.of(model.past().trends(), model.targets()) : null,
                isMetered() ? List.of(meterProjection()) : sensorProjections(),
                output());
    }

    public List<Score> scores() {
        SeriesModel model = sensor != null || meter == null ? sensor : meter.model();
        return model == null
                ? Collections.nCopies(settings.horizon(), new Score(Float.NaN, Float.NaN))
                : model.scores();
    }

    public String settingsUsed() {
        return sensor().past().settingsUsed();
    }

    public long retrainings() {
        return sensor == null ? 0 : sensor.past().retrainings();
    }

    public void explain(Explanation explanation) {
        if (sensor != null) {
            sensor.explain(explanation);
        }
    }

    private boolean hasLearnedPower() {
        GustAndPower targets = sensor().targets();
        return !targets.availablePower().isEmpty()
                && (horizons.curve() == null || targets.stepsOfPower() >= STEPS_TO_REPLACE_CURVE);
    }

    private Forecast.Power learnedPowerAt(int horizon) {
        GustAndPower targets = sensor().targets();
        return targets.isHeldBack()
                ? ForecastMaker.powerOfSlices(targets.heldBackSlices(horizon))
                : ForecastMaker.powerOf(targets.availablePower().get(horizon - 1));
    }

    /** Whether the step just learned was a meter's. */
    private boolean isMetered() {
        return !learned().step().hasSpeed()
                && (sensor == null || Math.abs(learned().index() - sensor.lastStep()) > settings.maxGap());
    }

    private float meteredKw() {
        return meter().model().isTrusted() ? learned().step().powerKw() : Float.NaN;
    }

    private Projection meterProjection() {
        PowerRange range = meter().range();
        return Projection.of(Target.POWER, meteredKw(), meter().model().distributions())
                .within(range.lowest(), range.highest(), false);
    }

    private List<Projection> sensorProjections() {
        List<Projection> projections = new ArrayList<>();
        projections.add(Projection.of(
                Target.SPEED, sensor().isTrusted() ? learned().step().speed() : Double.NaN, sensor().distributions()));
        if (!sensor().targets().gusts().isEmpty()) {
            projections.add(sensor().targets().gustProjection());
        }
        if (hasLearnedPower()) {
            projections.add(sensor().targets().powerProjection());
        }
        return projections;
    }

    private Report.@Nullable Output output() {
        if (isMetered()) {
            return new Report.Output(meteredKw(), true, (float) meter().range().lowest(), (float)
                    meter().range().highest());
        }
        float measured = (float) sensor().targets().believedKw();
        PowerCurve curve = horizons.curve();
        if (hasLearnedPower() || (curve == null && sensor().targets().isTurbine())) {
            return turbineOutput(measured);
        }
        if (curve == null) {
            return null;
        }
        float byCurve = sensor().isTrusted()
                ? (float) curve.kilowattsAt(learned().step().speed())
                : Float.NaN;
        return new Report.Output(
                Float.isNaN(measured) ? byCurve : measured, !Float.isNaN(measured), 0, (float) curve.highest());
    }

    private Report.Output turbineOutput(float kilowatts) {
        GustAndPower targets = sensor().targets();
        return new Report.Output(
                targets.isPlausible(kilowatts) ? kilowatts : Float.NaN, true, (float) targets.lowestKw(), (float)
                        targets.highestKw());
    }

    private String modelName(SeriesModel model, Status status) {
        return status == Status.FALLBACK
                ? Catalogue.PERSISTENCE
                : model.standIn().orElse(settings.model());
    }

    private @Nullable String standsInFor(SeriesModel model) {
        return model.standIn().isPresent() ? settings.model() : null;
    }

    private SeriesModel sensor() {
        if (sensor == null) {
            sensor = new SeriesModel(new Past(sensorId, settings, memory, hindsight), memory, runs, false);
        }
        return sensor;
    }

    private Meter meter() {
        if (meter == null) {
            GustAndPower.markRevision(memory);
            Memory part = memory.part(METER);
            meter = new Meter(
                    new SeriesModel(new Past(sensorId, settings, part, null), part, runs, true), new PowerRange(part));
        }
        return meter;
    }

    private JournalEntry learned() {
        return requireNonNull(learned);
    }
}
