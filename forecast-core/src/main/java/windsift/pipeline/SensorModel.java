package windsift.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import windsift.stage.Pipeline;
import windsift.stage.link.LinkStage;
import windsift.stage.link.PowerCurve;
import windsift.stage.link.PowerLink;
import windsift.state.Memory;
import windsift.step.ClosedStep;
import windsift.step.Health;
import windsift.step.Step;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Scale;
import windsift.targets.Target;
import windsift.weather.RunLog;

/** A sensor's speed, and the targets that follow from it. Each of those is made when its first value comes, so a sensor without it pays nothing. */
final class SensorModel {
    /** A power curve that was supplied serves until this many steps have been measured. */
    private static final int STEPS_TO_REPLACE_CURVE = 144;

    private static final List<Target> TARGETS = List.of(Target.values());

    private record Follower(LinkStage stage, Pipeline pipeline) {}

    private final Memory memory;
    private final @Nullable PowerCurve curve;
    private final SeriesModel speed;
    private final Map<Target, Follower> followers = new EnumMap<>(Target.class);

    SensorModel(Blueprint blueprint, RunLog runs, Memory memory) {
        this.memory = memory;
        curve = blueprint.curve();
        speed = new SeriesModel(Target.SPEED, blueprint, runs, memory);
        openFollowers(target -> partOf(target).has("series"));
    }

    /** Takes a step that has a speed. */
    Draft advance(ClosedStep closed) {
        Step step = closed.step();
        Prediction ofSpeed = speed.advance(
                closed,
                step.speed(),
                Observation.Detail.of(step),
                Scale.SPEED,
                filled -> follow(filled, target -> Float.NaN));
        openFollowers(target -> closed.health() == Health.SOUND && !Float.isNaN(target.in(step)));
        List<Prediction> predictions = follow(ofSpeed, target -> target.in(step));
        if (curve != null && stepsOfPower() < STEPS_TO_REPLACE_CURVE) {
            predictions.removeIf(prediction -> prediction.target() == Target.POWER);
        }
        Map<Target, Float> measured = new EnumMap<>(Target.class);
        TARGETS.forEach(target -> measured.put(target, target.in(step)));
        followers.forEach((target, follower) ->
                measured.put(target, follower.stage().link().believed(target.in(step))));
        float kilowatts = requireNonNull(measured.get(Target.POWER));
        boolean isByCurve =
                curve != null && predictions.stream().noneMatch(prediction -> prediction.target() == Target.POWER);
        return new Draft(
                speed.status(),
                speed.standIn(),
                measured,
                predictions,
                speed.conditions(departureOf(Target.GUST), departureOf(Target.POWER)),
                curve != null && isByCurve ? outputBy(curve, kilowatts, ofSpeed.measured()) : output(kilowatts));
    }

    /** For a step whose speed is briefly missing. A turbine's power then counts towards its farm's total, but nothing is forecast from it. */
    Draft without(Step step) {
        return new Draft(
                speed.status(), null, Map.of(), List.of(), null, stepsOfPower() == 0 ? null : output(step.powerKw()));
    }

    SeriesModel speed() {
        return speed;
    }

    /** Empty unless the sensor has ever reported power. */
    Optional<PowerLink> turbine() {
        return stageOf(Target.POWER).map(stage -> (PowerLink) stage.link());
    }

    /** Returns the speed's forecast, and those of the targets that follow from it. */
    private List<Prediction> follow(Prediction ofSpeed, Function<Target, Float> values) {
        List<Prediction> predictions = new ArrayList<>(List.of(ofSpeed));
        followers.forEach((target, follower) -> follower.stage()
                .observe(values.apply(target))
                .ifPresent(next -> predictions.add(follower.pipeline().advance(next, ofSpeed))));
        return predictions;
    }

    private void openFollowers(Predicate<Target> isNeeded) {
        TARGETS.forEach(target -> {
            if (target != Target.SPEED && !followers.containsKey(target) && isNeeded.test(target)) {
                LinkStage.markRevision(memory);
                Pipeline pipeline = Stages.linked(Stages.linkOf(target, partOf(target)), speed.past(), partOf(target));
                followers.put(target, new Follower(pipeline.stage(LinkStage.class), pipeline));
            }
        });
    }

    private @Nullable Output output(float kilowatts) {
        return turbine()
                .map(link -> Output.measured(link.isPlausible(kilowatts) ? kilowatts : Float.NaN, link.scale()))
                .orElse(null);
    }

    private static Output outputBy(PowerCurve curve, float kilowatts, float speed) {
        boolean isMeasured = !Float.isNaN(kilowatts);
        return new Output(
                isMeasured || Float.isNaN(speed) ? kilowatts : (float) curve.kilowattsAt(speed), isMeasured, 0, (float)
                        curve.highest());
    }

    private long stepsOfPower() {
        return stageOf(Target.POWER).map(LinkStage::measuredSteps).orElse(0L);
    }

    private double departureOf(Target target) {
        return stageOf(target).map(LinkStage::departure).orElse(0.0);
    }

    private Optional<LinkStage> stageOf(Target target) {
        return Optional.ofNullable(followers.get(target)).map(Follower::stage);
    }

    private Memory partOf(Target target) {
        return memory.part(target.name().toLowerCase(Locale.ROOT));
    }
}
