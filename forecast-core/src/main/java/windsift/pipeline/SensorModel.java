package windsift.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import windsift.plant.Terms;
import windsift.stage.Pipeline;
import windsift.stage.hold.Restraints;
import windsift.stage.link.Link;
import windsift.stage.link.LinkStage;
import windsift.stage.link.PowerCurve;
import windsift.stage.link.PowerLink;
import windsift.stage.link.PowerRange;
import windsift.stage.site.DeferredSite;
import windsift.state.Memory;
import windsift.step.ClosedStep;
import windsift.step.Health;
import windsift.step.Step;
import windsift.targets.Observation;
import windsift.targets.Prediction;
import windsift.targets.Scale;
import windsift.targets.Target;

/** A sensor's speed, and the targets that follow from it. Each of those is made when its first value comes, so a sensor without it pays nothing. */
final class SensorModel {
    /** A power curve that was supplied serves until this many steps have been measured. */
    private static final int STEPS_TO_REPLACE_CURVE = 144;

    private static final List<Target> TARGETS = List.of(Target.values());

    private record Follower(LinkStage stage, Pipeline pipeline) {}

    private final Blueprint blueprint;
    private final DeferredSite site;
    private final Memory memory;
    private final @Nullable PowerCurve curve;
    private final SeriesModel speed;
    private final Map<Target, Follower> followers = new EnumMap<>(Target.class);
    private @Nullable Delivery delivery;

    SensorModel(Blueprint blueprint, DeferredSite site, Memory memory) {
        this.blueprint = blueprint;
        this.site = site;
        this.memory = memory;
        curve = blueprint.curve();
        speed = new SeriesModel(Target.SPEED, blueprint, site, true, memory);
        openFollowers(target -> partOf(target).has("series"));
    }

    /** Takes a step that has a speed. */
    Draft advance(ClosedStep closed, Terms terms) {
        Step step = closed.step();
        Prediction ofSpeed = speed.advance(
                closed,
                step.speed(),
                Observation.Detail.of(step),
                Scale.SPEED,
                filled -> follow(filled, Step.of(speed.past().series().newest().step(), Float.NaN), terms));
        openFollowers(target -> closed.health() == Health.SOUND && !Float.isNaN(target.in(step)));
        List<Prediction> predictions = follow(ofSpeed, step, terms);
        predictions.replaceAll(it -> it.target() == Target.POWER ? delivered(closed, it, ofSpeed) : it);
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
                curve != null && isByCurve
                        ? outputBy(curve, kilowatts, ofSpeed.measured(), terms)
                        : output(kilowatts, terms),
                turbine()
                        .map(link ->
                                link.restraints().amended(terms, link.scale().highest()))
                        .orElse(terms));
    }

    /** For a step whose speed is briefly missing. A turbine's power then counts towards its farm's total, but nothing is forecast from it. */
    Draft without(Step step, Terms terms) {
        return new Draft(
                speed.status(),
                null,
                Map.of(),
                List.of(),
                null,
                stepsOfPower() == 0 ? null : output(step.powerKw(), terms),
                terms);
    }

    /** Takes any step without a speed. */
    void learnWithoutSpeed(ClosedStep closed, Terms terms) {
        turbine().ifPresent(link -> requireNonNull(delivery).learnWithoutSpeed(closed, link, terms));
    }

    private Prediction delivered(ClosedStep closed, Prediction power, Prediction ofSpeed) {
        PowerLink link = turbine().orElseThrow();
        double windKw = Float.isNaN(ofSpeed.measured()) ? Double.NaN : link.at(ofSpeed.measured());
        return requireNonNull(delivery).advance(closed, windKw, link.withCutOut(power, ofSpeed));
    }

    SeriesModel speed() {
        return speed;
    }

    /** Empty unless it has reported power, or has a power curve. */
    Optional<Plant> plant(Terms terms) {
        Restraints restraints = turbine().map(PowerLink::restraints).orElse(null);
        if (curve == null || stepsOfPower() >= STEPS_TO_REPLACE_CURVE) {
            return turbine().map(link -> new Plant(link.scale(), link.hasCapacity(), restraints, null));
        }
        Output output = outputBy(curve, Float.NaN, Float.NaN, terms);
        return Optional.of(new Plant(Scale.ofPower(0, output.highest()), output.isRated(), restraints, curve));
    }

    /** Empty unless the sensor has ever reported power. */
    Optional<PowerLink> turbine() {
        return stageOf(Target.POWER).map(stage -> (PowerLink) stage.link());
    }

    /** Returns the speed's forecast, and those of the targets that follow from it. */
    private List<Prediction> follow(Prediction ofSpeed, Step step, Terms terms) {
        List<Prediction> predictions = new ArrayList<>(List.of(ofSpeed));
        followers.forEach((target, follower) -> follower.stage()
                .observe(step, terms)
                .ifPresent(next -> predictions.add(follower.pipeline().advance(next, ofSpeed))));
        return predictions;
    }

    private void openFollowers(Predicate<Target> isNeeded) {
        TARGETS.forEach(target -> {
            if (target != Target.SPEED && !followers.containsKey(target) && isNeeded.test(target)) {
                LinkStage.markRevision(memory);
                Link link = Stages.linkOf(target, blueprint.settings().step(), partOf(target));
                Pipeline pipeline = Stages.linked(link, speed.past(), site, partOf(target));
                if (link instanceof PowerLink turbine) {
                    delivery = new Delivery(turbine.restraints(), blueprint, site, partOf(target));
                }
                followers.put(target, new Follower(pipeline.stage(LinkStage.class), pipeline));
            }
        });
    }

    private @Nullable Output output(float kilowatts, Terms terms) {
        return turbine()
                .map(link -> Output.measured(
                        link.isPlausible(kilowatts) ? kilowatts : Float.NaN, link.scale(), link.hasCapacity(), terms))
                .orElse(null);
    }

    private static Output outputBy(PowerCurve curve, float kilowatts, float speed, Terms terms) {
        boolean isRated = !Double.isNaN(terms.capacityKw())
                && !PowerRange.contradicts(curve.highest(), Double.POSITIVE_INFINITY, terms.capacityKw());
        boolean isMeasured = !Float.isNaN(kilowatts);
        return new Output(
                isMeasured || Float.isNaN(speed) ? kilowatts : (float) curve.kilowattsAt(speed),
                isMeasured,
                0,
                (float) (isRated ? terms.capacityKw() : curve.highest()),
                isRated,
                terms.at(0));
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
